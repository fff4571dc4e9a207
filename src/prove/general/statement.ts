// A target as a certificate states it, and as the verifier reads it back.

import { fairnessToData, type Stated } from '../../language/stated.js';
import { formatRational } from '../../model/rational.js';
import { shapeToData } from '../../model/shape.js';
import { blocksOf, listedValues } from '../../question/domain.js';
import type { Target } from '../../question/target.js';
import { AnyDefinition } from '../../verifier/core/any-definition.js';
import { readFairness } from '../../verifier/core/requirements.js';

/** With a premise, each case supposes that one allocation is fair or, for `implies`, meets what is given. */
export function claimFromDefinitions({ claim }: Target, withPremise: boolean): string {
  if (claim.given) return 'implication-holds';
  if (withPremise) return `${claim.ending}-if-fair`;
  return claim.ending === 'any' ? 'always-fair' : `always-${claim.ending}`;
}

export function statedFairness({ claim, criterion, restrictions }: Target): Stated {
  return { ...criterion, given: claim.given?.requirements, assumed: restrictions.classes };
}

export function statedShape({ shape, restrictions }: Target): object {
  const { positive, agentTypes, itemTypes, identicalBatches } = restrictions;
  const values = listedValues(restrictions, shape.kind === 'mixed')?.map(formatRational);
  const stated = Object.entries({ values, positive, agentTypes, itemTypes, identicalBatches }).filter(
    ([, restriction]) => restriction !== undefined,
  );
  return { ...shapeToData(shape), ...(stated.length > 0 && { restrictions: Object.fromEntries(stated) }) };
}

/** For checking cases one at a time. */
export function verifierFor(target: Target, withPremise: boolean): AnyDefinition {
  const { kind } = target.shape;
  const certificate = {
    claim: claimFromDefinitions(target, withPremise),
    shape: statedShape(target),
    proof: { blocks: blocksOf(target) },
  };
  return new AnyDefinition(certificate, readFairness(fairnessToData(statedFairness(target), kind), kind));
}
