// What `threshold` and `prove --best-alpha` share: one proof after another, each with a search beside it.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Answer, CertificateOption } from '../certificate/answer.js';
import { readInstance } from '../formats/read.js';
import type { JobOptions } from '../jobs/options.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import { type AnyInstance, instanceToData } from '../model/instance.js';
import { type ProveQuestion, type ProveResult, proveSpec } from '../prove/prove.js';
import { parseTarget } from '../question/target.js';
import { confirmCounterexample, type SearchQuestion, searchSpec } from '../search/plan-search.js';
import type { SearchResult } from '../search/search.js';
import { shrinkCounterexample } from '../search/shrink/shrink.js';
import type { Budget } from '../support/budget.js';
import { ensure, InputError, messageOf } from '../support/errors.js';
import { makeDirectory, writeAtomically } from '../support/files/write.js';
import { formatJson } from '../support/json-layout.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export type ProofOptions = ProveQuestion & JobOptions & CertificateOption;
type SearchOptions = SearchQuestion & JobOptions & CertificateOption & { seed?: number };

/** The commands that a series runs, which `api` hands to it. */
export interface Commands {
  prove(options: ProofOptions, budget: Budget): Promise<Answer<ProveResult>>;
  search(options: SearchOptions, budget: Budget): Promise<Answer<SearchResult>>;
}

/** One question of a series. Its `checkpoint` is the folder of the whole series. */
export interface Step {
  /** For its files. */
  name: string;
  /** For the progress line. */
  title: string;
  options: ProofOptions;
  /** After so long it is put off, if it is not decided. */
  seconds?: number;
}

export type Decision =
  | (Unknown & { putOff?: boolean })
  | { verdict: 'yes'; proof: Answer<ProveResult> }
  | { verdict: 'no'; instance: AnyInstance };

/** Later steps, whose counterexamples are worth having even if the present step is never decided. */
export interface Lookahead<Later extends Step> {
  /** The step that many places on, unless it is of no more use. */
  stepAt(offset: number): Later | undefined;
  onCounterexample(step: Later, instance: AnyInstance): Promise<void>;
}

/** Each sweep over the steps searches this much longer than the last, and looks one step further ahead. */
const FIRST_SEARCH_SECONDS = 0.25;
const SEARCH_GROWTH = 1.5;
/** How long the search goes on alone where the prover has given up. */
const LAST_SEARCH_SECONDS = 10;
const SHRINK_SECONDS = 10;

function refusalOf(validate: () => unknown): string | undefined {
  try {
    validate();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export async function makeCheckpointFolder({ checkpoint }: Pick<ProofOptions, 'checkpoint'>): Promise<void> {
  if (checkpoint === undefined) return;
  if (typeof checkpoint !== 'string' || ['', '-'].includes(checkpoint)) {
    throw new InputError('checkpoint must be the name of a folder');
  }
  if (existsSync(checkpoint) && statSync(checkpoint).isFile()) {
    throw new InputError(`${checkpoint}: this is a file, but the checkpoint of a series of proofs is a folder`);
  }
  await makeDirectory(checkpoint);
}

const COUNTEREXAMPLE = '.counterexample.json';

function fileOf({ name, options: { checkpoint } }: Step, ending: string): string | undefined {
  return checkpoint && join(checkpoint, name + ending);
}

export class ProofSeries {
  constructor(
    private readonly commands: Commands,
    private readonly budget: Budget,
    /** That of the next search. */
    private seed: number,
  ) {}

  /** The proof and the search take turns on this thread, and the first to decide the step stops the other. */
  async decide<Later extends Step>(step: Step, lookahead?: Lookahead<Later>): Promise<Decision> {
    const recorded = await this.recordedCounterexample(step);
    if (recorded) return { verdict: 'no', instance: recorded };
    const [stopProof, stopSearch] = [new AbortController(), new AbortController()];
    const proving = this.prove(step, stopProof.signal).finally(() => stopSearch.abort());
    if (step.seconds !== undefined) {
      setTimeout(step.seconds * 1000, undefined, { signal: stopSearch.signal }).then(
        () => stopProof.abort(),
        () => {},
      );
    }
    // The progress line is left to the proof.
    const searchTime = this.budget.until(stopSearch.signal, () => {});
    const searching = this.search(step, lookahead, searchTime, true).then(
      (found) => {
        if (found) stopProof.abort();
        return found;
      },
      (error) => {
        stopProof.abort();
        throw error;
      },
    );
    await Promise.allSettled([proving, searching]);
    const [proof, foundBeside] = await Promise.all([proving, searching]);
    const { verdict, basis, instance, reason = '' } = proof.result;
    if (verdict === 'unknown' && !foundBeside && stopProof.signal.aborted) return { verdict, reason, putOff: true };
    const found =
      foundBeside ??
      (verdict === 'unknown' &&
        (await this.search(step, lookahead, this.budget.limitedTo(LAST_SEARCH_SECONDS), false)));
    ensure(!found || verdict !== 'yes' || basis === 'recorded', 'a claim that is proved has no counterexample');
    if (found) return { verdict: 'no', instance: await this.shrink(step, found) };
    if (verdict === 'no' && instance)
      return { verdict: 'no', instance: await this.record(step, anyInstanceFromData(instance)) };
    if (verdict === 'yes') return { verdict, proof: proof as Answer<ProveResult> };
    return { verdict: 'unknown', reason: this.budget.stopReason ?? reason };
  }

  /** The counterexample that the checkpoint holds for this step, confirmed afresh. */
  async recordedCounterexample(step: Step): Promise<AnyInstance | undefined> {
    const path = fileOf(step, COUNTEREXAMPLE);
    if (!path || !existsSync(path)) return undefined;
    const instance = await readInstance(path, {});
    if (await confirmCounterexample(parseTarget(step.options), instanceToData(instance), this.budget)) return instance;
    throw new InputError(`${path}: this is no counterexample to the claim, so the checkpoint is of another question`);
  }

  /** What `prove` refuses as too large leaves this step open, and the earlier ones stand. */
  private async prove(step: Step, signal: AbortSignal): Promise<Answer<Partial<ProveResult>>> {
    const { options, title } = step;
    const reason = refusalOf(() => proveSpec(options, options.certificate ?? false));
    if (reason !== undefined) return { result: { verdict: 'unknown', reason } };
    const budget = this.budget.until(signal, ({ message, ...rest }) =>
      this.budget.report({ ...rest, message: `${title}: ${message}` }),
    );
    const answer = await orUnknown(() =>
      this.commands.prove({ ...options, checkpoint: fileOf(step, '.proof.json') }, budget),
    );
    if (!('result' in answer)) return { result: answer };
    if (answer.result.vacuous) {
      options.onWarning?.(`With ${title}, no instance meets what is assumed, so any claim holds there.`);
    }
    return answer;
  }

  /** Searches until the step itself is refuted or the budget ends. Beside a proof it rests half of the time. */
  private async search<Later extends Step>(
    step: Step,
    lookahead: Lookahead<Later> | undefined,
    budget: Budget,
    rests: boolean,
  ): Promise<AnyInstance | undefined> {
    if (refusalOf(() => searchSpec(searchOptions(step), 0)) !== undefined) return undefined;
    for (let sweep = 0; !budget.stopReason; sweep++) {
      const seconds = FIRST_SEARCH_SECONDS * SEARCH_GROWTH ** sweep;
      const attempt = async (searched: Step): Promise<AnyInstance | undefined> => {
        if (rests) await setTimeout(seconds * 1000, undefined, { signal: budget.signal }).catch(() => {});
        if (budget.stopReason) return undefined;
        return this.searchOnce(searchOptions(searched), budget.limitedTo(seconds));
      };
      const found = await attempt(step);
      if (found) return found;
      for (let offset = 1; offset <= sweep; offset++) {
        const later = lookahead?.stepAt(offset);
        const instance = later && (await attempt(later));
        if (instance) await lookahead?.onCounterexample(later, await this.shrink(later, instance));
      }
    }
    return undefined;
  }

  /** The counterexample with the lowest factor that a search finds in the time. */
  async lowFactorIn(step: Step, seconds: number): Promise<AnyInstance | undefined> {
    const options = { ...searchOptions(step), bestAlpha: true };
    if (refusalOf(() => searchSpec(options, 0)) !== undefined) return undefined;
    return this.searchOnce(options, this.budget.limitedTo(seconds));
  }

  private async searchOnce(options: SearchOptions, budget: Budget): Promise<AnyInstance | undefined> {
    const answer = await orUnknown(() => this.commands.search({ ...options, seed: this.seed++ }, budget));
    const found = 'result' in answer && answer.result.verdict === 'yes' && answer.result.instance;
    return found ? anyInstanceFromData(found) : undefined;
  }

  /** Makes a counterexample to the step small, and keeps it in the checkpoint. */
  async shrink(step: Step, found: AnyInstance): Promise<AnyInstance> {
    const [target, time] = [parseTarget(step.options), this.budget.limitedTo(SHRINK_SECONDS)];
    // The search's own line of replay would give the instance as it was before shrinking.
    const { instance } = await shrinkCounterexample(
      target,
      { ...found, source: undefined },
      { seed: 0, drop: false },
      time,
    );
    return this.record(step, instance);
  }

  private async record(step: Step, instance: AnyInstance): Promise<AnyInstance> {
    const path = fileOf(step, COUNTEREXAMPLE);
    try {
      if (path) await writeAtomically(path, formatJson(instanceToData(instance)));
    } catch (error) {
      step.options.onWarning?.(`The checkpoint was not saved: ${messageOf(error)}. The answer is not affected.`);
    }
    return instance;
  }
}

/** The same question, less the options that say how it is proved. */
function searchOptions({ options }: Step): SearchOptions {
  const forProofs = { engine: undefined, checkpoint: undefined, queue: undefined, certificate: false };
  return { ...options, ...forProofs, jobs: 1, shrink: false };
}
