// The cases of a proof, as certificates and checkpoints have them: agents and items count from 1.

import type { Owners } from '../../model/allocation.js';
import type { SignBranch } from '../../smt/value-solver.js';
import { range } from '../../support/lists.js';

/** One side of a split: which of the ranked items comes `next` in the agent's ranking, or the sign of a form. */
export type Branch = { agent: number; next: number } | SignBranch;
export type Path = readonly Branch[];

/** With neither key, it is about all values. */
export interface Case {
  /** The allocation of its premise. */
  owners?: Owners;
  /** The splits that lead to it. */
  path?: Path;
}

/** The items whose rankings a path can fix, in agent 1's order. */
export interface Ranked {
  items: readonly number[];
  agents: number;
  agentsAlike: boolean;
}

const MOST_FIRST_CASES = 2000;
/** The work on a case is lost when it is split, so a split into fewer parts would not pay. */
export const FEWEST_PARTS = 4;

export const countedFromOne = (numbers: readonly number[]): number[] => numbers.map((number) => number + 1);

/** The agent's best ranked items, from the top, as far as they are known. */
function rankingOf({ items }: Ranked, path: Path, agent: number): readonly number[] {
  if (agent === 1) return items;
  return path.flatMap((branch) => (branch.agent === agent && 'next' in branch ? branch.next : []));
}

/** By symmetry, the agents' favourites are in agent 1's order, and none is that of more agents than agent 1's own. */
function favouritesFor(ranked: Ranked, path: Path, agent: number): readonly number[] {
  const { items, agents, agentsAlike } = ranked;
  if (!agentsAlike) return items;
  const earlier = range(agent - 1).map((other) => items.indexOf(rankingOf(ranked, path, other + 1)[0]));
  const times = (place: number): number => earlier.filter((each) => each === place).length;
  const roomFrom = (place: number): number => times(0) * (items.length - place) - times(place);
  return items.filter(
    (_, place) =>
      place >= earlier[agent - 2] && (place === 0 || (times(place) < times(0) && roomFrom(place) > agents - agent)),
  );
}

/** The earlier agents' favourites must be known. */
function byNextItem(ranked: Ranked, path: Path, agent: number): Path[] {
  const ranking = rankingOf(ranked, path, agent);
  const items = ranking.length === 0 ? favouritesFor(ranked, path, agent) : ranked.items;
  return items.filter((item) => !ranking.includes(item)).map((next) => [...path, { agent, next }]);
}

/** One path for each choice of favourites by the agents, or by as many of them as is worth while. */
export function byFavourites(ranked: Ranked): Path[] {
  let paths: Path[] = [[]];
  for (let agent = 2; agent <= ranked.agents && ranked.items.length > 1; agent++) {
    const longer = paths.flatMap((path) => byNextItem(ranked, path, agent));
    if (longer.length > MOST_FIRST_CASES) break;
    paths = longer;
  }
  return paths;
}

/** Splits a case by the rankings that are least known and, once all are known, by the signs of the given forms. */
export function partsOf(ranked: Ranked, path: Path, forms: readonly Omit<SignBranch, 'holds'>[]): Path[] {
  let parts = [path];
  for (let used = 0; parts.length < FEWEST_PARTS; ) {
    const known = range(ranked.agents).map((agent) => rankingOf(ranked, parts[0], agent + 1).length);
    const least = Math.min(...known);
    if (least < ranked.items.length - 1) {
      parts = parts.flatMap((part) => byNextItem(ranked, part, known.indexOf(least) + 1));
      continue;
    }
    if (used === forms.length) break;
    const form = forms[used++];
    parts = parts.flatMap((part) => [true, false].map((holds) => [...part, { ...form, holds }]));
  }
  return parts;
}

/** What the path says of the rankings of all agents but the first, as pairs of a better and a worse item. */
export function preferencesOn(ranked: Ranked, path: Path): { agent: number; high: number; low: number }[] {
  return countedFromOne(range(ranked.agents))
    .slice(1)
    .flatMap((agent) => {
      const ranking = rankingOf(ranked, path, agent);
      if (ranking.length === 0) return [];
      const lows = [...ranking.slice(1), ...ranked.items.filter((item) => !ranking.includes(item))];
      return lows.map((low, place) => ({ agent, high: ranking[Math.min(place, ranking.length - 1)], low }));
    });
}
