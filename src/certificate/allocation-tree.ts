import type { Task } from '../support/budget.js';
import { range } from '../support/lists.js';
import { AllocationTree } from '../verifier/core/allocation-tree.js';
import { mentions, type Term } from '../verifier/core/formula.js';
import type { Asked, KnownValues } from '../verifier/core/known-values.js';
import type { ItemSet } from '../verifier/core/splits.js';
import { roundsOf } from '../verifier/core/windows.js';
import { MOST_BRANCHES, tooMany } from './cases.js';
import { type Evidence, recordingIn } from './numbers.js';

/** A requirement, by its place in the list, at a calendar round. */
interface Test {
  requirement: number;
  round: number;
}

interface Failure extends Test {
  witnesses?: Map<string, number[]>;
  numbers?: Evidence[];
}

/** A failure as the file has it, counting from 1. */
export interface Reason extends Test {
  witnesses?: Record<string, number[]>;
  numbers?: Evidence[];
}

/** A split that refutes one allocation refutes most of its neighbours, so this many recent ones are tried first. */
const RECENT_WITNESSES = 64;

const rangesOverSplits = ({ op, args }: Term): boolean =>
  ['subsets', 'partitions', 'allocations'].includes(op) || args.some(rangesOverSplits);

/** Finds why allocations are unfair, in a form that is cheap to check. */
class FailureFinder {
  private readonly recent: Failure[] = [];
  private readonly costly: boolean[];
  private readonly hasUnknowns: boolean[];
  private readonly byNumbers = new Map<string, Failure>();

  constructor(
    private readonly values: KnownValues,
    private readonly requirements: Asked[],
  ) {
    this.hasUnknowns = requirements.map(({ definition }) => mentions(definition.formula, 'numbers'));
    this.costly = requirements.map(
      ({ definition }, place) => this.hasUnknowns[place] || rangesOverSplits(definition.formula),
    );
  }

  get tests(): Test[] {
    return this.requirements.flatMap(({ scope }, requirement) =>
      roundsOf(this.values.instance.calendar, scope).map((round) => ({ requirement, round })),
    );
  }

  *find(tests: Test[], owners: readonly number[]): Task<Failure | undefined> {
    const { recent, costly } = this;
    for (const test of tests) if (!costly[test.requirement] && (yield* this.shows(test, owners))) return test;
    for (const [place, failure] of recent.entries()) {
      const applies = tests.some(
        ({ requirement, round }) => requirement === failure.requirement && round === failure.round,
      );
      if (!applies || !(yield* this.shows(failure, owners))) continue;
      recent.unshift(...recent.splice(place, 1));
      return failure;
    }
    for (const test of tests) {
      if (!costly[test.requirement]) continue;
      const failure = yield* this.hasUnknowns[test.requirement]
        ? this.withNumbers(test, owners)
        : this.withWitnesses(test, owners);
      if (failure) return failure;
    }
    return undefined;
  }

  private *shows({ requirement, round, witnesses }: Failure, owners: readonly number[]): Task<boolean> {
    return (yield* this.values.meets(this.requirements[requirement], round, owners, { witnesses })) === false;
  }

  private *withNumbers(test: Test, owners: readonly number[]): Task<Failure | undefined> {
    const numbers: Evidence[] = [];
    const met = yield* this.values.meets(this.requirements[test.requirement], test.round, owners, {
      decide: recordingIn(numbers),
    });
    if (met !== false) return undefined;
    const key = JSON.stringify([test, numbers]);
    if (!this.byNumbers.has(key)) this.byNumbers.set(key, { ...test, numbers });
    return this.byNumbers.get(key);
  }

  /** The splits at which the evaluation stopped are the witnesses, unless the failure takes several for one variable. */
  private *withWitnesses(test: Test, owners: readonly number[]): Task<Failure | undefined> {
    const last = new Map<string, { items: ItemSet; labels: readonly number[] }>();
    const met = yield* this.values.meets(this.requirements[test.requirement], test.round, owners, {
      onSplit: (name, items, labels) => last.set(name, { items, labels }),
    });
    if (met !== false) return undefined;
    const witnesses = new Map<string, number[]>();
    for (const [name, { items, labels }] of last)
      witnesses.set(
        name,
        range(owners.length).map((item) => labels[items.indexOf(item)] ?? 0),
      );
    const failure = { ...test, witnesses };
    if (witnesses.size === 0 || !(yield* this.shows(failure, owners))) return test;
    if (this.recent.unshift(failure) > RECENT_WITNESSES) this.recent.pop();
    return failure;
  }
}

function reasonOf({ requirement, round, witnesses, numbers }: Failure): Reason {
  const numbered = [...(witnesses ?? [])].map(([name, labels]) => [name, labels.map((label) => label + 1)]);
  return {
    requirement: requirement + 1,
    round,
    ...(witnesses && { witnesses: Object.fromEntries(numbered) }),
    ...(numbers && { numbers }),
  };
}

/** Why the allocation does not meet the requirements, if it does not. */
export function* reasonAgainst(
  values: KnownValues,
  requirements: Asked[],
  owners: readonly number[],
): Task<Reason | undefined> {
  const finder = new FailureFinder(values, requirements);
  const failure = yield* finder.find(finder.tests, owners);
  return failure && reasonOf(failure);
}

/** A case analysis for any requirements. It follows every allocation to the end, or to a round at which it fails.
 * With `onEachFair`, no allocation is left out for being like another. */
export function* treeCases(
  values: KnownValues,
  requirements: Asked[],
  onEachFair?: (owners: readonly number[]) => Task<void>,
): Task<{ reasons: Reason[]; tree: number[] }> {
  const allocations = new AllocationTree(values, { symmetric: !onEachFair });
  const finder = new FailureFinder(values, requirements);
  const testsAt = range(values.items.length + 1).map((): Test[] => []);
  for (const test of finder.tests) testsAt[allocations.depthAt[test.round]].push(test);
  yield* checkRoom(
    allocations,
    testsAt.findIndex((tests, depth) => tests.length > 0 || depth === values.items.length),
  );

  const numbers = new Map<Failure, number>();
  const tree: number[] = [];
  yield* allocations.walk(function* (depth, owners) {
    const failure = yield* finder.find(testsAt[depth], owners);
    if (failure && !numbers.has(failure)) numbers.set(failure, numbers.size + 1);
    if (tree.push(failure ? (numbers.get(failure) as number) : 0) > MOST_BRANCHES) tooMany();
    if (onEachFair && !failure && depth === values.items.length) yield* onEachFair(owners);
    return !failure;
  });
  return { reasons: [...numbers.keys()].map(reasonOf), tree };
}

/** Nothing can be cut off above the first test, and counting those nodes is much quicker than judging them. */
function checkRoom(allocations: AllocationTree, firstTest: number): Task<void> {
  let nodes = 0;
  return allocations.walk(function* (depth) {
    if (++nodes > MOST_BRANCHES) tooMany();
    yield;
    return depth < firstTest;
  });
}
