import { certifyCounterexample, checkCertifiable, isCertifiable } from '../certificate/counterexample.js';
import type { Job, JobOutcome } from '../jobs/job.js';
import { type JobOptions, runnerFor, savedRunFor, seedFor } from '../jobs/options.js';
import type { WithItems } from '../model/batch-shapes.js';
import type { AnyInstance, AnyInstanceData, BundleInstanceData, InstanceData } from '../model/instance.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import { formatBatches } from '../model/shape.js';
import { SEARCH, SHRINK } from '../options/claims.js';
import { withOwnAlgorithmNamed } from '../question/flags.js';
import { parseTarget, type Target } from '../question/target.js';
import {
  isForBundleSolver,
  type Minimizer,
  planAnnealing,
  type SearchQuestion,
  type SearchSpec,
  searchSpec,
  targetOf,
} from '../search/plan-search.js';
import { concludeSearch, replayCommand, type SearchResult, timeToSearch } from '../search/search.js';
import { type ShrinkQuestion, type ShrinkResult, shrinkInstance } from '../search/shrink/request.js';
import { cutsOf, searchEveryShape } from '../series/every-shape.js';
import { findFair } from '../solve/decide.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { AlgorithmError } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import { type Answer, type CertificateOption, type Certified, type JobKind, withCertificate } from './answer.js';
import { type Answered, answered, type InstanceOptions } from './call.js';
import type { OverBundles } from './found-results.js';
import { warnOfCounterexample } from './nothing-feasible.js';
import { type WithOwnAlgorithm, withOwnAlgorithm } from './own-algorithm.js';
import { caseCounter } from './written-proof.js';

export interface SearchOptions extends RunOptions, SearchQuestion, JobOptions, CertificateOption {
  seed?: number | string;
}

export interface ShrinkOptions extends InstanceOptions, ShrinkQuestion {}

/** Few searches need the prover, so it is loaded late. */
const minimize: Minimizer = async (...given) => (await import('../prove/minimize.js')).minimizeMaximum(...given);

export async function planSearch(spec: SearchSpec): Promise<Job> {
  // A spec from a file or a queue is held to the same rules as a user's options.
  searchSpec({ ...spec, kind: undefined, ...spec.target }, spec.seed);
  const target = parseTarget(spec.target);
  if (spec.engine === 'z3') return (await import('../prove/prove.js')).planSearchByZ3(spec, target);
  if (isForBundleSolver(target)) return (await import('../prove/prove.js')).planBundleSearch(spec, target);
  return planAnnealing(spec, target);
}

const ONLY_FINDS = 'search certifies only what it finds; prove --certificate certifies that a claim holds';

/** A spec holds the text of the definitions. `define` has the names of their files, for the command that replays it. */
async function conclude(
  spec: SearchSpec,
  outcome: JobOutcome,
  budget: Budget,
  define?: SearchOptions['define'],
): Promise<Answer<SearchResult>> {
  const result = await concludeSearch(spec, outcome, minimize, budget, replayCommand(spec, define));
  if (result.verdict === 'unknown') return { result };
  const { instance } = result;
  if (!instance) return { result, whyNoCertificate: ONLY_FINDS };
  return { result, certify: () => certifyCounterexample(targetOf(spec, instance), result, budget) };
}

export const searchKind: JobKind<SearchSpec, SearchResult> = {
  declaration: SEARCH,
  optionsOf: (spec) => withOwnAlgorithmNamed({ ...spec, kind: undefined, ...spec.target }),
  plan: planSearch,
  certifiable: (spec) => isCertifiable(parseTarget(spec.target).claim),
  conclude,
};

type Searched = Answer<SearchResult> & { target: Target };
type OnStart = (asked: { target: Target; seed: number; replay: string }) => void;

async function specOf(options: SearchOptions): Promise<SearchSpec> {
  const spec = searchSpec(options, await seedFor(options));
  if (options.certificate) checkCertifiable(parseTarget(spec.target));
  return spec;
}

async function searchShape(options: SearchOptions, budget: Budget, onStart?: OnStart): Promise<Searched> {
  const asked = await specOf(options);
  const spec =
    asked.engine === 'z3' ? (await import('../prove/prove.js')).specToResume(asked, await savedRunFor(options)) : asked;
  const target = parseTarget(spec.target);
  const run = runnerFor(options);
  onStart?.({ target, seed: spec.seed, replay: replayCommand(spec, options.define) });
  const outcome = await run(await planSearch(spec), timeToSearch(spec, budget));
  const answer = await conclude(spec, outcome, budget, options.define);
  await warnOfCounterexample(answer.result, target.criterion, options, budget);
  return { target, ...answer };
}

async function searchShapes(options: WithItems<SearchOptions>, budget: Budget, onStart?: OnStart): Promise<Searched> {
  const [first] = cutsOf(options);
  const spec = await specOf({ ...options, batches: first });
  const [target, { seed }] = [parseTarget(spec.target), spec];
  const replay = replayCommand(spec, options.define).replace(
    `--batches ${formatBatches(first)} `,
    `--items ${first.length} `,
  );
  onStart?.({ target, seed, replay });
  const { found, batches, result } = await searchEveryShape(
    cutsOf(options),
    (batches, time) => searchShape({ ...options, batches, seed, shrink: false, minimize: false }, time),
    budget,
  );
  if (!found || !batches) {
    const about = { verdict: 'unknown', claim: target.claim.name, seed: String(seed), replay } as const;
    return {
      target,
      result: { ...about, ...result },
      ...(result.verdict === 'no' && { whyNoCertificate: ONLY_FINDS }),
    };
  }
  // The same seed finds it again, now with the time to shrink it.
  const again = await orUnknown(() => searchShape({ ...options, batches, seed }, budget));
  return 'result' in again && again.result.verdict === 'yes' ? again : found;
}

type ForShapes = SearchOptions | WithItems<SearchOptions>;

/** `onStart` hears what is asked, once the options are known to be valid. With `items`, it hears of the first shape. */
export function runSearch(
  given: ForShapes | WithOwnAlgorithm<SearchOptions> | WithOwnAlgorithm<WithItems<SearchOptions>>,
  budget: Budget,
  onStart?: OnStart,
): Promise<Searched> {
  return withOwnAlgorithm(given as ForShapes, budget, (options: ForShapes) =>
    options.batches === undefined ? searchShapes(options, budget, onStart) : searchShape(options, budget, onStart),
  );
}

/** The allocation or schedule that shows what goes wrong in a counterexample, if there is one and time allows. */
export async function illustrate(
  { claim, criterion }: Target,
  instance: AnyInstance,
  budget: Budget,
): Promise<AllocationOrSchedule | undefined> {
  const time = budget.withLastWord();
  const shown = await orUnknown(async () => {
    if (claim.algorithm) return claim.algorithm.output(instance, time);
    if (claim.name === 'fair-exists') return undefined;
    const owners = await (claim.counterAllocation ?? findFair)(instance, criterion, time);
    return owners && { owners };
  });
  return shown && 'reason' in shown ? undefined : shown;
}

/** Is there a counterexample of this shape? Annealing goes on until it finds one, so give a timeout or a signal. */
export function search(
  options: Parameters<typeof runSearch>[0] & OverBundles,
): Answered<SearchResult<BundleInstanceData> & Certified>;
export function search(options: Parameters<typeof runSearch>[0]): Answered<SearchResult<InstanceData> & Certified>;
export function search(options: Parameters<typeof runSearch>[0]): Answered<SearchResult & Certified> {
  return answered(SEARCH, options, async (asked, { budget, inquiry }) =>
    withCertificate(await runSearch(asked, budget, ({ seed }) => inquiry.learn({ seed })), asked),
  );
}

const FEWER_PARTS =
  'Shrinking also tries fewer agents and items. Have the algorithm answer null for a size that it does not take, or give --keep-shape.';

export async function runShrink(
  instance: AnyInstance,
  given: ShrinkOptions | WithOwnAlgorithm<ShrinkOptions>,
  budget: Budget,
): Promise<ShrinkResult<AnyInstanceData>> {
  const { result } = await withOwnAlgorithm(given, budget, async (options: ShrinkOptions) => ({
    result: await shrinkInstance(
      instance,
      options,
      { minimize, countCases: (criterion) => caseCounter(criterion, instance.kind, budget) },
      budget,
    ),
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
): Answered<ShrinkResult>;
export function shrink(
  instance: AnyInstanceData,
  options: ShrinkOptions | WithOwnAlgorithm<ShrinkOptions>,
): Answered<ShrinkResult<AnyInstanceData>>;
export function shrink(
  instance: AnyInstanceData,
  options: ShrinkOptions | WithOwnAlgorithm<ShrinkOptions>,
): Answered<ShrinkResult<AnyInstanceData>> {
  return answered(SHRINK, options, (asked, { instanceOf, budget }) => runShrink(instanceOf(instance), asked, budget));
}
