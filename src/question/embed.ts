import { type Instance, makeInstance, windowRounds } from '../model/instance.js';
import { ONE, ZERO } from '../model/rational.js';
import { toModel } from '../model/reduction.js';
import type { Shape } from '../model/shape.js';
import { range } from '../support/lists.js';

/**
 * An instance of the shape whose first windows hold the given one's, and whose other items are worth nothing. It is
 * undefined if they do not fit. Worthless items change some notions, so whatever is claimed of it must be decided again.
 */
export function embedded(instance: Instance, shape: Shape): Instance | undefined {
  const cumulative = { model: 'cumulative', delta: ONE } as const;
  const small = toModel(instance, cumulative);
  const batches = windowRounds(shape).map(({ start, end }) => end - start);
  const fits = small.batches.every((size, round) => size <= (batches[round] ?? 0));
  if (!fits || instance.agents.length !== shape.agents || instance.kind !== shape.kind) return undefined;
  const rounds = windowRounds(small);
  const values = small.values.map((row) =>
    batches.flatMap((size, round) =>
      range(size).map((place) => (place < small.batches[round] ? row[rounds[round].start + place] : ZERO)),
    ),
  );
  return makeInstance(toModel(makeInstance(values, { ...cumulative, kind: shape.kind, batches }), shape).values, shape);
}
