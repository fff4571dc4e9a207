// A plan's proof as a certificate states it, and as the verifier reads it back.

import { fairnessToData, type Stated } from '../../language/stated.js';
import { formatRational } from '../../model/rational.js';
import { shapeToData } from '../../model/shape.js';
import { blocksOf, listedValues } from '../../question/domain.js';
import type { Target } from '../../question/target.js';
import type { Refutation } from '../../smt/linear-solver.js';
import type { Task } from '../../support/budget.js';
import { AllValues } from '../../verifier/core/all-values.js';
import { readFairness } from '../../verifier/core/requirements.js';
import { type Case, countedFromOne } from './cases.js';
import type { Plan } from './plans.js';

/** All of a certificate but its cases. */
export interface Heading {
  claim: string;
  fairness: Stated;
  shape: object;
  proof: object;
  /** The key of the cases in `proof`. */
  key: 'cases' | 'cubes';
}

/** How a plan's cases are written down, and checked one at a time. */
export interface ProofForm {
  heading: Heading;
  write(given: Case, refutation: Refutation): object;
  checkCase(written: object): Task<void>;
  /** That the parts leave out nothing of the case. It also rejects a case that is not well formed. */
  checkSplit(given: Case, parts: Case[]): Task<void>;
  checkCover(cases: Case[]): Task<void>;
}

export function statedFairness({ claim, criterion, restrictions }: Target): Stated {
  return { ...criterion, given: claim.given?.requirements, assumed: restrictions.classes };
}

export function statedClaim({ claim }: Target, premise: boolean): string {
  if (claim.given) return 'implication-holds';
  if (claim.adjustments) return 'always-fair-schedule';
  if (premise) return `${claim.ending}-if-fair`;
  return claim.ending === 'any' ? 'always-fair' : `always-${claim.ending}`;
}

function statedShape({ shape, restrictions }: Target): object {
  const { positive, agentTypes, itemTypes, identicalBatches } = restrictions;
  const values = listedValues(restrictions, shape.kind === 'mixed')?.map(formatRational);
  const stated = Object.entries({ values, positive, agentTypes, itemTypes, identicalBatches }).filter(
    ([, restriction]) => restriction !== undefined,
  );
  return { ...shapeToData(shape), ...(stated.length > 0 && { restrictions: Object.fromEntries(stated) }) };
}

export function coreForm(target: Target, { posed, unknowns, groups, shares, ordered, premise }: Plan): ProofForm {
  const { kind } = target.shape;
  const heading: Heading = {
    claim: statedClaim(target, premise),
    fairness: statedFairness(target),
    shape: statedShape(target),
    proof: {
      ...(posed.claim.adjustments && { adjustments: posed.claim.adjustments }),
      blocks: blocksOf(posed),
      unknowns,
      groups: groups.map(countedFromOne),
      ...(shares.length > 0 && { shares: shares.map((each) => posed.criterion.requirements.indexOf(each) + 1) }),
      ...(ordered && { ordered }),
    },
    key: 'cases',
  };
  const { claim, shape, proof } = heading;
  const verifier = new AllValues({ claim, shape, proof }, readFairness(fairnessToData(heading.fairness, kind), kind));
  return {
    heading,
    write: (given, refutation) => ({ ...given, ...refutation }),
    checkCase: (written) => verifier.checkCase(written, 'our own proof of a case'),
    checkSplit: (given, parts) => verifier.checkSplit(given, parts),
    checkCover: (cases) => verifier.checkCover(cases),
  };
}
