import { type AllocationQuestion, allocationScript, choice, ownerTerms } from '../../constraints/allocation.js';
import { allOf } from '../../constraints/smt.js';
import { betterWelfare, dominating, notDominatedBy, someoneBetterThan } from '../../constraints/welfare.js';
import { type Criterion, describeCriterion, requireRemovalRule, withoutPareto } from '../language/criterion.js';
import type { Problem, Reduction } from '../model/reduction.js';
import { goodsOrChores } from '../model/removal-rule.js';
import { dominates, isBetter, utilitiesOf, welfareOf } from '../model/welfare.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { withZ3, type Z3Session } from '../z3/session.js';
import type { Assignment, Ending, Engine } from './engine.js';

function questionFor(problem: Problem, criterion: Criterion | undefined, ending: Ending = 'any'): AllocationQuestion {
  const { kind, values, ends } = problem;
  const rule = criterion && requireRemovalRule(criterion, problem.kind);
  const fairness = rule && { ...rule, alpha: [rule.alpha.n, rule.alpha.d] as const };
  return { kind: goodsOrChores(kind), values, ends, fairness, ending };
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
async function nextAssignment(z3: Z3Session, { values }: Pick<Problem, 'values'>): Promise<Assignment | undefined> {
  if (!(await z3.check())) return undefined;
  return (await z3.values(ownerTerms(values.length, values[0].length))).map((owner) => Number(owner.n));
}

/** Z3 has no way to count but to list. Every model extends one of `starts`, and saying so saves it much work. */
async function listModels(
  z3: Z3Session,
  question: AllocationQuestion,
  starts: readonly Assignment[],
  budget: Budget,
): Promise<Assignment[]> {
  const being = (assignment: Assignment): string => allOf(assignment.map((owner, position) => choice(position, owner)));
  const models: Assignment[] = [];
  await ask(z3, question);
  for (const start of starts) {
    await z3.send(`(push)(assert ${being(start)})`);
    for (let found = await nextAssignment(z3, question); found; found = await nextAssignment(z3, question)) {
      budget.report({ message: `Z3 has listed ${models.push(found)} allocations of ${question.ends.length} rounds` });
      await z3.send(`(assert (not ${being(found)}))`);
    }
    await z3.send('(pop)');
  }
  return models;
}

/** Starts afresh. The `push` selects Z3's incremental solver, which is the quicker one on these scripts. */
function ask(z3: Z3Session, question: AllocationQuestion, conditions = ''): Promise<string> {
  return z3.send(`(reset)\n${allocationScript(question)}${conditions}(push)`);
}

export const z3Engine: Engine = {
  find: (problem, criterion, ending, budget) =>
    withZ3(budget, async (z3) => {
      const findOne = async (question: AllocationQuestion, conditions: string): Promise<Assignment | undefined> => {
        await ask(z3, question, conditions);
        return nextAssignment(z3, problem);
      };
      // Pareto-optimality is not spelt out: each candidate is tested, and all that its better dominates are excluded.
      const rest = withoutPareto(criterion);
      const question = questionFor(problem, rest, ending);
      for (let exclusions = ''; ; ) {
        const candidate = await findOne(question, exclusions);
        if (!candidate || rest.requirements.length === criterion.requirements.length) return candidate;
        const utilities = utilitiesOf(problem, candidate);
        const better = await findOne(questionFor(problem, undefined), dominating(question.kind, utilities));
        if (!better) return candidate;
        ensure(dominates(problem, better, candidate), "Z3's allocation dominates the candidate");
        exclusions += notDominatedBy(question.kind, utilitiesOf(problem, better));
      }
    }),

  count: (problem, criterion, budget) =>
    withZ3(budget, async (z3) => {
      const survivors: bigint[] = [];
      let alive: Assignment[] = [[]];
      for (const [round, end] of problem.ends.entries()) {
        const part = {
          ...problem,
          values: problem.values.map((row) => row.slice(0, end)),
          ends: problem.ends.slice(0, round + 1),
        };
        if (alive.length > 0) alive = await listModels(z3, questionFor(part, criterion), alive, budget);
        survivors.push(BigInt(alive.length));
      }
      const acyclic = await listModels(z3, questionFor(problem, undefined, 'acyclic'), alive, budget);
      return { survivors, cyclic: BigInt(alive.length - acyclic.length) };
    }),

  optimize: (problem, criterion, welfare, budget) =>
    withZ3(budget, async (z3) => {
      await ask(z3, questionFor(problem, criterion));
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
            ? someoneBetterThan(goodsOrChores(problem.kind), utilities)
            : betterWelfare(goodsOrChores(problem.kind), welfare, utilities.length, record),
        );
      }
    }),
};
