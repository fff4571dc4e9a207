// The argument for one batch, where an agent accepts a bundle or not by its value alone: it needs a share. Each agent
// in turn takes one of its least acceptable bundles (for chores, largest), and what is left does not do for the others.

import type { ItemSet } from '../language/item-sets.js';
import { traitsOf } from '../language/traits.js';
import { itemsIn } from '../model/bundles.js';
import type { Task } from '../support/budget.js';
import { bigMax, bigSum, compareBig, permutations, range } from '../support/lists.js';
import type { Failure, Judge, Test } from './judge.js';
import { MOST_ITEMS_FOR_SHARES } from './limits.js';

/** The worst value that the agent accepts, and why the next worse one fails, if there is one. */
export interface Share {
  value: bigint;
  failure?: Failure;
}

/** After one bundle: what the rest is worth at best beside what the others need, or the case that goes on. */
export type Taking = { bundle: ItemSet } & ({ worth: bigint; needed: bigint; next?: undefined } | { next: number });

export interface ShareCase {
  left: ItemSet;
  /** The first takes a bundle now. */
  agents: number[];
  takings: Taking[];
}

export interface ShareArgument {
  shares: Share[];
  cases: ShareCase[];
  /** The empty allocation, and one for each bundle that is taken. */
  length: number;
}

const MOST_AGENTS_REORDERED = 4;

/** Values are negated for chores, so that more is better. `worth[agent][bundle]` is by bundle number. */
interface Division {
  worth: bigint[][];
  needs: bigint[];
  items: number;
  goods: boolean;
}

function* shareOf(judge: Judge, tests: Test[], agent: number, worth: bigint[]): Task<Share | undefined> {
  const bundleOfValue = new Map(worth.map((value, bundle) => [value, bundle]));
  let failure: Failure | undefined;
  for (const value of [...bundleOfValue.keys()].sort(compareBig)) {
    const own = itemsIn(bundleOfValue.get(value) as number);
    const held = judge.rows.map((_, holder) => (holder === agent ? own : []));
    const found = tests.reduce<Failure | undefined>(
      (one, test) => one ?? judge.failure(test, held, ([first]) => first === agent),
      undefined,
    );
    if (!found) return { value, failure };
    failure = found;
    yield;
  }
  return undefined;
}

function* argueInOrder(
  { worth, needs, items, goods }: Division,
  order: number[],
  most: number,
): Task<Omit<ShareArgument, 'shares'> | undefined> {
  const open = [{ left: 2 ** items - 1, agents: order }];
  const cases: ShareCase[] = [];
  let length = 1;
  for (const { left, agents } of open) {
    const [taker, ...others] = agents;
    if (others.length === 0) return undefined;
    const accepts = (bundle: number): boolean => worth[taker][bundle] >= needs[taker];
    const needed = bigSum(others.map((agent) => needs[agent]));
    const takings: Taking[] = [];
    for (let bundle = 0; bundle <= left; bundle++) {
      if ((bundle & left) !== bundle || !accepts(bundle)) continue;
      const rest = left ^ bundle;
      if (itemsIn(goods ? bundle : rest).some((item) => accepts(bundle ^ (1 << item)))) continue;
      if (++length > most) return undefined;
      const best = bigSum(itemsIn(rest).map((item) => bigMax(others.map((agent) => worth[agent][1 << item]))));
      if (best < needed) {
        takings.push({ bundle: itemsIn(bundle), worth: goods ? best : -best, needed: goods ? needed : -needed });
        continue;
      }
      const known = open.findIndex((each) => each.left === rest && each.agents.length === others.length);
      takings.push({
        bundle: itemsIn(bundle),
        next: known < 0 ? open.push({ left: rest, agents: others }) - 1 : known,
      });
    }
    cases.push({ left: itemsIn(left), agents, takings });
    yield;
  }
  return { cases, length };
}

/** There is none if the question is of another form, if the shares can all be met, or past `most` bundles. */
export function* argueByShares(judge: Judge, most: number): Task<ShareArgument | undefined> {
  const { instance, from, partial } = judge.subject;
  const items = instance.items.length;
  const tests = judge.tests.filter(({ condition: { definition } }) => {
    const { agentByAgent, readsOwnValueOnly } = traitsOf(definition);
    return agentByAgent && readsOwnValueOnly;
  });
  const isOneBatch = instance.batches.length === 1 && from === undefined && items <= MOST_ITEMS_FOR_SHARES;
  if (!isOneBatch || tests.length === 0 || instance.bundleValues || instance.kind === 'mixed') return undefined;

  const goods = instance.kind === 'goods';
  // Chores that may stay unallocated need not fit into anyone's share.
  if (partial && !goods) return undefined;
  const sign = goods ? 1n : -1n;
  const worth = judge.rows.map((row) =>
    row.reduce((sums, value) => sums.concat(sums.map((total) => total + sign * value)), [0n]),
  );
  const shares: Share[] = [];
  for (const [agent, row] of worth.entries()) {
    const share = yield* shareOf(judge, tests, agent, row);
    if (!share) return undefined;
    shares.push(share);
  }
  const division = { worth, needs: shares.map(({ value }) => value), items, goods };
  const agents = range(worth.length);
  let best: Omit<ShareArgument, 'shares'> | undefined;
  for (const order of agents.length <= MOST_AGENTS_REORDERED ? permutations(agents) : [agents]) {
    best = (yield* argueInOrder(division, order, best ? best.length - 1 : most)) ?? best;
  }
  return best && { ...best, shares: shares.map((share) => ({ ...share, value: sign * share.value })) };
}
