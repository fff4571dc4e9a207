import { readFileSync } from 'node:fs';

const valuesOf = (name) =>
  JSON.parse(readFileSync(new URL(`../../counterexamples/${name}.json`, import.meta.url), 'utf8')).values;

/** Large enough that all the goods before a copy together are worth less than the least difference within it. */
const GROWTH = 10_000n;

/**
 * Copies of `two-adjustments`, and one of `eight-goods` for an odd count, that are meant to need so many adjustments.
 * Each copy dwarfs those before it, and its first good stands in for the last good of the one before.
 */
export function chained(adjustments) {
  const copies = Array(adjustments >> 1).fill(valuesOf('two-adjustments'));
  if (adjustments % 2 === 1) copies.push(valuesOf('eight-goods'));
  const rowOf = (agent) =>
    copies.flatMap((values, copy) => {
      const row = copy === copies.length - 1 ? values[agent] : values[agent].slice(0, -1);
      // A first good that is worth 0 in its own copy must still dwarf the copy before.
      return row.map((value, good) => (BigInt(value) * GROWTH + BigInt(good === 0)) * GROWTH ** BigInt(2 * copy));
    });
  const values = [0, 1, 2].map((agent) => rowOf(agent).map(String));
  return { model: 'cumulative', batches: values[0].map(() => 1), values };
}
