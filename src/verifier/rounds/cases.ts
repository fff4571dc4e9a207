import { type Check, type Fields, fields, list, need, total, whole } from '../core/input.js';
import type { Instance } from '../core/instance.js';
import { roomFor } from '../core/limits.js';
import { EF1, emptyState, endBatch, fails, give, type Holding, type Rule, type State, seenBy } from './fairness.js';

export interface Outcome {
  /** Every fair allocation ends in one of these states, up to swapping agents with equal values. */
  finals: State[];
  /** How many rounds, in window order, the cases needed. */
  rounds: number;
}

/**
 * Checks a case analysis. Item by item it lists the states still alive and, for each, what follows from giving the
 * item to each agent: a state of the next list, or a reason why the round cannot end fairly.
 *
 * One symmetry is used. Agents with equal values for all items can swap bundles without changing what can follow.
 * So a state is known by the set of its holdings, each marked with its holder's values and not with its name.
 */
export function* checkCases(instance: Instance, rule: Rule, given: unknown, place = 'proof.cases'): Check<Outcome> {
  const { agents, rounds } = instance;
  const data = fields(given, place, ['skip', 'items']);
  const skip = whole(data.skip, `${place}.skip`, 0, rounds.length - 1);
  const skipped = agents.map((_, i) =>
    total(rounds.slice(0, skip).flatMap((batch) => batch.map(({ values }) => values[i]))),
  );
  const rows = agents.map((_, i) => rounds.map((batch) => batch.map(({ values }) => values[i])).join());
  const firstWith = new Map(rows.map((row, i) => [row, i] as const).reverse());
  const firstEqual = rows.map((row) => firstWith.get(row) as number);
  const viewers = [...new Set(firstEqual)];
  const marks = new WeakMap<Holding, string>();
  const marked = (holding: Holding, holder: number): string => {
    const piles = (): string[] =>
      viewers.flatMap((i) => [holding.window[i], holding.batch[i]]).map((pile) => `${pile?.sum}:${pile?.aside}`);
    if (!marks.has(holding)) marks.set(holding, piles().join(' '));
    return `${firstEqual[holder]} ${marks.get(holding)}`;
  };
  const keyOf = (state: State): string => state.map(marked).sort().join('|');

  const layers = list(data.items, `${place}.items`);
  let [alive, earlier, depth, round] = [[emptyState(instance, rule)], 0, 0, skip];
  for (; round < rounds.length && alive.length > 0; round++) {
    const batch = rounds[round];
    let rest = agents.map((_, i) => total(batch.map(({ values }) => values[i])));
    for (const [index, item] of batch.entries()) {
      if (alive.length === 0) break;
      rest = rest.map((amount, i) => amount - item.values[i]);
      const left = batch.length - 1 - index;
      const where = `${place}, item ${item.name}`;
      const layer = fields(layers[depth++], where, ['item', 'states']);
      need(layer.item === item.name, where, 'the cases are about another item');
      const next: State[] = [];
      for (const [number, branches] of list(layer.states, where, alive.length).entries()) {
        const state = alive[number];
        const covered = new Set<string>();
        for (const entry of list(branches, `${where}, state ${number + 1}`)) {
          const branch = fields(entry, `${where}, state ${number + 1}`, ['to', 'next', 'fails', 'crowded', 'alone']);
          const receiver = whole(branch.to, `${where}, state ${number + 1}`, 1, agents.length) - 1;
          const step = `${where}, state ${number + 1}, given to ${agents[receiver]}`;
          covered.add(marked(state[receiver], receiver));
          const after = give(state, receiver, item, rule);
          if (branch.next === undefined) checkFailure(instance, rule, after, branch, { left, rest, skipped }, step);
          else {
            need(Object.keys(branch).length === 2, step, 'a branch goes on or fails, not both');
            const target = whole(branch.next, step, 1, next.length + 1) - 1;
            const reached = left === 0 ? endBatch(after, rule) : after;
            if (target === next.length) next.push(reached);
            else need(keyOf(reached) === keyOf(next[target]), step, `this does not lead to state ${target + 1}`);
            // Each state adds one holding, and shares the others with earlier states.
            const holdings = Math.min(earlier + next.length, next.length * agents.length);
            roomFor(holdings * 2 * agents.length, instance.bytes);
          }
          yield;
        }
        const missing = agents.find((_, agent) => !covered.has(marked(state[agent], agent)));
        need(missing === undefined, `${where}, state ${number + 1}`, `no branch gives the item to ${missing}`);
      }
      alive = next;
      earlier += next.length;
    }
  }
  need(depth === layers.length, `${place}.items`, 'there are cases after the last one needed');
  need(skip === 0 || alive.length === 0, `${place}.skip`, 'rounds may be skipped only when every case fails');
  return { finals: alive, rounds: round };
}

/** The items that are not in the state: `left` more of this batch, worth `rest`, and earlier rounds worth `skipped`. */
type Absent = { left: number; rest: bigint[]; skipped: bigint[] };

function checkFailure(
  { goods }: Instance,
  rule: Rule,
  state: State,
  branch: Fields,
  absent: Absent,
  step: string,
): void {
  const alone = branch.alone !== undefined;
  need(!alone || (branch.alone === true && rule.eachBatch), step, 'batches need not be fair on their own');
  need((branch.fails === undefined) !== (branch.crowded === undefined), step, 'one reason is expected');
  const failing = (pair: unknown, withRest: boolean): number[] => {
    const [i, j] = list(pair, step, 2).map((agent) => whole(agent, step, 1, state.length) - 1);
    const seen = seenBy(state, i, alone ? 'batch' : 'window');
    const unseen = { rest: withRest ? absent.rest[i] : 0n, skipped: alone ? 0n : absent.skipped[i] };
    const holds = fails(goods, alone ? EF1 : rule, seen, i, j, unseen);
    need(holds, step, `agent ${i + 1} does not fail against agent ${j + 1}`);
    return [i, j];
  };
  if (branch.fails !== undefined) failing(branch.fails, true);
  else {
    // A failing pair is mended only by an item for the envier (goods) or for the envied (chores).
    need(alone || rule.notion !== 'prop1', step, 'this reason does not hold for PROP1');
    const needy = new Set(list(branch.crowded, step).map((pair) => failing(pair, false)[goods ? 0 : 1]));
    need(needy.size > absent.left, step, `${needy.size} agents need an item, but ${absent.left} are left`);
  }
}

/** Checks that no allocation is fair, and returns how many rounds that took. */
export function* checkNoneFair(instance: Instance, rule: Rule, given: unknown, place = 'proof.cases'): Check<number> {
  const { finals, rounds } = yield* checkCases(instance, rule, given, place);
  need(finals.length === 0, place, 'some cases are left open at the end');
  return rounds;
}
