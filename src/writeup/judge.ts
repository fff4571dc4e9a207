// Finds why a partial allocation cannot end fairly. Items are positions in window order, with discounts applied.

import { whyNotMonotone } from '../language/bundle-meanings.js';
import { Definitions } from '../language/definitions.js';
import { helpedBy, type Signs } from '../language/directions.js';
import { compileFormula } from '../language/evaluate.js';
import { type Comparison, explainFailure, type Names } from '../language/explain.js';
import { withFastPath } from '../language/fast-paths.js';
import { difference, type ItemSet, union } from '../language/item-sets.js';
import { quotientOf } from '../language/quotient.js';
import { type Bindings, inside } from '../language/sorts.js';
import { traitsOf } from '../language/traits.js';
import type { Expression } from '../language/tree.js';
import { type AnyWindow, reducedWindows, type WindowShape } from '../language/window.js';
import type { AnyInstance } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import { type AnyReduction, reduceAny } from '../model/reduction.js';
import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import { MOST_ITEMS } from './limits.js';
import type { Condition, Subject } from './subject.js';

/** One for each agent, and then what is unallocated, if items may be. */
export type Bundles = readonly ItemSet[];

/** A condition at one round. */
export interface Test {
  condition: Condition;
  round: number;
  /** The position just past its items. */
  end: number;
  shape: WindowShape;
}

export interface Failure {
  test: Test;
  /** The agents' bundles of the test's items. */
  bundles: Bundles;
  /** The agents of the formula's leading `all`. */
  agents: number[];
  /** Who was given all the test's items that had no owner yet, as the best that could happen. */
  restTo?: number | 'nobody';
}

/** That the library's other notions are monotone rests on values that add up. */
const MONOTONE_FOR_BUNDLES = ['ef', 'ef1', 'efx0', 'prop', 'mms'];

interface Compiled {
  /** The agents of the formula's leading `all`. */
  leading: number;
  body: ReturnType<typeof compileFormula>;
  /** The place among those of the agent to whom items without an owner would best go. */
  helped?: number | 'nobody';
}

/** In the library's notions the first agent is helped by goods, and by chores that go to the second, if there is one. */
function helpedInLibrary({ notion, factor }: Condition, instance: AnyInstance, signs: Signs): Compiled['helped'] {
  if (!notion || !signs.monotoneValues) return undefined;
  if (instance.bundleValues && !MONOTONE_FOR_BUNDLES.includes(notion)) return undefined;
  if (instance.kind === 'goods') return 0;
  if (['prop', 'prop1', 'propx', 'mms'].includes(notion)) return 'nobody';
  // One more chore can raise the pairwise share by more than α times its cost.
  return notion === 'pmms' && !factor.equals(ONE) ? undefined : 1;
}

function compile(condition: Condition, instance: AnyInstance, signs: Signs): Compiled {
  let [body, bindings]: [Expression, Bindings] = [condition.definition.formula, []];
  while (body.op === 'all' && body.range.op === 'agents') [body, bindings] = [body.body, inside(body, bindings)];
  const helped = helpedInLibrary(condition, instance, signs) ?? helpedBy(body, bindings, signs);
  return { leading: bindings.length, body: compileFormula(body, bindings), helped };
}

function signsOf(instance: AnyInstance): Signs {
  return {
    monotoneValues: instance.kind !== 'mixed' && !(instance.bundleValues && whyNotMonotone(instance)),
    data: instance.data,
  };
}

export class Judge {
  readonly reduction: AnyReduction;
  /** For each agent, the values of the positions, or of the bundles of them. */
  readonly rows: readonly (readonly bigint[])[];
  /** The positions that a proof may use: the whole batches among the first `MOST_ITEMS`. */
  readonly positions: number[];
  /** Those that are quick to ask come first. */
  readonly tests: Test[];
  private readonly compiled: Map<Condition, Compiled>;
  private readonly maximinWindows = new Map<Test, AnyWindow>();

  constructor(readonly subject: Subject) {
    const { instance, conditions } = subject;
    this.reduction = reduceAny(instance);
    this.rows = this.reduction.worth ?? this.reduction.values;
    const { rounds, items } = this.reduction;
    const ends = this.reduction.ends.filter((end) => end <= MOST_ITEMS);
    this.positions = range(ends.at(-1) ?? 0);
    const layout = { ...this.reduction, ends, agents: this.rows.length };
    const cost = ({ definition }: Condition): number => Number(traitsOf(definition).usesSplits);
    this.tests = conditions
      .filter(({ scope }) => scope !== 'overall' || items.length <= MOST_ITEMS)
      .toSorted((left, right) => cost(left) - cost(right))
      .flatMap((condition) =>
        reducedWindows(layout, condition.scope).map((each) => ({
          ...each,
          condition,
          round: rounds[ends.indexOf(each.end)],
        })),
      );
    const signs = signsOf(instance);
    this.compiled = new Map(conditions.map((condition) => [condition, compile(condition, instance, signs)]));
  }

  /** A family has more agents than its pattern, and they all have the last one's values. */
  private window(test: Test, count: number, unit = 1n): AnyWindow {
    const { shape, condition } = test;
    const agents = range(count);
    const rows = agents.map((agent) => this.rows[Math.min(agent, this.rows.length - 1)]);
    if (this.reduction.worth) return { ...shape, agents, unit, worth: rows };
    const window = { ...shape, agents, unit, values: rows };
    if (condition.notion !== 'mms') return window;
    // One partition attains the maximin share, and finding it is far quicker than trying all.
    const requirement = { ...condition, notion: Definitions.of().named('mms') };
    const known = this.maximinWindows.get(test) ?? withFastPath(window, {}, requirement, this.subject.instance.kind);
    this.maximinWindows.set(test, known);
    return { ...known, unit };
  }

  private ofAgents(held: Bundles): Bundles {
    return this.subject.partial ? held.slice(0, this.rows.length) : held;
  }

  /** The first choice of agents, among those that it is `asked` of, for whom the test fails. */
  failure(test: Test, held: Bundles, asked: (agents: number[]) => boolean = () => true): Failure | undefined {
    const { leading, body } = this.compiled.get(test.condition) as Compiled;
    const bundles = this.ofAgents(held).map((bundle) =>
      bundle.filter((item) => item >= test.shape.items[0] && item < test.end),
    );
    const [window, alpha] = [this.window(test, bundles.length), quotientOf(test.condition.factor)];
    const extend = (agents: number[]): number[] | undefined => {
      if (agents.length === leading)
        return asked(agents) && !body({ window, bundles, alpha, slots: [...agents] }) ? agents : undefined;
      for (const agent of window.agents) {
        const found = extend([...agents, agent]);
        if (found) return found;
      }
      return undefined;
    };
    const agents = extend([]);
    return agents && { test, bundles, agents };
  }

  /** A failure for some agents, even if the test's other items go where they help those most. */
  private failureAtBest(test: Test, held: Bundles, given: number, helped: number | 'nobody'): Failure | undefined {
    if (helped === 'nobody') {
      const failure = this.failure(test, held);
      return failure && { ...failure, restTo: helped };
    }
    const start = this.reduction.ends.findLast((end) => end <= given) ?? 0;
    const rest = held.reduce(difference, range(test.end).slice(start));
    for (const restTo of this.ofAgents(held).keys()) {
      const failure = this.failure(test, held.with(restTo, union(held[restTo], rest)), (agents) =>
        agents.every((agent, place) => (agent === restTo) === (place === helped)),
      );
      if (failure) return { ...failure, restTo };
    }
    return undefined;
  }

  /** Why nothing that extends these bundles, of `given` items, is fair. Rounds that ended before `since` are not asked. */
  refute(held: Bundles, given: number, since = given): Failure | undefined {
    for (let end = given; end >= since; end--) {
      for (const test of this.tests) {
        const failure = test.end === end && this.failure(test, held);
        if (failure) return failure;
      }
    }
    for (const [condition, { helped }] of this.compiled) {
      if (helped === undefined || (condition.scope !== 'overall' && this.reduction.ends.includes(given))) continue;
      const next = this.tests.find((test) => test.condition === condition && test.end > given);
      const failure = next && this.failureAtBest(next, held, given, helped);
      if (failure) return failure;
    }
    return undefined;
  }

  /** The comparisons to blame, with values divided by `unit`. */
  explain({ test, bundles, agents }: Failure, names: Names, unit: bigint): Comparison[] {
    const { definition, factor } = test.condition;
    const window = this.window(test, bundles.length, unit);
    for (const { chosen, comparisons } of explainFailure(definition, names, window, bundles, factor)) {
      if (chosen.join() === agents.join()) return comparisons;
    }
    ensure(false, 'a failure in a written proof can be explained');
  }
}
