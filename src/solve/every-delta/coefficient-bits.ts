import { match, P } from 'ts-pattern';
import { type Expression, isComparator, partsOf } from '../../language/tree.js';
import { undiscountedBundleWindow, undiscountedWindow } from '../../language/window.js';
import type { AnyInstance } from '../../model/instance.js';
import { magnitude, parseRational, type Rational } from '../../model/rational.js';
import { InputError } from '../../support/errors.js';
import { bigMax, bigSum } from '../../support/lists.js';

const bitsOf = (...sizes: bigint[]): number => bigMax(sizes).toString(2).length;

/**
 * A number of bits that holds, with its sign, each coefficient of each polynomial in δ that the formula compares with 0.
 * The evaluator's numbers are fractions that it never reduces. If the denominators,
 * and the sums of the sizes of the coefficients above them, are below 2^a and 2^b for two numbers, then they are below
 * 2^(a + b + 1) for their sum, difference, product or quotient.
 */
export function coefficientBits(formula: Expression, factor: Rational, instance: AnyInstance): number {
  const all = instance.bundleValues ? undiscountedBundleWindow(instance) : undiscountedWindow(instance);
  const ofValues = bitsOf(all.unit, ...(all.worth ?? all.values).map((row) => bigSum(row.map(magnitude))));
  const ofNumber = (number: Expression): number =>
    match(number)
      .with({ op: 'number' }, ({ value }) => bitsOf(parseRational(value).n, parseRational(value).d))
      .with({ op: 'v' }, () => ofValues)
      .with({ op: 'alpha' }, () => bitsOf(factor.n, factor.d))
      .with({ op: 'weight' }, () => bitsOf(...all.weights.map(({ below }) => below)))
      .with({ op: 'n' }, () => bitsOf(BigInt(all.agents.length)))
      .with({ op: 'size' }, { op: 'round' }, () => bitsOf(BigInt(all.items.length)))
      .with({ op: '+' }, { op: '-' }, { op: '*' }, { op: '/' }, ({ args }) => ofOperands(args))
      .with({ op: 'negative' }, { op: 'floor' }, { op: 'ceil' }, ({ args }) => ofOperands(args))
      .with({ op: 'data' }, ({ name }) =>
        bitsOf(1n, ...(all.data?.get(name)?.rows ?? []).map((row) => bigMax(row.flatMap(({ n, d }) => [n, d])))),
      )
      .with(
        { op: 'sum' },
        ({ range, body }) => 1 + (range.op === 'agents' ? all.agents : all.items).length * ofOperands([body]),
      )
      .with({ op: P.union('numbers', 'entry') }, () => {
        throw new InputError('a notion with unknown numbers does not go with --delta all');
      })
      // These are no numbers. The list is whole so that a new operator cannot be overlooked.
      .with({ op: P.union('variable', 'all', 'some', 'filter', 'meets', 'implies', 'or', 'and', 'not', 'in') }, () => 0)
      .with({ op: P.union('<', '<=', '=', '!=', '>=', '>', 'agents', 'items', 'allocations') }, () => 0)
      .with({ op: P.union('set', 'bundle', 'bundle-in', 'subsets', 'partitions') }, () => 0)
      .exhaustive();
  const ofOperands = (operands: Expression[]): number => operands.reduce((bits, each) => bits + ofNumber(each), 1);
  const compared = partsOf(formula).map((part) =>
    'args' in part && isComparator(part.op) ? ofOperands(part.args) : 0,
  );
  return 1 + compared.reduce((most, bits) => Math.max(most, bits), 1);
}
