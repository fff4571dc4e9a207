import { type Answer, certifiedNow } from '../certificate/answer.js';
import { certifyCounterexample, isCertifiable } from '../certificate/counterexample.js';
import { runnerFor } from '../jobs/options.js';
import { withFactor } from '../language/criterion.js';
import type { AllocationData } from '../model/allocation.js';
import { type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import { formatRational, type NumberData, ONE, parseFactor, type Rational, ZERO } from '../model/rational.js';
import { proveSpec } from '../prove/prove.js';
import { checkBisectable, factorBetween, factorOfCounterexample, mayBeTight } from '../prove/threshold/bracket.js';
import { guessBetween, simplestBetween } from '../prove/threshold/simple-numbers.js';
import type { CounterexampleBasis, ProofBasis } from '../prove/threshold/table.js';
import { counterAllocationOf, parseTarget, type Target } from '../question/target.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { ensure, InputError, Undecided } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import { type Commands, makeCheckpointFolder, type ProofOptions, ProofSeries } from './proof-series.js';

export interface BestFactorOptions extends RunOptions, Omit<ProofOptions, 'alpha' | 'shard'> {
  bestAlpha: true;
  /** How far apart the two ends may be; 1/1000 by default. */
  tolerance?: NumberData;
  /** A folder that keeps the results so far. A run with the same question resumes it. */
  checkpoint?: string;
}

export interface Bracket {
  /** The claim is proved at this factor for all instances of the shape. It is 0 if it is proved at none. */
  alphaAtLeast: string;
  /** At every higher factor `instance` is a counterexample. It is 1 if there is none. */
  alphaAtMost: string;
  atLeastBasis?: ProofBasis;
  atMostBasis?: CounterexampleBasis;
  instance?: InstanceData;
  /** The exact best factor of `instance`. For `implies` it is a little under `alphaAtMost`, which the certificate states. */
  instanceAlpha?: string;
  /** For `implies` and for algorithms: the allocation of the instance that falls short. */
  allocation?: AllocationData;
  /** A simple fraction or a quadratic surd between the ends, such as `1/√2`. It is not proved. */
  guess?: string;
}

export interface BestFactorResult extends Bracket {
  /** "yes" if the ends are within the tolerance. */
  verdict: 'yes' | 'unknown';
  reason?: string;
  claim: string;
  tolerance: string;
}

export const ENDS = ['atLeast', 'atMost'] as const;
export type End = (typeof ENDS)[number];

export interface BestFactorAnswer {
  result: BestFactorResult;
  /** An end that is still 0 or 1 has no certificate. */
  ends: Partial<Record<End, Pick<Answer<unknown>, 'certify'>>>;
}

export interface BestFactorListener {
  /** Hears what is asked, once the options are known to be valid. */
  onStart?(target: Target, bracket: Bracket): void;
  onDecided?(factor: string, holds: boolean, bracket: Bracket): void;
}

const DEFAULT_TOLERANCE = '1/1000';

class Bisection {
  readonly target: Target;
  readonly tolerance: Rational;
  readonly ends: BestFactorAnswer['ends'] = {};
  private readonly series: ProofSeries;
  private low = ZERO;
  private high = ONE;
  /** The exact factor of the latest counterexample. No higher one can hold. */
  private ceiling = ONE;
  private evidence: Omit<Bracket, 'alphaAtLeast' | 'alphaAtMost' | 'guess'> = {};

  constructor(
    commands: Commands,
    private readonly options: BestFactorOptions,
    private readonly budget: Budget,
  ) {
    this.target = parseTarget(proveSpec(options, options.certificate ?? false).target);
    checkBisectable(this.target);
    this.tolerance = parseFactor('tolerance', options.tolerance ?? DEFAULT_TOLERANCE);
    this.series = new ProofSeries(commands, budget, 0);
  }

  get bracket(): Bracket {
    const { low, high } = this;
    const guess = low.lt(high) ? guessBetween(low, high) : undefined;
    const ends = { alphaAtLeast: formatRational(low), alphaAtMost: formatRational(high) };
    return { ...ends, ...this.evidence, ...(guess !== undefined && { guess }) };
  }

  async run({ onDecided }: BestFactorListener): Promise<void> {
    let factor = ONE;
    do {
      const atCeiling = factor.equals(this.ceiling) && factor.lt(ONE);
      const holds = await this.decide(factor);
      onDecided?.(formatRational(factor), holds, this.bracket);
      const { low, ceiling, tolerance } = this;
      // At least every second step bisects, so counterexamples that each gain little cannot hold it up.
      const tryCeiling = ceiling.sub(low).lte(tolerance) || (!atCeiling && mayBeTight(ceiling));
      factor = tryCeiling ? ceiling : factorBetween(low, ceiling, tolerance);
    } while (this.high.sub(this.low).gt(this.tolerance));
  }

  private async decide(factor: Rational): Promise<boolean> {
    const alpha = formatRational(factor);
    const options = { ...this.options, alpha, bestAlpha: undefined, tight: false };
    const name = `alpha-${alpha.replace('/', '-')}`;
    const decision = await this.series.decide({ name, title: `α = ${alpha}`, options });
    if (decision.verdict === 'unknown') throw new Undecided(decision.reason);
    if (decision.verdict === 'no') {
      await this.lowerCeiling(factor, decision.instance);
      return false;
    }
    const { result, certify } = decision.proof;
    this.low = factor;
    this.evidence.atLeastBasis = result.basis;
    // It is made now, since a time limit may end the next proof.
    if (this.options.certificate && certify) this.ends.atLeast = await certifiedNow(certify);
    return true;
  }

  private async lowerCeiling(failing: Rational, found: Instance): Promise<void> {
    const { budget, tolerance } = this;
    const at = (factor: Rational): Target => ({ ...this.target, criterion: withFactor(this.target.criterion, factor) });
    const ceiling = await factorOfCounterexample(at(failing), found, budget);
    ensure(this.low.lte(ceiling) && ceiling.lt(failing), "a counterexample's factor is within the bracket");
    const { claim } = this.target;
    // The certificate of a failed implication names a factor at which it fails, and that must be above the ceiling.
    const room = tolerance.lt(failing.sub(ceiling)) ? tolerance : failing.sub(ceiling);
    const high = claim.given ? simplestBetween(ceiling.add(room.div(4)), ceiling.add(room.div(2))) : ceiling;
    const target = at(high);
    // An algorithm's output is still fair at the ceiling itself.
    const shown = await counterAllocationOf(claim.given ? target : at(failing), found, budget);
    const [instance, instanceAlpha] = [instanceToData(found), formatRational(ceiling)];
    const counterexample = { instance, ...(claim.ending && { alpha: instanceAlpha }) };
    const end = isCertifiable(claim)
      ? await certifiedNow(() => certifyCounterexample(target, counterexample, budget))
      : undefined;
    [this.high, this.ceiling, this.ends.atMost] = [high, ceiling, end];
    delete this.evidence.allocation;
    this.evidence = {
      ...this.evidence,
      atMostBasis: end?.verified ? 'verifier' : 'exact',
      instance,
      instanceAlpha,
      ...shown,
    };
  }
}

export async function bisect(
  commands: Commands,
  options: BestFactorOptions,
  budget: Budget,
  listener: BestFactorListener,
): Promise<BestFactorAnswer> {
  if (!options.bestAlpha) throw new InputError('tolerance goes with best-alpha');
  if (Reflect.get(options, 'shard') !== undefined) {
    throw new InputError('best-alpha cannot be split into shards, since each factor depends on the answer before it');
  }
  const bisection = new Bisection(commands, options, budget);
  // Bad options for the threads or the queue are refused before anything is printed.
  runnerFor({ ...options, onWarning: undefined });
  await makeCheckpointFolder(options);
  const { target, tolerance, ends } = bisection;
  listener.onStart?.(target, bisection.bracket);
  const stopped = await orUnknown(() => bisection.run(listener));
  const about = { claim: target.claim.name, tolerance: formatRational(tolerance) };
  return { result: { ...(stopped ?? { verdict: 'yes' }), ...about, ...bisection.bracket }, ends };
}
