import { libraryRuleOf } from '../../language/criterion.js';
import type { Instance } from '../../model/instance.js';
import { meetsRestrictions } from '../../question/restrictions.js';
import type { Budget, Task } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { BatchChecker, canCheckByRows, quickChecker } from './algorithm-checks.js';
import { passingPrefixes, prefixTestOf } from './class-prefixes.js';
import { agentsAreSymmetric, countPerShape, digitsOf, type Grid, instanceAt, isRestricted } from './grid.js';
import { countOrders, type Sweep, type Swept } from './sweep.js';

/** How many values the instances of one slice hold in all, which sets its length to a fraction of a second. */
const VALUES_PER_SLICE = { quick: 2 ** 20, plain: 2 ** 16 };

/** A slow algorithm or notion can make a slice take hours. It hands over what it has after this long. */
const SECONDS_AT_A_TIME = 1;

/** How far a slice has come: the next instance, its place in the run, and the instances covered before it. */
interface Position {
  digits: number[];
  step: number;
  covered: string;
}

/** A position may come from a file or a queue. */
function parsePosition(data: unknown, { values, shape, items }: Grid): Position {
  const { digits, step, covered } = Object(data) as Position;
  const isDigit = (digit: number): boolean => Number.isInteger(digit) && digit >= 0 && digit < values.length;
  const isInstance = Array.isArray(digits) && digits.length === shape.agents * items && digits.every(isDigit);
  if (isInstance && Number.isInteger(step) && /^\d+$/.test(covered)) return { digits: [...digits], step, covered };
  throw new InputError('the place at which a slice of the grid goes on is not valid');
}

/** A run of instances: from the one with these digits, for `steps` steps or until a digit before `fixed` would change. */
interface Run {
  digits: number[];
  steps: number;
  fixed: number;
}

/** Cuts a shape's instances into runs of equal length or, where most can be ruled out early, by their first digits. */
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
export function sweepByInstance(grid: Grid, secondsAtATime = SECONDS_AT_A_TIME): Sweep {
  const { claim, criterion, items, values } = grid;
  const restricted = isRestricted(grid);
  const cells = grid.shape.agents * items;
  const tabled = !restricted && libraryRuleOf(criterion, grid.shape.kind) !== undefined;
  const algorithm = tabled && canCheckByRows(grid) ? claim.algorithm?.builtIn : undefined;
  const runs = runsOf(grid, Math.ceil(VALUES_PER_SLICE[algorithm ? 'quick' : 'plain'] / cells));
  const [symmetric, test] = [agentsAreSymmetric(grid), prefixTestOf(grid)];
  const forShape: Sweep['forShape'] = (shape) => {
    if (grid.restrictions.identicalBatches && new Set(shape.batches).size > 1) return async () => ({ covered: 0n });
    const quickCheck = algorithm && quickChecker(grid, shape, algorithm);
    const batch = claim.algorithm?.own && new BatchChecker(grid, shape, claim.algorithm);
    return async (slice: number, budget: Budget, position?: unknown) => {
      batch?.clear();
      const { digits: first, steps, fixed } = runs.at(slice);
      const start = position === undefined ? { digits: first, step: 0, covered: '0' } : parsePosition(position, grid);
      const { digits } = start;
      const passes = quickCheck?.(digits);
      const until = performance.now() + secondsAtATime * 1000;
      let covered = BigInt(start.covered);
      const withWaiting = async (): Promise<Swept> => {
        const swept = await batch?.check(budget);
        return { ...swept, covered: covered + (swept?.covered ?? 0n) };
      };
      for (let step = start.step, changed = fixed; step < steps && changed >= fixed; step++) {
        if (step % 256 === 0) await budget.pause();
        // Reading the clock would slow the quick check down.
        if (step > start.step && (!passes || step % 256 === 0) && performance.now() >= until) {
          const swept = await withWaiting();
          const rest: Position = { digits, step, covered: String(swept.covered) };
          return swept.counterexample ? swept : { ...swept, rest };
        }
        let passed = test ? changed : cells;
        while (passed < cells && test?.(digits, passed)) passed++;
        const copies = passed < cells ? 0n : symmetric ? copiesOf(digits, items) : 1n;
        if (copies === 0n || passes?.()) covered += copies;
        else if (!restricted || (await budget.run(membership(instanceAt(grid, shape, digits), grid)))) {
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
      return withWaiting();
    };
  };
  return { slices: runs.count, forShape };
}

/** As a task, so that a long formula stops when time is up. */
function* membership(instance: Instance, { restrictions }: Grid): Task<boolean> {
  yield;
  return meetsRestrictions(instance, restrictions);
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
