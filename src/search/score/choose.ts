import { needsLinearProgram, removalRuleOf } from '../../language/criterion.js';
import { ef1 } from '../../model/removal-rule.js';
import type { Target } from '../../question/target.js';
import { BatchScorer, pruningOf } from './batch-scorer.js';
import { bundleTypesFit } from './bundle-types.js';
import { ClassScorer } from './class-scorer.js';
import { Ef1Scorer, MOST_AGENTS } from './ef1-scorer.js';
import { FamilyScorer } from './family-scorer.js';
import { FormulaScorer } from './formula-scorer.js';
import { ImplicationScorer } from './implication-scorer.js';
import { MOST_MASKED_ITEMS } from './masked-allocation.js';
import { RemovalScorer } from './removal-scorer.js';
import type { Layout, Scorer } from './scorer.js';

/** What a scorer can be made from. */
export interface Scoring {
  target: Target;
  layout: Layout;
  /** Whether every value is above 0. */
  positive: boolean;
  /** What stands for the user's 1 among the values, before discounting. */
  unit: number;
}

/** Whether the claim is about all allocations of an instance, as those of the scorers are. An algorithm's claim is annealed apart, in ../algorithm. */
export function hasScorer({ claim, criterion, shape }: Target): boolean {
  const requirements = [...criterion.requirements, ...(claim.given?.requirements ?? [])];
  return claim.algorithm === undefined && !requirements.some((each) => needsLinearProgram(each, shape.kind));
}

/** Past this many ways to give out one batch, it pays to prune inside batches, which only the EF1 family can. */
const MANY_WAYS = 5000;

/** The quickest scorer for the claim, or undefined if none can take this layout. */
export function scorerFor(scoring: Scoring): Scorer | undefined {
  const { target, layout, unit } = scoring;
  const scorer = claimScorer(scoring);
  const guarded = scorer && target.restrictions.classes && layout.columnOf.length <= MOST_MASKED_ITEMS;
  return guarded ? new ClassScorer(scorer, target, layout, unit) : scorer;
}

function claimScorer({ target, layout, positive }: Scoring): Scorer | undefined {
  const { claim, shape, criterion, family } = target;
  const { ends, columnOf } = layout;
  const masked = columnOf.length <= MOST_MASKED_ITEMS;
  if (family) return new FamilyScorer(layout);
  if (claim.given) return masked ? new ImplicationScorer(target, claim.given, layout) : undefined;
  if (claim.adjustments) return masked ? new FormulaScorer(target, layout) : undefined;
  const rule = removalRuleOf(criterion, shape.kind);
  if (rule?.notion === ef1 && !rule.eachBatch && shape.agents <= MOST_AGENTS) {
    const distinct = positive ? (ends.findLast((end) => end <= shape.agents) ?? 0) : 0;
    return new Ef1Scorer(layout, shape.kind === 'goods', distinct);
  }
  const oneBatch = ends.length === 1 && claim.ending === 'any' && !layout.columnsMove;
  const pruning = oneBatch && masked && bundleTypesFit(layout) && pruningOf(criterion, shape.kind);
  if (pruning) return new BatchScorer(target, layout, pruning);
  const largeBatch = ends.some((end, round) => shape.agents ** (end - (ends[round - 1] ?? 0)) > MANY_WAYS);
  if (rule && (largeBatch || !masked)) return new RemovalScorer(layout, shape.kind, rule);
  return masked ? new FormulaScorer(target, layout) : undefined;
}
