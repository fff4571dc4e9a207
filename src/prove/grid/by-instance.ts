import { isInClasses } from '../../language/assumptions.js';
import { removalRuleOf } from '../../language/criterion.js';
import type { Instance } from '../../model/instance.js';
import type { Budget, Task } from '../../support/budget.js';
import { BatchChecker, canCheckByRows, quickChecker } from './algorithm-checks.js';
import { passingPrefixes, prefixTestOf } from './class-prefixes.js';
import { agentsAreSymmetric, countPerShape, digitsOf, type Grid, instanceAt } from './grid.js';
import { countOrders, type Sweep } from './sweep.js';

/** How many values the instances of one slice hold in all, which sets its length to a fraction of a second. */
const VALUES_PER_SLICE = { quick: 2 ** 20, plain: 2 ** 16 };

/** A run of instances: from the one with these digits, for `steps` steps or until a digit before `fixed` would change. */
interface Run {
  digits: number[];
  steps: number;
  fixed: number;
}

/** Cuts a shape's instances into runs of equal length or, in a class of the library, by their first digits. */
function runsOf(grid: Grid, length: number): { count: number; at(slice: number): Run } {
  const cells = grid.shape.agents * grid.items;
  const test = prefixTestOf(grid);
  if (test) {
    const prefixes = passingPrefixes(grid, test, length);
    const at = (slice: number): Run => ({
      digits: Array.from({ length: cells }, (_, cell) => prefixes[slice][cell] ?? 0),
      steps: Number.POSITIVE_INFINITY,
      fixed: prefixes[slice].length,
    });
    return { count: prefixes.length, at };
  }
  const [total, each] = [countPerShape(grid), BigInt(length)];
  return {
    count: total === undefined ? Number.POSITIVE_INFINITY : Number((total + each - 1n) / each),
    at: (slice) => ({ digits: digitsOf(grid, BigInt(slice) * each, cells), steps: length, fixed: 0 }),
  };
}

/** Visits the instances one by one, like an odometer. It suits any claim and any grid. */
export function sweepByInstance(grid: Grid): Sweep {
  const { claim, criterion, classes, items, values } = grid;
  const cells = grid.shape.agents * items;
  const tabled = classes.length === 0 && removalRuleOf(criterion, grid.shape.kind) !== undefined;
  const algorithm = tabled && canCheckByRows(grid) ? claim.algorithm?.builtIn : undefined;
  const runs = runsOf(grid, Math.ceil(VALUES_PER_SLICE[algorithm ? 'quick' : 'plain'] / cells));
  const [symmetric, test] = [agentsAreSymmetric(grid), prefixTestOf(grid)];
  const forShape: Sweep['forShape'] = (shape) => {
    const quickCheck = algorithm && quickChecker(grid, shape, algorithm);
    const batch = claim.algorithm?.own && new BatchChecker(grid, shape, claim.algorithm);
    return async (slice: number, budget: Budget) => {
      batch?.clear();
      const { digits, steps, fixed } = runs.at(slice);
      const passes = quickCheck?.(digits);
      let covered = 0n;
      for (let step = 0, changed = fixed; step < steps && changed >= fixed; step++) {
        if (step % 256 === 0) await budget.pause();
        let passed = test ? changed : cells;
        while (passed < cells && test?.(digits, passed)) passed++;
        const copies = passed < cells ? 0n : symmetric ? copiesOf(digits, items) : 1n;
        if (copies === 0n || passes?.()) covered += copies;
        else if (classes.length === 0 || (await budget.run(membership(instanceAt(grid, shape, digits), grid)))) {
          if (!batch) {
            const instance = instanceAt(grid, shape, digits);
            if (!(await claim.holds(instance, criterion, budget))) return { covered, counterexample: instance };
            covered += copies;
          } else if (batch.add(digits)) {
            const swept = await batch.check(budget);
            covered += swept.covered;
            if (swept.counterexample) return { ...swept, covered };
          }
        }
        changed = advance(digits, Math.min(passed, cells - 1), values.length);
      }
      const rest = await batch?.check(budget);
      return { ...rest, covered: covered + (rest?.covered ?? 0n) };
    };
  };
  return { slices: runs.count, forShape };
}

/** As a task, so that a long formula stops when time is up. */
function* membership(instance: Instance, { classes }: Grid): Task<boolean> {
  yield;
  return isInClasses(instance, classes);
}

/** Adds 1 at `from`, after which all digits must be 0. Gives the first place that changed, or −1 past the end. */
function advance(digits: number[], from: number, base: number): number {
  let place = from;
  for (; place >= 0 && ++digits[place] === base; place--) digits[place] = 0;
  return place;
}

/** An instance whose rows are in order stands for every order of them, and the others stand for none. */
function copiesOf(digits: readonly number[], items: number): bigint {
  const rise = (agent: number): number => {
    for (let place = agent * items; place < (agent + 1) * items; place++) {
      if (digits[place] !== digits[place - items]) return digits[place] - digits[place - items];
    }
    return 0;
  };
  const agents = digits.length / items;
  for (let agent = 1; agent < agents; agent++) if (rise(agent) < 0) return 0n;
  return countOrders(agents, (agent) => rise(agent) === 0);
}
