import { range } from '../../support/lists.js';
import { lengthOf, type Obligation, type Order, sortedBatches } from './obligation.js';

/**
 * One side of a split, as certificates and checkpoints have it: agents and items count from 1. It says which of the
 * swappable items comes `next` in the agent's ranking, or that a form in the agent's values is positive.
 */
export type Branch = { agent: number; next: number } | { agent: number; form: (number | string)[] };

/** A case: the branches that lead to it. */
export type Path = readonly Branch[];

const MOST_FIRST_CASES = 2000;
/** The work on a case is lost when it is split, so a split into fewer parts would not pay. */
export const FEWEST_PARTS = 4;
/** How many inequalities to offer to `partsOf`. */
export const SPLITTING_FORMS = Math.log2(FEWEST_PARTS);

/** The agent's best swappable items, from the top, as far as they are known. All count from 1. */
function rankingOf({ swappable }: Obligation, path: Path, agent: number): number[] {
  if (agent === 1) return range(swappable).map((item) => item + 1);
  return path.flatMap((branch) => (branch.agent === agent && 'next' in branch ? branch.next : []));
}

/** By symmetry, the agents' favourites are in ascending order, and no item is the favourite of more agents than item 1. */
function favouritesFor(obligation: Obligation, path: Path, agent: number): number[] {
  const { shape, swappable } = obligation;
  const earlier = range(agent - 1).map((other) => rankingOf(obligation, path, other + 1)[0]);
  const times = (item: number): number => earlier.filter((each) => each === item).length;
  const roomFrom = (item: number): number => times(1) * (swappable - item + 1) - times(item);
  return rankingOf(obligation, path, 1).filter(
    (item) =>
      item >= earlier[agent - 2] && (item === 1 || (times(item) < times(1) && roomFrom(item) > shape.agents - agent)),
  );
}

/** The earlier agents' favourites must be known. */
function byNextItem(obligation: Obligation, path: Path, agent: number): Path[] {
  const ranking = rankingOf(obligation, path, agent);
  const items = ranking.length === 0 ? favouritesFor(obligation, path, agent) : rankingOf(obligation, path, 1);
  return items.filter((item) => !ranking.includes(item)).map((next) => [...path, { agent, next }]);
}

/** The cases that a proof starts with: one for each choice of favourites by the agents, or by as many as is worth while. */
export function firstCases(obligation: Obligation): Path[] {
  const { shape, swappable } = obligation;
  let paths: Path[] = [[]];
  // A short shape is proved at once, and more cases would only repeat the work.
  if (lengthOf(obligation) < shape.agents + 2 || swappable === 1) return paths;
  for (let agent = 2; agent <= shape.agents; agent++) {
    const longer = paths.flatMap((path) => byNextItem(obligation, path, agent));
    if (longer.length > MOST_FIRST_CASES) break;
    paths = longer;
  }
  return paths;
}

/** Splits a case by the rankings that are least known and, once all are known, by the signs of the given forms. */
export function partsOf(obligation: Obligation, path: Path, forms: Extract<Branch, { form: unknown }>[]): Path[] {
  let parts = [path];
  for (let used = 0; parts.length < FEWEST_PARTS; ) {
    const known = range(obligation.shape.agents).map((agent) => rankingOf(obligation, parts[0], agent + 1).length);
    const least = Math.min(...known);
    if (least < obligation.swappable - 1) {
      parts = parts.flatMap((part) => byNextItem(obligation, part, known.indexOf(least) + 1));
      continue;
    }
    if (used === forms.length) break;
    const positive = forms[used++];
    const negative = { ...positive, form: positive.form.map(negated) };
    parts = parts.flatMap((part) => [positive, negative].map((branch) => [...part, branch]));
  }
  return parts;
}

const negated = (coefficient: number | string): number | string =>
  typeof coefficient === 'number' ? 0 - coefficient : String(-BigInt(coefficient));

/** The order of values that a case assumes. */
export function orderOn(obligation: Obligation, path: Path): Order[] {
  const items = rankingOf(obligation, path, 1);
  const ranked = range(obligation.shape.agents).flatMap((agent) => {
    const ranking = rankingOf(obligation, path, agent + 1);
    const lows = ranking.length === 0 ? [] : [...ranking.slice(1), ...items.filter((item) => !ranking.includes(item))];
    return lows.map((low, place) => ({ agent, high: ranking[Math.min(place, ranking.length - 1)] - 1, low: low - 1 }));
  });
  return [...ranked, ...sortedBatches(obligation, obligation.swappable)];
}
