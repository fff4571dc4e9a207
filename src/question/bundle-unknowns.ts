// Which unknown stands for an agent's entry for a bundle. Only bundles inside one of the model's separate parts have one.

import { bundleBetween } from '../model/bundles.js';
import { calendarRounds } from '../model/instance.js';
import type { Shape } from '../model/shape.js';
import { range, sum } from '../support/lists.js';

export interface BundleUnknowns {
  count: number;
  /** The bundle is not empty. */
  unknownOf(agent: number, bundle: number): number;
}

/** The runs of items whose entries are added up: the batches in `future`, and all items at once in `cumulative`. */
export function partsOf({ model, batches }: Pick<Shape, 'model' | 'batches'>): { start: number; end: number }[] {
  return model === 'future' ? calendarRounds(batches) : [{ start: 0, end: sum(batches) }];
}

/** The bundles whose entries the model reads, part by part. A bundle comes after those that it contains. */
export function bundlesRead(shape: Pick<Shape, 'model' | 'batches'>): number[] {
  return partsOf(shape).flatMap(({ start, end }) =>
    range(2 ** (end - start))
      .slice(1)
      .map((bundle) => bundle << start),
  );
}

/** One for each agent and bundle, agent by agent. With identical batches only the first batch has its own. */
export function separateUnknowns(shape: Shape, identicalBatches: boolean): BundleUnknowns {
  const places = new Map(bundlesRead(shape).map((bundle, place) => [bundle, place]));
  const span = identicalBatches ? bundleBetween(partsOf(shape)[0]) : places.size;
  return {
    count: shape.agents * span,
    unknownOf: (agent, bundle) => agent * span + ((places.get(bundle) as number) % span),
  };
}
