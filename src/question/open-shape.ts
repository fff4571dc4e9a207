import { type Condition, Conditions, not } from '../language/conditions.js';
import { type Criterion, definitionOf, type Requirement } from '../language/criterion.js';
import type { Concept } from '../language/definitions.js';
import type { NarrowedWindow } from '../language/evaluate.js';
import { expand, type OpenWindow } from '../language/expand.js';
import { bundlesOf, type ItemSet } from '../language/item-sets.js';
import { type Scope, sharesOf, windowsOf } from '../language/window.js';
import type { Owners } from '../model/allocation.js';
import { makeBundleInstance } from '../model/bundle-values.js';
import { bundleBetween, bundleNumber } from '../model/bundles.js';
import { selectData } from '../model/data.js';
import { arrivals } from '../model/discounted-order.js';
import { type AnyInstance, type Instance, makeInstance, windowRounds } from '../model/instance.js';
import { ONE, type Rational } from '../model/rational.js';
import type { Shape } from '../model/shape.js';
import { range, sum } from '../support/lists.js';
import { type BundleUnknowns, partsOf, separateUnknowns } from './bundle-unknowns.js';

interface OpenOptions extends Pick<NarrowedWindow, 'decisive'> {
  /** No value is 0. */
  positiveValues?: boolean;
  /** Items past the last, which are in no window: their values are further unknowns. */
  furtherItems?: number;
  /** For bundle values: in place of one unknown for each agent and bundle. */
  bundles?: BundleUnknowns;
  /** A longer shape whose unknowns this one shares. */
  partOf?: { open: OpenShape; firstItem: number };
}

/**
 * A shape whose values are unknown. The unknowns are the user's values, before discounting: agent by agent, with
 * items in calendar order. With identical batches only the first batch has unknowns of its own. With bundle values,
 * there is one for each entry that the model reads.
 */
export class OpenShape {
  readonly conditions: Conditions;
  readonly items: number;
  readonly unknownsPerAgent: number;
  private readonly span: number;
  private readonly bundles?: BundleUnknowns;
  /** For bundle values, the separate parts as bundles. */
  private readonly parts: readonly number[];
  /** To round 1. A scope's own values differ from these by a factor that no notion can see. */
  private readonly discounts: readonly bigint[];
  private readonly partOf: OpenOptions['partOf'];
  private readonly whole: OpenWindow;
  private readonly windows = new Map<Scope, { round: number; window: OpenWindow }[]>();

  constructor(
    readonly shape: Shape,
    identicalBatches = false,
    { positiveValues, furtherItems = 0, bundles, partOf, ...narrowing }: OpenOptions = {},
  ) {
    const { agents, batches, delta, kind } = shape;
    this.items = sum(batches);
    this.unknownsPerAgent = identicalBatches ? batches[0] : this.items;
    this.span = this.unknownsPerAgent + furtherItems;
    this.bundles = shape.valuations && (bundles ?? separateUnknowns(shape, identicalBatches));
    this.parts = shape.valuations ? partsOf(shape).map(bundleBetween) : [];
    const unknowns = this.bundles?.count ?? agents * this.span;
    this.conditions = partOf?.open.conditions ?? new Conditions(unknowns, kind === 'mixed', positiveValues);
    this.partOf = partOf;
    const rounds = arrivals(batches);
    this.discounts = rounds.map((round) => delta.n ** BigInt(round) * delta.d ** BigInt(batches.length - 1 - round));
    this.whole = {
      ...narrowing,
      agents: range(agents),
      items: range(this.items),
      rounds: rounds.map((round) => round + 1),
      weights: sharesOf(agents, shape.weights),
      data: shape.data,
      conditions: this.conditions,
      addValue: (form, multiple, agent, set) => this.addValue(form, multiple, agent, set, this.discounts),
    };
  }

  unknownOf(agent: number, item: number): number {
    if (this.partOf) return this.partOf.open.unknownOf(agent, this.partOf.firstItem + item);
    if (this.bundles) return this.bundles.unknownOf(agent, 1 << item);
    const { items, unknownsPerAgent } = this;
    return agent * this.span + (item < items ? item % unknownsPerAgent : unknownsPerAgent + item - items);
  }

  private addValue(form: bigint[], multiple: bigint, agent: number, set: ItemSet, discounts: readonly bigint[]): void {
    const { bundles, partOf } = this;
    if (!bundles) {
      for (const item of set) form[this.unknownOf(agent, item)] += multiple * (discounts[item] ?? 1n);
      return;
    }
    const whole = bundleNumber(set);
    for (const part of this.parts) {
      const bundle = whole & part;
      if (bundle === 0) continue;
      const unknown = (partOf?.open.bundles ?? bundles).unknownOf(agent, bundle << (partOf?.firstItem ?? 0));
      form[unknown] += multiple * (discounts[31 - Math.clz32(bundle)] ?? 1n);
    }
  }

  /** The form that adds up these multiples of undiscounted values, of items or of sets. */
  formOf(...terms: (readonly [multiple: bigint, agent: number, valued: number | ItemSet])[]): bigint[] {
    const form = new Array<bigint>(this.conditions.unknowns).fill(0n);
    for (const [multiple, agent, valued] of terms) this.addValue(form, multiple, agent, [valued].flat(), []);
    return form;
  }

  /** `ownersAt` gives the allocation that is held at a calendar round. */
  meets({ requirements }: Pick<Criterion, 'requirements'>, ownersAt: (round: number) => Owners): Condition {
    const parts = requirements.flatMap((requirement) =>
      this.windowsIn(requirement.scope).map(({ round, window }) =>
        this.meetsIn(requirement, window.items, ownersAt(round)),
      ),
    );
    return this.conditions.all(parts);
  }

  /** When the allocation of these items meets the requirement's notion, as if they were a window. */
  meetsIn(requirement: Requirement, items: ItemSet, owners: Owners): Condition {
    const { agents, kind } = this.shape;
    return expand(
      definitionOf(requirement, kind),
      { ...this.whole, items },
      bundlesOf(items, agents, owners),
      requirement.factor,
    );
  }

  /** The first rounds in window order, as a shape of their own. */
  firstRounds(count: number): OpenShape {
    const kept = windowRounds(this.shape)
      .slice(0, count)
      .sort((left, right) => left.number - right.number);
    const data = selectData(this.shape.data, 'item', range(kept[kept.length - 1].end).slice(kept[0].start));
    const shape = { ...this.shape, ...data, batches: kept.map(({ start, end }) => end - start) };
    return new OpenShape(shape, false, { partOf: { open: this, firstItem: kept[0].start } });
  }

  isInClass(concept: Concept): Condition {
    const undiscounted: OpenWindow = { ...this.whole, addValue: (...term) => this.addValue(...term, []) };
    return expand(concept.definitionFor(this.shape.kind), undiscounted, [], ONE);
  }

  /** Over all items, the agent does not envy the other. */
  doesNotEnvy(owners: Owners, agent: number, other: number): Condition {
    const sign = this.shape.kind === 'chores' ? -1n : 1n;
    const heldBy = (holder: number): ItemSet => this.whole.items.filter((item) => owners[item] === holder);
    const form = this.formOf();
    this.whole.addValue(form, sign, agent, heldBy(other));
    this.whole.addValue(form, -sign, agent, heldBy(agent));
    return not(this.conditions.positive(form));
  }

  instanceAt(point: readonly Rational[]): AnyInstance {
    const { bundles } = this;
    if (!bundles) return this.additiveInstanceAt(point);
    return makeBundleInstance(this.shape, (agent, bundle) => point[bundles.unknownOf(agent, bundle)]);
  }

  additiveInstanceAt(point: readonly Rational[]): Instance {
    const { agents, items } = this.whole;
    return makeInstance(
      agents.map((agent) => items.map((item) => point[this.unknownOf(agent, item)])),
      this.shape,
    );
  }

  windowsIn(scope: Scope): { round: number; window: OpenWindow }[] {
    let windows = this.windows.get(scope);
    if (!windows) {
      const any = makeInstance(
        this.whole.agents.map(() => this.whole.items.map(() => ONE)),
        { ...this.shape, valuations: undefined },
      );
      windows = Array.from(windowsOf(any, scope), ({ round, window: { items } }) => ({
        round,
        window: { ...this.whole, items },
      }));
      this.windows.set(scope, windows);
    }
    return windows;
  }
}
