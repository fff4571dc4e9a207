import type { Target } from '../question/target.js';
import { needsDefinitions } from './general/scope.js';
import { UnitsFromDefinitions } from './general/units.js';
import { type Method, type Units, unitsOf } from './reals/units.js';

/** The complete decision of a target over all values: by the EF1 family's own prover where it applies. */
export function proofUnits(target: Target, method: Method): Units {
  return needsDefinitions(target, method) ? new UnitsFromDefinitions(target, method) : unitsOf(target, method);
}
