// Cases as the leaves of a tree of splits. Any values take one branch of each split, or do so once they are sorted.

import { type Check, fields, list, need, whole } from './input.js';
import { within } from './limits.js';
import type { InputRule } from './linear.js';
import { integer, type Space } from './meanings.js';

/** Says which of the ranked items is the agent's best among those not ranked yet, or whether an inequality holds. */
export type PathStep = { agent: number; next: number } | { inequality: string; holds: boolean };

/** The items whose rankings a path can fix. Agent 1 likes them in this order. */
export interface Ranked {
  items: readonly number[];
  agents: number;
  /** The agents can be renamed, and so some favourites need no branch. */
  agentsAlike: boolean;
}

const nameOf = (branch: PathStep): string => JSON.stringify(branch);

/** The agent's best ranked items, from the top, as far as the path gives them. */
export function rankingOf({ items }: Ranked, path: readonly PathStep[], agent: number): readonly number[] {
  if (agent === 0) return items;
  return path.flatMap((branch) => ('next' in branch && branch.agent === agent ? branch.next : []));
}

export function readPath(given: unknown = [], { sizes }: Space, ranked: Ranked, place: string): PathStep[] {
  const entries = list(given, place);
  within('a path of splits', entries.length);
  const path: PathStep[] = [];
  for (const entry of entries) {
    if (fields(entry, place).next === undefined) {
      const { agent, form, holds } = fields(entry, place, ['agent', 'form', 'holds']);
      const block = whole(agent, place, 1, sizes.length) - 1;
      need(typeof holds === 'boolean', place, 'a branch says whether its inequality holds');
      path.push({
        inequality: `${block}:${list(form, place, sizes[block]).map((each) => integer(each, place))}`,
        holds,
      });
    } else {
      const data = fields(entry, place, ['agent', 'next']);
      const [agent, next] = [whole(data.agent, place, 1, ranked.agents) - 1, whole(data.next, place, 1) - 1];
      const isOpen = ranked.items.includes(next) && !rankingOf(ranked, path, agent).includes(next);
      need(isOpen, place, 'this item cannot come next');
      path.push({ agent, next });
    }
  }
  return path;
}

export function splitRule(path: readonly PathStep[]): InputRule {
  const assumed = new Set(path.map(nameOf));
  return {
    keys: [],
    check(_, clause, meanings, step) {
      need(clause.length === 1, step, 'the path does not assume this');
      const { agent, form } = meanings.sideOf(Math.abs(clause[0]), step);
      const branch = { inequality: `${agent}:${form}`, holds: clause[0] > 0 };
      return void need(assumed.has(nameOf(branch)), step, 'the path does not assume this');
    },
  };
}

/** Checks that the paths leave out nothing of the case that `above` leads to. */
export function* checkPathsCover(paths: PathStep[][], ranked: Ranked, above: readonly PathStep[] = []): Check {
  need(paths.length > 0, 'proof.cases', 'there is none');
  const isBelow = (path: PathStep[]): boolean => above.every((branch, depth) => nameOf(path[depth]) === nameOf(branch));
  need(paths.every(isBelow), 'a split', 'a part belongs to another case');
  yield* checkBranches(paths, ranked, above.length);
}

/** The paths agree up to `depth`. Unless one ends there, each branch of the first one's split must be taken. */
function* checkBranches(paths: PathStep[][], ranked: Ranked, depth: number): Check {
  if (paths.some((path) => path.length === depth)) return;
  const taken = new Map<string, PathStep[][]>();
  for (const path of paths) {
    const name = nameOf(path[depth]);
    if (!taken.get(name)?.push(path)) taken.set(name, [path]);
  }
  yield;
  for (const branch of branchesLike(paths[0][depth], paths[0].slice(0, depth), ranked)) {
    const below = taken.get(nameOf(branch));
    need(below, 'proof.cases', `split ${depth + 1} of a path lacks a branch`);
    yield* checkBranches(below, ranked, depth + 1);
  }
}

function branchesLike(branch: PathStep, above: PathStep[], ranked: Ranked): PathStep[] {
  if ('inequality' in branch) return [branch, { ...branch, holds: !branch.holds }];
  const { agent } = branch;
  const ranking = rankingOf(ranked, above, agent);
  return ranked.items
    .filter((item) => !ranking.includes(item) && (ranking.length > 0 || mayBeFavourite(item, agent, above, ranked)))
    .map((next) => ({ agent, next }));
}

/**
 * Agents who are alike can be renamed, so that no item is the favourite of more agents than agent 1's is, and the
 * favourites are in ascending order.
 */
function mayBeFavourite(item: number, agent: number, above: PathStep[], ranked: Ranked): boolean {
  const { items, agents, agentsAlike } = ranked;
  const place = items.indexOf(item);
  const earlier: number[] = [];
  for (let other = 0; other < agent; other++) earlier.push(items.indexOf(rankingOf(ranked, above, other)[0]));
  if (!agentsAlike || earlier.includes(-1)) return true;
  if (place < earlier[agent - 1]) return false;
  const times = (favourite: number): number => earlier.filter((each) => each === favourite).length;
  // This agent and all later ones would have favourites from this item on, each no more often than the first item is.
  return place === 0 || (times(place) < times(0) && agents - agent <= times(0) * (items.length - place) - times(place));
}
