import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { agentsAreSymmetric, digitsOf, type Grid, instanceAt, isRestricted } from './grid.js';
import { countRows, isDecidedRowByRow, rowTablesFit } from './row-checker.js';
import { classifyRows, type Layout, layoutOf, type RowClass, type RowType, seating } from './row-classes.js';
import { countOrders, type Sweep } from './sweep.js';

const MOST_TABLE_ENTRIES = 2 ** 25;
/** Words for all rows in all seats (256 MB, if no two rows were alike). */
const MOST_WORDS = 2 ** 26;
const MOST_ALLOCATIONS = 2 ** 18;
const MOST_ROWS = 2 ** 19;
const TUPLES_PER_SLICE = 5e7;
const MOST_SLICES = 2 ** 15;
/** A prime above that, so it permutes the slices. Early ones take longest, and mixing them keeps the time left honest. */
const STRIDE = 1_000_003;

/**
 * For a claim about the set of fair allocations: intersects the agents' sets of acceptable allocations,
 * once for each multiset of row classes. Undefined if the question is of another kind or the sets would not fit.
 */
export function sweepByClass(grid: Grid): Sweep | undefined {
  const { ending } = grid.claim;
  if ((ending !== 'any' && ending !== 'acyclic') || isRestricted(grid)) return undefined;
  if (!agentsAreSymmetric(grid) || !isDecidedRowByRow(grid)) return undefined;
  const layout = layoutOf(grid);
  const { agents, allocations, words, planes } = layout;
  const rows = countRows(grid);
  if (agents < 2 || rows > MOST_ROWS || allocations > MOST_ALLOCATIONS) return undefined;
  if (!rowTablesFit(grid, MOST_TABLE_ENTRIES) || rows * agents * planes * words > MOST_WORDS) return undefined;
  // The number of slices must be known before the classes are, so it supposes that no two rows are alike.
  const tuples = range(agents).reduce((count, seat) => (count * (rows + seat)) / (seat + 1), planes);
  const slices = Math.min(Math.ceil(tuples / TUPLES_PER_SLICE), MOST_SLICES);
  const forShape: Sweep['forShape'] = (shape) => {
    let classes: RowClass[] | undefined;
    return async (slice, budget) => {
      const onRow = (row: number): void => budget.report({ message: `classifying row ${row + 1} of ${rows}` });
      classes ??= await budget.run(classifyRows(grid, shape, onRow));
      const { covered, failing } = await budget.run(
        new Table(layout, classes).cover((slice * STRIDE) % slices, slices),
      );
      const digits = failing?.flatMap(({ row }) => digitsOf(grid, BigInt(row), grid.items));
      return { covered, counterexample: digits && instanceAt(grid, shape, digits) };
    };
  };
  return { slices, forShape };
}

/** The number of ascending lists of `length` entries, repeats allowed, from so many choices. */
function countMultisets(choices: number, length: number): bigint {
  let count = 1n;
  for (let place = 0; place < length; place++) count = (count * BigInt(choices + place)) / BigInt(place + 1);
  return count;
}

/** The ascending list at this place in the dictionary order. */
function multisetAt(choices: number, length: number, rank: bigint): number[] {
  let [choice, rest] = [0, rank];
  return range(length).map((place) => {
    for (; ; choice++) {
      const count = countMultisets(choices - choice, length - place - 1);
      if (rest < count) return choice;
      rest -= count;
    }
  });
}

/** Seats one class for each agent, in ascending order. Tuples that differ only in the last seat share the rest. */
class Table {
  private readonly planesAt: (type: RowType, seat: number) => Int32Array;
  /** The rows in the classes from each one on. */
  private readonly rowsFrom: bigint[];
  private readonly seated: Int32Array[] = [];
  /** The words in which all but the last agent still agree on some allocation: their places, and their bits. */
  private readonly places: Int32Array;
  private readonly agreed: Int32Array;
  /** Those of `agreed` that end well enough whomever the last agent envies. Most tuples need no more than these. */
  private readonly safe: Int32Array;
  private readonly envyingAll: Int32Array;
  private live = 0;
  private readonly settled: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly classes: readonly RowClass[],
  ) {
    this.planesAt = seating(layout);
    this.rowsFrom = new Array<bigint>(classes.length + 1).fill(0n);
    for (let index = classes.length - 1; index >= 0; index--) {
      this.rowsFrom[index] = this.rowsFrom[index + 1] + classes[index].count;
    }
    [this.places, this.agreed] = [new Int32Array(layout.words), new Int32Array(layout.words)];
    [this.safe, this.envyingAll] = [new Int32Array(layout.words), new Int32Array(layout.planes * layout.words)];
    this.settled = new Int32Array(layout.agents);
  }

  *cover(slice: number, slices: number): Task<{ covered: bigint; failing?: RowType[] }> {
    const { classes } = this;
    const last = this.layout.agents - 1;
    const prefixes = countMultisets(classes.length, last);
    const [from, to] = [slice, slice + 1].map((edge) => (prefixes * BigInt(edge)) / BigInt(slices));
    const prefix = multisetAt(classes.length, last, from);
    let covered = 0n;
    for (let rank = from; rank < to; rank++) {
      const hardest = prefix.map((index) => classes[index].types[0]);
      this.seatAllButLast(hardest);
      for (let index = prefix[last - 1]; index < classes.length; index++) {
        if (index % 1024 === 1023) yield;
        if (this.suits(classes[index].types[0])) continue;
        const failing = yield* this.findFailure([...prefix, index].map((chosen) => classes[chosen]));
        if (failing) return { covered, failing };
        this.seatAllButLast(hardest);
      }
      covered += this.instancesUnder(prefix);
      const rising = prefix.findLastIndex((index) => index < classes.length - 1);
      prefix.fill(prefix[rising] + 1, rising);
      yield;
    }
    return { covered };
  }

  /** How many instances the tuples with this prefix stand for, in any order of the agents. */
  private instancesUnder(prefix: readonly number[]): bigint {
    const top = prefix[prefix.length - 1];
    const orders = (tuple: readonly number[]): bigint =>
      countOrders(tuple.length, (seat) => tuple[seat] === tuple[seat - 1]);
    const endings =
      orders([...prefix, top]) * this.classes[top].count + orders([...prefix, top + 1]) * this.rowsFrom[top + 1];
    return prefix.reduce((count, index) => count * this.classes[index].count, endings);
  }

  private seatAllButLast(types: readonly RowType[]): void {
    for (const [seat, type] of types.entries()) this.seated[seat] = this.planesAt(type, seat);
    this.seated[types.length] = this.envyingAll;
    this.live = 0;
    for (let word = 0; word < this.layout.words; word++) {
      let bits = -1;
      for (let seat = 0; seat < types.length; seat++) bits &= this.seated[seat][word];
      if (bits === 0) continue;
      this.places[this.live] = word;
      this.safe[this.live] = this.layout.planes > 1 ? this.withoutCycle(word, bits) : bits;
      this.agreed[this.live++] = bits;
    }
  }

  /** Whether, with this type in the last seat, all accept some allocation, and one with no cycle if that is asked. */
  private suits(type: RowType, acyclic = this.layout.planes > 1): boolean {
    const last = this.layout.agents - 1;
    const planes = this.planesAt(type, last);
    for (let index = 0; index < this.live; index++) {
      if ((this.safe[index] & planes[this.places[index]]) !== 0) return true;
    }
    this.seated[last] = planes;
    for (let index = 0; index < this.live; index++) {
      const word = this.places[index];
      const fair = this.agreed[index] & planes[word];
      if (fair !== 0 && (!acyclic || this.withoutCycle(word, fair) !== 0)) return true;
    }
    return false;
  }

  /** For 32 allocations at once: an agent is settled when all whom it envies are, and all settle if there is no cycle. */
  private withoutCycle(word: number, fair: number): number {
    const { seated, settled } = this;
    const { agents, words } = this.layout;
    for (let seat = 0; seat < agents; seat++) settled[seat] = 0;
    let all = 0;
    for (let pass = 0; pass < agents && all !== fair; pass++) {
      all = fair;
      for (let seat = 0; seat < agents; seat++) {
        let bits = fair;
        for (let plane = 1; plane < agents; plane++) {
          bits &= seated[seat][plane * words + word] | settled[(seat + plane) % agents];
        }
        settled[seat] = bits;
        all &= bits;
      }
    }
    return all;
  }

  /**
   * The hardest types of these classes found no allocation. That refutes existence outright. But a cycle is forced
   * only where some allocation is fair, so the easier types must then be tried as well.
   */
  private *findFailure(classes: readonly RowClass[], chosen: RowType[] = []): Task<RowType[] | undefined> {
    if (this.layout.planes === 1) return classes.map(({ types }) => types[0]);
    const { types } = classes[chosen.length];
    if (chosen.length === classes.length - 1) {
      yield;
      this.seatAllButLast(chosen);
      const forcing = types.find((type) => !this.suits(type) && this.suits(type, false));
      return forcing && [...chosen, forcing];
    }
    for (const type of types) {
      const failing = yield* this.findFailure(classes, [...chosen, type]);
      if (failing) return failing;
    }
    return undefined;
  }
}
