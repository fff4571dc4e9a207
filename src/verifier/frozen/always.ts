import type { Ending } from '../core/endings.js';
import type { Fields } from '../core/input.js';
import { proofOf, provedByCases, type Reader } from '../core/theorem.js';
import { RankedCases } from './ranked-cases.js';
import { SplitCases } from './split-cases.js';
import { Unknowns } from './unknowns.js';

/**
 * "For all values, some allocation is good." The proof supposes values on which every allocation is bad.
 *
 * Being bad is made of strict inequalities, so values near enough are such values too. They may thus be taken
 * positive and off any finite set of hyperplanes. Swapping agents, or items that are interchangeable, gives such
 * values again. So the cases need only cover all values up to such swaps. Each case is refuted.
 */
const always =
  (ending: Ending): Reader =>
  (certificate, fairness) => {
    const shape = new Unknowns(certificate, ending);
    const isSplit = fairness !== undefined && (certificate.proof as Fields | null)?.sorted !== undefined;
    const cases = isSplit
      ? new SplitCases(shape, proofOf(certificate, ['sorted', 'cases'], 'shape').sorted)
      : new RankedCases(shape, proofOf(certificate, ['ranked', 'cubes'], 'shape').ranked);
    const { words } = shape;
    return provedByCases(`${words.forAll}, some allocation is ${words.fair}${words.ending}.`, certificate, cases);
  };

export const ALWAYS: Record<string, Reader> = {
  'always-fair': always('any'),
  'always-acyclic': always('acyclic'),
  'always-unblocked': always('unblocked'),
};
