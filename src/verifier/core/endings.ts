import { type Condition, join, type Quantity } from './conditions.js';
import type { Expander } from './expand.js';
import { type Check, list, need, upTo, whole } from './input.js';

/** What a good allocation must end with, besides being fair. */
export type Ending = 'any' | 'acyclic' | 'unblocked';

export function describeEnding(ending: Ending, goods: boolean): string {
  return {
    any: '',
    acyclic: ' and ends with no envy cycle',
    unblocked: ` and ends with an agent who ${goods ? 'is unenvied' : 'envies nobody'}`,
  }[ending];
}

/** Rejects unless an allocation has the ending when only these pairs may envy. */
export function needEnding(ending: Ending, mayEnvy: boolean[][], chores: boolean, step: string): void {
  const agents = upTo(mayEnvy.length);
  let left = agents;
  for (const _ of agents) left = left.filter((i) => left.some((j) => mayEnvy[i][j]));
  need(ending !== 'acyclic' || left.length === 0, step, 'the allocation may end in an envy cycle');
  const isFree = (a: number): boolean => agents.every((b) => !(chores ? mayEnvy[a][b] : mayEnvy[b][a]));
  need(ending !== 'unblocked' || agents.some(isFree), step, 'every agent may be blocked');
}

/** When one of the given pairs envies. It checks that otherwise the allocation has the ending. */
export function* envyAmong(
  pairs: unknown = [],
  ending: Ending,
  shape: Expander,
  owners: readonly number[],
  step: string,
): Check<Condition> {
  const chores = shape.calendar.kind === 'chores';
  const mayEnvy = upTo(shape.agents).map((i) => upTo(shape.agents).map((j) => i !== j));
  const ways: Condition[] = [];
  for (const pair of list(pairs ?? [], step)) {
    const [i, j] = list(pair, step, 2).map((agent) => whole(agent, step, 1, shape.agents) - 1);
    if (!mayEnvy[i][j]) continue;
    mayEnvy[i][j] = false;
    const worth = (holder: number): Quantity =>
      shape.worthOf(
        i,
        upTo(shape.items).filter((item) => owners[item] === holder),
      );
    ways.push(chores ? shape.exceeds(worth(i), worth(j)) : shape.exceeds(worth(j), worth(i)));
    yield;
  }
  if (ending !== 'any') needEnding(ending, mayEnvy, chores, step);
  return join('or', ways);
}
