import { range, sum } from '../support/lists.js';
import { defaultNames, type Instance, windowRounds } from './instance.js';

// A family is given by a pattern. Its member for n agents repeats the pattern's last agent until there are n, and
// the last good of the first batch in window order until that batch has n goods.

export function memberOf(pattern: Instance, agents: number): Instance {
  const [first] = windowRounds(pattern);
  const repeated = first.end - 1;
  const copies = agents - (repeated - first.start);
  const widen = <T>(list: readonly T[], copy: (index: number) => T): T[] => [
    ...list.slice(0, repeated),
    ...range(copies).map(copy),
    ...list.slice(first.end),
  ];
  const rows = pattern.values.map((row) => widen(row, () => row[repeated]));
  return {
    model: pattern.model,
    delta: pattern.delta,
    kind: pattern.kind,
    agents: defaultNames('a', agents),
    items: widen(pattern.items, (index) => `${pattern.items[repeated]}#${index + 1}`),
    batches: pattern.batches.with(first.number - 1, agents),
    values: range(agents).map((agent) => rows[Math.min(agent, rows.length - 1)]),
  };
}

/** The fewest agents that leave room for every agent of the pattern, and for the goods that are not repeated. */
export function smallestMember(pattern: Instance): number {
  const [first] = windowRounds(pattern);
  return Math.max(pattern.agents.length, first.end - first.start - 1);
}

/** If the members up to this size fail within `rounds` rounds, all do. src/verifier/family.ts has the argument. */
export function cutOff(pattern: Instance, rounds = pattern.batches.length): number {
  const goods = sum(
    windowRounds(pattern)
      .slice(0, rounds)
      .map(({ start, end }) => end - start),
  );
  return Math.max(smallestMember(pattern), pattern.agents.length - 1 + goods - 1);
}
