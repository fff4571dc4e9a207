import { type Criterion, requirementToText } from '../../language/criterion.js';
import { outcomeFlagOf } from '../../language/outcomes.js';
import { commonDenominator, gcd, ONE, type Rational, rational } from '../../model/rational.js';
import { InputError } from '../../support/errors.js';
import { bigSum, range } from '../../support/lists.js';
import type { ItemTypes } from './item-types.js';

/** A notion whose whole past fits in a few numbers for each comparison between agents. */
export interface StateNotion {
  /** Another's bundle by one's own values, the proportional share, or another's bundle by that agent's values. */
  against: 'envy' | 'share' | 'equity';
  /** So many of the best items are set aside, or any one item, or any one that is worth more than 0. */
  aside: 0 | 1 | 2 | 'any' | 'any-positive';
  /** The comparison is made for each value, on the number of items worth at least that much. */
  counts?: boolean;
  weighted?: boolean;
}

/** By the library's names, which no user's definition can take. */
const STATE_NOTIONS: ReadonlyMap<string, StateNotion> = new Map<string, StateNotion>([
  ['ef', { against: 'envy', aside: 0 }],
  ['ef1', { against: 'envy', aside: 1 }],
  ['ef2', { against: 'envy', aside: 2 }],
  ['efx', { against: 'envy', aside: 'any-positive' }],
  ['efx0', { against: 'envy', aside: 'any' }],
  ['sd-ef1', { against: 'envy', aside: 1, counts: true }],
  ['prop', { against: 'share', aside: 0 }],
  ['prop1', { against: 'share', aside: 1 }],
  ['propx', { against: 'share', aside: 'any' }],
  ['eq1', { against: 'equity', aside: 1 }],
  ['eqx', { against: 'equity', aside: 'any' }],
  ['wef1', { against: 'envy', aside: 1, weighted: true }],
  ['wpropx', { against: 'share', aside: 'any', weighted: true }],
]);

/** A notion up to a factor, at every round. */
export interface StateRule {
  notion: StateNotion;
  alpha: Rational;
}

/** The criterion as rules about states, or why it has no such form. */
export function stateRulesOf(criterion: Criterion, { delta }: ItemTypes): StateRule[] | string {
  const flag = outcomeFlagOf(criterion);
  if (flag) return `${flag} is not available`;
  const rules: StateRule[] = [];
  for (const requirement of criterion.requirements) {
    const { name } = requirement.notion;
    const notion = STATE_NOTIONS.get(name);
    if (!notion) return `${name} is not available: only ${[...STATE_NOTIONS.keys()].join(', ')} have finite states`;
    if (requirement.scope !== 'every-round')
      return `${requirementToText(requirement)} is not available: the scope must be every-round`;
    if (notion.counts && !delta.equals(ONE)) return `${name} needs δ = 1, because discounting reorders the items`;
    rules.push({ notion, alpha: requirement.factor });
  }
  return rules;
}

export function requireStateRules(criterion: Criterion, types: ItemTypes): StateRule[] {
  const rules = stateRulesOf(criterion, types);
  if (typeof rules === 'string') throw new InputError(`for every number of rounds, ${rules}`);
  return rules;
}

/** What one item does to a comparison: the deficit grows by `change`, and by `aside` less if the item is set aside. */
export interface Effect {
  change: bigint;
  /** Undefined if the item may not be set aside. */
  aside?: bigint;
}

/** One agent against another or, where the two are the same, against its share. It fails if a deficit above 0 remains. */
export interface Comparison {
  /** Renaming agents maps the comparisons of one group onto each other. */
  group: number;
  agent: number;
  other: number;
  aside: StateNotion['aside'];
  effect(type: number, receiver: number): Effect;
}

/** The least factor that makes all of these numbers whole. */
export function wholeScale(numbers: readonly Rational[]): Rational {
  const common = commonDenominator(numbers);
  return rational(common, numbers.reduce((found, { n, d }) => gcd(found, (n * common) / d), 0n) || 1n);
}

function scaled(number: Rational, scale: Rational): bigint {
  const { s, n } = number.mul(scale);
  return s * n;
}

/** The whole values, by type and agent, under each of which the allocation must meet the notion. */
function valuationsOf({ columns }: ItemTypes, { counts }: StateNotion, scale: Rational): bigint[][][] {
  const valuedBy = (worth: (value: Rational) => bigint): bigint[][] => columns.map((column) => column.map(worth));
  if (!counts) return [valuedBy((value) => scaled(value, scale))];
  const distinct = new Map(columns.flat().map((value) => [value.toFraction(), value]));
  const thresholds = [...distinct.values()].sort((left, right) => left.compare(right));
  return thresholds.map((threshold) => valuedBy((value) => BigInt(value.gte(threshold))));
}

/** All comparisons, with values times `scale`, and the denominators of factors and weights cleared. */
export function comparisonsOf(types: ItemTypes, rules: readonly StateRule[], scale: Rational): Comparison[] {
  const agents = range(types.agents.length);
  const groups = rules.flatMap((rule) => valuationsOf(types, rule.notion, scale).map((values) => ({ rule, values })));
  return groups.flatMap(({ rule, values }, group) => {
    const given = (rule.notion.weighted && types.weights) || agents.map(() => ONE);
    const weights = given.map((weight) => scaled(weight, wholeScale(given)));
    return agents.flatMap((agent) =>
      agents
        .filter((other) => (other === agent) === (rule.notion.against === 'share'))
        .map((other): Comparison => {
          const pair = { ...rule, kind: types.kind, agent, other, weights };
          const effect = (type: number, receiver: number): Effect => effectOf(pair, values[type], receiver);
          return { group, agent, other, aside: rule.notion.aside, effect };
        }),
    );
  });
}

type Pair = StateRule & Pick<ItemTypes, 'kind'> & { agent: number; other: number; weights: readonly bigint[] };

function effectOf(
  { notion, alpha, kind, agent, other, weights }: Pair,
  column: readonly bigint[],
  receiver: number,
): Effect {
  const { n: p, d: q } = alpha;
  const value = column[notion.against === 'equity' ? receiver : agent];
  const own = receiver === agent;
  if (notion.against === 'share') {
    const [whole, share] = [bigSum(weights) * value, weights[agent] * value];
    if (kind === 'chores') return own ? { change: p * whole - q * share, aside: p * whole } : { change: -q * share };
    return own ? { change: p * share - q * whole } : { change: p * share, aside: q * whole };
  }
  if (!own && receiver !== other) return { change: 0n };
  const counted = value * weights[own ? other : agent];
  const harms = own === (kind === 'chores');
  const change = harms ? p * counted : -q * counted;
  // Of mixed items, one's own chore can be set aside as well as the other's good.
  return change > 0n || (harms && notion.aside === 'any') ? { change, aside: change } : { change };
}
