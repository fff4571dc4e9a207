import type { Instance } from '../model/instance.js';
import { type Reduction, reduce } from '../model/reduction.js';
import type { RemovalRule } from '../model/removal-rule.js';
import type { Obstacle } from '../solve/native/fairness-pruner.js';
import { findAssignment, refuteLastRounds } from '../solve/native/find.js';
import { IntegerInstance } from '../solve/native/integer-instance.js';
import { PartialAllocation } from '../solve/native/partial-allocation.js';
import type { Task } from '../support/budget.js';
import { Undecided } from '../support/errors.js';
import { range } from '../support/lists.js';

/** What follows from giving an item to agent `to`. Agents and states count from 1. */
interface Placement {
  to: number;
  next?: number;
  fails?: number[];
  crowded?: number[][];
  alone?: true;
}

export interface Cases {
  skip: number;
  items: { item: string; states: Placement[][] }[];
}

const FEW_BRANCHES = 20_000;
export const MOST_BRANCHES = 1_500_000;

/** A case analysis that follows every fair allocation to the end, or to where it fails. */
export function* allCases(instance: Instance, rule: RemovalRule): Task<Cases> {
  return (yield* listCases(instance, reduce(instance), rule, 0, MOST_BRANCHES)) ?? tooMany();
}

/** The same for an instance with no fair allocation, skipping the first rounds if they only multiply the cases. */
export function* refutingCases(instance: Instance, rule: RemovalRule): Task<Cases> {
  const reduction = reduce(instance);
  const few = yield* listCases(instance, reduction, rule, 0, FEW_BRANCHES);
  if (few) return few;
  const { deepest, skippedRounds } = yield* findAssignment(reduction, rule);
  const starts = new Set(range(reduction.ends.length).slice(1));
  const skip = skippedRounds || ((yield* refuteLastRounds(reduction, rule, deepest, starts, MOST_BRANCHES / 4)) ?? 0);
  return (yield* listCases(instance, reduction, rule, skip, MOST_BRANCHES)) ?? tooMany();
}

export function tooMany(): never {
  throw new Undecided(`the certificate would need more than ${MOST_BRANCHES} branches`);
}

function* listCases(
  instance: Instance,
  reduction: Reduction,
  rule: RemovalRule,
  skip: number,
  limit: number,
): Task<Cases | undefined> {
  const board = new IntegerInstance(reduction, rule, { keepScale: true, skippedRounds: skip });
  const ledger = new PartialAllocation(board, rule);
  const names = reduction.items.slice(-board.length).map((item) => instance.items[item]);
  const items: Cases['items'] = [];
  let alive = [ledger.save()];
  let room = limit;
  for (let position = 0; position < board.length && alive.length > 0; position++) {
    const numbers = new Map<string, number>();
    const next: string[] = [];
    const states: Placement[][] = [];
    for (const saved of alive) {
      ledger.load(saved);
      const receivers = range(board.agents).filter((agent) => ledger.firstTwin(agent) === agent);
      states.push(
        receivers.map((receiver) => {
          const obstacle = ledger.give(position, receiver);
          const key = obstacle ? '' : ledger.key();
          if (!obstacle && !numbers.has(key)) numbers.set(key, next.push(ledger.save()));
          ledger.takeBack(position, receiver);
          return { to: receiver + 1, ...(obstacle ? reasonOf(obstacle) : { next: numbers.get(key) }) };
        }),
      );
      room -= receivers.length;
      if (room < 0) return undefined;
      yield;
    }
    items.push({ item: names[position], states });
    alive = next;
  }
  return { skip, items };
}

function reasonOf({ scope, pairs, crowded }: Obstacle): Omit<Placement, 'to'> {
  const numbered = pairs.map((pair) => pair.map((agent) => agent + 1));
  return { ...(crowded ? { crowded: numbered } : { fails: numbered[0] }), ...(scope === 'batch' && { alone: true }) };
}
