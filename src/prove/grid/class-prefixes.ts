// An instance is a list of digits, agent by agent, each the place of a value in the grid's ascending list. Few
// instances meet a restriction or are in a class of the library, so a list is given up at the first digit that rules it out.

import { ONE } from '../../model/rational.js';
import { bigSum, range } from '../../support/lists.js';
import type { Grid } from './grid.js';
import { wholeGridValues } from './row-checker.js';

/** Given that the digits before `cell` passed: false only if no instance of the class begins with those up to it. */
export type PrefixTest = (digits: readonly number[], cell: number) => boolean;

/** Whether the test holds of the same item's cell in each earlier row. */
function everyAbove(items: number, cell: number, test: (above: number) => boolean): boolean {
  for (let above = cell - items; above >= 0; above -= items) if (!test(above)) return false;
  return true;
}

const PREFIX_TESTS: Record<string, (grid: Grid) => PrefixTest> = {
  identical:
    ({ items }) =>
    (digits, cell) =>
      cell < items || digits[cell] === digits[cell - items],
  binary: ({ values }) => {
    const allowed = values.map((value) => value.n === 0n || value.equals(ONE));
    return (digits, cell) => allowed[digits[cell]];
  },
  'bi-valued': () => (digits, cell) =>
    digits[cell] === digits[0] || digits[cell] === digits.find((digit) => digit !== digits[0]),
  'generalized-binary': ({ items, values }) => {
    const zero = values.findIndex(({ n }) => n === 0n);
    return (digits, cell) =>
      digits[cell] === zero ||
      everyAbove(items, cell, (above) => digits[above] === zero || digits[above] === digits[cell]);
  },
  'same-order':
    ({ items }) =>
    (digits, cell) =>
      everyAbove(items, cell, (above) => {
        for (let back = cell % items; back > 0; back--) {
          if ((digits[above] - digits[above - back]) * (digits[cell] - digits[cell - back]) < 0) return false;
        }
        return true;
      }),
  'equal-totals': (grid) => {
    const { items } = grid;
    const wholes = wholeGridValues(grid);
    return (digits, cell) => {
      if (cell < items) return true;
      const total = (start: number, end: number): bigint => bigSum(digits.slice(start, end).map((at) => wholes[at]));
      const missing = total(0, items) - total(cell - (cell % items), cell + 1);
      const left = BigInt(items - 1 - (cell % items));
      return left * wholes[0] <= missing && missing <= left * wholes[wholes.length - 1];
    };
  },
};

/** Rows that begin differently are different, and so are columns. */
function fewTypes({ items, restrictions: { agentTypes, itemTypes } }: Grid): PrefixTest[] {
  const distinct = (count: number, lineAt: (line: number) => readonly number[]): number =>
    new Set(range(count).map((line) => lineAt(line).join())).size;
  const fewRows: PrefixTest = (digits, cell) => {
    const [agent, item] = [Math.floor(cell / items), cell % items];
    const rowAt = (row: number, length = items): number[] => digits.slice(row * items, row * items + length);
    const isNew = range(agent).every((row) => rowAt(row, item + 1).join() !== rowAt(agent, item + 1).join());
    return distinct(agent, rowAt) + Number(isNew) <= (agentTypes as number);
  };
  const fewColumns: PrefixTest = (digits, cell) => {
    const rows = range(Math.floor(cell / items) + 1);
    return (
      distinct((cell % items) + 1, (item) => rows.map((row) => digits[row * items + item])) <= (itemTypes as number)
    );
  };
  return [...(agentTypes ? [fewRows] : []), ...(itemTypes ? [fewColumns] : [])];
}

/** All shapes of a grid share their slices, so this is for a grid of one shape. */
function sameAsBatchBefore({ items, shape, allShapes, restrictions }: Grid): PrefixTest[] {
  if (!restrictions.identicalBatches || allShapes) return [];
  const [size] = shape.batches;
  return [(digits, cell) => cell % items < size || digits[cell] === digits[cell - size]];
}

/** Undefined if nothing can be ruled out early. */
export function prefixTestOf(grid: Grid): PrefixTest | undefined {
  const ofClasses = (grid.restrictions.classes ?? []).flatMap(({ inLibrary, name }) =>
    inLibrary ? (PREFIX_TESTS[name]?.(grid) ?? []) : [],
  );
  const tests = [...ofClasses, ...sameAsBatchBefore(grid), ...fewTypes(grid)];
  return tests.length === 0 ? undefined : (digits, cell) => tests.every((test) => test(digits, cell));
}

const ENOUGH_PREFIXES = 2 ** 12;
const MOST_PREFIXES = 2 ** 17;
const LONGEST_PREFIX = 64;

/** All prefixes of one length that pass: long enough to leave `perSlice` instances under each, if that takes few. */
export function passingPrefixes({ values, shape, items }: Grid, test: PrefixTest, perSlice: number): number[][] {
  const [base, cells] = [values.length, shape.agents * items];
  let prefixes: number[][] = [[]];
  for (let cell = 0; cell < LONGEST_PREFIX && base ** (cells - cell) > perSlice; cell++) {
    if (prefixes.length >= ENOUGH_PREFIXES || prefixes.length * base > MOST_PREFIXES) break;
    const longer = prefixes.flatMap((prefix) => range(base).map((digit) => [...prefix, digit]));
    const passing = longer.filter((prefix) => test(prefix, cell));
    // A job has at least one unit, even when the class is empty.
    if (passing.length === 0) break;
    prefixes = passing;
  }
  return prefixes;
}
