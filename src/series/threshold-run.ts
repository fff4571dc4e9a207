import { type Answer, type CertificateOption, certifiedNow } from '../certificate/answer.js';
import { certifyCounterexample, isCertifiable } from '../certificate/counterexample.js';
import { type JobOptions, parseJobs } from '../jobs/options.js';
import { type AnyInstance, type AnyInstanceData, instanceToData } from '../model/instance.js';
import { type ProveQuestion, proveSpec } from '../prove/prove.js';
import { LIMITS } from '../prove/threshold/limits.js';
import {
  type CounterexampleBasis,
  isSettled,
  type ProofBasis,
  parseAgentRange,
  type ThresholdRow,
  weakerBasis,
} from '../prove/threshold/table.js';
import { counterAllocationOf, parseTarget, type Target } from '../question/target.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { ensure, InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { freshSeed } from '../support/random.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { counted, wholeNumber } from '../support/words.js';
import { type Commands, ProofSeries, type Step } from './proof-series.js';

export interface ThresholdOptions
  extends RunOptions,
    Omit<ProveQuestion, 'agents' | 'batches'>,
    Pick<JobOptions, 'jobs' | 'onWarning'>,
    CertificateOption {
  /** A number, or a range such as `3..5`. */
  agents: number | string;
  /** The items in each round; 1 by default. */
  batchSize?: number;
  /** No larger number of rounds is tried. */
  maxRounds?: number;
  /** A folder that keeps the results so far. A run with the same question resumes it. */
  checkpoint?: string;
  /** For the searches. It can change which counterexample is shown, but no settled number. */
  seed?: number | string;
  /** Also return the table as LaTeX. */
  latex?: boolean;
}

export interface ThresholdResult<Data = AnyInstanceData> {
  /** "yes" if every row is settled. */
  verdict: 'yes' | 'unknown';
  reason?: string;
  claim: string;
  rows: ThresholdRow<Data>[];
  /** Whether the claim is known to fail for every number of rounds past `failsFrom` too. */
  failsForMoreRounds: boolean;
  latex?: string;
}

/** The claim, decided for one number of agents and of rounds. */
export interface DecidedSize extends Answer<{ instance?: AnyInstanceData }> {
  /** Such as `3-agents-7-rounds`. */
  name: string;
  agents: number;
  rounds: number;
  basis: ProofBasis | CounterexampleBasis;
}

export interface ThresholdListener {
  /** Hears what is asked, as the question for one round and the fewest agents, once the options are known to be valid. */
  onStart?(target: Target, rows: readonly ThresholdRow[]): Promise<void>;
  onDecided?(size: DecidedSize, rows: readonly ThresholdRow[]): Promise<void>;
}

interface SizeStep extends Step {
  rounds: number;
}

/** For the certificate of a counterexample that a shorter one may yet replace. */
const PROVISIONAL_SECONDS = 10;

/** In a list of pairs, an item goes by its name or by its place. */
function isAboutItems(table: unknown): boolean {
  const { items, agentsByItems, pairs = table, edges = pairs } = Object(table);
  const namesItem = Array.isArray(edges) && edges.flat().some((end) => /^g?\d+$/.test(`${end}`));
  return (items ?? agentsByItems) !== undefined || namesItem;
}

function refuseDataOfItems({ data = {} }: ThresholdOptions): void {
  const name = Object.keys(data).find((each) => isAboutItems(data[each]));
  if (name)
    throw new InputError(`threshold adds items round by round, so it takes no data about items, such as ${name}`);
}

/** Every number of rounds gets a proof of its own, since no way of padding an instance suits every claim and notion. */
export class ThresholdRun {
  readonly rows: ThresholdRow[];
  readonly target: Target;
  private readonly series: ProofSeries;
  private readonly batchSize: number;
  private readonly maxRounds: number;
  private readonly certifiable: boolean;
  /** Threads beside this one, on which all rows take turns. */
  private readonly spareThreads: number;
  private busyThreads = 0;
  /** Counterexamples whose certificate is put off until they are known to be the shortest. */
  private readonly uncertified = new Map<ThresholdRow, { step: SizeStep; instance: AnyInstance }>();

  constructor(
    commands: Commands,
    private readonly options: ThresholdOptions,
    private readonly budget: Budget,
    private readonly listener: ThresholdListener,
  ) {
    const { batchSize = 1, maxRounds = LIMITS.rounds, seed = freshSeed() } = options;
    refuseDataOfItems(options);
    this.rows = parseAgentRange(options.agents).map((agents) => ({ agents, holdsUpTo: null, failsFrom: null }));
    this.batchSize = wholeNumber('batch-size', batchSize, 1, LIMITS.batchSize);
    this.maxRounds = wholeNumber('max-rounds', maxRounds, 1, LIMITS.rounds);
    this.spareThreads = parseJobs(options.jobs, options.onWarning) - 1;
    this.series = new ProofSeries(commands, budget, wholeNumber('seed', seed, 0));
    // What one round is refused for is bad input. Later on, a refusal only ends the row.
    for (const row of this.rows) proveSpec(this.stepAt(row, 1).options, false);
    this.target = parseTarget(this.stepAt(this.rows[0], 1).options);
    this.certifiable = isCertifiable(this.target.claim);
  }

  private stepAt({ agents }: ThresholdRow, rounds: number, jobs = 1): SizeStep {
    const certificate = this.certifiable && this.options.certificate;
    return {
      rounds,
      name: `${agents}-agents-${rounds}-rounds`,
      title: `${counted(agents, 'agent')}, ${counted(rounds, 'round')}`,
      options: { ...this.options, agents, batches: `${this.batchSize}x${rounds}`, jobs, certificate },
    };
  }

  async settle(row: ThresholdRow): Promise<void> {
    const open = await orUnknown(async () => {
      await this.resumeCounterexample(row);
      for (let rounds = 1; rounds <= this.maxRounds && !isSettled(row); rounds++) {
        const undecided = await this.decide(row, rounds);
        if (undecided) return undecided;
      }
      const putOff = this.uncertified.get(row);
      if (putOff) await this.enterCounterexample(row, putOff.step, putOff.instance);
      return { reason: `it holds up to the limit of ${counted(this.maxRounds, 'round')}` };
    });
    if (!isSettled(row)) row.reason = open.reason;
  }

  private async resumeCounterexample(row: ThresholdRow): Promise<void> {
    if (this.options.checkpoint === undefined) return;
    for (const step of range(this.maxRounds).map((index) => this.stepAt(row, index + 1))) {
      const instance = await this.series.recordedCounterexample(step);
      if (instance) return this.enterCounterexample(row, step, instance);
    }
  }

  private async decide(row: ThresholdRow, rounds: number): Promise<Unknown | undefined> {
    const openRows = this.rows.filter((each) => !isSettled(each) && each.reason === undefined).length;
    const threads = Math.min(Math.ceil(this.spareThreads / openRows), this.spareThreads - this.busyThreads);
    const step = this.stepAt(row, rounds, 1 + threads);
    this.busyThreads += threads;
    const decision = await this.series
      .decide(step, {
        stepAt: (offset) =>
          rounds + offset < (row.failsFrom ?? this.maxRounds + 1) ? this.stepAt(row, rounds + offset) : undefined,
        onCounterexample: (later, instance) => this.enterCounterexample(row, later, instance),
      })
      .finally(() => {
        this.busyThreads -= threads;
      });
    if (decision.verdict === 'unknown') return decision;
    if (decision.verdict === 'no') await this.enterCounterexample(row, step, decision.instance);
    else {
      const { result, certify } = decision.proof;
      ensure(result.basis, 'a proof has a basis');
      Object.assign(row, { holdsUpTo: rounds, holdsBasis: weakerBasis(result.basis, row.holdsBasis) });
      const size = { name: step.name, agents: row.agents, rounds, basis: result.basis, result: {} };
      await this.listener.onDecided?.({ ...size, ...(step.options.certificate && { certify }) }, this.rows);
    }
    return undefined;
  }

  private async enterCounterexample(row: ThresholdRow, step: SizeStep, found: AnyInstance): Promise<void> {
    const { name, rounds } = step;
    const target = parseTarget(step.options);
    const instance = instanceToData(found);
    const isShortest = rounds === (row.holdsUpTo ?? 0) + 1;
    const time = (isShortest ? this.budget : this.budget.limitedTo(PROVISIONAL_SECONDS)).withLastWord();
    const shown = await counterAllocationOf(target, found, time);
    const { verified, ...certification } = this.certifiable
      ? await certifiedNow(() => certifyCounterexample(target, { instance }, time))
      : { verified: false };
    const putOff = this.certifiable && !verified && !isShortest;
    if (putOff) this.uncertified.set(row, { step, instance: found });
    else this.uncertified.delete(row);
    const basis = verified ? 'verifier' : 'exact';
    for (const key of ['allocation', 'adjustments', 'schedule'] as const) delete row[key];
    Object.assign(row, { failsFrom: rounds, failsBasis: basis, instance }, shown);
    if (rounds === 1) row.holdsUpTo = 0;
    const size = {
      name,
      agents: row.agents,
      rounds,
      basis,
      result: { instance },
      ...(!putOff && certification),
    } as const;
    await this.listener.onDecided?.(size, this.rows);
  }
}
