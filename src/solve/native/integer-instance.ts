import { gcd } from '../../model/rational.js';
import type { Problem } from '../../model/reduction.js';
import { goodsOrChores, type RemovalRule } from '../../model/removal-rule.js';
import { type Amount, type Amounts, type Arithmetic, arithmeticFor } from '../../support/amounts.js';
import { bigMax, bigSum } from '../../support/lists.js';

export interface IntegerOptions {
  /** Keeps the agents' common scale, for questions that compare one agent with another. */
  keepScale?: boolean;
  /**
   * Drops this many rounds from the front, and credits every comparison with all of their items.
   * No real allocation of them does better, so a "no" carries over to the whole problem.
   */
  skippedRounds?: number;
}

/** A problem laid out for the native engine. Agents with equal values share a type, and tables go by type. */
export class IntegerInstance {
  readonly agents: number;
  readonly length: number;
  readonly goods: boolean;
  readonly types: number;
  readonly typeOf: Int32Array;
  /** The agents of each type. */
  readonly members: number[][] = [];
  readonly arithmetic: Arithmetic;
  /** At least the size of either side of any comparison. */
  readonly bound: Amount;
  /** The tables are indexed by position · types + type. */
  readonly value: Amounts;
  /** The most that can still be added to the light side of a comparison before the round ends. */
  readonly credit: Amounts;
  readonly skippedValue: Amounts;
  /** For each position, where its batch starts and ends. */
  readonly batchStart: Int32Array;
  readonly batchEnd: Int32Array;

  constructor(problem: Problem, { alpha }: Pick<RemovalRule, 'alpha'>, options: IntegerOptions = {}) {
    const skipped = options.skippedRounds ? problem.ends[options.skippedRounds - 1] : 0;
    this.agents = problem.values.length;
    this.length = problem.values[0].length - skipped;
    this.goods = goodsOrChores(problem.kind) === 'goods';
    const rows: (readonly bigint[])[] = [];
    this.typeOf = Int32Array.from(problem.values, (given, agent) => {
      const row = options.keepScale ? given : lowestTerms(given);
      let type = rows.findIndex((known) => known.every((value, position) => value === row[position]));
      if (type < 0) type = rows.push(row) - 1;
      this.members[type] ??= [];
      this.members[type].push(agent);
      return type;
    });
    this.types = rows.length;

    const largest = bigMax([1n, ...rows.map(bigSum)]);
    const bound = 2n * largest * alpha.d * BigInt(this.agents);
    // Learned thresholds reach at most four times the bound.
    this.arithmetic = arithmeticFor(5n * bound);
    const { of, array, zero } = this.arithmetic;
    this.bound = of(bound);
    this.skippedValue = array(this.types);
    this.value = array(this.length * this.types);
    for (const [type, row] of rows.entries()) {
      this.skippedValue[type] = of(bigSum(row.slice(0, skipped)));
      for (let position = 0; position < this.length; position++) {
        this.value[position * this.types + type] = of(row[skipped + position]);
      }
    }

    this.credit = array(this.length * this.types);
    this.batchStart = new Int32Array(this.length);
    this.batchEnd = new Int32Array(this.length);
    let start = 0;
    for (const end of problem.ends.slice(options.skippedRounds).map((position) => position - skipped)) {
      this.batchStart.fill(start, start, end);
      this.batchEnd.fill(end, start, end);
      for (let type = 0; type < this.types; type++) {
        let rest = zero;
        for (let position = end - 1; position >= start; position--) {
          this.credit[position * this.types + type] = rest;
          rest += this.value[position * this.types + type];
        }
      }
      start = end;
    }
  }
}

/** Scaling one agent changes none of its comparisons, and small numbers fit in doubles. */
function lowestTerms(row: readonly bigint[]): readonly bigint[] {
  let factor = 0n;
  for (const value of row) {
    // On numbers of thousands of digits the gcd would cost more than it saves.
    if (value >> 2048n > 0n) return row;
    factor = gcd(factor, value);
    if (factor === 1n) return row;
  }
  return factor === 0n ? row : row.map((value) => value / factor);
}
