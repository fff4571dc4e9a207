import type { Candidate, Inequality, OpenShape } from '../../../constraints/failure.js';
import { requireRemovalRule } from '../../language/criterion.js';
import { windowRounds } from '../../model/instance.js';
import type { Problem } from '../../model/reduction.js';
import { goodsOrChores, type RemovalRule } from '../../model/removal-rule.js';
import type { Target } from '../../question/target.js';
import type { Ending } from '../../solve/engine.js';
import { findAssignment } from '../../solve/native/find.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { permutations, range } from '../../support/lists.js';

/**
 * "For all values, some candidate is good", which implies the claim. docs/methods.md says why each shortcut is sound.
 * Values on which every candidate is bad are only a suspect, until the claim itself is decided on them.
 */
export interface Obligation {
  shape: OpenShape;
  rule: RemovalRule;
  ending: Ending;
  /** The last item is left out, and a receiver for it is asked for instead. */
  dropsLast: boolean;
  /** Candidates give this many first items to distinct agents. */
  distinct: number;
  /** This many first items can be swapped with each other. */
  swappable: number;
  /** Whether the first agent may be taken to like each batch's other items in descending order. */
  sortsBatches: boolean;
}

/** A claim with no ending is about an algorithm or an implication, of which a proof that allocations exist says nothing. */
export function endingOf({ claim }: Target): Ending {
  ensure(claim.ending, 'the claim is that some allocation is good');
  return claim.ending;
}

export function obligationOf(target: Target, shortcuts: boolean): Obligation {
  const { shape, criterion, restrictions } = target;
  const ending = endingOf(target);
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
    ending === 'any' &&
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
    ending: dropsLast ? 'unblocked' : ending,
    dropsLast,
    distinct,
    swappable,
    sortsBatches,
  };
}

export const lengthOf = ({ shape }: Obligation): number => shape.ends[shape.ends.length - 1];

/** Says that the agent has a larger value for one item than for another. */
export interface Order {
  agent: number;
  high: number;
  low: number;
}

export function inequalityOf(obligation: Obligation, { agent, high, low }: Order): Inequality {
  const positions = range(lengthOf(obligation));
  return { agent, coefficients: positions.map((position) => BigInt(position === high) - BigInt(position === low)) };
}

/** The first agent likes each batch's items in descending order, but for the `first` items of the shape. */
export function sortedBatches(obligation: Obligation, first: number): Order[] {
  return range(lengthOf(obligation))
    .filter((low) => obligation.sortsBatches && low > first && !obligation.shape.ends.includes(low))
    .map((low) => ({ agent: 0, high: low - 1, low }));
}

/** A candidate, and for an `unblocked` ending the agent who could take one more item. */
export interface Witness extends Candidate {
  receiver?: number;
}

function takenBy({ kind, agents }: OpenShape, owners: readonly number[], receiver: number): Witness {
  const others = range(agents).filter((other) => other !== receiver);
  return { owners, receiver, calm: others.map((other) => (kind === 'goods' ? [other, receiver] : [receiver, other])) };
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
  const endings = { any: [], unblocked: [shape.agents], acyclic: range(shape.agents).map((agent) => agent + 1) }[
    ending
  ];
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
      ? agents.map((receiver) => takenBy(shape, owners, receiver))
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
      .map((receiver) => takenBy(shape, owners, receiver))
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
