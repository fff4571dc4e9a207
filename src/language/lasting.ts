// Some failures last: once the items given so far fail, no way to give more can mend that. A cap on bundles is such.
// In all of this the window grows item by item, and each variable stays an agent, an item that has been given, or numbers.

import type { Data } from '../model/data.js';
import type { Kind } from '../model/instance.js';
import { type Bindings, inside, sortOf } from './sorts.js';
import { type Application, childrenOf, type Expression, isComparator, operandsOf } from './tree.js';

const ARITHMETIC = ['+', '-', '*', '/', 'negative', 'floor', 'ceil'];

/** The parts of a conjunction whose failure lasts. Values must be additive. */
export function lastingPartOf(formula: Expression, kind: Kind, data?: Data): Expression | undefined {
  /** Whether this truth value, once the formula has it, stays. */
  const stays = (part: Expression, truth: boolean, bindings: Bindings): boolean => {
    const operands = operandsOf(part, truth);
    if (operands) return operands.every(([operand, wanted]) => stays(operand, wanted, bindings));
    if ('range' in part) {
      const keepsItsWitness = (part.op === 'some') === truth && grows(part.range, bindings);
      const isSameRange = part.range.op === 'agents' || part.range.op === 'numbers';
      return (isSameRange || keepsItsWitness) && stays(part.body, truth, inside(part, bindings));
    }
    const { op, args } = part as Application;
    if (op === 'in') return args[1].op === 'bundle';
    if (!isComparator(op) || sortOf(args[0], bindings) === 'set') return false;
    if (args.every((side) => isFixed(side, bindings))) return true;
    if (op === '=' || op === '!=') return false;
    const [larger, smaller] = op.startsWith('>') === truth ? args : args.toReversed();
    return rises(larger, bindings) && isFixed(smaller, bindings);
  };
  const grows = (set: Expression, bindings: Bindings): boolean => {
    if (set.op === 'filter') return grows(set.range, bindings) && stays(set.body, true, inside(set, bindings));
    return set.op === 'bundle' || set.op === 'items';
  };
  const isFixed = (part: Expression, bindings: Bindings): boolean => {
    if (part.op === 'v') return sortOf(part.args[1], bindings) === 'item';
    if (ARITHMETIC.includes(part.op)) return childrenOf(part).every((child) => isFixed(child, bindings));
    return ['variable', 'number', 'n', 'alpha', 'weight', 'round', 'data', 'entry'].includes(part.op);
  };
  const isNeverNegative = (number: Expression): boolean => {
    if (number.op === 'data') return !data?.get(number.name)?.rows.some((row) => row.some(({ s }) => s < 0n));
    if (number.op === '*' || number.op === '+') return number.args.every(isNeverNegative);
    return number.op === 'v' ? kind !== 'mixed' : number.op === 'number' || number.op === 'size';
  };
  /** Whether the number never falls. */
  const rises = (number: Expression, bindings: Bindings): boolean => {
    if (isFixed(number, bindings)) return true;
    if (number.op === 'size') return grows(number.args[0], bindings);
    if (number.op === 'v') return kind !== 'mixed' && grows(number.args[1], bindings);
    if (number.op === '+') return number.args.every((term) => rises(term, bindings));
    if (number.op !== 'sum' || !rises(number.body, inside(number, bindings))) return false;
    return number.range.op === 'agents' || (grows(number.range, bindings) && isNeverNegative(number.body));
  };

  if (formula.op !== 'and') return stays(formula, false, []) ? formula : undefined;
  const [first, second] = formula.args.map((part) => lastingPartOf(part, kind, data));
  return first && second ? { op: 'and', args: [first, second] } : (first ?? second);
}
