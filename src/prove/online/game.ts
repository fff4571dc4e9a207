import { type Criterion, definitionOf } from '../../language/criterion.js';
import { mentions } from '../../language/tree.js';
import type { Owners } from '../../model/allocation.js';
import { NO_HOLDER } from '../../model/allocation.js';
import type { Instance } from '../../model/instance.js';
import { type ItemTypes, instanceOf } from '../all-rounds/item-types.js';

/** Each round an adversary brings an item of one of the types, and the allocator must place it for good. */
export interface Game {
  types: ItemTypes;
  criterion: Criterion;
  /** Both players know it. With `all`, the game never ends. */
  rounds: number | 'all';
  /** How many later items the allocator sees before it places one. */
  lookahead: number;
}

/** Those to whom the allocator can give an item, by name. */
export const receiversIn = ({ types, criterion }: Game): readonly string[] =>
  criterion.partial ? [...types.agents, NO_HOLDER] : types.agents;

export interface Placement {
  type: number;
  receiver: number;
}

/** What has been placed so far, round by round. */
export type History = readonly Placement[];

export function allocationOf({ types }: Game, history: History): { instance: Instance; owners: Owners } {
  const sequence = history.map(({ type }) => type);
  return { instance: instanceOf(types, sequence), owners: history.map(({ receiver }) => receiver) };
}

/** What is asked at the end of this round, as requirements on all items so far. Earlier windows are not looked at again. */
export function askedAt({ criterion, rounds }: Game, round: number): Criterion {
  const requirements = criterion.requirements
    .filter(({ scope }) => scope !== 'overall' || round === rounds)
    .map((asked) => (asked.scope === 'every-round' ? { ...asked, scope: 'overall' as const } : asked));
  return { ...criterion, requirements };
}

/** Gives equal names to histories that no requirement can tell apart. Only `round` sees the order of the items. */
export function historyNamer({ criterion, types }: Game): (history: History) => string {
  const ordered = criterion.requirements.some((asked) => mentions(definitionOf(asked, types.kind).formula, 'round'));
  return (history) => {
    const codes = history.map(({ type, receiver }) => type * (types.agents.length + 1) + receiver);
    return (ordered ? codes : codes.sort((left, right) => left - right)).join();
  };
}
