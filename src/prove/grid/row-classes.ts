import { holdersOf } from '../../language/outcomes.js';
import { windowRounds } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { Grid } from './grid.js';
import { countRows, type RowChecker, rowCheckers, scopesOf } from './row-checker.js';

/**
 * How sets of allocations are laid out. An allocation's bit is its owners read as a number in base `holders`.
 * Plane 0 holds the allocations that an agent accepts. Where cycles matter there are n planes:
 * plane j holds those of plane 0 in which the agent does not envy the one who sits j places after it.
 */
export interface Layout {
  agents: number;
  holders: number;
  allocations: number;
  /** The length of one plane. */
  words: number;
  planes: number;
}

export function layoutOf({ shape: { agents }, items, claim, criterion }: Grid): Layout {
  const holders = holdersOf(criterion, agents);
  const allocations = holders ** items;
  return {
    agents,
    holders,
    allocations,
    words: Math.ceil(allocations / 32),
    planes: claim.ending === 'acyclic' ? agents : 1,
  };
}

/** The rows that give an agent the same planes. */
export interface RowType {
  /** The first of them. */
  row: number;
  count: number;
  /** The planes, for each seat in which they have been needed. Seat 0 is always there. */
  bySeat: Int32Array[];
}

/** A hardest type, first, then types that accept all it does: whatever suits the first suits them all. */
export interface RowClass {
  types: RowType[];
  count: bigint;
}

export function* classifyRows(grid: Grid, shape: Shape, onRow: (row: number) => void): Task<RowClass[]> {
  const checkerOf = rowCheckers(grid, shape);
  const planesOf = planeMaker(layoutOf(grid), shape);
  const types = new Map<string, RowType>();
  for (let row = 0; row < countRows(grid); row++) {
    const planes = planesOf(checkerOf(row));
    const key = Buffer.from(planes.buffer).toString('latin1');
    const type = types.get(key) ?? { row, count: 0, bySeat: [planes] };
    type.count++;
    types.set(key, type);
    onRow(row);
    yield;
  }
  const bySize = [...types.values()]
    .map((type) => ({ type, size: countBits(type.bySeat[0]) }))
    .sort((left, right) => left.size - right.size);
  const classes: RowClass[] = [];
  for (const { type } of bySize) {
    const harder = classes.find(({ types: [first] }) => isSubset(first.bySeat[0], type.bySeat[0]));
    if (harder) {
      harder.types.push(type);
      harder.count += BigInt(type.count);
    } else classes.push({ types: [type], count: BigInt(type.count) });
    yield;
  }
  return classes;
}

/** Finds the planes of the agent in seat 0. An allocation is dropped, with all its extensions, once a round fails. */
function planeMaker({ agents, holders, words, planes }: Layout, shape: Shape): (checker: RowChecker) => Int32Array {
  const scopes = scopesOf(shape);
  const steps = windowRounds(shape).flatMap(({ start, end }, index) =>
    range(end - start).map((offset) => ({
      bit: 1 << (start + offset),
      closes: start + offset === end - 1 ? scopes[index] : undefined,
    })),
  );
  const bundles = new Array<number>(agents).fill(0);
  return (checker) => {
    const found = new Int32Array(planes * words);
    const extend = (depth: number, allocation: number): void => {
      if (depth === steps.length) {
        for (let plane = 0; plane < planes; plane++) {
          if (plane === 0 || !checker.envies(bundles[0], bundles[plane])) {
            found[plane * words + (allocation >>> 5)] |= 1 << (allocation & 31);
          }
        }
        return;
      }
      const { bit, closes } = steps[depth];
      for (let owner = 0; owner < agents; owner++) {
        bundles[owner] |= bit;
        if (!closes || checker.accepts(bundles, 0, closes)) extend(depth + 1, allocation * holders + owner);
        bundles[owner] ^= bit;
      }
      if (holders > agents && (!closes || checker.accepts(bundles, 0, closes)))
        extend(depth + 1, allocation * holders + agents);
    };
    extend(0, 0);
    return found;
  };
}

/** Gives a type's planes in any seat, by moving every owner of every allocation that many seats on. */
export function seating({
  agents,
  holders,
  allocations,
  words,
  planes,
}: Layout): (type: RowType, seat: number) => Int32Array {
  const moves: Int32Array[] = [];
  const movesBy = (seat: number): Int32Array => {
    const moved = new Int32Array(allocations);
    for (let allocation = 0; allocation < allocations; allocation++) {
      for (let place = 1; place < allocations; place *= holders) {
        const owner = Math.floor(allocation / place) % holders;
        moved[allocation] += (owner === agents ? owner : (owner + seat) % agents) * place;
      }
    }
    return moved;
  };
  return ({ bySeat }, seat) => {
    if (bySeat[seat]) return bySeat[seat];
    moves[seat] ??= movesBy(seat);
    const seated = new Int32Array(planes * words);
    for (let offset = 0; offset < seated.length; offset += words) {
      for (let word = 0; word < words; word++) {
        for (let bits = bySeat[0][offset + word]; bits !== 0; bits &= bits - 1) {
          const allocation = moves[seat][word * 32 + 31 - Math.clz32(bits & -bits)];
          seated[offset + (allocation >>> 5)] |= 1 << (allocation & 31);
        }
      }
    }
    bySeat[seat] = seated;
    return seated;
  };
}

function countBits(words: Int32Array): number {
  let count = 0;
  for (const word of words) for (let bits = word; bits !== 0; bits &= bits - 1) count++;
  return count;
}

function isSubset(part: Int32Array, whole: Int32Array): boolean {
  for (let word = 0; word < part.length; word++) if ((part[word] & ~whole[word]) !== 0) return false;
  return true;
}
