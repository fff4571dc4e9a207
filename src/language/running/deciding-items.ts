// The few items of a range that decide a quantifier over it, or the size of a set that is chosen by a condition.

import { sum } from '../../support/lists.js';
import type { Compiled, Evaluator, Frame } from '../evaluate.js';
import { compare } from '../quotient.js';
import { type Bindings, inside, slotOf, sortOf } from '../sorts.js';
import { type Application, type Binder, type Expression, mentions } from '../tree.js';
import type { RunningBundles } from './bundles.js';
import { isInequality, isOfBundles, levelTermsOf, valueUseOf } from './dependence.js';
import { LevelCounts } from './level-counts.js';
import { compileHolders, compileMembership, distinct } from './sets.js';
import type { SortedBundle } from './value-order.js';

/** Items of one bundle, next to each other in the order of value, that the formula cannot tell apart. */
export interface Run {
  item: number;
  length: number;
}

/** What some conditions ask of the item that their variables stand for, which is in the slot after the bindings. */
interface Question {
  viewer: Compiled<number>;
  asksSign: boolean;
  /** For each comparison, the sign of the difference of its sides. It is monotone in the item's value. */
  signs: Compiled<number>[];
  /** There is at most one comparison, and it is an inequality. */
  isMonotone: boolean;
}

/** The trees of all choices of agents together have at most this many levels. */
const MOST_LEVELS = 10_000_000;

export class DecidingItems {
  constructor(
    private readonly bundles: RunningBundles,
    private readonly evaluator: Evaluator,
  ) {}

  /** Members of the range among which the body has each truth value that it has at all, or undefined to try them all. */
  ofQuantifier(binder: Binder, bindings: Bindings): Compiled<Iterable<number>> | undefined {
    const { range } = binder;
    const set = range.op === 'filter' ? range.range : range;
    if (mentions(set, 'filter')) return undefined;
    // Quantifiers of the same kind that follow at once are looked through.
    const names = [binder.variable];
    let { body } = binder;
    let inner = inside(binder, bindings);
    while (body.op === binder.op && sortOf(body.range, inner) === 'set' && !mentions(body.range, 'filter')) {
      names.push(body.variable);
      [body, inner] = [body.body, inside(body, inner)];
    }
    const conditions = [{ formula: body, names, bindings: inner }];
    if (range.op === 'filter')
      conditions.push({ formula: range.body, names: [range.variable], bindings: inside(range, bindings) });
    const question = this.questionOf(conditions, bindings);
    if (!question) return isOfBundles(range) ? this.byLevels(binder, bindings) : undefined;
    if (!question.isMonotone && names.length > 1) return undefined;
    const items = question.isMonotone
      ? this.extremes(set, question, names.length, bindings)
      : this.oneOfEachRun(set, question, bindings);
    if (range.op !== 'filter') return items;
    const passes = this.evaluator.formula(range.body, inside(range, bindings));
    return function* (frame) {
      for (const item of items(frame)) {
        frame.slots[bindings.length] = item;
        if (passes(frame)) yield item;
      }
    };
  }

  /** The filter's range in runs on which its condition is constant, or undefined if it may change from item to item. */
  ofFilter(filter: Binder, bindings: Bindings): Compiled<Run[]> | undefined {
    const condition = { formula: filter.body, names: [filter.variable], bindings: inside(filter, bindings) };
    const question = !mentions(filter.range, 'filter') && this.questionOf([condition], bindings);
    return question ? this.runs(filter.range, question, bindings) : undefined;
  }

  private questionOf(
    conditions: { formula: Expression; names: string[]; bindings: Bindings }[],
    outer: Bindings,
  ): Question | undefined {
    const [viewers, comparisons] = [new Set<string>(), [] as Application[]];
    const signs: Compiled<number>[] = [];
    let asksSign = false;
    for (const { formula, names, bindings } of conditions) {
      const use = valueUseOf(formula, names);
      if (!use) return undefined;
      asksSign ||= use.asksSign;
      for (const viewer of use.viewers) viewers.add(viewer);
      for (const comparison of use.comparisons) {
        const [left, right] = comparison.args.map((side) => this.evaluator.number(side, bindings));
        comparisons.push(comparison);
        signs.push((frame) => compare(left(frame), right(frame)));
      }
    }
    if (viewers.size > 1) return undefined;
    const [slot] = [...viewers].map((name) => slotOf(name, outer));
    const viewer = slot === undefined ? () => 0 : (frame: Frame) => frame.slots[slot] as number;
    return { viewer, asksSign, signs, isMonotone: comparisons.length <= 1 && comparisons.every(isInequality) };
  }

  /** The items that outer variables stand for. The formula can tell each of them from all others. */
  private named(bindings: Bindings): Compiled<readonly number[]> {
    const items = bindings.flatMap(({ sort }, slot) =>
      sort === 'item' ? (frame: Frame) => frame.slots[slot] as number : [],
    );
    return distinct(items);
  }

  /** Where the holder's sorted bundle starts and ends and, if that is asked, where its values change sign. */
  private cuts(sorted: SortedBundle, holder: number, { asksSign }: Question): number[] {
    const size = this.bundles.sizes[holder];
    return asksSign ? [0, ...sorted.order.signChanges.map((rank) => sorted.countBelow(rank)), size] : [0, size];
  }

  /**
   * An item that no other variable stands for can be swapped for a better one of its holder and sign. So of those it is
   * enough to try as many of the largest and of the smallest as there are variables.
   */
  private extremes(
    set: Expression,
    question: Question,
    variables: number,
    bindings: Bindings,
  ): Compiled<readonly number[]> {
    const [holders, has, named] = [
      compileHolders(set, bindings),
      compileMembership(set, bindings),
      this.named(bindings),
    ];
    if (variables === 1 && !question.asksSign && bindings.every(({ sort }) => sort !== 'item')) {
      return (frame) => {
        let items: readonly number[] = [];
        for (const holder of holders(frame)) {
          const ends = this.bundles.sorted(question.viewer(frame), holder).extremes();
          items = items.length === 0 ? ends : [...items, ...ends];
        }
        return items;
      };
    }
    return (frame) => {
      const others = named(frame);
      const depth = variables + others.length;
      const items = others.filter((item) => has(frame, this.bundles.owners[item], item));
      for (const holder of holders(frame)) {
        const sorted = this.bundles.sorted(question.viewer(frame), holder);
        const cuts = this.cuts(sorted, holder, question);
        for (let cut = cuts.length - 1; cut > 0; cut--) {
          const [start, end] = [cuts[cut - 1], cuts[cut]];
          for (let place = end - 1; place >= start; place--) {
            if (place < end - depth) place = Math.min(place, start + depth - 1);
            const item = sorted.at(place);
            if (!others.includes(item)) items.push(item);
          }
        }
      }
      return items;
    };
  }

  /** The extreme items most often decide, and cost less to find than the runs. */
  private oneOfEachRun(set: Expression, question: Question, bindings: Bindings): Compiled<Iterable<number>> {
    const [extremes, runs] = [this.extremes(set, question, 1, bindings), this.runs(set, question, bindings)];
    return function* (frame) {
      const tried = extremes(frame);
      yield* tried;
      for (const { item } of runs(frame)) if (!tried.includes(item)) yield item;
    };
  }

  private runs(set: Expression, question: Question, bindings: Bindings): Compiled<Run[]> {
    const { owners } = this.bundles;
    const [holders, has, named] = [
      compileHolders(set, bindings),
      compileMembership(set, bindings),
      this.named(bindings),
    ];
    return (frame) => {
      const others = named(frame);
      const runs: Run[] = [];
      for (const item of others) if (has(frame, owners[item], item)) runs.push({ item, length: 1 });
      for (const holder of holders(frame)) {
        const sorted = this.bundles.sorted(question.viewer(frame), holder);
        const signsAt = (place: number): string => {
          if (question.signs.length === 0) return '';
          frame.slots[bindings.length] = sorted.at(place);
          return question.signs.map((sign) => sign(frame)).join();
        };
        const cuts = this.cuts(sorted, holder, question);
        const skipped = others.flatMap((item) =>
          owners[item] === holder ? sorted.countBelow(sorted.order.ranks[item]) : [],
        );
        for (const place of skipped) cuts.push(place, place + 1);
        if (skipped.length > 0) cuts.sort((left, right) => left - right);
        for (let cut = 1; cut < cuts.length; cut++) {
          const [low, high] = [cuts[cut - 1], cuts[cut] - 1];
          if (low <= high && !skipped.includes(low)) addRuns(runs, sorted, signsAt, low, high);
        }
      }
      return runs;
    };
  }

  private byLevels({ op, variable, range, body }: Binder, bindings: Bindings): Compiled<Iterable<number>> | undefined {
    const terms = levelTermsOf(body, variable, op === 'some');
    // The items below a level are all but those at it or above, and the size of all does not depend on the level.
    const isInclusive = (side: string): boolean => side === '>=' || side === '<';
    if (
      !terms?.every(
        ({ viewer, side }) => viewer.name === terms[0].viewer.name && isInclusive(side) === isInclusive(terms[0].side),
      )
    ) {
      return undefined;
    }
    const { agents } = this.bundles.all;
    const slots = bindings.flatMap(({ sort }, slot) => (sort === 'agent' ? slot : []));
    const [viewerSlot, holders] = [slotOf(terms[0].viewer.name, bindings), compileHolders(range, bindings)];
    const counted = terms.map(({ among, side, sign }) => ({
      has: compileMembership(among, bindings),
      weight: side.startsWith('>') ? sign : -sign,
    }));
    const everyItem = this.evaluator.set(range, bindings);
    const trees = new Map<number, LevelCounts>();
    return (frame) => {
      const choice = slots.reduce((number, slot) => number * agents.length + (frame.slots[slot] as number), 0);
      let tree = trees.get(choice);
      if (!tree) {
        const viewer = frame.slots[viewerSlot] as number;
        if (agents.length ** slots.length * this.bundles.orderOf(viewer).starts.length > MOST_LEVELS)
          return everyItem(frame);
        const weights = agents.map((holder) =>
          sum(counted.map(({ has, weight }) => (has(frame, holder) ? weight : 0))),
        );
        tree = new LevelCounts(this.bundles, viewer, holders(frame), weights, isInclusive(terms[0].side));
        trees.set(choice, tree);
      }
      return tree.peak();
    };
  }
}

/** Cuts the places from `low` to `high` into runs of equal signs. Signs that agree at two places agree between them. */
function addRuns(
  runs: Run[],
  sorted: SortedBundle,
  signsAt: (place: number) => string,
  low: number,
  high: number,
): void {
  const lowest = signsAt(low);
  for (let top = high; top >= low; ) {
    const signs = signsAt(top);
    let [start, outside] = signs === lowest ? [low, low - 1] : [top, low];
    // With discounting the runs are short and near the top, and items far from it are costly. So the steps start small.
    for (let step = 1; start - outside > 1; step *= 2) {
      const place = Math.max(start - step, (start + outside) >> 1);
      if (signsAt(place) === signs) start = place;
      else outside = place;
    }
    runs.push({ item: sorted.at(top), length: top - start + 1 });
    top = start - 1;
  }
}
