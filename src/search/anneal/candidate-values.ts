import type { Random } from '../../support/random.js';
import type { Layout } from '../score/scorer.js';
import type { Domain } from './domain.js';

interface Snapshot {
  table: Float64Array;
  columnOf: Int32Array;
}

/** An instance under construction: a table of values, a random move on it, and the undoing of that move. */
export class CandidateValues {
  readonly rows: number;
  readonly columns: number;
  /** Indexed by column · rows + row. */
  readonly table: Float64Array;
  readonly columnOf: Int32Array;
  readonly caps: Float64Array;
  /** Weighted values, indexed by position · agents + agent: what scorers read. */
  readonly values: Float64Array;
  /** Moves fall on these columns. */
  focus: { start: number; end: number };
  private readonly rowOf: Int32Array;
  private readonly undoCells: Int32Array;
  private readonly undoValues: Float64Array;
  private changes = 0;
  private movedPosition = -1;
  private movedFrom = 0;

  constructor(
    readonly layout: Layout,
    readonly domain: Domain,
  ) {
    this.rowOf = Int32Array.from(layout.rowOf);
    this.columnOf = Int32Array.from(layout.columnOf);
    this.rows = Math.max(...layout.rowOf) + 1;
    this.columns = layout.columnOf.reduce((most, column) => Math.max(most, column)) + 1;
    this.table = new Float64Array(this.rows * this.columns);
    this.caps = new Float64Array(this.rows).fill(domain.most);
    this.values = new Float64Array(layout.columnOf.length * layout.rowOf.length);
    this.focus = { start: 0, end: this.columns };
    this.undoCells = new Int32Array(2 * (this.rows + this.columns));
    this.undoValues = new Float64Array(this.undoCells.length);
  }

  /** Values that grow with time, as those of counterexamples do, at a pace that varies from one start to the next. */
  randomize(random: Random): void {
    const { rows, columns, domain } = this;
    const roomy = domain.most - domain.least > 30;
    const span = Math.min(domain.most / 4, 4 ** (1 + 2 * random.fraction()) * 1.25 ** Math.min(columns, 24));
    const start = Math.sqrt(domain.most / span) / 2;
    for (let column = 0; column < columns; column++) {
      const size = start * span ** ((column + 1) / columns);
      for (let row = 0; row < rows; row++) {
        const cap = this.caps[row];
        this.table[column * rows + row] = roomy
          ? domain.snap(size * 6 ** (random.fraction() - 0.5), cap)
          : domain.draw(random, cap);
      }
    }
    this.refresh();
  }

  refresh(): Float64Array {
    const { table, values, rows, rowOf, columnOf } = this;
    const { weights } = this.layout;
    const agents = rowOf.length;
    for (let position = 0, cell = 0; position < columnOf.length; position++) {
      const column = columnOf[position] * rows;
      const weight = weights[position];
      for (let agent = 0; agent < agents; agent++) values[cell++] = table[column + rowOf[agent]] * weight;
    }
    return values;
  }

  snapshot(): Snapshot {
    return { table: this.table.slice(), columnOf: this.columnOf.slice() };
  }

  restore({ table, columnOf }: Snapshot): void {
    this.table.set(table);
    this.columnOf.set(columnOf);
  }

  private set(cell: number, value: number): void {
    if (this.table[cell] === value) return;
    this.undoCells[this.changes] = cell;
    this.undoValues[this.changes++] = this.table[cell];
    this.table[cell] = value;
  }

  private swap(first: number, second: number): void {
    const held = this.table[first];
    this.set(first, this.table[second]);
    this.set(second, held);
  }

  /** Makes one random move. False if it changed nothing. */
  move(random: Random): boolean {
    const { rows, table, domain } = this;
    const { start, end } = this.focus;
    const row = random.below(rows);
    const column = start + random.below(end - start);
    const cell = column * rows + row;
    const cap = this.caps[row];
    const kind = random.fraction();
    this.changes = 0;
    this.movedPosition = -1;
    if (this.layout.columnsMove && random.fraction() < 0.3) {
      this.movedPosition = random.below(this.columnOf.length);
      this.movedFrom = this.columnOf[this.movedPosition];
      this.columnOf[this.movedPosition] = column;
      return column !== this.movedFrom;
    }
    if (kind < 0.42) {
      const scaled = domain.snap(table[cell] * factor(random), cap);
      this.set(cell, scaled === table[cell] ? domain.step(scaled, kind < 0.21 ? 1 : -1, cap) : scaled);
    } else if (kind < 0.72) {
      // The boundaries between outcomes lie where one value equals another, or a sum or difference of two.
      const first = table[random.below(end) * rows + row];
      const second = kind < 0.57 ? 0 : table[random.below(end) * rows + row];
      this.set(cell, domain.snap((kind < 0.66 ? first + second : Math.abs(first - second)) + random.below(3) - 1, cap));
    } else if (kind < 0.8) this.swap(cell, (start + random.below(end - start)) * rows + row);
    else if (kind < 0.83) {
      const other = start + random.below(end - start);
      for (let each = 0; each < rows; each++) this.swap(column * rows + each, other * rows + each);
    } else if (kind < 0.95) {
      const scale = factor(random);
      for (let later = cell; later < end * rows; later += rows) this.set(later, domain.snap(table[later] * scale, cap));
    } else this.set(cell, domain.draw(random, cap));
    return this.changes > 0;
  }

  undo(): void {
    while (this.changes > 0) this.table[this.undoCells[--this.changes]] = this.undoValues[this.changes];
    if (this.movedPosition >= 0) this.columnOf[this.movedPosition] = this.movedFrom;
    this.movedPosition = -1;
  }
}

/** Mostly near 1, now and then up to 4 or down to 1/4. */
function factor(random: Random): number {
  const size = 2 * random.fraction() - 1;
  const stretch = 1 + 3 * size * size;
  return size < 0 ? 1 / stretch : stretch;
}
