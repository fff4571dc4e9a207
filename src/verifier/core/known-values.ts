import type { AnyInstance } from './bundle-values.js';
import { add, type Condition, count, known, type Positive, type Quantity } from './conditions.js';
import { evaluate, type World } from './evaluate.js';
import { type Check, type Fraction, need, upTo } from './input.js';
import type { StatedInstance } from './instance.js';
import type { Decide } from './linear-unknowns.js';
import type { Definition, Requirement, Scope } from './requirements.js';
import type { ItemSet } from './splits.js';
import { bundlesIn, roundsOf, roundsOfItems, windowAt } from './windows.js';

/** With `above`, a requirement stands for every factor above its own, up to 1. */
export type Asked = Requirement & { above?: boolean };

/** Evaluates definitions on one instance. Agents and items count from 0, items in calendar order. */
export class KnownValues {
  readonly items: string[];
  /** Discounted to round 1, and scaled. That differs from what a scope says by a factor that no notion can tell. */
  readonly worth: (agent: number, set: ItemSet) => bigint;
  readonly roundOf: number[];
  /** The agents and, if items may stay unallocated, one more. */
  readonly holders: number;
  private lastWindow?: { scope: Scope; round: number; items: ItemSet };

  constructor(
    readonly instance: AnyInstance,
    partial = false,
  ) {
    this.holders = instance.agents.length + Number(partial);
    this.items = instance.items;
    this.worth = instance.bundleValues ? (agent, set) => instance.worth(agent, set, true) : sumsIn(instance);
    this.roundOf = roundsOfItems(instance.calendar);
  }

  /** `false` only if the allocation fails the requirement at that round. Items outside its window play no part. */
  meets(
    asked: Asked,
    round: number,
    owners: readonly number[],
    { witnesses, onSplit, decide, averaged }: Pick<World, 'witnesses' | 'onSplit' | 'decide' | 'averaged'> = {},
  ): Check<Condition> {
    const { definition, scope } = asked;
    const { calendar, weights, data } = this.instance;
    if (this.lastWindow?.scope !== scope || this.lastWindow.round !== round)
      this.lastWindow = { scope, round, items: windowAt(calendar, this.roundOf, scope, round) };
    const { items } = this.lastWindow;
    return evaluate(definition.formula, {
      weights,
      data,
      roundOf: this.roundOf,
      items,
      bundles: bundlesIn(items, owners, weights.length),
      ...factorIn(asked),
      value: (agent, set) => ({ constant: this.worth(agent, set), below: 1n }),
      witnesses,
      onSplit,
      decide: asked.above ? undefined : decide,
      averaged,
    });
  }

  *checkMeets(requirements: Requirement[], owners: readonly number[], decide?: Decide): Check {
    for (const requirement of requirements) {
      for (const round of roundsOf(this.instance.calendar, requirement.scope)) {
        const met = (yield* this.meets(requirement, round, owners, { decide })) === true;
        need(met, `proof.allocation, round ${round}`, `it is not ${requirement.definition.title}`);
      }
    }
  }

  *checkInClass({ formula, title }: Definition): Check {
    const { instance } = this;
    const holds = yield* evaluate(formula, {
      weights: instance.weights,
      data: instance.data,
      roundOf: this.roundOf,
      items: upTo(this.items.length),
      bundles: [],
      alpha: count(1),
      value: (agent, set) =>
        instance.bundleValues
          ? { constant: instance.worth(agent, set, false), below: instance.scale }
          : set.reduce((sum, item) => add(sum, 1n, known(instance.values[agent][item])), count(0)),
    });
    need(holds === true, 'fairness.assumed', `the instance is not in the class ${title}`);
  }
}

function sumsIn({ calendar, rounds }: StatedInstance): KnownValues['worth'] {
  const items = (calendar.future ? rounds.toReversed() : rounds).flat();
  return (agent, set) => {
    let sum = 0n;
    for (const item of set) sum += items[item].values[agent];
    return sum;
  };
}

const THE_UNKNOWN: Quantity = { constant: 0n, below: 1n, form: [1n] };

/** What `alpha` stands for in the requirement's formula. */
export function factorIn({ factor, above }: Asked): Pick<World, 'alpha' | 'settle'> {
  return { alpha: above ? THE_UNKNOWN : known(factor), settle: (inequality) => settleAbove(factor, inequality) };
}

/** A linear inequality in α that goes one way at both ends of the range p/q < α ≤ 1 goes that way all along it. */
function settleAbove([p, q]: Fraction, inequality: Positive): Condition {
  const { constant, form } = inequality;
  const [atStart, atOne] = [constant * q + form[0] * p, constant + form[0]];
  if (atStart >= 0n && atOne > 0n) return true;
  return atStart <= 0n && atOne <= 0n ? false : inequality;
}
