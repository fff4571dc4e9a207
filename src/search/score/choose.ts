import { removalRuleOf } from '../../language/criterion.js';
import type { Instance } from '../../model/instance.js';
import { ef1 } from '../../model/removal-rule.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { Ef1Scorer, MOST_AGENTS } from './ef1-scorer.js';
import { FamilyScorer } from './family-scorer.js';
import { RemovalScorer } from './removal-scorer.js';
import type { Layout, Scorer } from './scorer.js';

/** What a scorer can be made from. */
export interface Scoring {
  target: Target;
  layout: Layout;
  /** Whether every value is above 0. */
  positive: boolean;
  /** The candidate as it now stands, as an exact instance of the whole shape. */
  instance(): Instance;
  budget: Budget;
}

/** Whether the claim gives a slope to follow. If not, `search` samples instances, and `shrink` lowers single values. */
export function hasScorer({ claim }: Target): boolean {
  return claim.ending !== undefined;
}

/** The quickest scorer for the claim, or undefined if none can take this layout. */
export function scorerFor({ target, layout, positive }: Scoring): Scorer | undefined {
  const { shape, criterion, family } = target;
  if (family) return new FamilyScorer(layout);
  const rule = removalRuleOf(criterion, shape.kind);
  if (!rule) return undefined;
  if (rule.notion === ef1 && !rule.eachBatch && shape.agents <= MOST_AGENTS) {
    const distinct = positive ? (layout.ends.findLast((end) => end <= shape.agents) ?? 0) : 0;
    return new Ef1Scorer(layout, shape.kind === 'goods', distinct);
  }
  return new RemovalScorer(layout, shape.kind, rule);
}
