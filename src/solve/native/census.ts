import { blocksNextItem, findCycle } from '../../model/envy-graph.js';
import type { Problem } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import type { Assignment, Counts } from '../engine.js';
import { Board } from './board.js';
import { Ledger } from './ledger.js';

/** One way of reaching a state, last gift first. */
interface Path {
  receiver: number;
  before?: Path;
}

/** A state, and how many labelled allocations reach it or one of its symmetric copies. */
interface Group {
  saved: string;
  count: bigint;
  path?: Path;
}

export interface Census extends Counts {
  /** Of the fair allocations, those in which nobody is sure to take one more item. */
  blocked: bigint;
  /** Some of the allocations that last longest. Each stands for `count` that fare alike. */
  longest: { assignment: Assignment; count: bigint }[];
  /** False when the limit on steps cut the census short. `survivors` then holds only the rounds that were finished. */
  complete: boolean;
}

/** The characters in one layer of states. A larger layer is cut into parts, which are finished one by one. */
const LAYER_MEMORY = 48_000_000;
const SAMPLES = 12;

/** Counts the allocations that are fair so far, item by item, without listing them: equal states are merged. */
export function* takeCensus(problem: Problem, rule: RemovalRule, stepLimit = Number.POSITIVE_INFINITY): Task<Census> {
  const board = new Board(problem, rule);
  const ledger = new Ledger(board, rule);
  const roundEndingAt = new Map(problem.ends.map((end, round) => [end, round]));
  const census: Census = {
    survivors: problem.ends.map(() => 0n),
    cyclic: 0n,
    blocked: 0n,
    longest: [],
    complete: true,
  };
  const pending: { position: number; groups: Group[] }[] = [
    { position: 0, groups: [{ saved: ledger.save(), count: 1n }] },
  ];
  let longest: { round: number; groups: Group[] } = { round: -1, groups: pending[0].groups.slice() };
  let steps = 0;

  for (let layer = pending.pop(); layer; layer = pending.pop()) {
    const { position, groups } = layer;
    const next = new Map<string, Group>();
    // Each waiting part holds memory, so parts get smaller as they pile up.
    let room = LAYER_MEMORY / (1 + pending.length);
    while (groups.length > 0 && room > 0) {
      const group = groups.pop() as Group;
      ledger.load(group.saved);
      if (++steps % 64 === 0) yield;
      if (position < board.length) room -= expand(ledger, position, group, next);
      else tallyEnding(ledger, group.count, census);
    }
    if (groups.length > 0) pending.push(layer);
    const reached = [...next.values()];
    const round = roundEndingAt.get(position + 1);
    if (round !== undefined && reached.length > 0) {
      for (const { count } of reached) census.survivors[round] += count;
      if (round > longest.round) longest = { round, groups: [] };
      if (round === longest.round) longest.groups.push(...reached.slice(0, SAMPLES - longest.groups.length));
    }
    if (reached.length > 0) pending.push({ position: position + 1, groups: reached.reverse() });
    if (steps > stepLimit && pending.length > 0) {
      const finished = problem.ends.filter((end) => end <= pending[0].position).length;
      return { ...census, survivors: census.survivors.slice(0, finished), complete: false };
    }
  }
  census.longest = longest.groups.map(({ path, count }) => ({ assignment: unwind(path), count }));
  return census;
}

/** Adds the group's successors to `next`, and returns the memory that took. */
function expand(ledger: Ledger, position: number, group: Group, next: Map<string, Group>): number {
  const { agents, types } = ledger.board;
  const twins = new Array<number>(agents).fill(0);
  for (let agent = 0; agent < agents; agent++) twins[ledger.firstTwin(agent)]++;
  let used = 0;
  for (let receiver = 0; receiver < agents; receiver++) {
    if (twins[receiver] === 0) continue;
    if (!ledger.give(position, receiver)) {
      const count = twins[receiver] === 1 ? group.count : group.count * BigInt(twins[receiver]);
      const key = ledger.key();
      const known = next.get(key);
      if (known) known.count += count;
      else
        next.set(key, { saved: types === agents ? key : ledger.save(), count, path: { receiver, before: group.path } });
      if (!known) used += key.length + 128;
    }
    ledger.takeBack(position, receiver);
  }
  return used;
}

function tallyEnding(ledger: Ledger, count: bigint, census: Census): void {
  const graph = ledger.envyGraph();
  if (!findCycle(graph)) return;
  census.cyclic += count;
  if (blocksNextItem(graph, ledger.board.goods ? 'goods' : 'chores')) census.blocked += count;
}

function unwind(last: Path | undefined): number[] {
  const receivers: number[] = [];
  for (let path = last; path; path = path.before) receivers.push(path.receiver);
  return receivers.reverse();
}
