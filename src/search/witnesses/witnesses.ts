import { compileNumber, compileSet, type Frame, type Member } from '../../language/evaluate.js';
import { wholeParts } from '../../language/parts.js';
import { type Bindings, inside } from '../../language/sorts.js';
import { childrenOf, type Expression } from '../../language/tree.js';
import type { Kind } from '../../model/instance.js';
import { range } from '../../support/lists.js';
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
    ...largeRangesIn(body, op === 'filter' ? 0 : sign, inside(expression, bindings)),
  ];
}

/** For each agent, random partitions of the items. Sets are bit masks, by position in `items`. */
export class Witnesses {
  /** By agent, then by the number of parts. */
  private readonly partitions: number[][][];

  constructor(
    agents: number,
    private readonly items: readonly number[],
    private readonly ranges: readonly LargeRange[],
    private readonly random: Random,
  ) {
    this.partitions = range(agents).map(() => []);
  }

  partition(agent: number, parts: number): readonly number[] {
    this.partitions[agent][parts] ??= this.draw(parts);
    return this.partitions[agent][parts];
  }

  /** Each range of subsets in a formula takes another part of the agent's partition, so that nested ones make one up. */
  subset(agent: number, subsets: Expression): number {
    const agents = this.partitions.length;
    return this.partition(agent, agents)[this.ranges.findIndex((each) => each.range === subsets) % agents];
  }

  /** The same witnesses for the exact evaluator: the one member that stands for a range. */
  members(frame: Frame, over: Expression): Member[] | undefined {
    const bindings = this.ranges.find((each) => each.range === over)?.bindings;
    if (!bindings) return undefined;
    const agent = frame.slots[0] as number;
    const [ofSet, ofParts] = childrenOf(over);
    const set = ofSet ? compileSet(ofSet, bindings)(frame) : frame.window.items;
    const within = (part: number): number[] => set.filter((item) => (part >> this.items.indexOf(item)) & 1);
    if (over.op === 'subsets') return [within(this.subset(agent, over))];
    const parts = ofParts && Math.min(wholeParts(over, compileNumber(ofParts, bindings)(frame)), set.length + 1);
    return [this.partition(agent, parts ?? frame.window.agents.length).map(within)];
  }

  /** Whether the bundle is as good as one of the agent's parts, whatever the values are. */
  satisfies(agent: number, bundle: number, kind: Kind): boolean {
    const lacking = (part: number): number => (kind === 'chores' ? bundle & ~part : part & ~bundle);
    return this.partitions[agent].some((parts) => parts.some((part) => lacking(part) === 0));
  }

  /**
   * Two agents with disjoint parts could each have theirs. So of several random partitions, that with the fewest
   * such pairs, and parts of one item or none, is kept.
   */
  private draw(count: number): number[] {
    const { random, items } = this;
    const earlier = this.partitions.flat(2);
    let best = { parts: range(count), disjoint: Number.POSITIVE_INFINITY };
    for (let tries = 2 ** random.below(8); tries > 0 && count > 0; tries--) {
      const parts = range(count).fill(0);
      for (const position of items.keys()) parts[random.below(count)] |= 1 << position;
      const tiny = parts.filter((part) => countBits(part) < 2).length;
      const disjoint = tiny + parts.flatMap((part) => earlier.filter((other) => (part & other) === 0)).length;
      if (disjoint < best.disjoint) best = { parts, disjoint };
    }
    return best.parts;
  }
}
