import type { UnitResult } from '../../jobs/job.js';
import { instanceToData } from '../../model/instance.js';
import { refutes, type Target } from '../../question/target.js';
import { annealUnit } from '../../search/anneal/units.js';
import type { Budget } from '../../support/budget.js';
import { ensure, InputError } from '../../support/errors.js';
import { Rejection } from '../../verifier/core/input.js';
import { type Packed, pack } from '../reals/packed.js';
import { type Method, needWithinReach, type Units } from '../reals/units.js';
import { allocationClasses } from './allocation-classes.js';
import { type Case, type CaseProof, decideByZ3, decideNatively } from './decide-case.js';
import { countedFromOne } from './dialogue.js';
import { verifierFor } from './statement.js';

/** What a unit that found no counterexample hands over. Nothing means that the verifier accepted its cases. */
export type Evidence = { restsOnZ3: true } | { cases: (CaseProof | Packed)[]; withPremise: boolean };

/** A few seconds. A case that takes longer is split. */
const WORK_OF_A_CASE = 18_000_000;

/** An implication has a unit for each class of allocations. Any other claim starts as one unit. */
export class UnitsFromDefinitions implements Units {
  readonly count: number;
  readonly cases: number;
  readonly checkCover: Units['checkCover'];
  private readonly first: Case[];
  private readonly byZ3: boolean;

  constructor(
    private readonly target: Target,
    private readonly method: Method,
    private readonly mostWork = method.splits ? WORK_OF_A_CASE : Number.POSITIVE_INFINITY,
  ) {
    this.byZ3 = method.engine === 'z3' || !method.shortcuts;
    this.first = target.claim.given ? this.premises() : [{}];
    this.count = this.first.length;
    this.cases = this.first.length;
    this.checkCover = () => verifierFor(target, target.claim.given !== undefined).checkCover(this.first);
  }

  async run(index: number, budget: Budget, part?: unknown): Promise<UnitResult> {
    needWithinReach(this.target);
    if (part !== undefined) return this.decide(this.readPart(part), budget);
    const result = await this.decide(this.first[index], budget);
    // A case that runs long may hold a counterexample.
    const annealed = result.parts && (await annealUnit(this.target, 0, index, budget));
    return annealed?.counterexample ? { ...annealed, work: '0' } : result;
  }

  private premises(): Case[] {
    return allocationClasses(this.target, this.method.shortcuts).map((owners) => ({ owners: countedFromOne(owners) }));
  }

  /** A part may come from a checkpoint or a queue. */
  private readPart(part: unknown): Case {
    const withPremise = this.target.claim.given !== undefined || (part as Case | null)?.owners !== undefined;
    try {
      const isOfThisClaim = !this.byZ3 && !(withPremise && this.target.claim.ending === 'any');
      if (isOfThisClaim && verifierFor(this.target, withPremise).readCase(part, 'a subcase')) return part as Case;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
    }
    throw new InputError('a recorded subcase is not valid');
  }

  private async decide(given: Case, budget: Budget): Promise<UnitResult> {
    const { target, method } = this;
    const outcome = await (this.byZ3
      ? decideByZ3(target, given, method.shortcuts, budget)
      : decideNatively(target, given, this.mostWork, budget));
    if ('parts' in outcome) return { work: '1', parts: outcome.parts };
    if ('restsOnZ3' in outcome) return { work: '1', payload: outcome };
    if ('proof' in outcome) {
      if (!method.keepProofs) return { work: '1' };
      return {
        work: '1',
        payload: { cases: [pack(outcome.proof)], withPremise: 'owners' in given } satisfies Evidence,
      };
    }
    if (await refutes(target, outcome.instance, budget))
      return { work: '0', counterexample: instanceToData(outcome.instance) };
    ensure(!given.owners && target.claim.ending !== 'any', "the solver's values are a counterexample");
    return this.decideIfFair(budget);
  }

  /** Values with no fair allocation do not refute "if a fair allocation exists, ...". So each allocation in turn is supposed fair. */
  private async decideIfFair(budget: Budget): Promise<UnitResult> {
    const premises = this.premises();
    if (!this.byZ3) await budget.run(verifierFor(this.target, true).checkCover(premises));
    if (premises.length === 1) return this.decide(premises[0], budget);
    if (this.method.splits) return { work: '1', parts: premises };
    const cases: (CaseProof | Packed)[] = [];
    for (const premise of premises) {
      const { counterexample, payload } = await this.decide(premise, budget);
      if (counterexample) return { work: '0', counterexample };
      cases.push(...((payload as { cases?: typeof cases } | undefined)?.cases ?? []));
    }
    if (this.byZ3) return { work: '1', payload: { restsOnZ3: true } satisfies Evidence };
    return { work: '1', ...(this.method.keepProofs && { payload: { cases, withPremise: true } satisfies Evidence }) };
  }
}
