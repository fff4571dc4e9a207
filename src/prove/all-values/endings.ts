import { type Condition, not } from '../../language/conditions.js';
import { holdersOf } from '../../language/outcomes.js';
import type { Owners } from '../../model/allocation.js';
import { windowRounds } from '../../model/instance.js';
import type { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { Undecided } from '../../support/errors.js';
import { permutations, range } from '../../support/lists.js';
import { Failures, tuplesOf } from './failures.js';

/** An agent, and another whom it may envy. */
export type Pair = readonly [agent: number, other: number];

/** The most allocations that are ever written out at once. */
const MOST_LISTED = 60_000;

/** Where none of these envies, the agent can take one more item. */
function pairsAround(agent: number, { agents, kind }: Target['shape']): Pair[] {
  const others = range(agents).filter((other) => other !== agent);
  return others.map((other) => (kind === 'goods' ? [other, agent] : [agent, other]));
}

const pairsDown = (order: readonly number[]): Pair[] =>
  order.flatMap((agent, place) => order.slice(place + 1).map((other): Pair => [agent, other]));

/** Pairs without envy that make sure of the claim's ending, or undefined if the allocation lacks it. */
export function pairsThatEnsure({ claim, shape }: Target, isUnenvious: (pair: Pair) => boolean): Pair[] | undefined {
  if (claim.ending === 'any') return [];
  const left = range(shape.agents);
  if (claim.ending === 'unblocked')
    return left.map((agent) => pairsAround(agent, shape)).find((pairs) => pairs.every(isUnenvious));
  const order: number[] = [];
  while (left.length > 0) {
    const place = left.findIndex((agent) => left.every((other) => other === agent || isUnenvious([agent, other])));
    if (place < 0) return undefined;
    order.push(...left.splice(place, 1));
  }
  return pairsDown(order);
}

/** When a fair allocation exists if the claim asks for one, and the claim holds on every shorter horizon. */
export function holdsOnShorterHorizons(target: Target, open: OpenShape): Condition {
  const { conditions } = open;
  const shorter = range(windowRounds(open.shape).length - 1).map((last) => open.firstRounds(last + 1));
  if (target.claim.ending === 'any') return conditions.all(shorter.map((part) => someIsGood(target, part)));
  const someIsFair = (part: OpenShape): Condition =>
    someIsGood({ ...target, claim: { ...target.claim, ending: 'any' } }, part);
  // A claim about endings also holds where nothing is fair. Under `overall`, that can be so of a shorter horizon alone.
  const holds = shorter.map((part) => conditions.any([not(someIsFair(part)), someIsGood(target, part)]));
  return conditions.all([...holds, someIsFair(open)]);
}

function someIsGood({ claim, criterion }: Target, open: OpenShape): Condition {
  const { conditions, shape } = open;
  const agents = range(shape.agents);
  const orders = claim.ending === 'acyclic' ? agents.reduce((count, agent) => count * (agent + 1), 1) : 1;
  const holders = holdersOf(criterion, shape.agents);
  if (orders * holders ** open.items > MOST_LISTED)
    throw new Undecided('this shape has too many allocations to write out for Z3');
  const ways: Pair[][] =
    claim.ending === 'acyclic' ? permutations(agents).map(pairsDown) : agents.map((agent) => pairsAround(agent, shape));
  const hasEnding = (owners: Owners): Condition =>
    conditions.any(ways.map((pairs) => conditions.all(pairs.map((pair) => open.doesNotEnvy(owners, ...pair)))));
  const failures = new Failures(open, criterion);
  return conditions.any(
    tuplesOf(range(holders), open.items).map((owners) =>
      conditions.all([not(failures.of(owners)), ...(claim.ending === 'any' ? [] : [hasEnding(owners)])]),
    ),
  );
}
