// What an allocation's past comes down to, for the notions of an invariant. docs/certificates.md has the argument.
import { type Fraction, gcd, need, show, total, upTo } from '../core/input.js';
import type { Kind } from '../core/instance.js';
import { EF1_FAMILY } from '../core/library.js';
import { within } from '../core/limits.js';
import { print } from '../core/print.js';
import type { Requirement } from '../core/requirements.js';
import { type ItemTypes, wholeColumns } from './item-types.js';

interface Notion {
  /** Another's bundle by one's own values, the share, or another's bundle by that agent's values. */
  against: 'envy' | 'share' | 'equity';
  /** So many items of one's choice are set aside, or any one, or any one worth more than 0. */
  aside: 0 | 1 | 2 | 'any' | 'any-positive';
  /** For each value there is one comparison, in which an item counts 1 if it is worth at least that. */
  counts?: true;
  weighted?: true;
}

const PAIRS = 'all i, j in agents';
const [MINE, THEIRS] = ['bundle(i)', 'bundle(j)'];
const atLeast = (bundle: string): string => `size({h in ${bundle}: v(i, h) >= v(i, g)})`;
const lessOne = (bundle: string, test: string): string =>
  `${PAIRS}: size(${bundle}) = 0 or (some g in ${bundle}: ${test})`;
const EQUITY = {
  goods: `v(i, ${MINE}) >= alpha * v(j, ${THEIRS} - {g})`,
  chores: `alpha * v(i, ${MINE} - {g}) <= v(j, ${THEIRS})`,
};

/** A definition is taken for one of these notions only if its formula is this one, word for word. */
const NOTIONS: (Notion & Partial<Record<Kind, string>>)[] = [
  {
    against: 'envy',
    aside: 0,
    goods: `${PAIRS}: v(i, ${MINE}) >= alpha * v(i, ${THEIRS})`,
    chores: `${PAIRS}: alpha * v(i, ${MINE}) <= v(i, ${THEIRS})`,
    mixed: `${PAIRS}: v(i, ${MINE}) >= v(i, ${THEIRS})`,
  },
  {
    against: 'envy',
    aside: 1,
    ...EF1_FAMILY.ef1,
    mixed: `${PAIRS}: v(i, ${MINE}) >= v(i, ${THEIRS}) or (some g in ${MINE} + ${THEIRS}: v(i, ${MINE} - {g}) >= v(i, ${THEIRS} - {g}))`,
  },
  { against: 'envy', aside: 2, ...EF1_FAMILY.ef2 },
  { against: 'envy', aside: 'any-positive', ...EF1_FAMILY.efx },
  { against: 'envy', aside: 'any', ...EF1_FAMILY.efx0 },
  {
    against: 'envy',
    aside: 1,
    counts: true,
    goods: `${PAIRS}, g in items: ${atLeast(THEIRS)} <= ${atLeast(MINE)} + 1`,
    chores: `${PAIRS}, g in items: ${atLeast(MINE)} <= ${atLeast(THEIRS)} + 1`,
  },
  {
    against: 'envy',
    aside: 1,
    weighted: true,
    goods: lessOne(THEIRS, `v(i, ${MINE}) / weight(i) >= alpha * v(i, ${THEIRS} - {g}) / weight(j)`),
    chores: lessOne(MINE, `alpha * v(i, ${MINE} - {g}) / weight(i) <= v(i, ${THEIRS}) / weight(j)`),
  },
  {
    against: 'share',
    aside: 0,
    goods: `all i in agents: v(i, ${MINE}) >= alpha * v(i, items) / n`,
    chores: `all i in agents: alpha * v(i, ${MINE}) <= v(i, items) / n`,
    mixed: `all i in agents: v(i, ${MINE}) >= v(i, items) / n`,
  },
  { against: 'share', aside: 1, ...EF1_FAMILY.prop1 },
  {
    against: 'share',
    aside: 'any',
    goods: `all i in agents, g in items - ${MINE}: v(i, ${MINE} + {g}) >= alpha * v(i, items) / n`,
    chores: `all i in agents, g in ${MINE}: alpha * v(i, ${MINE} - {g}) <= v(i, items) / n`,
  },
  {
    against: 'share',
    aside: 'any',
    weighted: true,
    chores: `all i in agents, g in ${MINE}: alpha * v(i, ${MINE} - {g}) <= weight(i) * v(i, items)`,
  },
  { against: 'equity', aside: 1, goods: lessOne(THEIRS, EQUITY.goods), chores: lessOne(MINE, EQUITY.chores) },
  {
    against: 'equity',
    aside: 'any',
    goods: `${PAIRS}, g in ${THEIRS}: ${EQUITY.goods}`,
    chores: `${PAIRS}, g in ${MINE}: ${EQUITY.chores}`,
  },
];

export function notionOf({ definition, scope }: Requirement, kind: Kind): Notion {
  const notion = NOTIONS.find((known) => known[kind] === print(definition.formula));
  need(notion && scope === 'every-round', 'fairness', `no invariant is known for ${definition.title} in this scope`);
  return notion;
}

/**
 * Agent i against agent j, or against its share if they are the same. Its entries in a state are its deficit,
 * α · what it must match − what it has, and then the deficit after each item that is set aside. The last must be ≤ 0.
 */
export interface Comparison {
  /** Which requirement, and which value for one that counts. */
  group: number;
  i: number;
  j: number;
  entries: number;
  /** The last entry is the largest over the items that may be set aside, not the least. */
  any: boolean;
  /** By type and receiver: what the item adds to the deficit, and what it adds if it may be and is set aside. */
  effects: [change: number, ifAside?: number][][];
}

export function comparisonsOf(types: ItemTypes, requirements: Requirement[], scale: Fraction): Comparison[] {
  const { agents, kind, delta } = types;
  const columns = wholeColumns(types, scale, 'proof.scale');
  const thresholds = [...new Set(columns.flat())].sort((a, b) => (a < b ? -1 : 1));
  const unit = types.weights.reduce((found, [share]) => gcd(found, share), 0n);
  const comparisons: Comparison[] = [];
  let group = 0;
  for (const requirement of requirements) {
    const notion = notionOf(requirement, kind);
    need(!notion.counts || show(delta) === '1', 'shape.delta', 'it must be 1 for a notion that counts items');
    const alpha: Fraction = print(requirement.definition.formula).includes('alpha') ? requirement.factor : [1n, 1n];
    const weights = types.weights.map(([share]) => (notion.weighted ? share / unit : 1n));
    const any = typeof notion.aside === 'string';
    const entries = 1 + (typeof notion.aside === 'string' ? 1 : notion.aside);
    for (const threshold of notion.counts ? thresholds : [undefined]) {
      within('the table of what items change', ++group * agents ** 3 * columns.length);
      const worth = (value: bigint): bigint => (threshold === undefined ? value : BigInt(value >= threshold));
      for (const i of upTo(agents)) {
        for (const j of upTo(agents).filter((j) => (i === j) === (notion.against === 'share'))) {
          const effects = columns.map((column) =>
            upTo(agents).map((receiver) => {
              const value = worth(column[notion.against === 'equity' ? receiver : i]);
              return effectOf(notion, kind, alpha, weights, [i, j], receiver, value);
            }),
          );
          comparisons.push({ group, i, j, entries, any, effects });
        }
      }
    }
  }
  return comparisons;
}

/** All is multiplied by α's denominator, and by the two agents' weights or the sum of all. */
function effectOf(
  { against, aside }: Notion,
  kind: Kind,
  [p, q]: Fraction,
  weights: bigint[],
  [i, j]: [number, number],
  receiver: number,
  value: bigint,
): [change: number, ifAside?: number] {
  const share = against === 'share';
  const deficit = (holder?: number): bigint => {
    const own = holder === i ? value * (share ? total(weights) : weights[j]) : 0n;
    const rival = share || holder === j ? value * weights[i] : 0n;
    return kind === 'chores' ? p * own - q * rival : p * rival - q * own;
  };
  const exactly = (amount: bigint): number => {
    within('a deficit', Math.abs(Number(amount)));
    return Number(amount);
  };
  const change = exactly(deficit(receiver));
  const removable = {
    goods: share ? receiver !== i : receiver === j,
    chores: receiver === i,
    mixed: receiver === i || receiver === j,
  }[kind];
  if (!removable || (aside === 'any-positive' && value === 0n)) return [change];
  // Against a share, a good that is set aside counts as one's own. Any other item counts as nobody's.
  return [change, exactly(deficit(share && kind === 'goods' ? i : undefined))];
}
