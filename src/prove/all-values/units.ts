// The one driver of proofs over all values: it turns the plans of a claim into independent units of work.

import type { UnitResult } from '../../jobs/job.js';
import { type AnyInstance, instanceToData } from '../../model/instance.js';
import { isRecord } from '../../model/instance-data.js';
import { isRestricted } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import { annealUnit } from '../../search/anneal/units.js';
import { type Budget, finish, type Task } from '../../support/budget.js';
import { ensure, InputError } from '../../support/errors.js';
import { sum } from '../../support/lists.js';
import { Rejection } from '../../verifier/core/input.js';
import { bundleSearchUnit, counterexampleLike } from './bundle-search.js';
import type { Case } from './cases.js';
import { needWithinReach } from './limits.js';
import { pack } from './packed.js';
import { type Method, plansFor } from './plans.js';
import { Proof } from './proof.js';
import { race } from './race.js';
import type { Heading } from './statement.js';

/** What a unit that found no counterexample hands over. Nothing means that the verifier accepted its cases. */
export type Evidence = { restsOnZ3: true } | { plan: string; cases: unknown[] };

/** A case that is still open, or the proofs of some that are not. */
type Part = { plan: string } & (Case | { cases: unknown[] });

export interface Units {
  count: number;
  /** The units' `work` adds up to this when none has a counterexample. */
  cases: number;
  run(index: number, budget: Budget, part?: unknown): Promise<UnitResult>;
  /** Has the verifier check that the cases leave nothing out, if the units do not. */
  checkCover?(): Task<void>;
  /** Puts the units' proofs together. Recorded ones can hold anything: the verifier finds what is wrong or missing. */
  gather?(payloads: unknown[]): { heading: Heading; cases: unknown[] };
}

export const counterexampleFound = (instance: AnyInstance): UnitResult => ({
  work: '0',
  counterexample: instanceToData(instance),
});

/** Where there is a counterexample, annealing often finds it long before a proof fails. */
const isWorthAnnealing = ({ shape }: Target): boolean => sum(shape.batches) >= shape.agents + 5;

/** For bundle values, so many symmetric families take its place. */
const FIRST_FAMILIES = 24;

export function unitsOf(target: Target, method: Method, mostWork?: number): Units {
  const proofs = plansFor(target, method).map((plan) => new Proof(target, plan, method, mostWork));
  const races = isRestricted(target.restrictions) && !proofs[0].isByZ3;
  const searches = target.shape.valuations ? FIRST_FAMILIES : 1;
  const annealings = !proofs[0].isByZ3 && !target.claim.given && isWorthAnnealing(target) ? searches : 0;
  return new ProofUnits(target, method, proofs, { annealings, races });
}

/** A few attempts at annealing, and then a unit for each case of the first plan, or one for its race with the second. */
export class ProofUnits implements Units {
  readonly count: number;
  readonly cases: number;
  /** Every case of one plan may call for the whole of the next, which a thread then need not prove again. */
  private readonly decided = new Map<string, UnitResult>();

  constructor(
    private readonly target: Target,
    private readonly method: Method,
    private readonly proofs: readonly Proof[],
    private readonly start: { annealings: number; races: boolean },
  ) {
    this.cases = start.races ? 1 : proofs[0].cases.length;
    this.count = start.annealings + this.cases;
  }

  async run(index: number, budget: Budget, part?: unknown): Promise<UnitResult> {
    const { annealings, races } = this.start;
    const [first] = this.proofs;
    if (index < annealings) return this.anneal(this.target, index, budget);
    needWithinReach(this.target);
    if (part !== undefined) return this.runPart(part, budget);
    const result = await (races ? this.race(budget) : this.decide(first, first.cases[index - annealings], budget));
    if (!result.parts || first.isByZ3) return result;
    // A case that runs long may hold a counterexample.
    const annealed = await this.anneal(this.target, index, budget);
    return annealed.counterexample ? annealed : result;
  }

  *checkCover(): Task<void> {
    const [first] = this.proofs;
    if (!this.start.races) yield* first.form.checkCover(first.cases);
  }

  /** A plan that was called for covers the whole claim, whichever case called for it. */
  gather(payloads: unknown[]): { heading: Heading; cases: unknown[] } {
    const evidence = payloads.filter(isRecord);
    const used = this.proofs.findLast(({ plan }) => evidence.some((each) => each.plan === plan.name)) ?? this.proofs[0];
    const cases = evidence.flatMap((each) => (each.plan === used.plan.name ? each.cases : []));
    if (used === this.proofs[0]) return { heading: used.form.heading, cases };
    return {
      heading: used.form.heading,
      cases: [...new Map(cases.map((each) => [JSON.stringify(each), each])).values()],
    };
  }

  private async anneal(target: Target, index: number, budget: Budget): Promise<UnitResult> {
    const tried = target.shape.valuations
      ? bundleSearchUnit(target, index, budget)
      : annealUnit(target, 0, index, budget, { brief: true });
    return { ...(await tried), work: '0' };
  }

  private async race(budget: Budget): Promise<UnitResult> {
    const [plain, restricted] = this.proofs;
    const { posed } = plain.plan;
    if (isWorthAnnealing(posed) && (await this.anneal(posed, 0, budget)).counterexample)
      return this.handOver(restricted, restricted.cases, budget);
    const { proof, unrefuted, open, closed } = await race(plain, restricted, budget);
    if (unrefuted) return this.examine(proof, unrefuted, budget);
    await budget.run(proof.form.checkCover(proof.cases));
    const proved = this.proved(proof, closed);
    if (open.length === 0) return proved;
    const parts = open.map(({ given }) => ({ plan: proof.plan.name, ...given }));
    return { work: '1', parts: proved.payload ? [proved.payload, ...parts] : parts };
  }

  private async runPart(part: unknown, budget: Budget): Promise<UnitResult> {
    const { plan, ...rest } = (isRecord(part) ? part : {}) as Part;
    const proof = this.proofs.find((each) => each.plan.name === plan);
    if (proof && 'cases' in rest && this.method.keepProofs) return { work: '1', payload: part };
    if (!proof || !isCaseOf(proof, rest as Case)) throw new InputError('a recorded subcase is not valid');
    if (proof === this.proofs[0]) return this.decide(proof, rest as Case, budget);
    const result = this.decided.get(JSON.stringify(part)) ?? (await this.decide(proof, rest as Case, budget));
    this.decided.set(JSON.stringify(part), result);
    return result;
  }

  private async decide(proof: Proof, given: Case, budget: Budget): Promise<UnitResult> {
    const outcome = await proof.decide(given, budget);
    if ('instance' in outcome) return this.examine(proof, outcome.instance, budget);
    if ('restsOnZ3' in outcome) return { work: '1', payload: outcome satisfies Evidence };
    if ('proof' in outcome) return this.proved(proof, [outcome.proof]);
    return { work: '1', parts: outcome.parts.map((part) => ({ plan: proof.plan.name, ...part })) };
  }

  private proved({ plan }: Proof, cases: object[]): UnitResult {
    if (!this.method.keepProofs) return { work: '1' };
    return { work: '1', payload: { plan: plan.name, cases: cases.map(pack) } satisfies Evidence };
  }

  /** Values that are no counterexample show that the plan tried to prove too much. */
  private async examine(proof: Proof, instance: AnyInstance, budget: Budget): Promise<UnitResult> {
    const found = await counterexampleLike(this.target, instance, budget);
    if (found) return counterexampleFound(found);
    const next = this.proofs.at(this.proofs.indexOf(proof) + 1);
    ensure(next, "the solver's values are a counterexample");
    return this.handOver(next, next.cases, budget);
  }

  private async handOver(proof: Proof, cases: Case[], budget: Budget): Promise<UnitResult> {
    if (!proof.isByZ3) await budget.run(proof.form.checkCover(cases));
    return { work: '1', parts: cases.map((given) => ({ plan: proof.plan.name, ...given })) };
  }
}

/** A part may come from a checkpoint or a queue. Z3's cases are never split. */
function isCaseOf(proof: Proof, given: Case): boolean {
  if (proof.isByZ3) return proof.cases.some((each) => JSON.stringify(each) === JSON.stringify(given));
  try {
    finish(proof.form.checkSplit(given, [given]));
    return true;
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}
