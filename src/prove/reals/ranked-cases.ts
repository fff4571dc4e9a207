// The cases that Z3 is given, and that checkpoints of revision 1 count.

import { permutations, range } from '../../support/lists.js';
import { type Obligation, type Order, sortedBatches } from './obligation.js';

/** How many first items the cases rank. */
export function rankedIn({ shape, distinct, swappable }: Obligation): number {
  const items = shape.ends[shape.ends.length - 1];
  // A short shape is proved at once, and many agents have too many ways to rank.
  if (items < shape.agents + 2 || shape.agents > 6) return 1;
  const worthRanking = shape.agents === 4 && distinct === 4 && items > 6 ? 4 : 3;
  return Math.min(swappable, worthRanking);
}

/** For each agent, the first items from the most valued down. */
export type Rankings = readonly (readonly number[])[];

/** One case from each class, under swapping agents and swapping the ranked items. */
export function rankedCasesOf(obligation: Obligation): Rankings[] {
  const { shape } = obligation;
  const rankings = permutations(range(rankedIn(obligation)));
  const numbers = new Map(rankings.map((ranking, number) => [ranking.join(), number]));
  const renamed = rankings.map((names) =>
    rankings.map((ranking) => numbers.get(ranking.map((item) => names[item]).join()) as number),
  );
  let profiles: number[][] = [[0]];
  for (let agent = 1; agent < shape.agents; agent++) {
    profiles = profiles.flatMap((profile) =>
      range(rankings.length)
        .slice(profile[agent - 1])
        .map((next) => [...profile, next]),
    );
  }
  const seen = new Set<string>();
  return profiles.flatMap((profile) => {
    if (seen.has(profile.join())) return [];
    for (const image of renamed)
      seen.add(
        profile
          .map((number) => image[number])
          .sort((a, b) => a - b)
          .join(),
      );
    return [profile.map((number) => rankings[number])];
  });
}

/** The order of values that a case assumes. */
export function orderIn(obligation: Obligation, rankings: Rankings): Order[] {
  return [
    ...rankings.flatMap((ranking, agent) =>
      ranking.slice(1).map((low, place) => ({ agent, high: ranking[place], low })),
    ),
    ...sortedBatches(obligation, rankedIn(obligation)),
  ];
}
