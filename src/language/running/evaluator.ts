// The evaluator for long horizons. Values and sizes come from running sums, and quantifiers try only the items that decide.

import { formatOverPowers, magnitude, type Rational } from '../../model/rational.js';
import { bigSum, sum } from '../../support/lists.js';
import { type Compiled, compileVariable, Evaluator, type Frame, type Member, TESTS } from '../evaluate.js';
import { type Quotient, quotientOf, whole } from '../quotient.js';
import { type Bindings, inside, sortOf } from '../sorts.js';
import { levelOf } from '../structure/level-set.js';
import { type Application, type Binder, type Comparator, type Expression, mentions } from '../tree.js';
import type { RunningBundles } from './bundles.js';
import { DecidingItems } from './deciding-items.js';
import { isOfBundles } from './dependence.js';
import { argumentsOf, compileDistinct, compileHolders, compileMembership } from './sets.js';

/** Sums and differences of sizes and short whole numbers, on which doubles are exact. */
function isSmallCount(number: Expression): boolean {
  if (number.op === 'number') return /^\d{1,9}$/.test(number.value);
  return number.op === 'size' || ((number.op === '+' || number.op === '-') && number.args.every(isSmallCount));
}

/** It is for formulas that range over no subsets, partitions or allocations. Its values are in the units of the sums. */
export class RunningEvaluator extends Evaluator {
  private readonly deciding: DecidingItems;

  constructor(private readonly bundles: RunningBundles) {
    super();
    this.deciding = new DecidingItems(bundles, this);
  }

  /** It stays true to the bundles as they move on. */
  frameAt(factor: Rational): Frame {
    const { bundles } = this;
    const window = {
      ...bundles.all,
      values: [],
      get items() {
        return bundles.listed().items;
      },
    };
    return {
      window,
      get bundles() {
        return bundles.listed().bundles;
      },
      alpha: quotientOf(factor),
      slots: [],
    };
  }

  override members(binder: Binder, bindings: Bindings): Compiled<Iterable<Member>> {
    const few = sortOf(binder.range, bindings) === 'set' && this.deciding.ofQuantifier(binder, bindings);
    return few || super.members(binder, bindings);
  }

  override formatValue({ above, below }: Quotient): string {
    const { all, discounts } = this.bundles;
    const [small, { n, d }] = [below * all.unit, discounts.delta];
    return `${above < 0n ? '-' : ''}${formatOverPowers(magnitude(above), small * discounts.now, small * n * d)}`;
  }

  protected override comparison(op: Comparator, args: Expression[], bindings: Bindings): Compiled<boolean> {
    if (!args.every(isSmallCount)) return super.comparison(op, args, bindings);
    const [excess, test] = [this.count({ op: '-', args }, bindings), TESTS[op]];
    return (frame) => test(excess(frame));
  }

  private count(number: Expression, bindings: Bindings): Compiled<number> {
    if (number.op === 'number') {
      const constant = Number(number.value);
      return () => constant;
    }
    const { op, args } = number as Application;
    if (op === 'size') return this.size(args[0], bindings);
    const [left, right] = args.map((argument) => this.count(argument, bindings));
    return op === '+' ? (frame) => left(frame) + right(frame) : (frame) => left(frame) - right(frame);
  }

  protected override isIn(item: Compiled<number>, set: Expression, bindings: Bindings): Compiled<boolean> {
    if (mentions(set, 'filter')) return super.isIn(item, set, bindings);
    const has = compileMembership(set, bindings);
    return (frame) => has(frame, this.bundles.owners[item(frame)], item(frame));
  }

  protected override areSame([left, right]: Expression[], bindings: Bindings): Compiled<boolean> {
    if (mentions(left, 'filter') || mentions(right, 'filter')) return super.areSame([left, right], bindings);
    const unshared = this.size(
      {
        op: '+',
        args: [
          { op: '-', args: [left, right] },
          { op: '-', args: [right, left] },
        ],
      },
      bindings,
    );
    return (frame) => unshared(frame) === 0;
  }

  protected override value(viewer: Compiled<number>, set: Expression, bindings: Bindings): Compiled<Quotient> {
    const { bundles } = this;
    if (mentions(set, 'filter')) {
      const items = this.set(set, bindings);
      return (frame) => whole(bigSum(items(frame).map((item) => bundles.worth(viewer(frame), item))));
    }
    if (set.op === 'bundle') {
      const holder = compileVariable<number>(set.args[0], bindings);
      return (frame) => ({ above: bundles.sums[viewer(frame)][holder(frame)], below: 1n });
    }
    const [holders, named] = [compileHolders(set, bindings), compileDistinct(argumentsOf(set, 'set'), bindings)];
    const correction = this.correction(set, bindings);
    return (frame) => {
      const agent = viewer(frame);
      let above = 0n;
      for (const holder of holders(frame)) above += bundles.sums[agent][holder];
      for (const item of named(frame)) {
        const change = correction(frame, item);
        if (change > 0) above += bundles.worth(agent, item);
        else if (change < 0) above -= bundles.worth(agent, item);
      }
      return { above, below: 1n };
    };
  }

  protected override size(set: Expression, bindings: Bindings): Compiled<number> {
    if (set.op === 'filter')
      return this.sizeOfLevel(set, bindings) ?? this.sizeByRuns(set, bindings) ?? super.size(set, bindings);
    if (mentions(set, 'filter')) return super.size(set, bindings);
    const [holders, named] = [compileHolders(set, bindings), compileDistinct(argumentsOf(set, 'set'), bindings)];
    const correction = this.correction(set, bindings);
    return (frame) => {
      let size = 0;
      for (const holder of holders(frame)) size += this.bundles.sizes[holder];
      for (const item of named(frame)) size += correction(frame, item);
      return size;
    };
  }

  /** 1 if the set has the item without its bundle, and −1 if it has the bundle without the item. */
  private correction(set: Expression, bindings: Bindings): (frame: Frame, item: number) => number {
    const [has, { owners }] = [compileMembership(set, bindings), this.bundles];
    return (frame, item) => Number(has(frame, owners[item], item)) - Number(has(frame, owners[item]));
  }

  private sizeOfLevel(filter: Binder, bindings: Bindings): Compiled<number> | undefined {
    const level = levelOf(filter);
    if (!level || !isOfBundles(level.among)) return undefined;
    const { bundles } = this;
    const [viewer, bound] = [level.viewer, level.bound].map((variable) => compileVariable<number>(variable, bindings));
    const holders = compileHolders(level.among, bindings);
    const [isAbove, next] = [level.side.startsWith('>'), Number(level.side === '>' || level.side === '<=')];
    return (frame) => {
      const { starts, levels } = bundles.orderOf(viewer(frame));
      let size = 0;
      for (const holder of holders(frame)) {
        const below = bundles.sorted(viewer(frame), holder).countBelow(starts[levels[bound(frame)] + next]);
        size += isAbove ? bundles.sizes[holder] - below : below;
      }
      return size;
    };
  }

  private sizeByRuns(filter: Binder, bindings: Bindings): Compiled<number> | undefined {
    const runs = this.deciding.ofFilter(filter, bindings);
    if (!runs) return undefined;
    const passes = this.formula(filter.body, inside(filter, bindings));
    return (frame) =>
      sum(
        runs(frame).map(({ item, length }) => {
          frame.slots[bindings.length] = item;
          return passes(frame) ? length : 0;
        }),
      );
  }
}
