import { range } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import type { Layout } from '../score/scorer.js';
import type { Domain } from './domain.js';

/** Changes the table so that it keeps to a rule, going by the row `leader`, which has just been changed. */
export type Tie = (candidate: CandidateValues, leader: number, random: Random) => void;

export interface Style {
  ties?: readonly Tie[];
  /**
   * Counterexamples to EF1 have distinct values that grow with time. For anything else, starts and moves are more
   * varied: they also bring zeros, signs, small steps and values that agents share.
   */
  varied?: boolean;
}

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
  private readonly ties: readonly Tie[];
  private readonly varied: boolean;
  /** The table before the latest move. It is kept only where there are ties, which may change any cell. */
  private readonly before: Float64Array;
  private changes = 0;
  private movedPosition = -1;
  private movedFrom = 0;

  constructor(
    readonly layout: Layout,
    readonly domain: Domain,
    { ties = [], varied = false }: Style = {},
  ) {
    this.ties = ties;
    this.varied = varied;
    this.rowOf = Int32Array.from(layout.rowOf);
    this.columnOf = Int32Array.from(layout.columnOf);
    this.rows = Math.max(...layout.rowOf) + 1;
    this.columns = layout.columnOf.reduce((most, column) => Math.max(most, column)) + 1;
    this.table = new Float64Array(this.rows * this.columns);
    this.before = new Float64Array(ties.length > 0 ? this.table.length : 0);
    this.caps = new Float64Array(this.rows).fill(domain.most);
    this.values = new Float64Array(layout.columnOf.length * layout.rowOf.length);
    this.focus = { start: 0, end: this.columns };
    this.undoCells = new Int32Array(2 * (this.rows + this.columns));
    this.undoValues = new Float64Array(this.undoCells.length);
  }

  randomize(random: Random): void {
    const roomy = this.caps[0] - Math.max(this.domain.least, 0) > 30;
    const start = this.varied ? random.below(3) : 0;
    if (start === 0 && roomy && this.domain.least >= 0) this.drawGrowing(random);
    else if (start === 1) this.drawAlike(random);
    else this.drawEach(random);
    this.refresh();
  }

  drawEach(random: Random): void {
    this.fill(random, (_, cap) => this.domain.draw(random, cap));
  }

  /** Values that grow with time, at a pace that varies from one start to the next. */
  private drawGrowing(random: Random): void {
    const { columns, domain } = this;
    const span = Math.min(this.caps[0] / 4, 4 ** (1 + 2 * random.fraction()) * 1.25 ** Math.min(columns, 24));
    const start = Math.sqrt(this.caps[0] / span) / 2;
    const sizeAt = (column: number): number => start * span ** ((column + 1) / columns);
    this.fill(random, (column, cap) => domain.snap(sizeAt(column) * 6 ** (random.fraction() - 0.5), cap));
  }

  /** Agents who nearly agree, and so compete for the same items. */
  private drawAlike(random: Random): void {
    const { domain } = this;
    const common = range(this.columns).map(() => domain.draw(random, this.caps[0]));
    const spread = 1 + random.fraction();
    this.fill(random, (column, cap) => domain.snap(common[column] * spread ** (random.fraction() - 0.5), cap));
  }

  private fill(random: Random, valueIn: (column: number, cap: number) => number): void {
    const { table, rows, caps } = this;
    for (let cell = 0; cell < table.length; cell++) table[cell] = valueIn(Math.floor(cell / rows), caps[cell % rows]);
    for (const tie of this.ties) tie(this, 0, random);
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
    const { start, end } = this.focus;
    const row = random.below(this.rows);
    const column = start + random.below(end - start);
    const kind = random.fraction();
    this.changes = 0;
    this.movedPosition = -1;
    if (this.ties.length > 0) this.before.set(this.table);
    if (this.layout.columnsMove && random.fraction() < 0.3) this.moveItemTo(column, random);
    else if (this.varied && random.fraction() < 0.35) this.changeSimply(row, column, kind, random);
    else this.changeRow(row, column, kind, random);
    if (this.changes === 0 && this.movedPosition < 0) return false;
    for (let index = 0; index < this.ties.length; index++) this.ties[index](this, row, random);
    return true;
  }

  private moveItemTo(column: number, random: Random): void {
    const position = random.below(this.columnOf.length);
    if (this.columnOf[position] === column) return;
    this.movedPosition = position;
    this.movedFrom = this.columnOf[position];
    this.columnOf[position] = column;
  }

  /** `kind` is uniform in [0, 1), and chooses the change. */
  private changeSimply(row: number, column: number, kind: number, random: Random): void {
    const { rows, table, domain, caps } = this;
    const first = column * rows;
    const cell = first + row;
    if (kind < 0.3) this.set(cell, domain.step(table[cell], kind < 0.15 ? 1 : -1, caps[row]));
    else if (kind < 0.42) this.set(cell, domain.snap(table[first + random.below(rows)], caps[row]));
    else if (kind < 0.5) this.set(cell, domain.snap(kind < 0.46 ? 0 : -table[cell], caps[row]));
    else if (kind < 0.6) this.set(cell, table[random.below(this.columns) * rows + row]);
    else if (kind < 0.8) this.scaleEquals(row, table[cell], factor(random));
    else {
      const scale = factor(random);
      for (let each = 0; each < rows; each++) this.scale(first + each, scale, scale > 1 ? 1 : -1, caps[each]);
    }
  }

  /** Changes all of a row's cells that have the value, so that its ties stay. */
  private scaleEquals(row: number, value: number, scale: number): void {
    for (let cell = row; cell < this.table.length; cell += this.rows) {
      if (this.table[cell] === value) this.scale(cell, scale, scale > 1 ? 1 : -1, this.caps[row]);
    }
  }

  /** If rounding leaves the value as it was, it takes one step in `direction`. */
  private scale(cell: number, scale: number, direction: number, cap: number): void {
    const scaled = this.domain.snap(this.table[cell] * scale, cap);
    this.set(cell, scaled === this.table[cell] ? this.domain.step(scaled, direction, cap) : scaled);
  }

  private changeRow(row: number, column: number, kind: number, random: Random): void {
    const { rows, table, domain } = this;
    const { start, end } = this.focus;
    const cell = column * rows + row;
    const cap = this.caps[row];
    if (kind < 0.42) this.scale(cell, factor(random), kind < 0.21 ? 1 : -1, cap);
    else if (kind < 0.72) {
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
  }

  undo(): void {
    while (this.changes > 0) this.table[this.undoCells[--this.changes]] = this.undoValues[this.changes];
    if (this.ties.length > 0) this.table.set(this.before);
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
