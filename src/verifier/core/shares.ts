// A formula such as the maximin share's sees an allocation only through each agent's value for its own bundle. The
// bundles on which it fails for an agent then have a best one. So one more unknown can stand for a value just better
// than that, at which the formula still fails: the agent's share.

import type { Condition } from './conditions.js';
import type { Expander } from './expand.js';
import type { Term } from './formula.js';
import type { Requirement } from './requirements.js';
import type { ItemSet } from './splits.js';

/** For each window of a requirement, the further item whose value is the share. */
export type Shares = ReadonlyMap<Requirement, readonly number[]>;

/** If the formula fails for a bundle that is not empty, then it fails for the share too, and this holds. */
export function missesShare(shape: Expander, agent: number, bundle: ItemSet, share: number): Condition {
  const [own, due] = [shape.worthOf(agent, bundle), shape.worthOf(agent, [share])];
  return shape.calendar.kind === 'chores' ? shape.exceeds(own, due) : shape.exceeds(due, own);
}

/** The variable as an argument of the term sees it: in its body, a binder of the same name hides it. */
const seenIn = ({ name }: Term, place: number, variable: string | undefined): string | undefined =>
  place === 1 && name === variable ? undefined : variable;

/** Whether `bundle` occurs only as in `v(i, bundle(i))`, where i is this variable. */
export function readsOnlyOwnValue(term: Term, variable: string | undefined): boolean {
  const { op, args } = term;
  if (op === 'v' && args[1].op === 'bundle') return args[0].name === variable && args[1].args[0].name === variable;
  return op !== 'bundle' && args.every((arg, place) => readsOnlyOwnValue(arg, seenIn(term, place, variable)));
}

/** Whether every value in the term is in the eyes of this variable's agent. */
export function readsOneAgent(term: Term, variable: string | undefined): boolean {
  if (term.op === 'v' && term.args[0].name !== variable) return false;
  return term.args.every((arg, place) => readsOneAgent(arg, seenIn(term, place, variable)));
}
