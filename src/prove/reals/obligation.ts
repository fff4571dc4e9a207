import type { Candidate, Inequality, OpenShape } from '../../../constraints/failure.js';
import { requireRemovalRule } from '../../language/criterion.js';
import { windowRounds } from '../../model/instance.js';
import type { Problem } from '../../model/reduction.js';
import { goodsOrChores, type RemovalRule } from '../../model/removal-rule.js';
import type { Target } from '../../question/target.js';
import type { Ending } from '../../solve/engine.js';
import { findAssignment } from '../../solve/native/find.js';
import type { Task } from '../../support/budget.js';
import { permutations, range } from '../../support/lists.js';

/**
 * "For all values, some candidate is good", which implies the claim. docs/methods.md says why each shortcut is sound.
 * Values on which every candidate is bad are only a suspect, until the claim itself is decided on them.
 */
export interface Obligation {
  shape: OpenShape;
  rule: RemovalRule;
  ending: Ending;
  /** The last item is left out, and a taker for it is asked for instead. */
  dropsLast: boolean;
  /** Candidates give this many first items to distinct agents. */
  distinct: number;
  /** Cubes fix each agent's ranking of this many first items, which can be swapped with each other. */
  ranked: number;
  /** Whether the first agent may be taken to like each batch's other items in descending order. */
  sortsBatches: boolean;
}

export function obligationOf({ shape, criterion, claim, restrictions }: Target, shortcuts: boolean): Obligation {
  const rule = requireRemovalRule(criterion, shape.kind);
  const { notion, alpha, eachBatch } = rule;
  const { allows } = notion;
  const { itemTypes, identicalBatches, maxValue, values } = restrictions;
  const ends: number[] = [];
  for (const { start, end } of windowRounds(shape)) ends.push((ends.at(-1) ?? 0) + end - start);
  const endsAlone = ends.length > 1 && ends[ends.length - 1] - ends[ends.length - 2] === 1;
  const dropsLast =
    shortcuts &&
    allows.unenviedTakesLast &&
    alpha.equals(1) &&
    claim.ending === 'any' &&
    endsAlone &&
    !itemTypes &&
    !identicalBatches;
  if (dropsLast) ends.pop();
  const distinct =
    shortcuts && allows.positiveValues && allows.distinctFirstItems
      ? (ends.findLast((end) => end <= shape.agents) ?? 0)
      : 0;
  // Items of different rounds can be swapped only if discounting does not tie their values to their places.
  const acrossRounds =
    shape.delta.equals(1) || [maxValue, values, itemTypes].every((restriction) => restriction === undefined);
  const sortsBatches = shortcuts && !identicalBatches;
  const swappable = sortsBatches ? Math.max(ends[0], acrossRounds ? distinct : 0) : 1;
  // A short shape is proved at once, and more cubes would only repeat the work.
  const worthRanking =
    ends[ends.length - 1] < shape.agents + 2
      ? 1
      : shape.agents === 4 && distinct === 4 && ends[ends.length - 1] > 6
        ? 4
        : shape.agents <= 6
          ? 3
          : 1;
  return {
    shape: {
      kind: goodsOrChores(shape.kind),
      agents: shape.agents,
      ends,
      notion,
      alpha: [alpha.n, alpha.d],
      eachBatch,
    },
    rule,
    ending: dropsLast ? 'unblocked' : (claim.ending ?? 'any'),
    dropsLast,
    distinct,
    ranked: Math.min(swappable, worthRanking),
    sortsBatches,
  };
}

export const lengthOf = ({ shape }: Obligation): number => shape.ends[shape.ends.length - 1];

/** For each agent, the first items from the most valued down. */
export type Cube = readonly (readonly number[])[];

/** One cube from each class, under swapping agents and swapping the ranked items. */
export function cubesOf({ shape, ranked }: Obligation): Cube[] {
  const rankings = permutations(range(ranked));
  const numbers = new Map(rankings.map((ranking, number) => [ranking.join(), number]));
  const renamed = rankings.map((names) =>
    rankings.map((ranking) => numbers.get(ranking.map((item) => names[item]).join()) as number),
  );
  let profiles: number[][] = [[0]];
  for (let agent = 1; agent < shape.agents; agent++) {
    profiles = profiles.flatMap((profile) =>
      range(rankings.length)
        .slice(profile[agent - 1])
        .map((next) => [...profile, next]),
    );
  }
  const seen = new Set<string>();
  return profiles.flatMap((profile) => {
    if (seen.has(profile.join())) return [];
    for (const image of renamed)
      seen.add(
        profile
          .map((number) => image[number])
          .sort((a, b) => a - b)
          .join(),
      );
    return [profile.map((number) => rankings[number])];
  });
}

/** The order of values that a cube assumes. */
export function orderIn(obligation: Obligation, cube: Cube): Inequality[] {
  const positions = range(lengthOf(obligation));
  const above = (agent: number, high: number, low: number): Inequality => ({
    agent,
    coefficients: positions.map((position) => BigInt(position === high) - BigInt(position === low)),
  });
  const sorted = positions.filter(
    (low) => obligation.sortsBatches && low > obligation.ranked && !obligation.shape.ends.includes(low),
  );
  return [
    ...cube.flatMap((ranking, agent) => ranking.slice(1).map((low, place) => above(agent, ranking[place], low))),
    ...sorted.map((low) => above(0, low - 1, low)),
  ];
}

/** A candidate, and for an `unblocked` ending the agent who could take one more item. */
export interface Witness extends Candidate {
  taker?: number;
}

function takenBy({ kind, agents }: OpenShape, owners: readonly number[], taker: number): Witness {
  const others = range(agents).filter((other) => other !== taker);
  return { owners, taker, calm: others.map((other) => (kind === 'goods' ? [other, taker] : [taker, other])) };
}

/** Nobody envies an agent that stands later in `order`. */
function orderedBy(owners: readonly number[], order: readonly number[]): Witness {
  return {
    owners,
    calm: order.flatMap((agent, place) => order.slice(place + 1).map((other) => [agent, other] as const)),
  };
}

export function countCandidates(obligation: Obligation): number {
  const { shape, ending, distinct } = obligation;
  const choices = range(lengthOf(obligation)).map((position) => shape.agents - (position < distinct ? position : 0));
  const endings =
    ending === 'any' ? [] : ending === 'unblocked' ? [shape.agents] : range(shape.agents).map((agent) => agent + 1);
  return [...choices, ...endings].reduce((product, count) => product * count, 1);
}

export function allCandidates(obligation: Obligation): Witness[] {
  const { shape, ending, distinct } = obligation;
  const agents = range(shape.agents);
  let allocations: number[][] = [[]];
  for (const position of range(lengthOf(obligation))) {
    allocations = allocations.flatMap((owners) =>
      agents.filter((agent) => position >= distinct || !owners.includes(agent)).map((agent) => [...owners, agent]),
    );
  }
  return allocations.flatMap((owners) => {
    if (ending === 'any') return [{ owners, calm: [] }];
    return ending === 'unblocked'
      ? agents.map((taker) => takenBy(shape, owners, taker))
      : permutations(agents).map((order) => orderedBy(owners, order));
  });
}

/** The native engine's answer to proposed values: a candidate that is good on them, if there is one. */
export function* goodCandidate(
  { shape, rule, ending }: Obligation,
  values: Problem['values'],
): Task<Witness | undefined> {
  const { kind, ends } = shape;
  const { assignment: owners } = yield* findAssignment({ kind, ends, values }, rule, ending);
  if (!owners || ending === 'any') return owners && { owners, calm: [] };
  const worth = values.map((row) =>
    values.map((_, holder) =>
      row.reduce((sum, value, position) => (owners[position] === holder ? sum + value : sum), 0n),
    ),
  );
  const envies = (agent: number, other: number): boolean =>
    kind === 'goods' ? worth[agent][agent] < worth[agent][other] : worth[agent][agent] > worth[agent][other];
  const left = range(shape.agents);
  if (ending === 'unblocked') {
    return left
      .map((taker) => takenBy(shape, owners, taker))
      .find(({ calm }) => !calm.some(([agent, other]) => envies(agent, other)));
  }
  const order = values.flatMap(() =>
    left.splice(
      left.findIndex((agent) => !left.some((other) => envies(agent, other))),
      1,
    ),
  );
  return orderedBy(owners, order);
}
