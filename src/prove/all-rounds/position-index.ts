import { range } from '../../support/lists.js';
import type { Position } from './position.js';
import type { StateSpace } from './state-space.js';

/** A listed position under a renaming of the agents. */
export interface Listed {
  position: number;
  renaming: number;
}

/** A listed position, with each value replaced by the place of its row of masks. */
interface Coded {
  id: number;
  rows: Int32Array;
}

/**
 * Positions sorted by their first states, and a trie over those states' entries. The nodes stand in one array in the
 * order of a depth-first walk, each as its row, its entry, the node after its subtree, and its first position.
 */
interface Trie {
  positions: Coded[];
  nodes: Int32Array;
}

const [ROW, ENTRY, SKIP, FIRST, NODE] = [0, 1, 2, 3, 4];
const BLOCK = 32;
/** A trie is rebuilt together with the one before it once it has this share of that one's size. */
const MERGE_AT = 1 / 8;

/**
 * Finds, among many positions and all their renamings, one that is at least as hard as a given one. A position's first
 * state is its best, and so the least likely to be matched: tries of first states rule out nearly all positions.
 * The given position's states are tested a block at a time, one bit each.
 */
export class PositionIndex {
  work = 0;
  private readonly tries: Trie[] = [];
  private readonly rowOf = new Map<number, number>();
  /** The distinct values in listed positions, ascending. */
  private readonly values: { value: number; row: number }[] = [];
  /** For each block, value and entry: the states of the given position whose entry is at most that value. */
  private readonly masks: Int32Array[] = [];
  private blocks = 0;
  private readonly allRenamings: readonly number[];
  /** For each entry: the states that match or beat all entries before it, on the way down a trie. */
  private readonly matching: Int32Array;

  /** Positions for which `isWithdrawn` holds are passed over. */
  constructor(
    private readonly space: StateSpace,
    private readonly isWithdrawn: (id: number) => boolean = () => false,
  ) {
    this.allRenamings = range(space.renamings.length);
    this.matching = new Int32Array(space.width + 1).fill(-1);
  }

  add(position: Position, id: number): void {
    const { tries } = this;
    let positions: Coded[] = [
      { id, rows: Int32Array.from(position, (value) => this.rowOf.get(value) ?? this.newRow(value)) },
    ];
    while (tries.length > 0 && positions.length >= MERGE_AT * tries[tries.length - 1].positions.length) {
      positions = (tries.pop() as Trie).positions.concat(positions);
    }
    tries.push(trieOf(positions, this.space.width));
    this.work += 10 * positions.length * this.space.width;
  }

  /** Only the `renamings` given are tried, or all. */
  findHarder(position: Position, renamings = this.allRenamings): Listed | undefined {
    const { destinations } = this.space;
    this.prepareMasks(position);
    for (const trie of this.tries) {
      for (let block = 0; block < this.blocks; block++) {
        for (const renaming of renamings) {
          const found = this.search(trie, destinations[renaming], this.masks[block]);
          if (found >= 0) return { position: found, renaming };
        }
      }
    }
    return undefined;
  }

  private newRow(value: number): number {
    const row = this.values.length * this.space.width;
    this.rowOf.set(value, row);
    this.values.splice(this.firstAtLeast(value), 0, { value, row });
    return row;
  }

  private firstAtLeast(value: number): number {
    let [low, high] = [0, this.values.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.values[middle].value < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private prepareMasks(position: Position): void {
    const { values } = this;
    const { width } = this.space;
    this.blocks = Math.ceil(position.length / width / BLOCK);
    for (let block = 0; block < this.blocks; block++) {
      if (this.masks[block]?.length !== values.length * width)
        this.masks[block] = new Int32Array(values.length * width);
      const masks = this.masks[block].fill(0);
      for (let bit = 0, at = block * BLOCK * width; bit < BLOCK && at < position.length; bit++) {
        for (let entry = 0; entry < width; entry++) {
          const rank = this.firstAtLeast(position[at++]);
          if (rank < values.length) masks[values[rank].row + entry] |= 1 << bit;
        }
      }
      for (let rank = 1; rank < values.length; rank++) {
        const { row } = values[rank];
        for (let entry = 0; entry < width; entry++) masks[row + entry] |= masks[values[rank - 1].row + entry];
      }
    }
    this.work += 4 * position.length + this.blocks * values.length * width;
  }

  private search({ nodes, positions }: Trie, destinations: Int32Array, masks: Int32Array): number {
    const { matching } = this;
    const last = destinations.length - 1;
    let [found, visited] = [-1, 0];
    // The last node only marks the end.
    for (let node = 0; node < nodes.length - NODE && found < 0; visited++) {
      const entry = nodes[node + ENTRY];
      const left = matching[entry] & masks[nodes[node + ROW] + destinations[entry]];
      if (left === 0) {
        node = nodes[node + SKIP];
        continue;
      }
      matching[entry + 1] = left;
      node += NODE;
      if (entry < last) continue;
      for (let index = nodes[node - NODE + FIRST]; index < nodes[node + FIRST] && found < 0; index++) {
        const { id, rows } = positions[index];
        if (this.matchesRest(rows, destinations) && !this.isWithdrawn(id)) found = id;
      }
    }
    this.work += visited;
    return found;
  }

  private matchesRest(rows: Int32Array, destinations: Int32Array): boolean {
    const width = destinations.length;
    for (let at = width; at < rows.length; at += width) {
      let matching = 0;
      for (let block = 0; block < this.blocks && matching === 0; block++) {
        const masks = this.masks[block];
        matching = -1;
        for (let entry = 0; entry < width && matching !== 0; entry++) {
          matching &= masks[rows[at + entry] + destinations[entry]];
        }
        this.work += width;
      }
      if (matching === 0) return false;
    }
    return true;
  }
}

function trieOf(positions: Coded[], width: number): Trie {
  const sharedEntries = (left: Coded, right: Coded): number => {
    let entry = 0;
    while (entry < width && left.rows[entry] === right.rows[entry]) entry++;
    return entry;
  };
  positions.sort((left, right) => {
    const entry = sharedEntries(left, right);
    return entry < width ? left.rows[entry] - right.rows[entry] : 0;
  });
  const nodes: number[] = [];
  const open: number[] = [];
  const closeDownTo = (depth: number): void => {
    while (open.length > depth) nodes[(open.pop() as number) + SKIP] = nodes.length;
  };
  for (const [index, position] of positions.entries()) {
    closeDownTo(index === 0 ? 0 : sharedEntries(positions[index - 1], position));
    for (let entry = open.length; entry < width; entry++) {
      open.push(nodes.length);
      nodes.push(position.rows[entry], entry, 0, index);
    }
  }
  closeDownTo(0);
  nodes.push(0, 0, 0, positions.length);
  return { positions, nodes: Int32Array.from(nodes) };
}
