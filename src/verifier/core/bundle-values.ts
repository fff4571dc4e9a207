import { describeData } from './data.js';
import { type Fraction, fields, fraction, gcd, list, need, show, signed, upTo } from './input.js';
import { describeInstance, KINDS, type Outline, readInstance, readOutline, type StatedInstance } from './instance.js';
import { bytesOf, roomFor } from './limits.js';
import { sha256 } from './sha256.js';
import type { ItemSet } from './splits.js';

/** It has no `values` and no `rounds`, so no proof that adds up single items can be given it. */
export interface BundleInstance extends Outline {
  /** As the file has them: for each agent, the entry for each bundle. Item k is in bundle b if bit k of b is set. */
  bundleValues: Fraction[][];
  /** Times `scale`, and discounted to round 1 if that is asked for. */
  worth(agent: number, set: ItemSet, discounted: boolean): bigint;
}

export type AnyInstance = StatedInstance | BundleInstance;

const MOST_ITEMS = 24;

export function readAnyInstance(given: unknown, version: unknown = 2): AnyInstance {
  if (version === 1 || fields(given, 'instance').bundleValues === undefined) return readInstance(given, version, KINDS);
  const { rows, data, calendar, agents, weights, words, items } = readOutline(given, version, KINDS, 'bundleValues');
  const { kind, goods, future, batches } = calendar;
  need(items.length <= MOST_ITEMS, 'instance.items', `bundle values are for at most ${MOST_ITEMS} items`);
  const bundleValues = list(rows, 'instance.bundleValues', agents.length).map((row, agent) => {
    const step = `instance.bundleValues, row ${agent + 1}`;
    const entries = list(row, step, 2 ** items.length).map((each) =>
      (kind === 'mixed' ? signed : fraction)(each, step),
    );
    need(entries[0][0] === 0n, step, 'the empty bundle must be worth 0');
    return entries;
  });

  const [p, q] = calendar.delta;
  const longest = bundleValues.flat().reduce((most, [above]) => Math.max(most, bytesOf(above)), 0);
  let [common, bytes] = [1n, 0];
  for (const below of new Set(bundleValues.flat().map(([, below]) => below))) {
    common *= below / gcd(common, below);
    bytes = longest + bytesOf(common) + batches.length * bytesOf(q);
    roomFor(agents.length * 2 ** items.length, bytes);
  }
  const scale = common * q ** BigInt(batches.length - 1);

  // The cumulative model takes a set's entry. The future model adds up δ^t times the entry for its part of batch t.
  const partOf = batches.flatMap((size, round) => upTo(size).map(() => (future ? round : 0)));
  const discounts = batches.map((_, round) => (scale * p ** BigInt(round)) / q ** BigInt(round));
  const worth = (agent: number, set: ItemSet, discounted: boolean): bigint => {
    const parts = batches.map(() => 0);
    for (const item of set) parts[partOf[item]] += 2 ** item;
    return parts.reduce((sum, bundle, round) => {
      const [above, below] = bundleValues[agent][bundle];
      return sum + (above * (discounted ? discounts[round] : scale)) / below;
    }, 0n);
  };

  const fingerprint = sha256(
    JSON.stringify(['bundleValues', batches, bundleValues.map((row) => row.map(show))]) + describeData(data),
  );
  const description = describeInstance(`${words} with a value for each bundle`, items.length, calendar, fingerprint);
  return { goods, agents, items, scale, bytes, description, calendar, weights, data, fingerprint, bundleValues, worth };
}
