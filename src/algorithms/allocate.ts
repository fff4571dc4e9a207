import { type Criterion, checkDataGiven } from '../language/criterion.js';
import type { AnyViolation, Fairness } from '../language/fairness.js';
import { checkOutput } from '../language/fairness.js';
import { type AllocationData, allocationToData, unallocatedIn } from '../model/allocation.js';
import type { AnyInstance } from '../model/instance.js';
import {
  type AllocationOrSchedule,
  countAdjustments,
  type ScheduleData,
  scheduleToData,
  widestOwners,
} from '../model/schedule.js';
import type { Budget } from '../support/budget.js';
import { ensure, InputError } from '../support/errors.js';
import { yesIf } from '../support/verdict.js';
import { oneOf } from '../support/words.js';
import type { Algorithm } from './algorithm.js';
import { ownAllocator } from './allocator.js';
import { chooseAlgorithm, guaranteeFor } from './auto.js';
import { refusalOf, runExactly, shapeOf } from './exact.js';
import { algorithmOf } from './own/named.js';
import { ALGORITHMS } from './table.js';
import { type Step, Trace } from './trace.js';

export const ALGORITHM_NAMES = ['auto', ...ALGORITHMS.map(({ name }) => name)];

/** What `auto` reports when no algorithm's guarantee covers the instance. */
export const EXACT_SOLVER = 'exact-solver';

export interface AllocateQuestion {
  /** `auto` by default. */
  algorithm?: string;
  /** Records the algorithm's steps. */
  explain?: boolean;
}

export interface AllocateResult<Failure = AnyViolation> extends Fairness<Failure> {
  verdict: 'yes' | 'no';
  /** The algorithm that ran, or `exact-solver`. */
  algorithm: string;
  /** With `auto`: why it was chosen. */
  chosenBecause?: string;
  /** With a schedule, its allocation at the round where all items count. Absent if the solver finds none fair. */
  allocation?: AllocationData;
  /** With `partial`: the items that it gives to nobody. */
  unallocated?: string[];
  adjustments?: string;
  /** The most adjustments that the algorithm can make on an instance of this size. */
  adjustmentBound?: string;
  schedule?: ScheduleData;
  steps?: Step[];
}

export interface Allocated {
  result: AllocateResult;
  output?: AllocationOrSchedule;
}

/** Runs an algorithm, and checks its output by the definition. */
export async function answerAllocate(
  instance: AnyInstance,
  criterion: Criterion,
  question: AllocateQuestion,
  budget: Budget,
): Promise<Allocated> {
  checkDataGiven(criterion, instance);
  const { result, output } = await allocateAsAsked(instance, criterion, question, budget);
  const left = criterion.partial && output?.owners && { unallocated: unallocatedIn(instance, output.owners) };
  return { result: { ...result, ...left }, output };
}

function allocateAsAsked(
  instance: AnyInstance,
  criterion: Criterion,
  question: AllocateQuestion,
  budget: Budget,
): Promise<Allocated> {
  if ('own' in question) return allocateByOwn(instance, criterion, question, budget);
  const { algorithm: name = 'auto', explain } = question;
  const wanted = oneOf('algorithm', name, ALGORITHM_NAMES);
  const named = ALGORITHMS.find((algorithm) => algorithm.name === wanted);
  return allocateByBuiltIn(instance, criterion, named, explain, budget);
}

async function allocateByBuiltIn(
  instance: AnyInstance,
  criterion: Criterion,
  named: Algorithm | undefined,
  explain: boolean | undefined,
  budget: Budget,
): Promise<Allocated> {
  const refusal = named && refusalOf(named, instance);
  if (refusal !== undefined) throw new InputError(refusal);
  const { algorithm, because } = named
    ? { algorithm: named, because: undefined }
    : chooseAlgorithm(instance, criterion);
  const trace = explain ? new Trace(instance) : undefined;
  const output = algorithm
    ? await budget.run(runExactly(algorithm, instance, trace))
    : await solveExactly(instance, criterion, budget);
  const fairness: Fairness = output
    ? await budget.run(checkOutput(instance, output, criterion))
    : { failingRounds: [], violations: [], allViolationsListed: true };
  const fair = output !== undefined && fairness.failingRounds.length === 0;
  ensure(fair || !algorithm || !guaranteeFor(algorithm, instance, criterion), 'an algorithm keeps its guarantee');
  const result: AllocateResult = {
    verdict: yesIf(fair),
    algorithm: algorithm?.name ?? EXACT_SOLVER,
    ...(because !== undefined && { chosenBecause: because }),
    ...fairness,
    ...(output && outputToData(instance, output, algorithm)),
    ...(trace && { steps: trace.steps }),
  };
  return { result, output };
}

async function allocateByOwn(
  instance: AnyInstance,
  criterion: Criterion,
  { algorithm, explain, own }: AllocateQuestion & { own: unknown },
  budget: Budget,
): Promise<Allocated> {
  if (algorithm !== undefined) throw new InputError('--program and --module stand in place of --algorithm');
  if (explain) throw new InputError('--explain traces the built-in algorithms only');
  if (criterion.partial)
    throw new InputError('your own algorithm does not go with --partial: it must give out every item');
  const allocator = ownAllocator(algorithmOf(own));
  const [output] = await allocator.outputs([instance], budget);
  if (!output) throw new InputError(`${allocator.name} answered null: this instance is outside its domain`);
  const fairness = await budget.run(checkOutput(instance, output, criterion));
  const verdict = yesIf(fairness.failingRounds.length === 0);
  return { result: { verdict, algorithm: allocator.name, ...fairness, ...outputToData(instance, output) }, output };
}

async function solveExactly(
  instance: AnyInstance,
  criterion: Criterion,
  budget: Budget,
): Promise<AllocationOrSchedule | undefined> {
  const { findFair } = await import('../solve/decide.js');
  const owners = await findFair(instance, criterion, budget);
  return owners && { owners };
}

function outputToData(
  instance: AnyInstance,
  { owners, schedule }: AllocationOrSchedule,
  algorithm?: Algorithm,
): Partial<AllocateResult> {
  if (!schedule) return { allocation: allocationToData(instance, owners) };
  const adjustments = countAdjustments(instance, schedule);
  const bound = algorithm?.adjustmentBound?.(shapeOf(instance));
  ensure(bound === undefined || adjustments <= bound, 'the adjustments are within their bound');
  return {
    allocation: allocationToData(instance, widestOwners(instance, schedule)),
    adjustments: String(adjustments),
    ...(bound !== undefined && { adjustmentBound: String(bound) }),
    schedule: scheduleToData(instance, schedule),
  };
}
