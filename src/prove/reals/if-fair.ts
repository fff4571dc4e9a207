import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { readTheorem } from '../../verifier/verify.js';
import { type CaseProof, subjectOf } from './case-proof.js';
import { searchWhereFair } from './native-case.js';
import { endingOf, lengthOf, obligationOf } from './obligation.js';

const MOST_SPLITS = 50_000;

/** The name that certificates have for the claim as it is stated. */
export const claimIfFair = (target: Target): string => `${endingOf(target)}-if-fair`;

/** One allocation for each way to split the items into bundles: agents get their first items in turn. */
function splits(agents: number, items: number): number[][] {
  let allocations: number[][] = [[]];
  for (let item = 0; item < items; item++) {
    allocations = allocations.flatMap((owners) =>
      range(Math.min(agents, new Set(owners).size + 1)).map((agent) => [...owners, agent]),
    );
    if (allocations.length > MOST_SPLITS)
      throw new Undecided('this shape has too many allocations to try each in turn');
  }
  return allocations;
}

/**
 * Decides "if a fair allocation exists, one has the ending" as it stands, for shapes on which some values have none.
 * Gives values that refute it, or a proof that the verifier has accepted.
 */
export async function decideIfFair(
  target: Target,
  budget: Budget,
): Promise<{ point: bigint[][] } | { cases: CaseProof[] }> {
  const obligation = obligationOf(target, false);
  const cases: CaseProof[] = [];
  for (const owners of splits(target.shape.agents, lengthOf(obligation))) {
    const outcome = await budget.run(searchWhereFair(obligation, owners));
    if ('suspect' in outcome) return { point: outcome.suspect };
    cases.push({
      fair: owners.map((owner) => owner + 1),
      ...outcome,
    });
  }
  await budget.run(readTheorem({ claim: claimIfFair(target), ...subjectOf(target), proof: { cubes: cases } }).check());
  return { cases };
}
