import type { Target } from '../../question/target.js';
import type { Budget, Task } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { Rejection } from '../../verifier/core/input.js';
import { RankedCases } from '../../verifier/frozen/ranked-cases.js';
import { SplitCases } from '../../verifier/frozen/split-cases.js';
import { type CaseProof, unknownsFor } from './case-proof.js';
import { searchInOrder, searchOnPath } from './native-case.js';
import { lengthOf, type Obligation } from './obligation.js';
import { orderIn, type Rankings, rankedCasesOf, rankedIn } from './ranked-cases.js';
import { firstCases, type Path } from './split-cases.js';
import { type Point, suspectInCase } from './z3-case.js';

/** A proof, and a split into parts, have been accepted by the verifier. */
export type CaseResult = { suspect: Point } | { proof: CaseProof } | { parts: Path[] } | { restsOnZ3: true };

/** A way to divide all values into cases, and to decide each. */
export interface CasePlan {
  count: number;
  /** Decides a case, or one of the parts that it was split into. */
  decide(index: number, budget: Budget, part?: unknown): Promise<CaseResult>;
  /** Has the verifier check that the cases leave nothing out. */
  checkCover?(): Task<void>;
}

/** A few seconds. A case that takes longer is split. */
const WORK_OF_A_CASE = 18_000_000;

export function splittingPlan(target: Target, obligation: Obligation, mostWork = WORK_OF_A_CASE): CasePlan {
  const paths = firstCases(obligation);
  const verifier = (): SplitCases => new SplitCases(unknownsFor(target), obligation.swappable);
  const outlines = (cases: Path[]): object[] => cases.map((path) => ({ path }));
  return {
    count: paths.length,
    checkCover: () => verifier().checkCover(outlines(paths)),
    async decide(index, budget, part) {
      const path = part === undefined ? paths[index] : readPart(verifier(), part, lengthOf(obligation));
      const outcome = await budget.run(searchOnPath(obligation, path, mostWork));
      if ('suspect' in outcome) return outcome;
      if ('parts' in outcome) {
        await budget.run(verifier().checkSplit({ path }, outlines(outcome.parts)));
        return outcome;
      }
      const proof = { path, ...outcome };
      await budget.run(verifier().checkCase(proof, `our own proof of case ${index + 1}`));
      return { proof };
    },
  };
}

/** A part may come from a checkpoint or a queue. */
function readPart(verifier: SplitCases, part: unknown, items: number): Path {
  try {
    const branches = verifier.readPath({ path: part }, 'a subcase');
    if (branches.every((branch) => 'next' in branch || !branch.form.slice(items).some(Boolean))) return part as Path;
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
  }
  throw new InputError('a recorded subcase is not valid');
}

/** For checkpoints of revision 1, whose cases are never split. */
export function rankedPlan(target: Target, obligation: Obligation): CasePlan {
  const cases = rankedCasesOf(obligation);
  const verifier = (): RankedCases => new RankedCases(unknownsFor(target), rankedIn(obligation));
  const outline = (rankings: Rankings): { rankings: number[][] } => ({
    rankings: rankings.map((ranking) => ranking.map((item) => item + 1)),
  });
  return {
    count: cases.length,
    checkCover: () => verifier().checkCover(cases.map(outline)),
    async decide(index, budget) {
      const outcome = await budget.run(searchInOrder(obligation, orderIn(obligation, cases[index])));
      if ('suspect' in outcome) return outcome;
      const proof = { ...outline(cases[index]), ...outcome };
      await budget.run(verifier().checkCase(proof, `our own proof of case ${index + 1}`));
      return { proof };
    },
  };
}

export function z3Plan(target: Target, obligation: Obligation): CasePlan {
  const cases = rankedCasesOf(obligation);
  return {
    count: cases.length,
    async decide(index, budget) {
      const suspect = await suspectInCase(target, obligation, cases[index], budget);
      return suspect ? { suspect } : { restsOnZ3: true };
    },
  };
}
