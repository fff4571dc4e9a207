import type { Algorithm } from '../../algorithms/algorithm.js';
import { wholeInput } from '../../algorithms/exact.js';
import type { Shape } from '../../model/shape.js';
import { type Budget, finish } from '../../support/budget.js';
import { countPerShape, digitsOf, type Grid, instanceAt } from './grid.js';
import { type RowChecker, rowCheckers, rowTablesFit, scopesOf, wholeGridValues } from './row-checker.js';
import { countOrders, type Sweep } from './sweep.js';

/** How many values the instances of one slice hold in all, which sets its length to a fraction of a second. */
const VALUES_PER_SLICE = { quick: 2 ** 20, plain: 2 ** 16 };
const KEPT_TABLE_ENTRIES = 2 ** 21;

/** Visits the instances one by one, like an odometer. It suits any claim and any grid. */
export function sweepByInstance(grid: Grid): Sweep {
  const { claim, criterion, items, values } = grid;
  const cells = grid.shape.agents * items;
  const algorithm = rowTablesFit(grid, KEPT_TABLE_ENTRIES) ? claim.algorithm : undefined;
  const length = BigInt(Math.ceil(VALUES_PER_SLICE[algorithm ? 'quick' : 'plain'] / cells));
  const total = countPerShape(grid);
  const forShape: Sweep['forShape'] = (shape) => {
    const quickCheck = algorithm && quickChecker(grid, shape, algorithm);
    return async (slice: number, budget: Budget) => {
      const first = BigInt(slice) * length;
      const count = Number(total !== undefined && total - first < length ? total - first : length);
      const digits = digitsOf(grid, first, cells);
      const passes = quickCheck?.(digits);
      let covered = 0n;
      for (let step = 0; step < count; step++, advance(digits, values.length)) {
        if (step % 256 === 0) await budget.pause();
        const copies = claim.symmetries.agents ? copiesOf(digits, items) : 1n;
        if (copies > 0n && !passes?.()) {
          const instance = instanceAt(grid, shape, digits);
          if (!(await claim.holds(instance, criterion, budget))) return { covered, counterexample: instance };
        }
        covered += copies;
      }
      return { covered };
    };
  };
  return { slices: total === undefined ? Number.POSITIVE_INFINITY : Number((total + length - 1n) / length), forShape };
}

function advance(digits: number[], base: number): void {
  for (let place = digits.length - 1; place >= 0 && ++digits[place] === base; place--) digits[place] = 0;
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

/** Runs the algorithm straight on the odometer's digits, and checks its output by tables that instances share. */
function quickChecker(grid: Grid, shape: Shape, algorithm: Algorithm): (digits: readonly number[]) => () => boolean {
  const { items, values } = grid;
  const [wholes, scopes, makeChecker] = [wholeGridValues(grid), scopesOf(shape), rowCheckers(grid, shape)];
  const known = new Map<number, RowChecker>();
  const bundles = new Array<number>(shape.agents).fill(0);
  return (digits) => {
    const input = wholeInput(shape, (agent, item) => wholes[digits[agent * items + item]]);
    const checkers: RowChecker[] = [];
    const checkerOf = (agent: number): RowChecker => {
      let row = 0;
      for (let item = 0; item < items; item++) row = row * values.length + digits[agent * items + item];
      const checker = known.get(row) ?? makeChecker(row);
      known.set(row, checker);
      return checker;
    };
    return () => {
      const { owners, schedule } = finish(algorithm.run(input));
      for (let agent = 0; agent < bundles.length; agent++) [bundles[agent], checkers[agent]] = [0, checkerOf(agent)];
      for (let item = 0; owners && item < items; item++) bundles[owners[item]] |= 1 << item;
      return scopes.every((scope, index) => {
        for (const { item, owner } of schedule?.[index] ?? []) {
          for (let agent = 0; agent < bundles.length; agent++) bundles[agent] &= ~(1 << item);
          bundles[owner] |= 1 << item;
        }
        return checkers.every((checker, agent) => checker.accepts(bundles, agent, scope));
      });
    };
  };
}
