import { compileNumber, compileSet, type Frame, type Member } from '../../language/evaluate.js';
import { wholeParts } from '../../language/parts.js';
import { type Bindings, inside } from '../../language/sorts.js';
import { childrenOf, type Expression } from '../../language/tree.js';
import type { Kind } from '../../model/instance.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { countBits } from '../score/masked-allocation.js';

export interface LargeRange {
  range: Expression;
  bindings: Bindings;
  /** Whether the formula fails as soon as one member does, in the eyes of its first agent. That member is a witness. */
  witnessed: boolean;
}

/** The ranges of subsets, partitions and allocations. `sign` is 1 where a formula is asserted, −1 where denied, and else 0. */
export function largeRangesIn(expression: Expression, sign = 1, bindings: Bindings = []): LargeRange[] {
  const { op } = expression;
  if (!('range' in expression)) {
    const denies = (place: number): boolean => op === 'not' || (op === 'implies' && place === 0);
    return childrenOf(expression).flatMap((child, place) =>
      largeRangesIn(child, denies(place) ? -sign : sign, bindings),
    );
  }
  const { range, body } = expression;
  const witnessed = sign === (op === 'all' ? 1 : -1) && bindings[0]?.sort === 'agent';
  return [
    ...(['subsets', 'partitions', 'allocations'].includes(range.op) ? [{ range, bindings, witnessed }] : []),
    ...largeRangesIn(range, 0, bindings),
    ...largeRangesIn(body, op === 'filter' || op === 'sum' ? 0 : sign, inside(expression, bindings)),
  ];
}

/** For each agent and set, a random partition, which is drawn when it is first asked for. Sets are bit masks, by position in `items`. */
export class Witnesses {
  private readonly whole: number;
  /** By set, then by agent, then by the number of parts. */
  private readonly partitions: number[][][][] = [];

  constructor(
    private readonly agents: number,
    private readonly items: readonly number[],
    private readonly ranges: readonly LargeRange[],
    private readonly random: Random,
  ) {
    this.whole = (1 << items.length) - 1;
  }

  partition(agent: number, set: number, count: number): readonly number[] {
    this.partitions[set] ??= range(this.agents).map(() => []);
    this.partitions[set][agent][count] ??= this.draw(set, count);
    return this.partitions[set][agent][count];
  }

  /** Each range of subsets in a formula takes another part of one partition, so that nested ranges make that up. */
  subset(agent: number, over: Expression): number {
    const place = this.ranges.findIndex((each) => each.range === over);
    return this.partition(agent, this.whole, this.agents)[place % this.agents];
  }

  /** The same witnesses for the exact evaluator: the one member that stands for a range. */
  members(frame: Frame, over: Expression): Member[] | undefined {
    const bindings = this.ranges.find((each) => each.range === over)?.bindings;
    if (!bindings) return undefined;
    const agent = frame.slots[0] as number;
    const [ofSet, ofCount] = childrenOf(over);
    const set = ofSet ? compileSet(ofSet, bindings)(frame) : frame.window.items;
    const bitOf = (item: number): number => 1 << this.items.indexOf(item);
    const within = (part: number): number[] => set.filter((item) => (part & bitOf(item)) !== 0);
    if (over.op === 'subsets') return [within(this.subset(agent, over))];
    const count = ofCount && Math.min(wholeParts(over, compileNumber(ofCount, bindings)(frame)), set.length + 1);
    return count === 0 ? undefined : [this.partition(agent, sum(set.map(bitOf)), count ?? this.agents).map(within)];
  }

  /** Whether the bundle is as good as a part into which the agent splits all items, whatever the values are. */
  satisfies(agent: number, bundle: number, kind: Kind): boolean {
    const lacking = (part: number): number => (kind === 'chores' ? bundle & ~part : part & ~bundle);
    return this.partitions[this.whole]?.[agent].some((parts) => parts.some((part) => lacking(part) === 0)) ?? false;
  }

  /**
   * Two agents with disjoint parts could each have theirs. So all items are split at random several times, and the
   * partition with the fewest such pairs, and the fewest parts of one item or none, is kept.
   */
  private draw(set: number, count: number): number[] {
    const { random } = this;
    const earlier = this.partitions[set].flat(2);
    let best = { parts: range(count), flaws: Number.POSITIVE_INFINITY };
    for (let tries = set === this.whole ? 2 ** random.below(8) : 1; tries > 0; tries--) {
      const parts = range(count).fill(0);
      for (let rest = set; rest !== 0; rest &= rest - 1) parts[random.below(count)] |= rest & -rest;
      const disjoint = parts.flatMap((part) => earlier.filter((other) => (part & other) === 0));
      const flaws = disjoint.length + parts.filter((part) => countBits(part) < 2).length;
      if (flaws < best.flaws) best = { parts, flaws };
    }
    return best.parts;
  }
}
