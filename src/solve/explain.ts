import { criterionFor } from '../language/bundle-meanings.js';
import { type Criterion, libraryRuleOf } from '../language/criterion.js';
import { type AnyViolation, checkFairness } from '../language/fairness.js';
import { holdersOf } from '../language/outcomes.js';
import { RoundCheck } from '../language/round-check.js';
import { type AllocationData, allocationToData } from '../model/allocation.js';
import { restrictedTo } from '../model/bundles.js';
import { selectData } from '../model/data.js';
import { type AnyInstance, type Instance, windowRounds } from '../model/instance.js';
import { type AnyReduction, reduceAny, restoreOwners } from '../model/reduction.js';
import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { range, sum } from '../support/lists.js';
import type { Assignment } from './engine.js';
import { countNatively } from './native/engine.js';

/** One of the last survivors, and what goes wrong with each way of giving out the next batch. */
export interface DeadEnd<Failure = AnyViolation> {
  allocation: AllocationData;
  /** How many survivors fare exactly alike, this one included. */
  count: string;
  attempts: { gift: AllocationData; violation: Failure }[];
  /** Ways of giving out the batch that are not listed. They fail too. */
  attemptsLeftOut: string;
}

/** Why an instance has no fair allocation. */
export interface Explanation<Failure = AnyViolation> {
  /** The calendar rounds in the order in which windows grow, and the survivors after each. It may stop early. */
  rounds: number[];
  survivors: string[];
  /** The first round in that order that nothing survives, unless the survivors were too many to follow. */
  lastRound?: number;
  deadEnds: DeadEnd<Failure>[];
}

/** An explanation must not cost much more than the answer did. */
const COUNTED_CELLS = 300_000;
const STEPS_ALWAYS_TAKEN = 500;
const ITEMS_FORESEEN = 40;
/** For one dead end, and for all of them together. */
const ATTEMPTS_SHOWN = 9;
const ALL_ATTEMPTS_SHOWN = 27;

/** The first `rounds` rounds in window order, as an instance of their own. */
export function firstWindows(instance: Instance, rounds: number): Instance;
export function firstWindows(instance: AnyInstance, rounds: number): AnyInstance;
export function firstWindows(instance: AnyInstance, rounds: number): AnyInstance {
  const kept = windowRounds(instance)
    .slice(0, rounds)
    .sort((left, right) => left.number - right.number);
  const cut = <T>(list: readonly T[]): T[] => list.slice(kept[0].start, kept[kept.length - 1].end);
  const part = {
    items: cut(instance.items),
    batches: kept.map(({ start, end }) => end - start),
    ...selectData(instance.data, 'item', cut(range(instance.items.length))),
  };
  return instance.bundleValues
    ? { ...instance, ...part, bundleValues: restrictedTo(instance.bundleValues, cut(range(instance.items.length))) }
    : { ...instance, ...part, values: instance.values.map(cut) };
}

/** For an instance known to have no fair allocation. */
export function* explainNo(instance: AnyInstance, given: Criterion): Task<Explanation> {
  const criterion = criterionFor(instance, given);
  const reduction = reduceAny(instance);
  const limit = 4000 + COUNTED_CELLS / instance.agents.length ** 2;
  // It stops as soon as the states that wait would pass the limit if they stayed as many, and not only once they have.
  const counts = yield* countNatively(
    reduction,
    criterion,
    (steps, waiting, itemsLeft) =>
      steps > STEPS_ALWAYS_TAKEN && steps + waiting * Math.min(itemsLeft, ITEMS_FORESEEN) > limit,
  );
  const survivors = counts.survivors.map(String);
  const rounds = reduction.rounds.slice(0, survivors.length);
  if (!counts.complete) return { rounds, survivors, deadEnds: [] };
  const fatal = counts.survivors.indexOf(0n);
  ensure(fatal >= 0, 'counting agrees that no allocation is fair');
  const deadEnds: DeadEnd[] = [];
  for (const { assignment, count } of counts.longest) {
    if (sum(deadEnds.map(({ attempts }) => attempts.length)) >= ALL_ATTEMPTS_SHOWN) break;
    deadEnds.push({
      count: String(count),
      ...(yield* tryNextBatch(instance, reduction, fatal, assignment, criterion)),
    });
  }
  return { rounds, survivors, lastRound: reduction.rounds[fatal], deadEnds };
}

function* tryNextBatch(
  instance: AnyInstance,
  reduction: AnyReduction,
  fatal: number,
  survivor: Assignment,
  criterion: Criterion,
): Task<Omit<DeadEnd, 'count'>> {
  const holders = holdersOf(criterion, instance.agents.length);
  const end = reduction.ends[fatal];
  const named = (start: number, owners: Assignment): AllocationData =>
    allocationToData(
      { ...instance, items: owners.map((_, index) => instance.items[reduction.items[start + index]]) },
      owners,
    );
  const ways = BigInt(holders) ** BigInt(end - survivor.length);
  const attempts: DeadEnd['attempts'] = [];
  for (let way = 0; way < ways && way < ATTEMPTS_SHOWN; way++) {
    // The digits of `way` vary an even deal, which is more telling than giving everything to one agent.
    const receivers = Array.from(
      { length: end - survivor.length },
      (_, index) => (Math.floor(way / holders ** index) + index) % holders,
    );
    const violation = yield* violationAt(instance, reduction, fatal, [...survivor, ...receivers], criterion);
    ensure(violation, 'each way of giving out the batch fails');
    const given = Object.entries(named(survivor.length, receivers)).filter(([, items]) => items.length > 0);
    attempts.push({ gift: Object.fromEntries(given), violation });
  }
  return { allocation: named(0, survivor), attempts, attemptsLeftOut: String(ways - BigInt(attempts.length)) };
}

/** A failure at the round with this index in window order. `assignment` gives out the items that count by then. */
function* violationAt(
  instance: AnyInstance,
  reduction: AnyReduction,
  index: number,
  assignment: Assignment,
  criterion: Criterion,
): Task<AnyViolation | undefined> {
  const round = reduction.rounds[index];
  const items = reduction.items.slice(0, assignment.length);
  if (instance.bundleValues || !libraryRuleOf(criterion, instance.kind)) {
    // In an instance cut short, `round(g)` and the scope `overall` would mean something else.
    const owners = new Int32Array(instance.items.length);
    for (const [position, item] of items.entries()) owners[item] = assignment[position];
    yield;
    const [failure] = new RoundCheck(instance, criterion).failures(round, owners, instance);
    return failure?.violation;
  }
  const part = firstWindows(instance, index + 1);
  const offset = instance.items.indexOf(part.items[0]);
  const owners = restoreOwners({ items: items.map((item) => item - offset) }, assignment);
  const [violation] = (yield* checkFairness(part, owners, criterion, 1)).violations;
  return violation && { ...violation, round };
}
