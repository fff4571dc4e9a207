import { certifyCounterexample, checkCertifiable, isCertifiable } from '../certificate/counterexample.js';
import type { Job, JobOutcome } from '../jobs/job.js';
import { type JobOptions, runnerFor, seedFor } from '../jobs/options.js';
import type { Instance, InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import { parseTarget, type Target } from '../question/target.js';
import {
  type Minimizer,
  planAnnealing,
  type SearchQuestion,
  type SearchSpec,
  searchSpec,
} from '../search/plan-search.js';
import { concludeSearch, replayCommand, type SearchResult, timeToSearch } from '../search/search.js';
import { type ShrinkQuestion, type ShrinkResult, shrinkInstance } from '../search/shrink/request.js';
import { findFair } from '../solve/decide.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { AlgorithmError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { type Answer, type CertificateOption, type Certified, type JobKind, withCertificate } from './answer.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';

export interface SearchOptions extends RunOptions, SearchQuestion, JobOptions, CertificateOption {
  seed?: number | string;
}

export interface ShrinkOptions extends RunOptions, ShrinkQuestion {}

/** Few searches need the prover, so it is loaded late. */
const minimize: Minimizer = async (...given) => (await import('../prove/minimize.js')).minimizeMaximum(...given);

export async function planSearch(spec: SearchSpec): Promise<Job> {
  // A spec from a file or a queue is held to the same rules as a user's options.
  searchSpec({ ...spec, kind: undefined, ...spec.target }, spec.seed);
  const target = parseTarget(spec.target);
  return spec.engine === 'z3'
    ? (await import('../prove/prove.js')).planSearchByZ3(spec, target)
    : planAnnealing(spec, target);
}

/** A spec holds the text of the definitions. `define` has the names of their files, for the command that replays it. */
async function conclude(
  spec: SearchSpec,
  outcome: JobOutcome,
  budget: Budget,
  define?: SearchOptions['define'],
): Promise<Answer<SearchResult>> {
  const result = await concludeSearch(spec, outcome, minimize, budget, replayCommand(spec, define));
  if (result.verdict === 'unknown') return { result };
  if (result.verdict === 'yes')
    return { result, certify: () => certifyCounterexample(parseTarget(spec.target), result, budget) };
  const whyNoCertificate = 'search certifies only what it finds; prove --certificate certifies that a claim holds';
  return { result, whyNoCertificate };
}

export const searchKind: JobKind<SearchSpec, SearchResult> = {
  plan: planSearch,
  certifiable: (spec) => isCertifiable(parseTarget(spec.target).claim),
  conclude,
};

/** `onStart` hears what is asked, once the options are known to be valid. */
export function runSearch(
  given: SearchOptions | WithOwnAlgorithm<SearchOptions>,
  budget: Budget,
  onStart?: (asked: { target: Target; seed: number; replay: string }) => void,
): Promise<Answer<SearchResult> & { target: Target }> {
  return withOwnAlgorithm(given, budget, async (options: SearchOptions) => {
    const spec = searchSpec(options, await seedFor(options));
    const target = parseTarget(spec.target);
    if (options.certificate) checkCertifiable(target);
    const run = runnerFor(options);
    onStart?.({ target, seed: spec.seed, replay: replayCommand(spec, options.define) });
    const outcome = await run(await planSearch(spec), timeToSearch(spec, budget));
    return { target, ...(await conclude(spec, outcome, budget, options.define)) };
  });
}

/** The allocation or schedule that shows what goes wrong in a counterexample, if there is one and time allows. */
export async function illustrate(
  { claim, criterion }: Target,
  instance: Instance,
  budget: Budget,
): Promise<AllocationOrSchedule | undefined> {
  const time = budget.withLastWord();
  const shown = await orUnknown(async () => {
    if (claim.algorithm) return claim.algorithm.output(instance, time);
    if (claim.ending === 'any') return undefined;
    const owners = await (claim.counterAllocation ?? findFair)(instance, criterion, time);
    return owners && { owners };
  });
  return shown && 'reason' in shown ? undefined : shown;
}

/** Is there a counterexample of this shape? Annealing goes on until it finds one, so give a timeout or a signal. */
export function search(
  options: SearchOptions | WithOwnAlgorithm<SearchOptions>,
): Promise<(SearchResult & Certified) | Unknown> {
  return orUnknown(async () => withCertificate(await runSearch(options, new Budget(options)), options));
}

const FEWER_PARTS =
  'Shrinking also tries fewer agents and items. Have the algorithm answer null for a size that it does not take, or give --keep-shape.';

export async function runShrink(
  instance: Instance,
  given: ShrinkOptions | WithOwnAlgorithm<ShrinkOptions>,
  budget: Budget,
): Promise<ShrinkResult> {
  const { result } = await withOwnAlgorithm(given, budget, async (options: ShrinkOptions) => ({
    result: await shrinkInstance(instance, options, minimize, budget),
  })).catch((error) => {
    if (!(error instanceof AlgorithmError) || given.keepShape || !error.message.includes('\n')) throw error;
    throw new AlgorithmError(`${error.message}\n${FEWER_PARTS}`);
  });
  return result;
}

/** Is this a counterexample, and how small can it be made? */
export function shrink(
  instance: InstanceData,
  options: ShrinkOptions | WithOwnAlgorithm<ShrinkOptions>,
): Promise<ShrinkResult | Unknown> {
  return orUnknown(() => runShrink(instanceFromData(instance), options, new Budget(options)));
}
