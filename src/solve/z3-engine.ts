import { type AllocationQuestion, allocationScript, choice, ownerTerms } from '../../constraints/allocation.js';
import { anyOf } from '../../constraints/smt.js';
import { betterWelfare, dominating, notDominatedBy, someoneBetterThan } from '../../constraints/welfare.js';
import { type Criterion, describeCriterion } from '../model/criterion.js';
import type { Problem, Reduction } from '../model/reduction.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { withZ3, type Z3Session } from '../z3/session.js';
import type { Assignment, Ending, Engine } from './engine.js';
import { dominates, isBetter, utilitiesOf, welfareOf } from './welfare.js';

function questionFor(problem: Problem, criterion: Criterion | undefined, ending: Ending = 'any'): AllocationQuestion {
  const { kind, values, ends } = problem;
  const fairness = criterion && { ...criterion, alpha: [criterion.alpha.n, criterion.alpha.d] as const };
  return { kind, values, ends, fairness, ending };
}

/** A script that any SMT solver can run. */
export function standaloneScript(reduction: Reduction, criterion: Criterion, ending: Ending): string {
  const header = [
    `; "sat" means that some allocation is ${describeCriterion(criterion)}${ending === 'acyclic' ? ' and has no envy cycle' : ''}.`,
    '; Values are discounted to round 1 and scaled to integers. Items stand in the order in which they start to count:',
    `; positions 1, 2, ... hold the instance's items ${reduction.items.map((item) => item + 1).join(' ')}.`,
  ];
  return `${header.join('\n')}\n${allocationScript(questionFor(reduction, criterion, ending))}(check-sat)\n`;
}

/** The allocation in the next model of what has been asserted, if there is one. */
async function nextAssignment(z3: Z3Session, { values }: Problem): Promise<Assignment | undefined> {
  if (!(await z3.check())) return undefined;
  return (await z3.values(ownerTerms(values.length, values[0].length))).map((owner) => Number(owner.n));
}

/** Z3 has no way to count but to list. */
async function countModels(
  z3: Z3Session,
  problem: Problem,
  question: AllocationQuestion,
  budget: Budget,
): Promise<bigint> {
  await z3.send(`(reset)\n${allocationScript(question)}`);
  for (let count = 0n; ; count++) {
    const found = await nextAssignment(z3, problem);
    if (!found) return count;
    budget.report({ message: `Z3 has listed ${count + 1n} allocations of ${problem.ends.length} rounds` });
    await z3.send(`(assert ${anyOf(found.map((owner, position) => `(not ${choice(position, owner)})`))})`);
  }
}

export const z3Engine: Engine = {
  find: (problem, criterion, ending, budget) =>
    withZ3(budget, async (z3) => {
      await z3.send(allocationScript(questionFor(problem, criterion, ending)));
      return nextAssignment(z3, problem);
    }),

  count: (problem, criterion, budget) =>
    withZ3(budget, async (z3) => {
      const survivors: bigint[] = [];
      for (const [round, end] of problem.ends.entries()) {
        const part = {
          ...problem,
          values: problem.values.map((row) => row.slice(0, end)),
          ends: problem.ends.slice(0, round + 1),
        };
        survivors.push(
          survivors.at(-1) === 0n ? 0n : await countModels(z3, part, questionFor(part, criterion), budget),
        );
      }
      const fair = survivors[survivors.length - 1];
      const acyclic =
        fair === 0n ? 0n : await countModels(z3, problem, questionFor(problem, criterion, 'acyclic'), budget);
      return { survivors, cyclic: fair - acyclic };
    }),

  findEfficient: (problem, criterion, budget) =>
    withZ3(budget, async (z3) => {
      const ask = async (fairness: Criterion | undefined, conditions: string): Promise<Assignment | undefined> => {
        await z3.send(`(reset)\n${allocationScript(questionFor(problem, fairness))}${conditions}`);
        return nextAssignment(z3, problem);
      };
      for (let exclusions = ''; ; ) {
        const candidate = await ask(criterion, exclusions);
        const better = candidate && (await ask(undefined, dominating(problem.kind, utilitiesOf(problem, candidate))));
        if (!candidate || !better) return candidate;
        ensure(dominates(problem, better, candidate), "Z3's allocation dominates the candidate");
        exclusions += notDominatedBy(problem.kind, utilitiesOf(problem, better));
      }
    }),

  optimize: (problem, criterion, welfare, budget) =>
    withZ3(budget, async (z3) => {
      await z3.send(allocationScript(questionFor(problem, criterion)));
      let best: { assignment: Assignment; record: bigint } | undefined;
      for (;;) {
        const assignment = await nextAssignment(z3, problem);
        if (!assignment) return best?.assignment;
        const utilities = utilitiesOf(problem, assignment);
        const record = welfareOf(welfare, problem.kind, utilities);
        if (!best || isBetter(problem.kind, record, best.record)) best = { assignment, record };
        // A product is not linear, but a better one needs some agent to do better.
        await z3.send(
          welfare === 'nash'
            ? someoneBetterThan(problem.kind, utilities)
            : betterWelfare(problem.kind, welfare, utilities.length, record),
        );
      }
    }),
};
