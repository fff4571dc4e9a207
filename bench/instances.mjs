// Seeded instances for the benchmarks.
import { readFileSync } from 'node:fs';
import { Random } from '../dist/src/support/random.js';

const list = (length, entry) => Array.from({ length }, (_, index) => entry(index));

export const entry = (name) =>
  JSON.parse(readFileSync(new URL(`../counterexamples/${name}.json`, import.meta.url), 'utf8'));

/** Whole values from `least` to `most`, in batches of `size`. */
export function uniform(agents, items, { least = 1, most = 1000, size = 1, seed = 1, ...rest } = {}) {
  const random = new Random(seed);
  const values = list(agents, () => list(items, () => least + random.below(most - least + 1)));
  return { model: 'cumulative', batches: list(items / size, () => size), values, ...rest };
}

/** Every agent has nearly the same values, which vary widely from item to item. */
export function agreeing(agents, items, { size = 1, seed = 1 } = {}) {
  const random = new Random(seed);
  const common = list(items, () => Math.round(100 * 100 ** random.fraction()));
  const values = list(agents, () => common.map((value) => value + random.below(5)));
  return { model: 'cumulative', batches: list(items / size, () => size), values };
}

/** A cumulative catalogue entry, scaled up, behind `free` small random goods. */
export function lateObstruction(name, free, { scale = 100_000, seed = 1 } = {}) {
  const { values, kind } = entry(name);
  const prefix = uniform(values.length, free, { most: 100, seed }).values;
  return {
    model: 'cumulative',
    kind,
    values: values.map((row, agent) => [...prefix[agent], ...row.map((value) => value * scale)]),
  };
}

/** The family's member for this many agents. With `noise`, no two agents or goods are quite equal. */
export function familyMember(agents, { noise = false, seed = 1 } = {}) {
  const random = new Random(seed);
  const { values } = entry('family');
  const widen = (row) => [...row.slice(0, 3), ...list(agents - 3, () => row[3]), ...row.slice(4)];
  const rows = list(agents, (agent) => widen(values[Math.min(agent, 2)]));
  return {
    model: 'cumulative',
    batches: [agents, 1, 1, 1, 1, 1],
    values: noise ? rows.map((row) => row.map((value) => value * 1000 + random.below(20))) : rows,
  };
}
