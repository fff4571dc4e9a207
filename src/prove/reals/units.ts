import type { UnitResult } from '../../jobs/job.js';
import { requireRemovalRule } from '../../language/criterion.js';
import { type Instance, instanceToData, makeInstance, windowRounds } from '../../model/instance.js';
import { commonDenominator, ONE, rational } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { bindsUserValues } from '../../question/restrictions.js';
import { refutes, type Target } from '../../question/target.js';
import { annealUnit } from '../../search/anneal/units.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure, Undecided } from '../../support/errors.js';
import { bigMax, sum } from '../../support/lists.js';
import { proveAlgorithm } from '../symbolic/prove-algorithm.js';
import { type CasePlan, rankedPlan, splittingPlan, z3Plan } from './case-plans.js';
import type { CaseProof } from './case-proof.js';
import { decideIfFair } from './if-fair.js';
import { lengthOf, type Obligation, obligationOf } from './obligation.js';
import { type Packed, pack } from './packed.js';
import { counterexampleByZ3, type Point } from './z3-case.js';

export interface Method {
  engine: 'native' | 'z3';
  shortcuts: boolean;
  /** Hand each case's proof over, for a certificate. */
  keepProofs: boolean;
  /** The cases are those that can be split further. Checkpoints of revision 1 lack this. */
  splits?: boolean;
}

/** What a unit that found no counterexample hands over. Nothing means a case that the verifier accepted. */
export type Evidence = { restsOnZ3: true } | { proof: CaseProof | Packed } | { ifFair: CaseProof[] };

export interface Units {
  count: number;
  /** The units' `work` adds up to this when none has a counterexample. */
  cases: number;
  run(index: number, budget: Budget, part?: unknown): Promise<UnitResult>;
  /** Has the verifier check that the cases leave nothing out, if the units do not. */
  checkCover?(): Task<void>;
}

/** Short annealing runs come first: where there is a counterexample they often find it long before a proof fails. */
const FIRST_ANNEALINGS = 1;
const FIRST_ANNEALINGS_OF_REVISION_1 = 6;
const ALL_ANNEALINGS = 60;
/** Past this, one pivot or one clause would take too long to pause in. */
const MOST_ITEMS = 64;

const BY_Z3: UnitResult = { work: '1', payload: { restsOnZ3: true } satisfies Evidence };
const found = (instance: Instance): UnitResult => ({ work: '0', counterexample: instanceToData(instance) });

/** The complete decision of a target over all values, as independent units. */
export function unitsOf(target: Target, method: Method): Units {
  const { claim, shape, criterion } = target;
  if (!claim.ending) return single(async (budget) => (await proveAlgorithm(target, budget)).counterexample);
  if (!method.shortcuts || !requireRemovalRule(criterion, shape.kind).notion.allows.positiveValues)
    return withoutShortcuts(target);
  return new CaseUnits(target, method);
}

/** A few annealing runs, and then one unit for each case of the obligation. */
class CaseUnits implements Units {
  readonly count: number;
  readonly cases: number;
  readonly checkCover: Units['checkCover'];
  private readonly obligation: Obligation;
  private readonly plan: CasePlan;
  private readonly annealings: number = 0;
  private claimItself?: UnitResult;

  constructor(
    private readonly target: Target,
    private readonly method: Method,
  ) {
    const obligation = obligationOf(target, true);
    const nativePlan = method.splits ? splittingPlan : rankedPlan;
    this.obligation = obligation;
    this.plan = (method.engine === 'z3' ? z3Plan : nativePlan)(target, obligation);
    if (method.engine === 'native' && lengthOf(obligation) >= target.shape.agents + 4)
      this.annealings = method.splits ? FIRST_ANNEALINGS : FIRST_ANNEALINGS_OF_REVISION_1;
    this.cases = this.plan.count;
    this.count = this.annealings + this.cases;
    this.checkCover = this.plan.checkCover;
  }

  async run(index: number, budget: Budget, part?: unknown): Promise<UnitResult> {
    if (index < this.annealings) return this.anneal(index, budget);
    needWithinReach(this.target);
    const result = await this.plan.decide(index - this.annealings, budget, part);
    if ('suspect' in result) return this.examine(result.suspect, budget);
    if ('restsOnZ3' in result) return BY_Z3;
    if ('parts' in result) {
      // A case that runs long may hold a counterexample.
      const annealed = part === undefined && this.annealings > 0 ? await this.anneal(index, budget) : undefined;
      return annealed?.counterexample ? annealed : { work: '1', parts: result.parts };
    }
    return { work: '1', ...(this.method.keepProofs && { payload: { proof: pack(result.proof) } satisfies Evidence }) };
  }

  private async anneal(index: number, budget: Budget): Promise<UnitResult> {
    return { ...(await annealUnit(this.target, 0, index, budget)), work: '0' };
  }

  /** A suspect that is no counterexample shows that the obligation is too strong, and leaves the claim open. */
  private async examine(suspect: Point, budget: Budget): Promise<UnitResult> {
    const { target, obligation } = this;
    const instance = instanceAt(target, obligation.dropsLast ? suspect.map((row) => [...row, bigMax(row)]) : suspect);
    if (await refutes(target, instance, budget)) return found(instance);
    this.claimItself ??= await this.decideClaimItself(budget);
    return this.claimItself;
  }

  private async decideClaimItself(budget: Budget): Promise<UnitResult> {
    const { target, method, annealings } = this;
    for (let index = annealings; annealings > 0 && index < ALL_ANNEALINGS; index++) {
      const result = await this.anneal(index, budget);
      if (result.counterexample) return result;
    }
    if (method.engine === 'z3' || target.claim.ending === 'any') return withoutShortcuts(target).run(0, budget);
    const outcome = await decideIfFair(target, budget);
    if ('point' in outcome) return found(instanceAt(target, outcome.point));
    return { work: '1', ...(method.keepProofs && { payload: { ifFair: outcome.cases } satisfies Evidence }) };
  }
}

export const isWithinReach = ({ shape }: Target): boolean => Math.max(sum(shape.batches), shape.agents) <= MOST_ITEMS;

export function needWithinReach(target: Target): void {
  if (!isWithinReach(target))
    throw new Undecided(`proofs over all values reach at most ${MOST_ITEMS} items and agents`);
}

function withoutShortcuts(target: Target): Units {
  return single(async (budget) => {
    needWithinReach(target);
    const point = await counterexampleByZ3(target, budget);
    return point && instanceAt(target, point);
  });
}

function single(decide: (budget: Budget) => Promise<Instance | undefined>): Units {
  const run = async (_index: number, budget: Budget): Promise<UnitResult> => {
    const counterexample = await decide(budget);
    return counterexample ? found(counterexample) : BY_Z3;
  };
  return { count: 1, cases: 1, run };
}

function instanceAt({ shape, restrictions }: Target, point: Point): Instance {
  const rounds = windowRounds(shape);
  ensure(point[0].length === sum(shape.batches), 'the point has a value for every item');
  const common = commonDenominator(restrictions.values ?? []);
  const values = point.map((row) => row.map((value) => rational(value, common)));
  const cumulative = makeInstance(values, {
    ...shape,
    model: 'cumulative',
    delta: ONE,
    batches: rounds.map(({ start, end }) => end - start),
  });
  return makeInstance(
    toModel(cumulative, bindsUserValues(restrictions) ? { ...shape, delta: ONE } : shape).values,
    shape,
  );
}
