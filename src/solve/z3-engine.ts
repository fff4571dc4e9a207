import { type Criterion, withoutPareto } from '../language/criterion.js';
import { holdersOf, withoutFairness } from '../language/outcomes.js';
import { type AnyProblem, agentCountOf } from '../model/reduction.js';
import { beats, dominates, type Score, utilitiesOf, welfareOf } from '../model/welfare.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { withZ3, type Z3Session } from '../z3/session.js';
import { allOf } from '../z3/terms.js';
import type { Assignment, Engine } from './engine.js';
import { choice, ownerTerms } from './smt/allocation.js';
import { scriptFor } from './smt/script.js';
import { betterWelfare, dominating, notDominatedBy, someoneBetterThan } from './smt/welfare.js';

/** The allocation of the first `length` positions in the next model of what has been asserted, if there is one. */
async function nextAssignment(
  z3: Z3Session,
  problem: AnyProblem,
  criterion: Criterion | undefined,
  length = problem.ends[problem.ends.length - 1],
): Promise<Assignment | undefined> {
  if (!(await z3.check())) return undefined;
  return (await z3.values(ownerTerms(holdersOf(criterion ?? {}, agentCountOf(problem)), length))).map((owner) =>
    Number(owner.n),
  );
}

/** Z3 has no way to count but to list. Every model extends one of `starts`, and saying so saves it much work. */
async function listModels(
  z3: Z3Session,
  problem: AnyProblem,
  criterion: Criterion | undefined,
  length: number,
  starts: readonly Assignment[],
  budget: Budget,
): Promise<Assignment[]> {
  const being = (assignment: Assignment): string => allOf(assignment.map((owner, position) => choice(position, owner)));
  const next = (): Promise<Assignment | undefined> => nextAssignment(z3, problem, criterion, length);
  const models: Assignment[] = [];
  for (const start of starts) {
    await z3.send(`(push)(assert ${being(start)})`);
    for (let found = await next(); found; found = await next()) {
      budget.report({ message: `Z3 has listed ${models.push(found)} allocations of ${length} items` });
      await z3.send(`(assert (not ${being(found)}))`);
    }
    await z3.send('(pop)');
  }
  return models;
}

/** Starts afresh. The `push` selects Z3's incremental solver, which is the quicker one on these scripts. */
function ask(z3: Z3Session, script: string): Promise<string> {
  return z3.send(`(reset)\n${script}(push)`);
}

export const z3Engine: Engine = {
  async find(problem, criterion, ending, budget) {
    // Pareto-optimality is not spelt out: each candidate is tested, and all that its better dominates are excluded.
    const rest = withoutPareto(criterion, problem.kind);
    const script = await budget.run(scriptFor(problem, rest, ending));
    return withZ3(budget, async (z3) => {
      const findOne = async (question: string): Promise<Assignment | undefined> => {
        await ask(z3, question);
        return nextAssignment(z3, problem, criterion);
      };
      for (let exclusions = ''; ; ) {
        const candidate = await findOne(script + exclusions);
        if (!candidate || rest.requirements.length === criterion.requirements.length) return candidate;
        const anyAllocation = await budget.run(scriptFor(problem, undefined));
        const better = await findOne(anyAllocation + dominating(problem.kind, utilitiesOf(problem, candidate)));
        if (!better) return candidate;
        ensure(dominates(problem, better, candidate), "Z3's allocation dominates the candidate");
        exclusions += notDominatedBy(problem.kind, utilitiesOf(problem, better));
      }
    });
  },

  count: (problem, criterion, budget) =>
    withZ3(budget, async (z3) => {
      const survivors: bigint[] = [];
      let alive: Assignment[] = [[]];
      for (const [round, end] of problem.ends.entries()) {
        if (alive.length > 0) {
          await ask(z3, await budget.run(scriptFor(problem, criterion, 'any', round + 1)));
          alive = await listModels(z3, problem, criterion, end, alive, budget);
        }
        survivors.push(BigInt(alive.length));
      }
      await ask(z3, await budget.run(scriptFor(problem, withoutFairness(criterion), 'acyclic')));
      const acyclic = await listModels(z3, problem, criterion, problem.ends[problem.ends.length - 1], alive, budget);
      return { survivors, cyclic: BigInt(alive.length - acyclic.length) };
    }),

  optimize: (problem, criterion, welfare, budget) =>
    withZ3(budget, async (z3) => {
      await ask(z3, await budget.run(scriptFor(problem, criterion)));
      let best: { assignment: Assignment; record: Score } | undefined;
      for (;;) {
        const assignment = await nextAssignment(z3, problem, criterion);
        if (!assignment) return best?.assignment;
        const utilities = utilitiesOf(problem, assignment);
        const record = welfareOf(welfare, problem.kind, utilities);
        if (!best || beats(problem.kind, record, best.record)) best = { assignment, record };
        // A product is not linear, but a better one needs some agent to do better.
        await z3.send(
          welfare === 'nash'
            ? someoneBetterThan(problem.kind, utilities)
            : betterWelfare(problem.kind, welfare, utilities.length, record.amount),
        );
      }
    }),
};
