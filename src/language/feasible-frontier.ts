// Pareto-optimality among the allocations that count. If one of them dominates, so does one that none dominates.

import { bundleNumber } from '../model/bundles.js';
import type { Kind } from '../model/instance.js';
import { stopIfSpent } from '../support/budget.js';
import { bigSum, range } from '../support/lists.js';
import { lastingPartOf } from './directions.js';
import { compileFormula, holds, type NarrowedWindow } from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import { holdersOf, type Outcomes } from './outcomes.js';
import { quotientOf } from './quotient.js';
import type { AnyWindow } from './window.js';

interface Point {
  bundles: readonly ItemSet[];
  /** More is better, for chores too. */
  utilities: readonly bigint[];
}

const isAsGood = (first: Point['utilities'], second: Point['utilities']): boolean =>
  first.every((utility, agent) => utility >= second[agent]);

/** The window for a formula that says that no allocation dominates. No feasibility notion may range over allocations. */
export function withFeasibleFrontier(window: AnyWindow, outcomes: Outcomes, kind: Kind): NarrowedWindow {
  const utilitiesOf = (bundles: readonly ItemSet[]): bigint[] =>
    window.agents.map((agent) => {
      const own = bundles[agent];
      const worth = window.worth
        ? window.worth[agent][bundleNumber(own)]
        : bigSum(own.map((item) => window.values[agent][item]));
      return kind === 'chores' ? -worth : worth;
    });
  let frontier: Point[] | undefined;
  const findFrontier = (): Point[] => {
    let found: Point[] = [];
    for (const bundles of allocationsThatCount(window, outcomes, kind)) {
      const utilities = utilitiesOf(bundles);
      if (found.some((point) => isAsGood(point.utilities, utilities))) continue;
      found = [
        { bundles: bundles.map((bundle) => [...bundle]), utilities },
        ...found.filter((point) => !isAsGood(utilities, point.utilities)),
      ];
    }
    return found;
  };
  return {
    ...window,
    decisive(frame, over) {
      if (over.op !== 'allocations') return undefined;
      frontier ??= findFrontier();
      const own = utilitiesOf(frame.bundles);
      return frontier.flatMap(({ bundles, utilities }) => (isAsGood(utilities, own) ? [bundles] : []));
    },
  };
}

/** Depth first, cut off at failures that last. The bundles that are yielded change as it goes on. */
function* allocationsThatCount(window: AnyWindow, outcomes: Outcomes, kind: Kind): Generator<readonly ItemSet[]> {
  const { agents, items } = window;
  const feasible = outcomes.feasible.map(({ notion, factor }) => ({ definition: notion.definitionFor(kind), factor }));
  const early = feasible.flatMap(({ definition, factor }) => {
    // A bundle's value may fall as it grows, as that of mixed items may.
    const part = lastingPartOf(definition.formula, window.worth ? 'mixed' : kind, window.data);
    return part ? [{ test: compileFormula(part, []), alpha: quotientOf(factor) }] : [];
  });
  const prefixes = range(items.length + 1).map((given) => ({ ...window, items: items.slice(0, given) }));
  const bundles = agents.map((): number[] => []);
  function* from(given: number): Generator<readonly ItemSet[]> {
    stopIfSpent();
    if (given === items.length) {
      if (feasible.every(({ definition, factor }) => holds(definition, window, bundles, factor))) yield bundles;
      return;
    }
    if (!early.every(({ test, alpha }) => test({ window: prefixes[given], bundles, alpha, slots: [] }))) return;
    for (let holder = 0; holder < holdersOf(outcomes, agents.length); holder++) {
      bundles[holder]?.push(items[given]);
      yield* from(given + 1);
      bundles[holder]?.pop();
    }
  }
  yield* from(0);
}
