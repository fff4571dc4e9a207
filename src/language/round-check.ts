import { type AnyInstance, calendarRounds, type Round } from '../model/instance.js';
import { criterionFor } from './bundle-meanings.js';
import { type Criterion, definitionOf, type Requirement } from './criterion.js';
import { holds } from './evaluate.js';
import { explainFailure, type Names } from './explain.js';
import { type FormulaViolation, formulaViolation } from './fairness.js';
import { withFastPath } from './fast-paths.js';
import { bundlesOf } from './item-sets.js';
import type { Definition } from './tree.js';
import { type AnyWindow, windowFinder } from './window.js';

interface Asked {
  requirement: Requirement;
  definition: Definition;
  window: AnyWindow;
}

/** Rounds whose windows are kept; past this the memory starts afresh. */
const KEPT_ROUNDS = 128;

/** Asks a criterion's formulas of one calendar round at a time. Only the items that count then need an owner. */
export class RoundCheck {
  private readonly windowAt: ReturnType<typeof windowFinder>;
  private readonly criterion: Criterion;
  private readonly rounds: readonly Round[];
  private readonly kept = new Map<number, Asked[]>();

  constructor(
    private readonly instance: AnyInstance,
    criterion: Criterion,
  ) {
    this.criterion = criterionFor(instance, criterion);
    this.windowAt = windowFinder(instance);
    this.rounds = calendarRounds(instance.batches);
  }

  isFair(round: number, owners: ArrayLike<number>): boolean {
    return this.askedAt(round).every(({ requirement, definition, window }) =>
      holds(definition, window, bundlesOf(window.items, window.agents.length, owners), requirement.factor),
    );
  }

  /** Each failure in the given names, with the agents for whom the formula's leading `all` fails. */
  *failures(
    round: number,
    owners: ArrayLike<number>,
    names: Names,
  ): Generator<{ chosen: readonly number[]; violation: FormulaViolation }> {
    for (const { requirement, definition, window } of this.askedAt(round)) {
      const bundles = bundlesOf(window.items, window.agents.length, owners);
      for (const explanation of explainFailure(definition, names, window, bundles, requirement.factor)) {
        yield { chosen: explanation.chosen, violation: formulaViolation(round, requirement, explanation) };
      }
    }
  }

  private askedAt(round: number): Asked[] {
    const { instance, kept } = this;
    let asked = kept.get(round);
    if (asked) return asked;
    asked = this.criterion.requirements.flatMap((requirement) => {
      const window = this.windowAt(requirement.scope, this.rounds[round - 1]);
      if (!window) return [];
      const definition = definitionOf(requirement, instance.kind);
      return [{ requirement, definition, window: withFastPath(window, this.criterion, requirement, instance.kind) }];
    });
    if (kept.size === KEPT_ROUNDS) kept.clear();
    kept.set(round, asked);
    return asked;
  }
}
