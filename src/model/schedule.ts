import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { wholeNumber } from '../support/words.js';
import type { AllocationData, Owners } from './allocation.js';
import { Holdings, NOBODY } from './holdings.js';
import { type Instance, type InstanceOutline, windowRounds } from './instance.js';
import { checkRemovalRule, DETAIL_LIMIT, type RuleCheck, type Violation, violationOf } from './removal-check.js';
import { EF1_RULE, type RemovalRule } from './removal-rule.js';

export interface Move {
  item: number;
  owner: number;
}

/**
 * One allocation for each round, of the items that count then. Entries stand in window order (last round first in
 * `future`), and each lists the round's batch and the items whose owner differs from the entry before.
 */
export type Schedule = readonly (readonly Move[])[];

/** How the items are handed out: once and for all, or anew at each round. */
export type AllocationOrSchedule =
  { owners: Owners; schedule?: undefined } | { schedule: Schedule; owners?: undefined };

/** A schedule as it stands in a file: for each round of the calendar, the items that get an owner or change it. */
export type ScheduleData = readonly AllocationData[];

/** How often an item's owner differs between consecutive rounds. */
export function countAdjustments(instance: Pick<Instance, 'items'>, schedule: Schedule): number {
  return schedule.reduce((total, moves) => total + moves.length, 0) - instance.items.length;
}

/** The most adjustments that an option allows, if it is given. */
export function parseAdjustments(given: number | string | undefined): number | undefined {
  return given === undefined || given === null ? undefined : wholeNumber('adjustments', given, 0);
}

/** The schedule that keeps to one allocation. */
export function fixedSchedule(instance: Pick<Instance, 'model' | 'batches'>, owners: Owners): Schedule {
  return windowRounds(instance).map(({ start, end }) =>
    owners.slice(start, end).map((owner, offset) => ({ item: start + offset, owner })),
  );
}

/** Who holds each item at a calendar round (from 1), with `NOBODY` for the items that do not count then. */
export function ownersAt(instance: InstanceOutline, schedule: Schedule, round: number): Owners {
  const owners = instance.items.map(() => NOBODY);
  const entries = instance.model === 'future' ? schedule.length - round + 1 : round;
  for (const moves of schedule.slice(0, entries)) for (const { item, owner } of moves) owners[item] = owner;
  return owners;
}

/** The allocation at the one round where all items count. */
export function widestOwners(instance: InstanceOutline, schedule: Schedule): Owners {
  return ownersAt(instance, schedule, instance.model === 'future' ? 1 : schedule.length);
}

/** The moves in calendar order. In `future`, round 1 hands out every item, and each later round only adjusts. */
export function calendarMoves(instance: InstanceOutline, schedule: Schedule): Schedule {
  if (instance.model === 'cumulative') return schedule;
  const owners = instance.items.map(() => NOBODY);
  const undone = schedule.map((moves) =>
    moves.flatMap(({ item, owner }) => {
      const former = owners[item];
      owners[item] = owner;
      return former === NOBODY ? [] : [{ item, owner: former }];
    }),
  );
  return [owners.map((owner, item) => ({ item, owner })), ...undone.slice(1).reverse()];
}

export function scheduleToData(instance: InstanceOutline, schedule: Schedule): ScheduleData {
  return calendarMoves(instance, schedule).map((moves) => {
    const bundles = new Map<string, string[]>();
    for (const { item, owner } of moves.toSorted((left, right) => left.owner - right.owner || left.item - right.item)) {
      const bundle = bundles.get(instance.agents[owner]);
      if (bundle) bundle.push(instance.items[item]);
      else bundles.set(instance.agents[owner], [instance.items[item]]);
    }
    return Object.fromEntries(bundles);
  });
}

/** The keys by which an answer shows a schedule. */
export function withAdjustments(
  instance: InstanceOutline,
  schedule: Schedule,
): { adjustments: string; schedule: ScheduleData } {
  return { adjustments: String(countAdjustments(instance, schedule)), schedule: scheduleToData(instance, schedule) };
}

/** Checks each round's allocation. With `eachBatch`, a batch is judged as it is held in its own round. */
export function* checkScheduleByRule(
  instance: Instance,
  schedule: Schedule,
  rule: RemovalRule,
  detailLimit = DETAIL_LIMIT,
): Task<RuleCheck> {
  const { alpha, notion, eachBatch } = rule;
  const agents = instance.agents.length;
  ensure(schedule.length === instance.batches.length, 'a schedule has one entry a round');
  const holdings = new Holdings(instance, notion);
  const failingRounds = new Set<number>();
  const violations: Violation[] = [];
  let [room, allViolationsListed, steps] = [detailLimit, true, 0];
  const record = (round: number, describe: () => Violation): void => {
    failingRounds.add(round);
    allViolationsListed &&= room > 0;
    if (!allViolationsListed) return;
    violations.push(describe());
    room -= JSON.stringify(violations.at(-1)).length;
  };
  for (const [index, { number, start, end }] of windowRounds(instance).entries()) {
    for (const { item, owner } of schedule[index]) {
      const counts = instance.model === 'future' ? item >= start : item < end;
      ensure(counts && owner >= 0 && owner < agents && holdings.owners[item] !== owner, 'each move is a real one');
      holdings.give(item, owner);
      if (++steps % 64 === 0) yield;
    }
    const owners = holdings.owners.slice(start, end);
    ensure(!owners.includes(NOBODY), 'every item that counts has an owner');
    for (let agent = 0; agent < agents; agent++) {
      for (const other of holdings.rivalsOf(agent)) {
        const compared = holdings.compare(agent, other);
        if (compared.has * alpha.d < compared.needs * alpha.n) {
          const failed = { round: number, agent, other, weight: holdings.weights[number - 1], unit: holdings.unit };
          record(number, () => violationOf(instance, compared, alpha, { ...failed, scope: 'window' }));
        }
      }
      if (++steps % 16 === 0) yield;
    }
    if (!eachBatch || owners.length === 1) continue;
    const alone = yield* checkRemovalRule(batchAlone(instance, start, end), owners, EF1_RULE, Number.POSITIVE_INFINITY);
    for (const violation of alone.violations) record(number, () => ({ ...violation, round: number, scope: 'batch' }));
  }
  return {
    failingRounds: [...failingRounds].sort((left, right) => left - right),
    violations: violations.sort((left, right) => left.round - right.round),
    allViolationsListed,
  };
}

/** The items `start` to `end` − 1 as an instance of one round. */
export function batchAlone(instance: Instance, start: number, end: number): Instance {
  const values = instance.values.map((row) => row.slice(start, end));
  return { ...instance, items: instance.items.slice(start, end), batches: [end - start], values };
}
