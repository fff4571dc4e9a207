// A set with no condition in it is some whole bundles, give or take the few items that it names.

import { type Compiled, compileVariable, type Frame } from '../evaluate.js';
import type { Bindings } from '../sorts.js';
import { type Application, type Expression, mentions, partsOf } from '../tree.js';

/** With `item` left out, whether the set holds the holder's items that it does not name. */
export type Membership = (frame: Frame, holder: number, item?: number) => boolean;

export function compileMembership(set: Expression, bindings: Bindings): Membership {
  const { op, args } = set as Application;
  if (op === 'items') return () => true;
  if (op === '+' || op === '-') {
    const [left, right] = args.map((part) => compileMembership(part, bindings));
    if (op === '+') return (frame, holder, item) => left(frame, holder, item) || right(frame, holder, item);
    return (frame, holder, item) => left(frame, holder, item) && !right(frame, holder, item);
  }
  const named = args.map((argument) => compileVariable<number>(argument, bindings));
  if (op === 'bundle') return (frame, holder) => named[0](frame) === holder;
  return (frame, _, item) => named.some((each) => each(frame) === item);
}

/** What the variables stand for, each once. */
export function compileDistinct(variables: readonly Expression[], bindings: Bindings): Compiled<readonly number[]> {
  return distinct(variables.map((variable) => compileVariable<number>(variable, bindings)));
}

export function distinct(members: readonly Compiled<number>[]): Compiled<readonly number[]> {
  if (members.length === 1) return (frame) => [members[0](frame)];
  return (frame) => {
    const found: number[] = [];
    for (const member of members) if (!found.includes(member(frame))) found.push(member(frame));
    return found;
  };
}

export const argumentsOf = (set: Expression, op: 'bundle' | 'set'): Expression[] =>
  partsOf(set).flatMap((part) => (part.op === op ? part.args : []));

/** The holders whose bundles the set is made of. */
export function compileHolders(set: Expression, bindings: Bindings): Compiled<readonly number[]> {
  const named = compileDistinct(argumentsOf(set, 'bundle'), bindings);
  if (set.op === 'bundle') return named;
  const [covers, isWide] = [compileMembership(set, bindings), mentions(set, 'items')];
  return (frame) => (isWide ? frame.window.agents : named(frame)).filter((holder) => covers(frame, holder));
}
