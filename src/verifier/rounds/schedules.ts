// Claims about schedules, which give each round an allocation of its own, and about their adjustments.

import { type Check, counted, fields, list, need, upTo, whole } from '../core/input.js';
import { within } from '../core/limits.js';
import { checkEvery, claim, type Given } from '../core/one-instance.js';
import type { Reader } from '../core/theorem.js';
import { bundlesIn, roundsOf, windowAt } from '../core/windows.js';
import { EF1, fails, pileOf, type Rule } from './fairness.js';

const NOBODY = -1;

const itemsAt = ({ values }: Given, scope: 'every-round' | 'each-batch', round: number): readonly number[] =>
  windowAt(values.instance.calendar, values.roundOf, scope, round);

/** Items that `NOBODY` holds count in favour of whoever compares, so this is false only if it is whoever holds them. */
function keepsRule({ values }: Given, rule: Rule, items: readonly number[], owners: readonly number[]): boolean {
  const { agents, goods } = values.instance;
  const unheld = items.filter((item) => owners[item] === NOBODY);
  const held = items.filter((item) => owners[item] !== NOBODY);
  const bundles = bundlesIn(held, owners, agents.length);
  return agents.every((_, i) => {
    const worth = (item: number): bigint => values.worth(i, [item]);
    const seen = bundles.map((bundle) => pileOf(bundle.map(worth), rule));
    const unseen = { rest: 0n, skipped: values.worth(i, unheld) };
    return agents.every((_, j) => !fails(goods, rule, seen, i, j, unseen));
  });
}

function* isFairAt(given: Given, round: number, owners: readonly number[]): Check<boolean> {
  const { values, rule, requirements } = given;
  yield;
  if (rule) {
    const inBatch = !rule.eachBatch || keepsRule(given, EF1, itemsAt(given, 'each-batch', round), owners);
    return inBatch && keepsRule(given, rule, itemsAt(given, 'every-round', round), owners);
  }
  for (const requirement of requirements) {
    if (!roundsOf(values.instance.calendar, requirement.scope).includes(round)) continue;
    if ((yield* values.meets(requirement, round, owners)) === false) return false;
  }
  return true;
}

/** Checks that `proof.schedule` is fair, with at most so many adjustments. */
function* checkSchedule(given: Given, most: number): Check {
  const { agents, calendar } = given.instance;
  const itemNamed = new Map<unknown, number>(given.values.items.map((name, item) => [name, item]));
  const owners = given.values.items.map(() => NOBODY);
  let adjustments = 0;
  for (const [index, entry] of list(given.proof.schedule, 'proof.schedule', calendar.batches.length).entries()) {
    const step = `proof.schedule, round ${index + 1}`;
    const counting = itemsAt(given, 'every-round', index + 1);
    const unnamed = new Set(counting);
    for (const [agent, names] of Object.entries(fields(entry, step, agents))) {
      for (const item of list(names, step).map((name) => itemNamed.get(name))) {
        need(item !== undefined && unnamed.delete(item), step, 'it may name only items that count then, each once');
        if (owners[item] !== NOBODY && agents[owners[item]] !== agent) adjustments++;
        owners[item] = agents.indexOf(agent);
      }
    }
    need(!counting.some((item) => owners[item] === NOBODY), step, 'nobody holds an item that counts then');
    need(yield* isFairAt(given, index + 1, owners), step, 'it is not fair');
  }
  need(adjustments <= most, 'proof.schedule', `it makes ${counted(adjustments, 'adjustment')}`);
}

/** Sets `owners` to each way of giving out the items with at most `spare` changes of owner, and yields those left. */
function* ways(owners: number[], items: readonly number[], agents: number, spare: number): Generator<number> {
  if (items.length === 0) return yield spare;
  within('a stretch of rounds', items.length);
  const [item, ...rest] = items;
  const former = owners[item];
  for (let agent = 0; agent < agents; agent++) {
    const left = former === NOBODY || former === agent ? spare : spare - 1;
    owners[item] = agent;
    if (left >= 0) yield* ways(owners, rest, agents, left);
  }
  owners[item] = former;
}

/** Checks that the items of these rounds, which are in window order, cannot keep them fair with `spare` adjustments. */
function* checkStretch(given: Given, rounds: readonly number[], spare: number, step: string): Check {
  const agents = given.instance.agents.length;
  let reached = new Map([['', { owners: given.values.items.map(() => NOBODY), spare }]]);
  let earlier: readonly number[] = [];
  let tried = 0;
  for (const round of rounds) {
    const batch = itemsAt(given, 'each-batch', round);
    const next: typeof reached = new Map();
    const keepIfFair = function* (owners: number[], spare: number): Check<boolean> {
      tried += owners.length;
      within('the search for a schedule', tried);
      if (!(yield* isFairAt(given, round, owners))) return false;
      if (spare > (next.get(`${owners}`)?.spare ?? -1)) next.set(`${owners}`, { owners: [...owners], spare });
      return true;
    };
    for (const { owners, spare } of reached.values()) {
      for (const _ of ways(owners, batch, agents, 0)) {
        // If the round is fair as it is, any adjustments can wait for the next, at no cost.
        if ((yield* keepIfFair(owners, spare)) || spare === 0) continue;
        for (const left of ways(owners, earlier, agents, spare)) if (left < spare) yield* keepIfFair(owners, left);
      }
    }
    [reached, earlier] = [next, [...earlier, ...batch]];
  }
  need(reached.size === 0, step, `its rounds may be fair with ${counted(spare, 'adjustment')}`);
}

/** Checks that no fair schedule has fewer adjustments. `proof.cases` shows that no allocation is fair. */
function* checkNeeds(given: Given, least: number): Check {
  const { instance, proof, rule } = given;
  if (proof.stretches === undefined) {
    need(least <= 1, 'proof.stretches', 'they are missing');
    return yield* checkEvery(given, () => false, 'this case is left open');
  }
  need(proof.cases === undefined, 'proof.cases', 'the stretches stand in their place');
  const calendar = roundsOf(instance.calendar, 'every-round');
  const rounds = instance.calendar.future ? calendar.reverse() : calendar;
  let [needed, previous] = [0, 0];
  for (const [index, entry] of list(proof.stretches, 'proof.stretches').entries()) {
    const step = `proof.stretches, entry ${index + 1}`;
    const { from, to, needs } = fields(entry, step, ['from', 'to', 'needs']);
    const [first, last] = [from, to].map((round) => rounds.indexOf(whole(round, step, 1, rounds.length)));
    need(previous <= first && first <= last, step, 'stretches follow each other in window order');
    need(rule || first === 0, step, 'only in the EF1 family can a stretch leave out earlier rounds');
    yield* checkStretch(given, rounds.slice(first, last + 1), whole(needs, step, 1) - 1, step);
    [needed, previous] = [needed + (needs as number), last];
  }
  need(needed >= least, 'proof.stretches', `they need only ${counted(needed, 'adjustment')}`);
}

const boundIn = ({ proof }: Given): number => whole(proof.adjustments, 'proof.adjustments', 0);
const subject = (given: Given): string =>
  `schedule of ${given.it} with at most ${counted(boundIn(given), 'adjustment')}`;

export const SCHEDULES: Record<string, Reader> = {
  'fair-schedule': claim(
    ['adjustments', 'schedule'],
    (given) => `Some ${subject(given)} is ${given.fair}.`,
    (given) => checkSchedule(given, boundIn(given)),
  ),

  'no-fair-schedule': claim(
    ['adjustments', 'stretches'],
    (given) => `No ${subject(given)} is ${given.fair}.`,
    (given) => checkNeeds(given, boundIn(given) + 1),
  ),

  'fewest-adjustments': claim(
    ['adjustments', 'schedule', 'stretches', 'cases'],
    (given) => `Some ${subject(given)} is ${given.fair}, and none with fewer is.`,
    function* (given) {
      yield* checkSchedule(given, boundIn(given));
      yield* checkNeeds(given, boundIn(given));
    },
  ),

  'never-fair': claim(
    ['round'],
    ({ it, fair }) => `No schedule of ${it} is ${fair}, however many adjustments it makes.`,
    function* (given) {
      const round = whole(given.proof.round, 'proof.round', 1, given.instance.calendar.batches.length);
      const [items, agents] = [itemsAt(given, 'every-round', round), given.instance.agents.length];
      within('the search for a schedule', items.length * agents ** items.length);
      const owners = upTo(given.values.items.length).fill(NOBODY);
      for (const _ of ways(owners, items, agents, 0))
        need(!(yield* isFairAt(given, round, owners)), 'proof.round', 'some allocation is fair at that round');
    },
  ),
};
