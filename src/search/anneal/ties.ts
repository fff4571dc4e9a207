// Ties keep candidate values inside a class, or symmetric: after each move, the other values are made to follow it.

import type { Kind } from '../../model/instance.js';
import { ONE, type Rational, ZERO } from '../../model/rational.js';
import { allowsValue, type Restrictions } from '../../question/restrictions.js';
import { range } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import type { CandidateValues, Tie } from './candidate-values.js';
import { Domain } from './domain.js';

/** Each item is worth 0 or one common value. */
const commonValues: Tie = ({ table, rows, columns }, leader) => {
  for (let column = 0; column < columns; column++) {
    const cells = table.subarray(column * rows, (column + 1) * rows);
    const common = cells[leader] || (cells.find((value) => value !== 0) ?? 0);
    for (let row = 0; row < rows; row++) if (cells[row] !== 0) cells[row] = common;
  }
};

/** Each row is sorted into the leader's order. Where the leader has a tie, the rows' total decides. */
const sameOrder: Tie = ({ table, rows, columns }, leader) => {
  const totals = range(columns).map((column) => range(rows).reduce((sum, row) => sum + table[column * rows + row], 0));
  const order = range(columns).sort(
    (left, right) => table[left * rows + leader] - table[right * rows + leader] || totals[left] - totals[right],
  );
  for (let row = 0; row < rows; row++) {
    const sorted = order.map((column) => table[column * rows + row]).sort((left, right) => left - right);
    for (const [place, column] of order.entries()) table[column * rows + row] = sorted[place];
  }
};

/** Each row is brought to the total of the one after the leader, or becomes a copy of it if that fails. */
const equalTotals: Tie = ({ table, rows, columns, columnOf, domain, caps }, leader, random) => {
  const totalOf = (row: number): number => columnOf.reduce((sum, column) => sum + table[column * rows + row], 0);
  const model = (leader + 1) % rows;
  for (let row = 0; row < rows; row++) {
    let missing = totalOf(model) - totalOf(row);
    for (let tries = 0; missing !== 0 && tries < 2 * columns; tries++) {
      const cell = random.below(columns) * rows + row;
      table[cell] = domain.snap(table[cell] + missing, caps[row]);
      missing = totalOf(model) - totalOf(row);
    }
    for (let column = 0; missing !== 0 && column < columns; column++)
      table[column * rows + row] = table[column * rows + model];
  }
};

/** In the order in which they are applied: sorting a row keeps its total. */
const CLASS_TIES: Record<string, Tie> = {
  'generalized-binary': commonValues,
  'equal-totals': equalTotals,
  'same-order': sameOrder,
};

export function tiesOf(classes: readonly string[]): Tie[] {
  return Object.entries(CLASS_TIES).flatMap(([name, tie]) => (classes.includes(name) ? [tie] : []));
}

export function libraryClassesIn({ classes = [] }: Restrictions): string[] {
  return classes.flatMap(({ name, inLibrary }) => (inLibrary ? [name] : []));
}

const LIBRARY_CLASSES = ['identical', 'binary', 'bi-valued', ...Object.keys(CLASS_TIES)];

/**
 * Restrictions and ties that together produce only instances of the assumed classes of the library. A user's class is
 * often near one of those, so half of the attempts at it start from one at random.
 */
export function insideClasses(
  given: Restrictions,
  kind: Kind,
  random: Random,
): { restrictions: Restrictions; ties: Tie[] } {
  const names = libraryClassesIn(given);
  if (names.length < (given.classes?.length ?? 0) && random.fraction() < 0.5) {
    names.push(LIBRARY_CLASSES[random.below(LIBRARY_CLASSES.length)]);
  }
  const restrictions = { ...given };
  if (names.includes('identical')) restrictions.agentTypes = 1;
  if (names.includes('binary')) {
    const values = [ZERO, ONE].filter((value) => allowsValue(given, value));
    if (values.length > 0) restrictions.values = values;
  } else if (names.includes('bi-valued')) restrictions.values = twoValues(new Domain(given, kind), random);
  return { restrictions, ties: tiesOf(names) };
}

function twoValues(domain: Domain, random: Random): Rational[] {
  const cap = domain.randomCap(random);
  const drawn = new Set<number>();
  for (let tries = 0; tries < 20 && drawn.size < 2; tries++) drawn.add(domain.draw(random, cap));
  return [...drawn].sort((left, right) => left - right).map((value) => domain.exact(value));
}

/**
 * Makes the values unchanged by one random symmetry, which sends each row to the next and permutes the columns in
 * cycles. That leaves far fewer values to choose, and fair allocations then come and go in whole orbits.
 */
export function randomSymmetry(rows: number, columns: number, random: Random): Tie {
  const nextColumn: number[] = [];
  for (const length of cycleLengths(rows, columns, random)) {
    const start = nextColumn.length;
    for (let place = 1; place <= length; place++) nextColumn.push(start + (place % length));
  }
  return ({ table }: CandidateValues, leader) => {
    for (let step = 0, row = leader; step < rows - 1; step++) {
      const nextRow = (row + 1) % rows;
      for (let column = 0; column < columns; column++)
        table[nextColumn[column] * rows + nextRow] = table[column * rows + row];
      row = nextRow;
    }
  };
}

/**
 * Divisors of `rows` that add up to `columns`, which must be larger. The first is `rows`, or some rows would be equal.
 * The second is not, since if all were, each agent could have its favourite of each cycle, and would envy nobody.
 */
function cycleLengths(rows: number, columns: number, random: Random): number[] {
  const divisors = range(rows + 1).filter((length) => rows % length === 0);
  const lengths = [rows];
  for (let left = columns - rows; left > 0; left -= lengths[lengths.length - 1]) {
    const fitting = divisors.filter(
      (length) => length <= left && (length < rows || length === 1 || lengths.length > 1),
    );
    // Longer cycles are likelier, since a column that stays where it is has one value for all agents.
    lengths.push(fitting[Math.max(random.below(fitting.length), random.below(fitting.length))]);
  }
  return lengths;
}
