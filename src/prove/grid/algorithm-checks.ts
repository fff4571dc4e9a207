import type { Algorithm } from '../../algorithms/algorithm.js';
import type { Allocator, Output } from '../../algorithms/allocator.js';
import { wholeInput } from '../../algorithms/exact.js';
import type { Instance } from '../../model/instance.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import type { Shape } from '../../model/shape.js';
import { confirmFailure, outputWillDo } from '../../question/claims/algorithm-is-fair.js';
import { type Budget, finish, type Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import { type Grid, instanceAt } from './grid.js';
import {
  countRows,
  isDecidedRowByRow,
  type RowChecker,
  rowCheckers,
  rowTablesFit,
  scopesOf,
  wholeGridValues,
} from './row-checker.js';
import type { Swept } from './sweep.js';

const KEPT_TABLE_ENTRIES = 2 ** 21;
const LARGEST_BATCH = 2048;
/** The answers to a batch that is interrupted are lost, so a slow algorithm gets small ones. */
const BATCH_MS = 300;

type Digits = readonly number[];

export const canCheckByRows = (grid: Grid): boolean =>
  isDecidedRowByRow(grid) && rowTablesFit(grid, KEPT_TABLE_ENTRIES);

/** Checks an output on the instance with these digits, by tables that instances share. */
function outputChecker(grid: Grid, shape: Shape): (digits: Digits, output: AllocationOrSchedule) => boolean {
  const { items, values } = grid;
  const [scopes, makeChecker] = [scopesOf(shape), rowCheckers(grid, shape)];
  const known = new Array<RowChecker>(countRows(grid));
  const bundles = new Array<number>(shape.agents).fill(0);
  const checkers: RowChecker[] = [];
  const checkerOf = (digits: Digits, agent: number): RowChecker => {
    let row = 0;
    for (let item = 0; item < items; item++) row = row * values.length + digits[agent * items + item];
    known[row] ??= makeChecker(row);
    return known[row];
  };
  const mostMoves = items + (grid.claim.adjustments ?? Number.POSITIVE_INFINITY);
  return (digits, { owners, schedule }) => {
    if (schedule && schedule.reduce((count, moves) => count + moves.length, 0) > mostMoves) return false;
    for (let agent = 0; agent < bundles.length; agent++) {
      bundles[agent] = 0;
      checkers[agent] = checkerOf(digits, agent);
    }
    for (let item = 0; owners && item < items; item++) bundles[owners[item]] |= 1 << item;
    for (let index = 0; index < scopes.length; index++) {
      for (const { item, owner } of schedule?.[index] ?? []) {
        for (let agent = 0; agent < bundles.length; agent++) bundles[agent] &= ~(1 << item);
        bundles[owner] |= 1 << item;
      }
      for (let agent = 0; agent < bundles.length; agent++) {
        if (!checkers[agent].accepts(bundles, agent, scopes[index])) return false;
      }
    }
    return true;
  };
}

/** Runs a built-in algorithm straight on the odometer's digits. */
export function quickChecker(grid: Grid, shape: Shape, algorithm: Algorithm): (digits: Digits) => () => boolean {
  const [wholes, isFair] = [wholeGridValues(grid), outputChecker(grid, shape)];
  return (digits) => {
    const input = wholeInput(shape, (agent, item) => wholes[digits[agent * grid.items + item]]);
    return () => isFair(digits, finish(algorithm.run(input)));
  };
}

/** Collects instances for a user's algorithm, which answers many at once far faster than one at a time. */
export class BatchChecker {
  private waiting: Digits[] = [];
  /** It starts small, so that a slow algorithm that fails early is not kept at work. */
  private size = 1;
  private readonly byRows?: ReturnType<typeof outputChecker>;
  private readonly blank: Instance;

  constructor(
    private readonly grid: Grid,
    shape: Shape,
    private readonly algorithm: Allocator,
  ) {
    this.byRows = canCheckByRows(grid) ? outputChecker(grid, shape) : undefined;
    this.blank = instanceAt(grid, shape, range(shape.agents * grid.items).fill(0));
  }

  /** Forgets what an interrupted slice has left. */
  clear(): void {
    this.waiting = [];
  }

  /** True when the batch is full. */
  add(digits: Digits): boolean {
    return this.waiting.push(digits.slice()) >= this.size;
  }

  /** Checks the instances that are waiting, up to the first that fails. */
  async check(budget: Budget): Promise<Swept> {
    const batch = this.waiting.splice(0);
    if (batch.length === 0) return { covered: 0n };
    const started = performance.now();
    const outputs = await this.algorithm.outputs(this.instancesOf(batch), budget);
    const failing = await budget.run(this.firstUnfair(batch, outputs));
    const inTime = Math.ceil((batch.length * BATCH_MS) / (performance.now() - started));
    this.size = Math.min(2 * this.size, inTime, LARGEST_BATCH);
    if (failing < 0) return { covered: BigInt(batch.length) };
    const counterexample = this.instanceOf(batch[failing]);
    await confirmFailure(this.algorithm, counterexample, this.grid, budget);
    return { covered: BigInt(failing), counterexample };
  }

  private instanceOf(digits: Digits): Instance {
    const { items, values } = this.grid;
    const rows = this.blank.values.map((row, agent) => row.map((_, item) => values[digits[agent * items + item]]));
    return { ...this.blank, values: rows };
  }

  private *instancesOf(batch: readonly Digits[]): Generator<Instance> {
    for (const digits of batch) yield this.instanceOf(digits);
  }

  private *firstUnfair(batch: readonly Digits[], outputs: readonly Output[]): Task<number> {
    for (const [place, output] of outputs.entries()) {
      if (!output) continue;
      const digits = batch[place];
      const fair = this.byRows?.(digits, output) ?? (yield* outputWillDo(this.instanceOf(digits), output, this.grid));
      if (!fair) return place;
      if (place % 16 === 0) yield;
    }
    return -1;
  }
}
