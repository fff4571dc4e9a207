import { type Condition, not } from '../language/conditions.js';
import { definitionOf } from '../language/criterion.js';
import type { ItemSet } from '../language/item-sets.js';
import { traitsOf } from '../language/traits.js';
import type { Definition } from '../language/tree.js';
import { itemsIn } from '../model/bundles.js';
import { numeratorOf, type Rational, rational } from '../model/rational.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { range } from '../support/lists.js';
import { bundlesRead } from './bundle-unknowns.js';
import type { OpenShape } from './open-shape.js';
import type { Restrictions } from './restrictions.js';
import type { Target } from './target.js';

/** The values that the restrictions leave, if they are finitely many. */
export function listedValues(
  { values, maxValue, positive }: Restrictions,
  signed: boolean,
): readonly Rational[] | undefined {
  if (!values && maxValue === undefined) return undefined;
  const least = positive ? 1 : signed ? -(maxValue ?? 0) : 0;
  const count = values?.length ?? (maxValue ?? 0) - least + 1;
  if (count > LIMITS.provedValues) {
    throw new InputError(
      `a proof takes at most ${LIMITS.provedValues} different values, not ${count}; with no list, it covers all`,
    );
  }
  return values ?? range(count).map((index) => rational(least + index));
}

/** When the unknown values meet the restrictions. Identical batches are in the shape already. */
export function domainOf(open: OpenShape, restrictions: Restrictions): Condition {
  const { conditions, shape } = open;
  const { positive, agentTypes, itemTypes, classes = [] } = restrictions;
  const [agents, items] = [range(shape.agents), range(open.unknownsPerAgent)];
  const values = listedValues(restrictions, conditions.signed);
  // The sets that have values of their own.
  const sets = shape.valuations ? bundlesRead(shape).map(itemsIn) : items.map((item) => [item]);
  const allowed = (agent: number, set: ItemSet): Condition[] => {
    const is = (value: Rational): Condition => conditions.zero(open.formOf([value.d, agent, set]), -numeratorOf(value));
    const sign = positive ? [conditions.positive(open.formOf([1n, agent, set]))] : [];
    const notBelow = (item: number): Condition =>
      not(conditions.positive(open.formOf([1n, agent, set.filter((each) => each !== item)], [-1n, agent, set])));
    const growth = shape.valuations === 'monotone' ? set.map(notBelow) : [];
    return [...(values ? [conditions.any(values.map(is))] : []), ...sign, ...growth];
  };
  const sameAgents = (i: number, j: number): Condition =>
    conditions.all(sets.map((set) => conditions.zero(open.formOf([1n, i, set], [-1n, j, set]))));
  /** Swapping the two changes no value. */
  const sameItems = (g: number, h: number): Condition => {
    const others = shape.valuations ? sets.filter((set) => !set.includes(g) && !set.includes(h)) : [];
    return conditions.all(
      agents.flatMap((agent) =>
        [[], ...others].map((set) => conditions.zero(open.formOf([1n, agent, [...set, g]], [-1n, agent, [...set, h]]))),
      ),
    );
  };
  /** There are at most so many types when, of any that many and one, some two are the same. */
  const fewTypes = (count: number, most: number | undefined, same: typeof sameItems): Condition[] =>
    (most === undefined ? [] : choices(count, most + 1)).map((chosen) =>
      conditions.any(chosen.flatMap((first, place) => chosen.slice(place + 1).map((second) => same(first, second)))),
    );
  return conditions.all([
    ...agents.flatMap((agent) => sets.flatMap((set) => allowed(agent, set))),
    ...fewTypes(agents.length, agentTypes, sameAgents),
    ...fewTypes(items.length, itemTypes, sameItems),
    ...classes.map((each) => open.isInClass(each)),
  ]);
}

function choices(count: number, size: number): number[][] {
  const ways = range(Math.min(size, count + 1)).reduce(
    (product, place) => (product * (count - place)) / (place + 1),
    1,
  );
  if (ways > LIMITS.typeChoices) {
    throw new InputError(
      `${size - 1} types among ${count} are too many to expand: that takes ${ways.toLocaleString('en')} conditions, and the limit is ${LIMITS.typeChoices.toLocaleString('en')}`,
    );
  }
  const from = (start: number, left: number): number[][] =>
    left === 0
      ? [[]]
      : range(count - left + 1)
          .slice(start)
          .flatMap((first) => from(first + 1, left - 1).map((rest) => [first, ...rest]));
  return size > count ? [] : from(0, size);
}

/** Z3 has whole numbers, and is told their bound apart. */
export const withoutMaxValue = (restrictions: Restrictions): Restrictions => ({ ...restrictions, maxValue: undefined });

/** Those of the requirements, of what is given, and of the assumed classes. */
export function definitionsOf({ claim, criterion, restrictions, shape }: Target): Definition[] {
  return [
    ...[...criterion.requirements, ...(claim.given?.requirements ?? [])].map((each) => definitionOf(each, shape.kind)),
    ...(restrictions.classes ?? []).map((each) => each.definitionFor(shape.kind)),
  ];
}

/** Each agent's values are a linear problem of their own, unless some comparison weighs the values of two. */
export function blocksOf(target: Target): number {
  const compares = definitionsOf(target).some((each) => traitsOf(each).comparesAgents);
  return compares || target.restrictions.agentTypes !== undefined ? 1 : target.shape.agents;
}
