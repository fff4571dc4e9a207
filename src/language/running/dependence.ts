// How the truth of a formula can depend on the item that a variable stands for.

import { type LevelSet, levelOf, singleValue } from '../structure/level-set.js';
import {
  type Application,
  type Expression,
  isComparator,
  mentions,
  operandsOf,
  partsOf,
  usesVariable,
} from '../tree.js';

/**
 * It depends only on who holds the item, on which other variables stand for it, and on one agent's value for it.
 * That value is asked for its sign, and in some comparisons, in which it is linear.
 */
export interface ValueUse {
  viewers: Set<string>;
  asksSign: boolean;
  comparisons: Application[];
}

const usesAny = (expression: Expression, names: readonly string[]): boolean =>
  names.some((name) => usesVariable(expression, name));

/** The parts that use one of the variables and are no connective, each with the truth value that speaks for `truth`. */
function atomsOf(formula: Expression, names: readonly string[], truth = true): [atom: Expression, truth: boolean][] {
  if (!usesAny(formula, names)) return [];
  return operandsOf(formula, truth)?.flatMap(([part, wanted]) => atomsOf(part, names, wanted)) ?? [[formula, truth]];
}

function asksSign({ args }: Application): boolean {
  return args.some((side) => side.op === 'number' && side.value === '0') && args.some((side) => singleValue(side));
}

/** Undefined if the formula may ask more of the items than that. */
export function valueUseOf(formula: Expression, names: readonly string[]): ValueUse | undefined {
  const use: ValueUse = { viewers: new Set(), asksSign: false, comparisons: [] };
  for (const [atom] of atomsOf(formula, names)) {
    const parts = partsOf(atom);
    if (parts.some((part) => 'range' in part || (part.op === 'round' && usesAny(part, names)))) return undefined;
    const values = parts.filter((part) => part.op === 'v' && usesAny(part, names)) as Application[];
    for (const { args } of values) use.viewers.add((args[0] as { name: string }).name);
    if (values.length === 0) continue;
    if (asksSign(atom as Application)) use.asksSign = true;
    else use.comparisons.push(atom as Application);
  }
  return use;
}

export const isInequality = ({ op }: Expression): boolean => isComparator(op) && op !== '=' && op !== '!=';

/** Whether the set is made of whole bundles. */
export const isOfBundles = (set: Expression): boolean => !mentions(set, 'filter') && !mentions(set, 'set');

/** The size of a level set, with its sign in a sum. */
export type LevelTerm = LevelSet & { sign: number };

/**
 * The terms of the one inequality in which the item occurs, if it occurs only as the bound of level sets that are counted.
 * The larger their sum, the nearer the formula is to the given truth value.
 */
export function levelTermsOf(formula: Expression, name: string, truth: boolean): LevelTerm[] | undefined {
  const termsOf = (number: Expression, sign: number): (LevelTerm | undefined)[] => {
    if (!usesVariable(number, name)) return [];
    if (number.op === '+' || number.op === '-') {
      return [...termsOf(number.args[0], sign), ...termsOf(number.args[1], number.op === '+' ? sign : -sign)];
    }
    const level = number.op === 'size' ? levelOf(number.args[0]) : undefined;
    return [level?.bound.name === name && isOfBundles(level.among) ? { ...level, sign } : undefined];
  };
  const atoms = atomsOf(formula, [name], truth);
  if (atoms.length !== 1 || !isInequality(atoms[0][0])) return undefined;
  const [{ op, args }, wanted] = atoms[0] as [Application, boolean];
  const terms = termsOf({ op: '-', args }, op.startsWith('>') === wanted ? 1 : -1);
  return terms.includes(undefined) ? undefined : (terms as LevelTerm[]);
}
