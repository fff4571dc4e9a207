import { readdirSync } from 'node:fs';
import { type Answer, certifiedNow } from '../certificate/answer.js';
import { certifyCounterexample, isCertifiable } from '../certificate/counterexample.js';
import { runnerFor } from '../jobs/options.js';
import { withFactor } from '../language/criterion.js';
import type { AllocationData } from '../model/allocation.js';
import { requireAdditive } from '../model/bundle-values.js';
import type { AnyInstance } from '../model/instance.js';
import { type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import {
  formatRational,
  type NumberData,
  ONE,
  parseFactor,
  parseRational,
  type Rational,
  rational,
  simplestBetween,
  ZERO,
} from '../model/rational.js';
import { proveSpec } from '../prove/prove.js';
import {
  checkBisectable,
  type Ends,
  factorAtTop,
  factorInGap,
  factorOfCounterexample,
} from '../prove/threshold/bracket.js';
import { counterexampleNear } from '../prove/threshold/nearby.js';
import { guessBetween } from '../prove/threshold/simple-numbers.js';
import type { CounterexampleBasis, ProofBasis } from '../prove/threshold/table.js';
import { counterAllocationOf, parseTarget, type Target } from '../question/target.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { ensure, Undecided } from '../support/errors.js';
import { Random } from '../support/random.js';
import { orUnknown } from '../support/verdict.js';
import { lowestInCatalogue } from './catalogue.js';
import { type Commands, makeCheckpointFolder, type ProofOptions, ProofSeries, type Step } from './proof-series.js';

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
  /** `holds` is undefined for a factor that is put off. */
  onDecided?(factor: string, holds: boolean | undefined, bracket: Bracket): void;
}

const DEFAULT_TOLERANCE = '1/1000';

const FIRST_SECONDS = 15;
/** A factor is given this many times as long as the slowest before it took. */
const GROWTH = 3;
/** Of that time. */
const SHARE_OF_SEARCH = 0.1;
const SHARE_OF_DESCENT = 0.5;
const FIRST_STEP = rational(1, 32);

/** The factors that the checkpoint has files for, the highest first. */
function recordedFactors({ checkpoint }: BestFactorOptions): Rational[] {
  const names = checkpoint === undefined ? [] : readdirSync(checkpoint);
  const factors = names.flatMap((name) => /^alpha-(\d+-[1-9]\d*)\./.exec(name)?.[1].replace('-', '/') ?? []);
  return [...new Set(factors)].map((factor) => parseRational(factor)).sort((left, right) => right.compare(left));
}

class Bisection implements Ends {
  readonly target: Target;
  readonly tolerance: Rational;
  readonly ends: BestFactorAnswer['ends'] = {};
  private readonly series: ProofSeries;
  low = ZERO;
  high = ONE;
  ceiling = ONE;
  readonly undecided: Rational[] = [];
  private readonly random = new Random(0);
  /** How long the next factor may take before it is put off. */
  private seconds = FIRST_SECONDS;
  private evidence: Omit<Bracket, 'alphaAtLeast' | 'alphaAtMost' | 'guess'> = {};

  constructor(
    commands: Commands,
    private readonly options: BestFactorOptions,
    private readonly budget: Budget,
    private readonly listener: BestFactorListener,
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

  async run(): Promise<void> {
    const { target, tolerance, budget } = this;
    const known = target.claim.ending && (await lowestInCatalogue(target, budget));
    if (known) await this.refute(ONE, known);
    else await this.decide(ONE);
    const isOpen = (): boolean => this.high.sub(this.low).gt(tolerance);
    for (const factor of recordedFactors(this.options)) {
      if (isOpen() && factor.gt(this.low) && factor.lte(this.ceiling)) await this.decide(factor, this.seconds);
    }
    // Every second step bisects, so neither counterexamples that each gain little nor one hard factor can hold it up.
    for (let turn = 0; isOpen(); turn++) {
      await this.decide((turn % 2 === 0 ? factorInGap : factorAtTop)(this, tolerance), this.seconds);
    }
    // If the ends can be made to meet, that is worth one more try.
    if (this.undecided.some((factor) => factor.equals(this.ceiling)))
      await orUnknown(() => this.decide(this.ceiling, this.seconds));
  }

  private targetAt(factor: Rational): Target {
    return { ...this.target, criterion: withFactor(this.target.criterion, factor) };
  }

  private stepAt(factor: Rational, seconds?: number): Step {
    const alpha = formatRational(factor);
    const options = { ...this.options, alpha, bestAlpha: undefined, tight: false };
    return { name: `alpha-${alpha.replace('/', '-')}`, title: `α = ${alpha}`, options, seconds };
  }

  private async decide(factor: Rational, seconds?: number): Promise<void> {
    const start = performance.now();
    const decision = await this.series.decide(this.stepAt(factor, seconds));
    this.seconds = Math.max(this.seconds, (GROWTH * (performance.now() - start)) / 1000);
    if (decision.verdict === 'no') return this.refute(factor, additive(decision.instance));
    if (decision.verdict === 'unknown') {
      if (!decision.putOff) throw new Undecided(decision.reason);
      this.undecided.push(factor);
      this.listener.onDecided?.(formatRational(factor), undefined, this.bracket);
      return this.searchAfresh();
    }
    const { result, certify } = decision.proof;
    this.low = factor;
    this.evidence.atLeastBasis = result.basis;
    // It is made now, since a time limit may end the next proof.
    if (this.options.certificate && certify) this.ends.atLeast = await certifiedNow(certify);
    this.listener.onDecided?.(formatRational(factor), true, this.bracket);
  }

  private async refute(failing: Rational, found: Instance): Promise<void> {
    await this.lowerCeiling(failing, found);
    await this.descendFrom(found, this.ceiling);
  }

  /** A factor that is hard to decide may be false, for a reason that the present counterexample gives no hint of. */
  private async searchAfresh(): Promise<void> {
    const lowest = await this.series.lowFactorIn(this.stepAt(ONE), this.seconds * SHARE_OF_SEARCH);
    const found = lowest && additive(lowest);
    if (found) await this.descendFrom(found, await factorOfCounterexample(this.target, found, this.budget));
  }

  /** Solves for values near a counterexample, at ever lower factors. What that comes to may be the new upper end. */
  private async descendFrom(start: Instance, factor: Rational): Promise<void> {
    const time = this.budget.limitedTo(this.seconds * SHARE_OF_DESCENT);
    let lowest = { instance: start, factor };
    await orUnknown(async () => {
      for (let step = FIRST_STEP; step.gt(this.tolerance.div(8)); ) {
        const top = lowest.factor.sub(step);
        const next = top.sub(step).gt(this.low) && this.targetAt(simplestBetween(top.sub(step), top));
        const instance = next && (await counterexampleNear(next, lowest.instance, this.random, time));
        if (instance) lowest = { instance, factor: await factorOfCounterexample(next, instance, time) };
        else step = step.div(4);
      }
    });
    if (lowest.factor.gte(this.ceiling)) return;
    // Shrinking may raise the factor, but not as far as the one that is refuted.
    const room = lowest.factor.add(this.tolerance.div(8));
    const failing = simplestBetween(lowest.factor.add(room).div(2), room);
    if (failing.gt(this.ceiling)) return;
    await this.lowerCeiling(failing, additive(await this.series.shrink(this.stepAt(failing), lowest.instance)));
  }

  private async lowerCeiling(failing: Rational, found: Instance): Promise<void> {
    const { budget, tolerance } = this;
    const ceiling = await factorOfCounterexample(this.targetAt(failing), found, budget);
    ensure(this.low.lte(ceiling) && ceiling.lt(failing), "a counterexample's factor is within the bracket");
    const { claim } = this.target;
    // The certificate of a failed implication names a factor at which it fails, and that must be above the ceiling.
    const room = tolerance.lt(failing.sub(ceiling)) ? tolerance : failing.sub(ceiling);
    const high = claim.given ? simplestBetween(ceiling.add(room.div(4)), ceiling.add(room.div(2))) : ceiling;
    const target = this.targetAt(high);
    // An algorithm's output is still fair at the ceiling itself.
    const shown = await counterAllocationOf(claim.given ? target : this.targetAt(failing), found, budget);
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
    this.listener.onDecided?.(formatRational(failing), false, this.bracket);
  }
}

export async function bisect(
  commands: Commands,
  options: BestFactorOptions,
  budget: Budget,
  listener: BestFactorListener,
): Promise<BestFactorAnswer> {
  const bisection = new Bisection(commands, options, budget, listener);
  // Bad options for the threads or the queue are refused before anything is printed.
  runnerFor({ ...options, onWarning: undefined });
  await makeCheckpointFolder(options);
  const { target, tolerance, ends } = bisection;
  listener.onStart?.(target, bisection.bracket);
  const stopped = await orUnknown(() => bisection.run());
  const about = { claim: target.claim.name, tolerance: formatRational(tolerance) };
  return { result: { ...(stopped ?? { verdict: 'yes' }), ...about, ...bisection.bracket }, ends };
}

const additive = (instance: AnyInstance): Instance => requireAdditive(instance, '--best-alpha');
