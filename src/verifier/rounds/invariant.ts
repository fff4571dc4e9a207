import { type Check, type Fields, fields, fraction, list, need, show, upTo, whole } from '../core/input.js';
import { LIMITS, within } from '../core/limits.js';
import { describeRequirements, type Fairness, type Requirement } from '../core/requirements.js';
import { proofOf, type Reader } from '../core/theorem.js';
import { type Comparison, comparisonsOf, notionOf } from './deficits.js';
import { type ItemTypes, readItemTypes, TYPE_KEYS } from './item-types.js';

export const INVARIANT_KEYS = ['scale', 'renamings', 'positions'];

/** Entries stay within the limit on a deficit, and δ's terms within theirs, so doubles hold every result exactly. */
type State = number[];

interface Position {
  states: State[];
  /** Items that are seen and not yet placed. */
  waiting: number[];
  next: unknown[];
}

/**
 * Checks that listed positions are an invariant: after any sequence of items there is one, up to renaming, each of
 * whose states is at least, in every entry, the true state of an allocation that has been fair in every round.
 * With a `lookahead`, a position has one state, so the allocator never needs to know more than it is shown.
 */
export function* checkInvariant(
  types: ItemTypes,
  requirements: Requirement[],
  proof: Fields,
  lookahead?: number,
): Check {
  const comparisons = comparisonsOf(types, requirements, fraction(proof.scale, 'proof.scale'));
  const [p, q] = types.delta.map(Number);
  within('the denominator of δ', q);
  const positions = list(proof.positions, 'proof.positions').map((position, index) =>
    readPosition(position, `proof.positions, position ${index + 1}`, types, comparisons, lookahead),
  );
  const orders = list(proof.renamings, 'proof.renamings');
  within('the table of what items change', orders.length * (types.agents * types.columns.length + comparisons.length));
  const renamings = orders.map((order) => readRenaming(order, types, comparisons));

  // With no items all deficits are 0, but that of "any one item", which is the largest of nothing.
  const start = comparisons.flatMap(({ entries, any }) => upTo(entries).map((k) => (any && k > 0 ? -Infinity : 0)));
  const begins =
    positions[0]?.waiting.length === 0 && positions[0].states.every((state) => start.every((x, k) => x <= state[k]));
  need(begins, 'proof.positions, position 1', 'it must be at least as hard as the start');

  let work = 0;
  for (const [index, { states, waiting, next }] of positions.entries()) {
    for (const [type, link] of next.entries()) {
      const step = `proof.positions, position ${index + 1}, item type ${type + 1}`;
      const [position, renaming] = list(link, step, 2);
      const target = positions[whole(position, step, 1, positions.length) - 1];
      const renamed = renamings[whole(renaming, step, 1, renamings.length) - 1];
      work += states.length * types.agents * target.states.length * start.length;
      within('the check of an invariant', work);
      within('the table of what items change', states.length * types.agents * start.length);

      const seen = [...waiting, type];
      const placed = seen.length > (lookahead ?? 0) ? seen.shift() : undefined;
      need(`${seen}` === `${target.waiting.map((each) => renamed.types[each])}`, step, 'other items are waiting');
      // Both sides are multiplied by δ's denominator, so nothing is rounded.
      const reached: State[] = [];
      for (const state of states) {
        if (placed === undefined) reached.push(state.map((deficit) => q * deficit));
        else
          for (let receiver = 0; receiver < types.agents; receiver++)
            reached.push(after(comparisons, state, placed, receiver, p, q));
      }
      for (const [place, listed] of target.states.entries()) {
        const matched = reached.some((state) => atMost(state, renamed.entries, listed, q));
        if (!matched) need(false, step, `nothing that follows matches state ${place + 1} of position ${position}`);
        if (place % 64 === 0) yield;
      }
    }
  }
}

function atMost(state: State, places: number[], listed: State, q: number): boolean {
  for (let k = 0; k < listed.length; k++) if (state[places[k]] > q * listed[k]) return false;
  return true;
}

/** q times the state after the past is discounted by p/q and one item is placed. It is monotone in every entry. */
function after(comparisons: Comparison[], state: State, type: number, receiver: number, p: number, q: number): State {
  const next: State = [];
  for (const { entries, any, effects } of comparisons) {
    const [change, ifAside] = effects[type][receiver];
    for (let level = 0; level < entries; level++) {
      const kept = p * state[next.length] + q * change;
      const aside = level === 0 || ifAside === undefined ? kept : p * state[next.length - 1] + q * ifAside;
      next.push(any ? Math.max(kept, aside) : Math.min(kept, aside));
    }
  }
  return next;
}

function readPosition(
  given: unknown,
  step: string,
  types: ItemTypes,
  comparisons: Comparison[],
  lookahead?: number,
): Position {
  const data = fields(given, step, ['states', 'waiting', 'next']);
  const width = comparisons.reduce((sum, { entries }) => sum + entries, 0);
  const [most] = LIMITS['a deficit'];
  const states = list(data.states, step, lookahead === undefined ? undefined : 1).map((entries) => {
    const state = list(entries, step, width).map((entry) => whole(entry, step, -most, most));
    let end = 0;
    for (const comparison of comparisons) {
      end += comparison.entries;
      need(state[end - 1] <= 0, step, 'one of its states is not fair');
    }
    return state;
  });
  need(states.length > 0, step, 'it has no state');
  const waiting = list(data.waiting ?? [], step).map((type) => whole(type, step, 1, types.columns.length) - 1);
  need(waiting.length <= (lookahead ?? 0), step, 'too many items are waiting');
  return { states, waiting, next: list(data.next, step, types.columns.length) };
}

/** Agent i becomes `order[i]`. That is a symmetry only if it keeps the weights, and the same items can arrive. */
function readRenaming(
  given: unknown,
  { agents, weights, columns }: ItemTypes,
  comparisons: Comparison[],
): { types: number[]; entries: number[] } {
  const step = 'proof.renamings';
  const order = list(given, step, agents).map((agent) => whole(agent, step, 1, agents) - 1);
  need(new Set(order).size === agents, step, 'each agent is expected once');
  need(
    order.every((to, i) => show(weights[to]) === show(weights[i])),
    step,
    'it changes a weight',
  );
  const typeOf = new Map(columns.map((column, type) => [order.map((to) => show(column[to])).join(), type]));
  const types = columns.map((column) => typeOf.get(column.map(show).join()) ?? -1);
  need(!types.includes(-1), step, 'it turns a type of item into one that is not listed');
  const starts = new Map<string, number>();
  let next = 0;
  for (const { group, i, j, entries } of comparisons) {
    starts.set(`${group} ${i} ${j}`, next);
    next += entries;
  }
  const entries = comparisons.flatMap(({ group, i, j, entries }) =>
    upTo(entries).map((level) => (starts.get(`${group} ${order[i]} ${order[j]}`) as number) + level),
  );
  return { types, entries };
}

/** The requirements of a claim that is of version 2, and has neither classes nor an implication. */
export function plainRequirements(fairness: Fairness | undefined): Requirement[] {
  need(fairness, 'version', 'this claim needs version 2');
  need(fairness.given.length + fairness.assumed.length === 0, 'fairness', 'this claim takes requirements alone');
  return fairness.requirements;
}

export const fairForAllRounds: Reader = (certificate, fairness) => {
  const requirements = plainRequirements(fairness);
  const types = readItemTypes(fields(certificate.shape, 'shape', TYPE_KEYS));
  const proof = proofOf(certificate, INVARIANT_KEYS, 'shape');
  // Without discounting, merging rounds into one batch only removes conditions.
  const batches = show(types.delta) === '1' ? 'any batches' : 'one item a round';
  const model = types.future ? `future model, δ = ${show(types.delta)}` : 'cumulative model';
  const ordinal = types.valueCount && requirements.every((requirement) => notionOf(requirement, types.kind).counts);
  return {
    statement:
      `For every number of rounds, every instance with ${types.words} (${batches}, ${model}) ` +
      `has an allocation that is ${describeRequirements(requirements)}.` +
      (ordinal
        ? ` Only the order of values matters to that, so each agent may have any ${types.valueCount} values of its own, and the allocation is then also EF1 at every round.`
        : ''),
    check: () => checkInvariant(types, requirements, proof),
  };
};
