import type { Layout } from './scorer.js';

/** The most pairs of a bundle and a part of it that are listed. Thirteen distinct items have 3^13. */
const MOST_PAIRS = 2e6;

/** The positions of each column that is in use. */
function positionsByColumn({ columnOf }: Pick<Layout, 'columnOf'>): number[][] {
  const columns: number[][] = [];
  for (const [position, column] of columnOf.entries()) columns[column] = [...(columns[column] ?? []), position];
  return columns.filter(Boolean);
}

export function bundleTypesFit(layout: Pick<Layout, 'columnOf'>): boolean {
  const pairs = positionsByColumn(layout).reduce((count, { length }) => (count * (length + 1) * (length + 2)) / 2, 1);
  return pairs <= MOST_PAIRS;
}

/**
 * The bundles of one batch, up to identical items. A bundle's number has one digit for each type of item, which says
 * how many it holds. So taking a part out of a bundle subtracts their numbers.
 */
export class BundleTypes {
  readonly count: number;
  /** For each type: its positions, and the number of a bundle with just one of them. */
  readonly types: { positions: number[]; unit: number }[] = [];
  /** The parts of bundle b, ascending, are `parts[firstPart[b]]` up to those of b + 1. */
  readonly firstPart: Int32Array;
  readonly parts: Int32Array;
  private readonly numbersAreSets: boolean;

  constructor(layout: Pick<Layout, 'columnOf'>) {
    let [count, pairs] = [1, 1];
    for (const positions of positionsByColumn(layout)) {
      this.types.push({ positions, unit: count });
      count *= positions.length + 1;
      pairs *= ((positions.length + 1) * (positions.length + 2)) / 2;
    }
    this.count = count;
    this.numbersAreSets = layout.columnOf.every((column, position) => column === position);
    const [firstPart, parts] = [new Int32Array(count + 1), new Int32Array(pairs)];
    firstPart[1] = 1;
    for (const { positions, unit } of this.types) {
      for (let bundle = unit; bundle < unit * (positions.length + 1); bundle++) {
        const lower = bundle % unit;
        let next = firstPart[bundle];
        for (let taken = 0; taken <= bundle; taken += unit) {
          for (let at = firstPart[lower]; at < firstPart[lower + 1]; at++) parts[next++] = taken + parts[at];
        }
        firstPart[bundle + 1] = next;
      }
    }
    [this.firstPart, this.parts] = [firstPart, parts];
  }

  /** Writes the sets of positions of bundles that together hold each item once. */
  toSets(bundles: Int32Array, sets: Int32Array): void {
    if (this.numbersAreSets) {
      for (let agent = 0; agent < bundles.length; agent++) sets[agent] = bundles[agent];
      return;
    }
    sets.fill(0);
    for (const { positions, unit } of this.types) {
      for (let agent = 0, next = 0; agent < bundles.length; agent++) {
        const held = Math.floor(bundles[agent] / unit) % (positions.length + 1);
        for (let left = held; left > 0; left--) sets[agent] |= 1 << positions[next++];
      }
    }
  }
}
