// Coq takes a formula literally: it lists each range whole, and judges a round only when all its items are given out.
// Running the same search here first tells whether coqc will finish in a time that a referee would wait.

import { type Compiled, compileFormula, compileRange } from '../language/evaluate.js';
import { bundlesOf } from '../language/item-sets.js';
import { quotientOf } from '../language/quotient.js';
import { type Bindings, inside } from '../language/sorts.js';
import { type Definition, type Expression, withoutMeets } from '../language/tree.js';
import { type Scope, undiscountedWindow, type Window, type WindowShape, windowsOf } from '../language/window.js';
import { type Instance, windowRounds } from '../model/instance.js';
import { ONE, type Rational } from '../model/rational.js';
import type { Task } from '../support/budget.js';
import { NoCoqProof } from './method.js';

export interface StatedRequirement {
  definition: Definition;
  factor: Rational;
  scope: Scope;
}

/** A step is about one item handled once. */
const MOST_STEPS = 30_000_000;

type Test = (owners: readonly number[]) => boolean;

/** Counts Coq's steps over one file, and throws `NoCoqProof` once they are too many. */
export class CoqWork {
  private steps = 0;

  constructor(private readonly instance: Instance) {}

  *checkClass(definition: Definition): Task<void> {
    const owners = this.instance.items.map(() => 0);
    this.test(definition, ONE, undiscountedWindow(this.instance))(owners);
    yield;
  }

  *checkAllocation(requirements: readonly StatedRequirement[], owners: readonly number[]): Task<void> {
    const { byRound, overall } = this.tests(requirements);
    for (const tests of [...byRound, overall]) {
      tests.every((test) => test(owners));
      yield;
    }
  }

  *search(requirements: readonly StatedRequirement[]): Task<void> {
    const { agents, items } = this.instance;
    const { byRound, overall } = this.tests(requirements);
    const turns = windowRounds(this.instance).flatMap(({ number, start, end }) =>
      items.slice(start, end).map((_, place) => ({
        item: start + place,
        tests: start + place === end - 1 ? byRound[number - 1] : [],
      })),
    );
    const owners = items.map(() => -1);
    for (let depth = 0; depth >= 0; ) {
      const { item, tests } = turns[depth];
      this.spend(1);
      if (++owners[item] === agents.length) {
        owners[item] = -1;
        depth--;
      } else if (tests.every((test) => test(owners))) {
        if (depth < turns.length - 1) depth++;
        else overall.every((test) => test(owners));
      }
      yield;
    }
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) {
      throw new NoCoqProof(`its formulas expand to more than ${MOST_STEPS.toLocaleString('en')} steps in Coq`);
    }
  }

  private tests(requirements: readonly StatedRequirement[]): { byRound: Test[][]; overall: Test[] } {
    const byRound = this.instance.batches.map((): Test[] => []);
    const overall: Test[] = [];
    for (const scope of ['each-batch', 'every-round', 'overall'] as const) {
      const asked = requirements.filter((requirement) => requirement.scope === scope);
      for (const { round, window } of asked.length > 0 ? windowsOf(this.instance, scope) : []) {
        const tests = asked.map(({ definition, factor }) => this.test(definition, factor, window));
        (scope === 'overall' ? overall : byRound[round - 1]).push(...tests);
      }
    }
    return { byRound, overall };
  }

  private test({ formula }: Definition, factor: Rational, window: Window): Test {
    const [holds, alpha] = [this.counted(withoutMeets(formula), []), quotientOf(factor)];
    return (owners) => {
      this.spend(window.items.length * window.agents.length);
      return holds({ window, alpha, bundles: bundlesOf(window.items, window.agents.length, owners), slots: [] });
    };
  }

  /** The formula's evaluator, with a charge for each member of a range and for each set that is computed. */
  private counted(formula: Expression, bindings: Bindings): Compiled<boolean> {
    if ('range' in formula) {
      const range = this.charged(formula.range, compileRange(formula.range, bindings));
      const body = this.counted(formula.body, inside(formula, bindings));
      const decisive = formula.op === 'some';
      return (frame) => {
        let decided = false;
        for (const member of range(frame)) {
          this.spend(typeof member === 'number' ? 1 : 1 + member.length);
          frame.slots[bindings.length] = member;
          decided ||= body(frame) === decisive;
        }
        return decided === decisive;
      };
    }
    if (!('args' in formula) || !['not', 'and', 'or', 'implies'].includes(formula.op)) {
      return this.charged(formula, compileFormula(formula, bindings));
    }
    const [left, right] = formula.args.map((argument) => this.counted(argument, bindings));
    if (formula.op === 'not') return (frame) => !left(frame);
    if (formula.op === 'and') return (frame) => left(frame) && right(frame);
    return formula.op === 'or' ? (frame) => left(frame) || right(frame) : (frame) => !left(frame) || right(frame);
  }

  private charged<Result>(expression: Expression, compute: Compiled<Result>): Compiled<Result> {
    const costs = new Map<WindowShape, number>();
    return (frame) => {
      if (!costs.has(frame.window)) costs.set(frame.window, costOf(expression, frame.window));
      this.spend(costs.get(frame.window) as number);
      return compute(frame);
    };
  }
}

/** The steps for a number, a set or a comparison. Inside a set's condition, every range is taken at its largest. */
function costOf(expression: Expression, window: WindowShape): number {
  const [n, m] = [window.agents.length, window.items.length];
  if ('range' in expression) {
    const sizes: Record<string, number> = { agents: n, subsets: 2 ** m, partitions: (n + 1) ** m, allocations: n ** m };
    return costOf(expression.range, window) + (sizes[expression.range.op] ?? m) * costOf(expression.body, window);
  }
  if (!('args' in expression)) return 0;
  const own = expression.op === 'v' ? m : 1;
  return expression.args.reduce((sum, argument) => sum + costOf(argument, window), own);
}
