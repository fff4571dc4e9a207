// Splits of a case whose values may tie. Any unknowns make a form positive or do not, so they take exactly one path.

import { type Check, fields, list, need, whole } from './input.js';
import { within } from './limits.js';
import type { InputRule } from './linear.js';
import { integer, type Space } from './meanings.js';

/** Says that an inequality holds, or that it does not. */
export interface Branch {
  inequality: string;
  holds: boolean;
}

export function readPath(given: unknown = [], { sizes }: Space, place: string): Branch[] {
  const entries = list(given, place);
  within('a path of splits', entries.length);
  return entries.map((entry) => {
    const { agent, form, holds } = fields(entry, place, ['agent', 'form', 'holds']);
    const block = whole(agent, place, 1, sizes.length) - 1;
    need(typeof holds === 'boolean', place, 'a branch says whether its inequality holds');
    return { inequality: `${block}:${list(form, place, sizes[block]).map((each) => integer(each, place))}`, holds };
  });
}

export function splitRule(path: Branch[]): InputRule {
  return {
    keys: [],
    check(_, clause, meanings, step) {
      need(clause.length === 1, step, 'the path does not assume this');
      const { agent, form } = meanings.sideOf(Math.abs(clause[0]), step);
      const isAssumed = path.some(
        ({ inequality, holds }) => inequality === `${agent}:${form}` && holds === clause[0] > 0,
      );
      return void need(isAssumed, step, 'the path does not assume this');
    },
  };
}

/** The paths agree up to `depth`. Unless one ends there, both branches of the first one's split must be taken. */
export function* checkPathsCover(paths: Branch[][], depth = 0): Check {
  need(paths.length > 0, 'proof.cases', `split ${depth} of a path lacks a branch`);
  if (paths.some((path) => path.length === depth)) return;
  const { inequality } = paths[0][depth];
  for (const holds of [true, false]) {
    yield;
    yield* checkPathsCover(
      paths.filter((path) => path[depth].inequality === inequality && path[depth].holds === holds),
      depth + 1,
    );
  }
}
