import type { Criterion } from '../language/criterion.js';
import type { Concept } from '../language/definitions.js';
import { type Traits, traitsOf } from '../language/traits.js';
import { areAlike } from '../model/data.js';
import type { Setting } from '../model/instance.js';
import type { Claim } from './claims/claim.js';

/** Changes to an instance that change neither whether the claim holds, nor whether it is in the assumed classes. */
export interface Symmetries {
  /** Swapping the values of any two agents. */
  agents: boolean;
  itemsInBatch: boolean;
  scalingOneAgent: boolean;
  /** Multiplying all values by one positive number. */
  scalingAll: boolean;
}

export function symmetriesOf(
  claim: Claim,
  criterion: Criterion,
  { kind, weights, data }: Setting,
  classes: readonly Concept[] = [],
): Symmetries {
  const notions = [...criterion.requirements, ...(claim.given?.requirements ?? [])].map(({ notion }) => notion);
  const traits = [...notions, ...classes].map((concept) => traitsOf(concept.definitionFor(kind)));
  const all = (trait: keyof Traits): boolean => traits.every((each) => each[trait]);
  const equalWeights = weights?.every((weight) => weight.equals(weights[0])) ?? true;
  return {
    agents:
      claim.symmetries.agents &&
      areAlike(data, 'agent') &&
      (equalWeights || !traits.some(({ usesWeights }) => usesWeights)),
    itemsInBatch: claim.symmetries.itemsInBatch && areAlike(data, 'item'),
    scalingOneAgent: claim.symmetries.scalingOneAgent && all('scalingOneAgent'),
    scalingAll: claim.symmetries.scalingAll !== false && all('scalingAll'),
  };
}
