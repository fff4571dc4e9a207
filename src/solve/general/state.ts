import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { holdersOf } from '../../language/outcomes.js';
import { allows } from '../../language/shortcuts.js';
import { mentions } from '../../language/tree.js';
import { selectData, twinsByData } from '../../model/data.js';
import type { EnvyGraph } from '../../model/envy-graph.js';
import type { AnyProblem, TimedProblem } from '../../model/reduction.js';
import { isBetter } from '../../model/welfare.js';
import { range } from '../../support/lists.js';
import { BundleState } from '../bundles/state.js';
import type { CountableState } from '../native/count.js';
import { type Propagator, propagatorsOf } from './propagators.js';

/** A propagator at work on the positions `start` to `end` − 1. It is asked from position `askedFrom` on. */
interface Span {
  requirement: Requirement;
  propagator: Propagator;
  start: number;
  end: number;
  askedFrom: number;
}

export interface StateOptions {
  /** Keys also fix what every bundle is worth to every agent, and so the envy graph and the welfare. */
  keepWorth?: boolean;
  /** Nothing is cut off for the sake of a later round, so that each round's survivors can be counted. */
  roundByRound?: boolean;
}

/** A partial allocation under any criterion. Items are given in order, and taken back in reverse. */
export class GeneralState implements CountableState {
  readonly owners: number[] = [];
  readonly holders: number;
  /** False if no two partial allocations have one key, so that remembering keys would be wasted. */
  readonly merges: boolean;
  /** The spans that cover each position, those that are cheap to ask first. */
  private readonly spansAt: Span[][];
  /** For each agent, those that no requirement can tell from it. */
  private readonly equals: number[][];
  private readonly sizes: number[];
  /** `worth[viewer][holder]`, with `keepWorth`. */
  private readonly worth?: bigint[][];

  constructor(
    readonly problem: TimedProblem,
    criterion: Pick<Criterion, 'requirements' | 'withoutShortcut' | 'partial'>,
    options: StateOptions = {},
  ) {
    const { kind, values, weights } = problem;
    const { requirements } = criterion;
    const spans = requirements.flatMap((each) => spansOf(problem, each, criterion, options));
    spans.sort((left, right) => left.propagator.cost - right.propagator.cost);
    this.spansAt = values[0].map(() => []);
    for (const span of spans) for (let at = span.start; at < span.end; at++) this.spansAt[at].push(span);
    this.merges =
      allows(criterion, kind, 'equal-states') &&
      spans.every(({ propagator, start, end }) => propagator.merges || end - start < values[0].length);
    const weighted = requirements.some((each) => mentions(definitionOf(each, kind).formula, 'weight'));
    const symmetric = allows(criterion, kind, 'agent-symmetry');
    const twins = twinsByData(problem.data, 'agent', values.length);
    const alike = (left: number, right: number): boolean =>
      symmetric &&
      twins[left] === twins[right] &&
      (!weighted || !weights || weights[left].equals(weights[right])) &&
      values[left].every((value, position) => value === values[right][position]);
    const agents = range(values.length);
    this.equals = agents.map((agent) => agents.filter((other) => other === agent || alike(agent, other)));
    this.holders = holdersOf(criterion, values.length);
    if (criterion.partial) this.equals.push([values.length]);
    this.sizes = this.equals.map(() => 0);
    if (options.keepWorth) this.worth = agents.map(() => agents.map(() => 0n));
  }

  /** Gives the item at `position`, and names a requirement that can then no longer be met, if it sees one. */
  give(position: number, agent: number): Requirement | undefined {
    this.place(position, agent);
    for (const { requirement, propagator, start, askedFrom } of this.spansAt[position]) {
      if (position >= askedFrom && !propagator.allows(position - start)) return requirement;
    }
    return undefined;
  }

  private place(position: number, agent: number): void {
    this.owners.push(agent);
    this.sizes[agent]++;
    for (const { propagator, start } of this.spansAt[position]) propagator.give(position - start, agent);
    this.worth?.forEach((row, viewer) => {
      if (agent < row.length) row[agent] += this.problem.values[viewer][position];
    });
  }

  takeBack(position: number, agent: number): void {
    this.owners.pop();
    this.sizes[agent]--;
    for (const { propagator, start } of this.spansAt[position]) propagator.takeBack(position - start, agent);
    this.worth?.forEach((row, viewer) => {
      if (agent < row.length) row[agent] -= this.problem.values[viewer][position];
    });
  }

  /** The same text for two states of one length only if they fare alike from here on. */
  key(): string {
    if (!this.merges) return this.save();
    const given = this.owners.length;
    const open = (this.spansAt[given] ?? []).map(({ propagator, start }) => propagator.key(given - start));
    return `${open.join(';')};${this.worth ?? ''}`;
  }

  save(): string {
    return this.owners.map((owner) => String.fromCharCode(owner)).join('');
  }

  load(saved: string): void {
    const { owners } = this;
    let shared = 0;
    while (shared < owners.length && owners[shared] === saved.charCodeAt(shared)) shared++;
    while (owners.length > shared) this.takeBack(owners.length - 1, owners[owners.length - 1]);
    while (owners.length < saved.length) this.place(owners.length, saved.charCodeAt(owners.length));
  }

  /** Of equal agents who hold nothing yet, it makes no difference which gets an item. This is the first of them. */
  firstTwin(agent: number): number {
    return this.sizes[agent] > 0 ? agent : (this.equals[agent].find((other) => this.sizes[other] === 0) as number);
  }

  /** Needs `keepWorth`. */
  utilities(): bigint[] {
    return (this.worth as bigint[][]).map((row, agent) => row[agent]);
  }

  /** Needs `keepWorth`. */
  envyGraph(): EnvyGraph {
    return (this.worth as bigint[][]).map((row, agent) =>
      range(row.length).filter((other) => isBetter(this.problem.kind, row[other], row[agent])),
    );
  }
}

/** A state for following the survivors of each round, and how they end. */
export function countableState(problem: AnyProblem, criterion: Criterion): GeneralState | BundleState {
  if (problem.worth) return new BundleState(problem, criterion);
  return new GeneralState(problem, criterion, { keepWorth: true, roundByRound: true });
}

function spansOf(
  problem: TimedProblem,
  requirement: Requirement,
  switches: Pick<Criterion, 'withoutShortcut'>,
  { roundByRound }: StateOptions,
): Span[] {
  const { ends, values } = problem;
  const rounds = ends.flatMap((end, batch) =>
    new Array<number>(end - (ends[batch - 1] ?? 0)).fill(problem.rounds[batch]),
  );
  const over = (start: number, windowEnds: readonly number[], askedFrom = start): Span[] => {
    const end = windowEnds[windowEnds.length - 1];
    const part = {
      ...problem,
      ...selectData(problem.data, 'item', range(end).slice(start)),
      values: values.map((row) => row.slice(start, end)),
      ends: windowEnds.map((each) => each - start),
    };
    const propagators = propagatorsOf(requirement, switches, part, rounds.slice(start, end));
    return propagators.map((propagator) => ({ requirement, propagator, start, end, askedFrom }));
  };
  if (requirement.scope === 'every-round') return over(0, ends);
  if (requirement.scope === 'overall') return over(0, ends.slice(-1), roundByRound ? (ends.at(-2) ?? 0) : 0);
  return ends.flatMap((end, batch) => over(ends[batch - 1] ?? 0, [end]));
}
