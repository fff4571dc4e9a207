import { type Check, type Fraction, fields, fraction, need, show, total, upTo, word } from '../core/input.js';
import type { Instance, Item } from '../core/instance.js';
import { roomFor } from '../core/limits.js';

const positive = (values: bigint[]): bigint[] => values.filter((value) => value > 0n);
const largest = (count: number) => (values: bigint[]) =>
  positive(values)
    .toSorted((a, b) => (a > b ? -1 : 1))
    .slice(0, count);
const smallest = (values: bigint[]): bigint[] => values.toSorted((a, b) => (a < b ? -1 : 1)).slice(0, 1);

/** For each notion: which values of a bundle it sets aside. PROP1 compares with a share, the rest with each agent. */
const SET_ASIDE = {
  ef1: largest(1),
  ef2: largest(2),
  efx: (values: bigint[]): bigint[] => smallest(positive(values)),
  efx0: smallest,
  prop1: largest(1),
};

export interface Rule {
  notion: keyof typeof SET_ASIDE;
  alpha: Fraction;
  eachBatch: boolean;
  /** Asks for a factor strictly above α. */
  strict?: boolean;
}

export const EF1: Rule = { notion: 'ef1', alpha: [1n, 1n], eachBatch: false };

export function readRule(given: unknown): Rule {
  const data = fields(given, 'fairness', ['notion', 'alpha', 'eachBatch']);
  const alpha = fraction(data.alpha, 'fairness.alpha');
  need(alpha[0] <= alpha[1], 'fairness.alpha', 'it must be at most 1');
  need(typeof data.eachBatch === 'boolean', 'fairness.eachBatch', 'true or false is expected');
  return {
    notion: word(data.notion, 'fairness.notion', Object.keys(SET_ASIDE) as Rule['notion'][]),
    alpha,
    eachBatch: data.eachBatch,
  };
}

export function describeRule({ notion, alpha, eachBatch }: Rule): string {
  const factor = alpha[0] === alpha[1] ? '' : `${show(alpha)}-`;
  return `${factor}${notion.toUpperCase()} at every round${eachBatch ? ' and EF1 within each batch' : ''}`;
}

/** A bundle in one viewer's eyes: its sum, and the values set aside. */
type Pile = { sum: bigint; aside: bigint[] };

/** One agent's bundle as each agent sees it: over all rounds so far, and within the current batch. */
export type Holding = { window: Pile[]; batch: Pile[] };

/** A holding for each agent. Whether later rounds can be fair depends on nothing else. */
export type State = Holding[];

export const pileOf = (values: bigint[], { notion }: Rule): Pile => ({
  sum: total(values),
  aside: SET_ASIDE[notion](values),
});

const emptyPiles = (agents: number): Pile[] => new Array(agents).fill({ sum: 0n, aside: [] });

export function emptyState({ agents }: Instance, rule: Rule): State {
  const empty = { window: emptyPiles(agents.length), batch: emptyPiles(rule.eachBatch ? agents.length : 0) };
  return agents.map(() => ({ ...empty }));
}

export function give(state: State, receiver: number, { values }: Item, { notion }: Rule): State {
  const add = (piles: Pile[], setAside: (values: bigint[]) => bigint[]): Pile[] =>
    piles.map(({ sum, aside }, viewer) => ({ sum: sum + values[viewer], aside: setAside([...aside, values[viewer]]) }));
  const { window, batch } = state[receiver];
  return state.with(receiver, { window: add(window, SET_ASIDE[notion]), batch: add(batch, SET_ASIDE.ef1) });
}

export function endBatch(state: State, rule: Rule): State {
  if (!rule.eachBatch) return state;
  const batch = emptyPiles(state.length);
  return state.map(({ window }) => ({ window, batch }));
}

/** What an agent would give for the items that are in no bundle yet: the `rest` of the batch, and `skipped` rounds. */
type Unseen = { rest: bigint; skipped: bigint };

/** The two sides of a comparison, which is fair if `has` ≥ α · `needs`. */
type Sides = { has: bigint; needs: bigint };

const lessAside = ({ sum, aside }: Pile): bigint => sum - total(aside);

function againstAgent(goods: boolean, own: Pile, other: Pile, { rest, skipped }: Unseen): Sides {
  const [whole, reduced] = goods ? [own, other] : [other, own];
  return { has: whole.sum + rest + skipped, needs: lessAside(reduced) };
}

/** Both sides are multiplied by n. */
function againstShare(goods: boolean, seen: Pile[], i: number, { rest, skipped }: Unseen): Sides {
  const n = BigInt(seen.length);
  const all = total(seen.map(({ sum }) => sum)) + rest;
  if (!goods) return { has: all + skipped, needs: n * lessAside(seen[i]) };
  const bestOutside = total(SET_ASIDE.prop1(seen.flatMap(({ aside }, holder) => (holder === i ? [] : aside))));
  return { has: n * (seen[i].sum + rest + skipped + bestOutside), needs: all };
}

/**
 * Whether agent i fails against agent j (for PROP1, i = j: against its share) however the unseen items are given out.
 * They are counted wholly in i's favour, which is safe because a bundle less what is set aside never shrinks when it
 * gains an item.
 */
export function fails(
  goods: boolean,
  { notion, alpha: [p, q], strict }: Rule,
  seen: Pile[],
  i: number,
  j: number,
  unseen: Unseen = { rest: 0n, skipped: 0n },
): boolean {
  const byShare = notion === 'prop1';
  if (byShare !== (i === j)) return false;
  const { has, needs } = byShare ? againstShare(goods, seen, i, unseen) : againstAgent(goods, seen[i], seen[j], unseen);
  return strict ? needs > 0n && has * q <= needs * p : has * q < needs * p;
}

export const seenBy = (state: State, viewer: number, scope: keyof Holding): Pile[] =>
  state.map((holding) => holding[scope][viewer]);

/** Checks that an allocation, by the items' names, is fair at every round, and returns its final state. */
export function* checkAllocation(instance: Instance, rule: Rule, owners: ReadonlyMap<string, number>): Check<State> {
  const { agents, goods, rounds } = instance;
  roomFor(2 * agents.length * Math.min(agents.length, owners.size), instance.bytes);
  let state = emptyState(instance, rule);
  for (const batch of rounds) {
    for (const item of batch) {
      state = give(state, owners.get(item.name) as number, item, rule);
      yield;
    }
    for (const i of upTo(agents.length)) {
      const [window, alone] = [seenBy(state, i, 'window'), rule.eachBatch && seenBy(state, i, 'batch')];
      const j = agents.findIndex(
        (_, j) => fails(goods, rule, window, i, j) || (alone && fails(goods, EF1, alone, i, j)),
      );
      need(j < 0, `proof.allocation, the round of ${batch[0].name}`, `it is not fair to ${agents[i]}`);
      yield;
    }
    state = endBatch(state, rule);
  }
  return state;
}
