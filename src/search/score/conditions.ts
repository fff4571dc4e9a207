import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { allows, usableStructure } from '../../language/shortcuts.js';
import type { Structure } from '../../language/structure/structure.js';
import type { Kind } from '../../model/instance.js';
import type { Witnesses } from '../witnesses/witnesses.js';
import { distanceTo, gapBetween } from './distance.js';
import { localTest } from './local-test.js';
import { compareRounded, type MaskedAllocation } from './masked-allocation.js';
import { MaximinShares } from './maximin-shares.js';
import { ParetoTest } from './pareto-test.js';
import { QuickFormula } from './quick-formula.js';

/** One requirement, asked of the items that the allocation has in scope. */
export interface Condition {
  holds(): boolean;
  /** 0 if it fails. */
  distanceToFailing(): number;
}

interface Context {
  criterion: Criterion;
  kind: Kind;
  allocation: MaskedAllocation;
  witnesses?: Witnesses;
}

/** Maximin shares and Pareto-optimality have quicker tests than their formulas. */
export function conditionOf(requirement: Requirement, alpha: number, context: Context): Condition {
  const { criterion, kind, allocation, witnesses } = context;
  const { maximin, pareto }: Structure = witnesses ? {} : usableStructure(criterion, requirement, kind);
  if (maximin) return shareCondition(maximin, alpha, kind === 'goods', allocation);
  if (pareto) {
    const test = new ParetoTest(allocation, kind);
    return { holds: () => test.isOptimal(), distanceToFailing: () => Number(test.isOptimal()) };
  }
  const { formula } = definitionOf(requirement, kind);
  const quick = new QuickFormula(allocation, alpha, kind, witnesses);
  const holds = allows(criterion, kind, 'local-checks') ? localTest(formula, quick, allocation) : quick.test(formula);
  return { holds, distanceToFailing: distanceTo(false, quick, formula) };
}

function shareCondition(of: 'all' | 'pairs', alpha: number, goods: boolean, allocation: MaskedAllocation): Condition {
  const { agents, bundles } = allocation;
  const shares = new MaximinShares(allocation, goods, of === 'all' ? agents : 2);
  const distanceIn = (agent: number, set: number): number => {
    const own = allocation.ownWorth(agent);
    const share = shares.of(agent, set & allocation.items);
    const larger = goods ? own : share;
    const smaller = alpha * (goods ? share : own);
    return compareRounded(larger, smaller) < 0 ? 0 : gapBetween(larger, smaller);
  };
  const distanceToFailing = (): number => {
    let least = Number.POSITIVE_INFINITY;
    for (let agent = 0; agent < agents && least > 0; agent++) {
      if (of === 'all') least = Math.min(least, distanceIn(agent, allocation.items));
      for (let other = 0; of === 'pairs' && other < agents && least > 0; other++) {
        if (other !== agent) least = Math.min(least, distanceIn(agent, bundles[agent] | bundles[other]));
      }
    }
    return least;
  };
  return { holds: () => distanceToFailing() > 0, distanceToFailing };
}
