import type { Kind } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { type Concept, Definitions } from './definitions.js';
import { print } from './print.js';
import { partsOf } from './tree.js';
import { bindsNumbers } from './unknowns.js';

/** The library's `fpo` speaks of weights. That is fractional Pareto-optimality only in the plain setting. */
export function refuseFractionalPareto(concept: Concept, kinds: readonly Kind[], setting: string): void {
  const isOrMeetsIt = (kind: Kind): boolean =>
    partsOf(concept.definitionFor(kind).formula).some(
      (part) => bindsNumbers(part) && print(part) === print(Definitions.of().named('fpo').definitionFor(kind).formula),
    );
  if (!kinds.some(isOrMeetsIt)) return;
  throw new InputError(
    `fpo is for additive values, with every item allocated and no constraint, so it does not go with ${setting}`,
  );
}
