// Farkas' lemma, by the revised simplex method in whole numbers. Every exact linear program of one instance is put so.

import { stopIfSpent } from '../support/budget.js';
import { range } from '../support/lists.js';

export type Vector = readonly bigint[];

export type Alternative =
  /** The columns times these, none negative, add up to the target times `scale`. At most one for each row is not 0. */
  | { multipliers: bigint[]; scale: bigint; separator?: undefined }
  /** Its product with the target is above 0, and with no column. */
  | { separator: bigint[] };

export function dot(left: Vector, right: Vector): bigint {
  let total = 0n;
  for (let place = 0; place < left.length; place++) if (left[place] !== 0n) total += left[place] * right[place];
  return total;
}

const ARTIFICIAL = -1;

/** Is the target (0, ..., 0, 1) a non-negative combination of the columns? More can be added after an answer. */
export class Combination {
  private readonly columns: Vector[] = [];
  private readonly basis: number[];
  /** The inverse of the basis, times `scale`. Its last column is thus the amount of each column of the basis. */
  private readonly inverse: bigint[][];
  private scale = 1n;

  constructor(private readonly height: number) {
    this.basis = range(height).map(() => ARTIFICIAL);
    this.inverse = range(height).map((row) => range(height).map((place) => (place === row ? 1n : 0n)));
  }

  add(column: Vector): void {
    this.columns.push(column);
  }

  solve(): Alternative {
    const { columns, basis, inverse, height } = this;
    for (;;) {
      stopIfSpent();
      const artificial = inverse.filter((_, row) => basis[row] === ARTIFICIAL);
      const separator = range(height).map((place) => artificial.reduce((sum, row) => sum + row[place], 0n));
      if (separator[height - 1] === 0n) break;
      let [entering, gain] = [-1, 0n];
      for (const [index, column] of columns.entries()) {
        const product = dot(column, separator);
        if (product > gain) [entering, gain] = [index, product];
      }
      if (entering < 0) return { separator };
      this.enter(entering);
    }
    const multipliers = columns.map(() => 0n);
    for (const [row, index] of basis.entries()) if (index !== ARTIFICIAL) multipliers[index] = inverse[row][height - 1];
    return { multipliers, scale: this.scale };
  }

  private enter(index: number): void {
    const { inverse, height, scale } = this;
    const rates = inverse.map((row) => dot(this.columns[index], row));
    // The lexicographic ratio test cannot cycle, though nearly every step here is degenerate.
    const leavesEarlier = (row: number, other: number): boolean => {
      for (let place = height - 1; ; place--) {
        const gap = inverse[row][place] * rates[other] - inverse[other][place] * rates[row];
        if (gap !== 0n) return gap < 0n;
      }
    };
    const leaving = range(height)
      .filter((row) => rates[row] > 0n)
      .reduce((best, row) => (leavesEarlier(row, best) ? row : best));
    const [pivot, pivotRow] = [rates[leaving], inverse[leaving]];
    for (const [row, entries] of inverse.entries()) {
      if (row === leaving) continue;
      for (let place = 0; place < height; place++) {
        entries[place] = (pivot * entries[place] - rates[row] * pivotRow[place]) / scale;
      }
    }
    this.basis[leaving] = index;
    this.scale = pivot;
  }
}
