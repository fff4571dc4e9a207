import { criterionFor } from '../language/bundle-meanings.js';
import { alphaOf, type Criterion, checkDataGiven, refuseOutcomes, withPareto } from '../language/criterion.js';
import { asksForLottery, exPost } from '../language/expected.js';
import type { AnyViolation } from '../language/fairness.js';
import { withoutFairness } from '../language/outcomes.js';
import { type Allocated, type AllocationData, allocated, allocationToData, type Owners } from '../model/allocation.js';
import { finalEnvyGraph, findCycle } from '../model/envy-graph.js';
import type { AnyInstance } from '../model/instance.js';
import { formatRational, type Rational, rational } from '../model/rational.js';
import { type AnyReduction, reduceAny, restoreOwners } from '../model/reduction.js';
import { parseAdjustments, type ScheduleData, widestOwners, withAdjustments } from '../model/schedule.js';
import { beats, type Score, utilitiesOf, welfareOf } from '../model/welfare.js';
import type { Budget } from '../support/budget.js';
import { ensure, InputError, Undecided } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { yesIf } from '../support/verdict.js';
import { oneOf, wholeNumber } from '../support/words.js';
import { bestAlpha } from './best-alpha.js';
import { type CycleFinding, confirmed, decideCycles, findFair } from './decide.js';
import { type Counts, ENGINES, type EngineName, loadEngine, WELFARES, type Welfare } from './engine.js';
import type { EveryDelta } from './every-delta/answer.js';
import { type Explanation, explainNo } from './explain.js';
import { type OutcomeResult, type Outcomes, outcomeResult } from './outcomes/answer.js';
import { listFair } from './outcomes/list.js';
import { findLottery } from './outcomes/lottery.js';
import { leastSubsidy } from './outcomes/subsidy.js';
import { type Adjustments, fewestAdjustments, scheduleWithin } from './schedules/adjustments.js';

export interface EngineOptions {
  engine?: EngineName;
  /** Also count the fair allocations. */
  count?: boolean;
}

/** At most one of `bestAlpha`, `pareto`, `maximize`, `minAdjustments` and `adjustments` may be given. */
export interface SolveQuestion extends EngineOptions {
  bestAlpha?: boolean;
  pareto?: boolean;
  maximize?: Welfare;
  minAdjustments?: boolean;
  /** A fair schedule with at most so many adjustments will do. */
  adjustments?: number | string;
  /** Among the fair allocations, the least total of payments that ends all envy overall. */
  minSubsidy?: boolean;
  /** List the fair allocations: all, or at most so many. */
  list?: boolean | number | string;
}

export interface WelfareResult {
  measure: Welfare;
  /** The best among fair allocations, and among all. For chores these are costs. */
  fair: string;
  overall: string;
  /** For `nash`, where some agent is left with 0: how many are above 0. The two products are then those agents'. */
  aboveZero?: { fair: number; overall: number };
  /** The larger of the two over the smaller. Null when they differ and the smaller is not above 0, or is of fewer agents. */
  price: string | null;
  overallAllocation: AllocationData;
}

interface CountResult {
  count?: string;
  /** After each round in window order: last round first in `future`. */
  survivors?: string[];
  endingInCycle?: string;
}

export interface SolveResult<Failure = AnyViolation> extends CountResult, OutcomeResult, Partial<EveryDelta> {
  verdict: 'yes' | 'no';
  /** With `bestAlpha`, one that reaches `alpha`, whatever the verdict. */
  allocation?: AllocationData;
  /** With `partial`: the items that `allocation` gives to nobody. */
  unallocated?: string[];
  alpha?: string;
  welfare?: WelfareResult;
  explanation?: Explanation<Failure>;
  /** With `minAdjustments` or `adjustments`, if there is such a schedule. */
  adjustments?: string;
  schedule?: ScheduleData;
}

export interface Answer extends Outcomes {
  result: SolveResult;
  owners?: Owners;
  alpha?: Rational;
  /** The best factor was asked for, and no allocation is fair at any. */
  noFactor?: boolean;
  welfare?: WelfareResult;
  pareto?: boolean;
  /** Present when a schedule was asked for: with at most `most` adjustments or, without that, with the fewest. */
  adjusting?: { found: Adjustments; most?: number };
}

function engineOf({ engine }: EngineOptions): EngineName {
  return oneOf('engine', engine ?? 'native', ENGINES);
}

/** Answers `solve`. Unless adjustments are allowed, the verdict says whether there is an allocation as required. */
export async function answerSolve(
  instance: AnyInstance,
  given: Criterion,
  question: SolveQuestion,
  budget: Budget,
): Promise<Answer> {
  const criterion = criterionFor(instance, given);
  if ([question.bestAlpha, question.pareto, question.maximize, question.minAdjustments].filter(Boolean).length > 1) {
    throw new InputError('ask for one of best-alpha, pareto, maximize and min-adjustments at a time');
  }
  checkDataGiven(criterion, instance);
  const found = await search(instance, criterion, question, budget);
  const { owners, alpha, welfare, pareto, adjusting } = found;
  const exists = owners !== undefined && (alpha?.gte(alphaOf(criterion)) ?? true);
  const schedule = adjusting?.found.schedule;
  const result: SolveResult = {
    verdict: yesIf(
      found.drawing?.lottery !== undefined || (adjusting?.most === undefined ? exists : schedule !== undefined),
    ),
    ...(owners && allocated(instance, owners, criterion)),
    ...(alpha && { alpha: formatRational(alpha) }),
    ...(welfare && { welfare }),
    ...(schedule && withAdjustments(instance, schedule)),
    ...outcomeResult(instance, criterion, found),
  };
  if (question.count) {
    const counts = await countFair(instance, criterion, question, budget);
    ensure(counts.survivors.at(-1) === 0n ? !exists : exists || pareto, 'counting agrees with the search');
    Object.assign(result, countResult(counts));
  }
  if (
    !owners &&
    !found.drawing?.lottery &&
    !found.drawing?.obstacle &&
    !found.paying &&
    adjusting?.most === undefined &&
    !(pareto && (await findFair(instance, criterion, budget, { engine: engineOf(question) })))
  ) {
    // The verdict stands even if no time is left to explain it.
    result.explanation = await budget.run(explainNo(instance, exPost(criterion))).catch((error: unknown) => {
      if (error instanceof Undecided) return { rounds: [], survivors: [], deadEnds: [] };
      throw error;
    });
  }
  return { ...found, result };
}

async function search(
  instance: AnyInstance,
  criterion: Criterion,
  question: SolveQuestion,
  budget: Budget,
): Promise<Omit<Answer, 'result'>> {
  const engine = engineOf(question);
  if (asksForLottery(criterion)) return { drawing: await findLottery(instance, criterion, budget) };
  if (question.minSubsidy) {
    if (!(await findFair(instance, criterion, budget))) return {};
    const found = await budget.run(leastSubsidy(instance, criterion));
    return { paying: { found }, owners: found?.owners };
  }
  if (question.list !== undefined && question.list !== false) {
    const most =
      question.list === true
        ? LIMITS.listedAllocations
        : wholeNumber('list', question.list, 1, LIMITS.listedAllocations);
    const exists = await findFair(instance, criterion, budget);
    const listing = exists
      ? await budget.run(listFair(instance, criterion, most))
      : { allocations: [], complete: true };
    return { listing, owners: listing.allocations[0] };
  }
  if (question.bestAlpha) {
    const best = await bestAlpha(instance, criterion, budget, engine);
    return best.owners ? best : { noFactor: true };
  }
  if (question.maximize)
    return maximize(instance, criterion, oneOf('maximize', question.maximize, WELFARES), engine, budget);
  const most = parseAdjustments(question.adjustments);
  if (question.minAdjustments || most) {
    refuseOutcomes(criterion, most ? '--adjustments' : '--min-adjustments');
    const found = await (most
      ? scheduleWithin(instance, criterion, most, budget)
      : fewestAdjustments(instance, criterion, budget, engine));
    const owners = found.schedule && found.atLeast === 0 ? widestOwners(instance, found.schedule) : undefined;
    return { adjusting: { found, most }, owners };
  }
  if (!question.pareto) return { owners: await findFair(instance, criterion, budget, { engine }) };
  return { pareto: true, owners: await findFair(instance, withPareto(criterion), budget, { engine }) };
}

async function maximize(
  instance: AnyInstance,
  criterion: Criterion,
  measure: Welfare,
  engine: EngineName,
  budget: Budget,
): Promise<Omit<Answer, 'result'>> {
  if (measure === 'nash' && instance.kind !== 'goods') {
    throw new InputError(
      `the Nash product is for goods; for ${instance.kind === 'mixed' ? 'mixed items' : 'chores'} use utilitarian or egalitarian`,
    );
  }
  const reduction = reduceAny(instance);
  const solver = await loadEngine(engine);
  const bestFair = await solver.optimize(reduction, criterion, measure, budget);
  if (!bestFair) return {};
  const bestOfAll = await solver.optimize(reduction, withoutFairness(criterion), measure, budget);
  ensure(bestOfAll, 'some allocation exists');
  const scores = [bestFair, bestOfAll].map((each) => welfareOf(measure, instance.kind, utilitiesOf(reduction, each)));
  ensure(
    !beats(instance.kind, scores[0], scores[1]),
    'the best of all is at least as good as the best fair allocation',
  );
  const [fair, overall] = scores.map((score) => inUserUnits(reduction, measure, score));
  const aboveZero = { fair: scores[0].agents, overall: scores[1].agents };
  const [larger, smaller] = instance.kind === 'chores' ? [fair, overall] : [overall, fair];
  const ratio = larger.equals(smaller) ? '1' : smaller.lte(0) ? null : formatRational(larger.div(smaller));
  const overallAllocation = allocationToData(instance, restoreOwners(reduction, bestOfAll));
  return {
    owners: await confirmed(instance, reduction, bestFair, criterion, budget),
    welfare: {
      measure,
      fair: formatRational(fair),
      overall: formatRational(overall),
      ...(aboveZero.fair < instance.agents.length && { aboveZero }),
      price: aboveZero.fair === aboveZero.overall ? ratio : null,
      overallAllocation,
    },
  };
}

function inUserUnits({ scale }: AnyReduction, measure: Welfare, { agents, amount }: Score): Rational {
  return rational(amount, measure === 'nash' ? scale ** BigInt(agents) : scale);
}

async function countFair(
  instance: AnyInstance,
  criterion: Criterion,
  options: EngineOptions,
  budget: Budget,
): Promise<Counts> {
  return (await loadEngine(engineOf(options))).count(reduceAny(instance), criterion, budget);
}

function countResult({ survivors, cyclic }: Counts): CountResult {
  return { count: String(survivors.at(-1)), survivors: survivors.map(String), endingInCycle: String(cyclic) };
}

export interface CyclesResult extends CountResult {
  verdict: 'yes' | 'no';
  fairExists: boolean;
  /** A fair allocation with no envy cycle, if there is one. */
  allocation?: AllocationData;
  unallocated?: string[];
  /** For a "yes": one fair allocation, and a cycle in which each agent envies the next. */
  example?: Allocated & { cycle: string[] };
}

export async function answerCycles(
  instance: AnyInstance,
  given: Criterion,
  options: EngineOptions,
  budget: Budget,
): Promise<CycleFinding & { result: CyclesResult }> {
  const criterion = criterionFor(instance, given);
  const { forced, owners } = await decideCycles(instance, criterion, budget, engineOf(options));
  const result: CyclesResult = { verdict: yesIf(forced), fairExists: owners !== undefined };
  if (owners) {
    const shown = allocated(instance, owners, criterion);
    const cycle = findCycle(finalEnvyGraph(instance, owners))?.map((agent) => instance.agents[agent]);
    Object.assign(result, cycle ? { example: { ...shown, cycle } } : shown);
  }
  if (options.count) {
    const counts = await countFair(instance, criterion, options, budget);
    ensure(
      forced === (counts.cyclic > 0n && counts.cyclic === counts.survivors.at(-1)),
      'counting agrees with the search',
    );
    Object.assign(result, countResult(counts));
  }
  return { forced, owners, result };
}
