import type { BundleProblem } from '../../model/bundle-values.js';
import { blocksNextItem, type EnvyGraph, findCycle } from '../../model/envy-graph.js';
import { agentCountOf, type Problem } from '../../model/reduction.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import type { Task } from '../../support/budget.js';
import type { Assignment, Counts } from '../engine.js';
import { IntegerInstance } from './integer-instance.js';
import { PartialAllocation } from './partial-allocation.js';

/** A partial allocation that can be stored, and compared with others of its length. */
export interface CountableState {
  /** How many can hold an item, where that is not just the agents. */
  readonly holders?: number;
  /** Gives the next item. The result is undefined unless something then stops the round from ending fairly. */
  give(position: number, agent: number): object | undefined;
  takeBack(position: number, agent: number): void;
  save(): string;
  load(saved: string): void;
  /** Equal only for states that fare alike from here on. */
  key(): string;
  /** The first agent to whom giving the next item comes to the same. */
  firstTwin(agent: number): number;
  envyGraph(): EnvyGraph;
}

/** One way of reaching a state, last placement first. */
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

export interface SurvivorCounts extends Counts {
  /** Of the fair allocations, those in which nobody is sure to take one more item. */
  blocked: bigint;
  /** Some of the allocations that last longest. Each stands for `count` that fare alike. */
  longest: { assignment: Assignment; count: bigint }[];
  /** False when the count was stopped early. `survivors` then holds only the rounds that were finished. */
  complete: boolean;
}

/** Says when a count is to stop early, from the states expanded so far, those that wait, and the items still to give. */
export type Stop = (steps: number, waiting: number, itemsLeft: number) => boolean;

/** The characters in one layer of states. A larger layer is cut into parts, which are finished one by one. */
const LAYER_MEMORY = 48_000_000;
const SAMPLES = 12;

export function countSurvivors(problem: Problem, rule: RemovalRule, stop?: Stop): Task<SurvivorCounts> {
  return countStates(problem, new PartialAllocation(new IntegerInstance(problem, rule), rule), stop);
}

/** Counts the allocations that are fair so far, item by item, without listing them: equal states are merged. */
export function* countStates(
  problem: Problem | BundleProblem,
  partial: CountableState,
  stop?: Stop,
): Task<SurvivorCounts> {
  const [agents, length] = [partial.holders ?? agentCountOf(problem), problem.ends[problem.ends.length - 1]];
  const roundEndingAt = new Map(problem.ends.map((end, round) => [end, round]));
  const counts: SurvivorCounts = {
    survivors: problem.ends.map(() => 0n),
    cyclic: 0n,
    blocked: 0n,
    longest: [],
    complete: true,
  };
  const pending: { position: number; groups: Group[] }[] = [
    { position: 0, groups: [{ saved: partial.save(), count: 1n }] },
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
      partial.load(group.saved);
      if (++steps % 64 === 0) yield;
      if (position < length) room -= expand(partial, agents, position, group, next);
      else tallyEnding(partial.envyGraph(), problem, group.count, counts);
    }
    if (groups.length > 0) pending.push(layer);
    const reached = [...next.values()];
    const round = roundEndingAt.get(position + 1);
    if (round !== undefined && reached.length > 0) {
      for (const { count } of reached) counts.survivors[round] += count;
      if (round > longest.round) longest = { round, groups: [] };
      if (round === longest.round) longest.groups.push(...reached.slice(0, SAMPLES - longest.groups.length));
    }
    if (reached.length > 0) pending.push({ position: position + 1, groups: reached.reverse() });
    if (pending.length > 0 && stop?.(steps, reached.length, length - position - 1)) {
      const finished = problem.ends.filter((end) => end <= pending[0].position).length;
      return { ...counts, survivors: counts.survivors.slice(0, finished), complete: false };
    }
  }
  counts.longest = longest.groups.map(({ path, count }) => ({ assignment: unwind(path), count }));
  return counts;
}

/** Adds the group's successors to `next`, and returns the memory that took. */
function expand(
  partial: CountableState,
  agents: number,
  position: number,
  group: Group,
  next: Map<string, Group>,
): number {
  const twins = new Array<number>(agents).fill(0);
  for (let agent = 0; agent < agents; agent++) twins[partial.firstTwin(agent)]++;
  let used = 0;
  for (let receiver = 0; receiver < agents; receiver++) {
    if (twins[receiver] === 0) continue;
    if (!partial.give(position, receiver)) {
      const count = twins[receiver] === 1 ? group.count : group.count * BigInt(twins[receiver]);
      const key = partial.key();
      const known = next.get(key);
      if (known) known.count += count;
      else {
        const saved = partial.save();
        next.set(key, {
          saved: saved === key ? key : saved,
          count,
          path: { receiver, before: group.path },
        });
        used += key.length + (saved === key ? 0 : saved.length) + 128;
      }
    }
    partial.takeBack(position, receiver);
  }
  return used;
}

function tallyEnding(graph: EnvyGraph, { kind }: Pick<Problem, 'kind'>, count: bigint, counts: SurvivorCounts): void {
  if (!findCycle(graph)) return;
  counts.cyclic += count;
  if (blocksNextItem(graph, kind)) counts.blocked += count;
}

function unwind(last: Path | undefined): number[] {
  const receivers: number[] = [];
  for (let path = last; path; path = path.before) receivers.push(path.receiver);
  return receivers.reverse();
}
