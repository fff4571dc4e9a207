// One unit of a search for an algorithm's failure. Several chains are annealed in step, so that each step is one batch.

import type { Allocator, Output } from '../../algorithms/allocator.js';
import type { UnitResult } from '../../jobs/job.js';
import { type Instance, instanceToData } from '../../model/instance.js';
import { formatRational } from '../../model/rational.js';
import { confirmFailure } from '../../question/claims/algorithm-is-fair.js';
import type { Target } from '../../question/target.js';
import type { Budget, Task } from '../../support/budget.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import type { LowFactor } from '../anneal/units.js';
import { factorOfAlgorithm } from './factor.js';
import { marginsOf } from './margin.js';
import { Moves, type Table } from './moves.js';

/** How many values the instances of a unit hold in all. Every second, fourth, ... unit has more. */
const VALUES_A_UNIT = 60_000;
const MOST_STRETCH = 8;
/** The first units are shorter, so that a slow algorithm has finished some when time runs out. */
const SHORT_UNITS = 4;
const MOST_CHAINS = 16;
const LEAST_STEPS = 200;
/** The share of steps that draw fresh values, of which a chain keeps the best. Some faults give no warning. */
const SAMPLING = 0.15;
const MAGNIFYING = 0.6;
/** Above every margin. */
const OUTSIDE_DOMAIN = 2;

const least = (margins: readonly number[]): number => margins.reduce((low, margin) => Math.min(low, margin), 1);

/** One line of search. */
class Chain {
  private cap: number;
  private readonly temperature: number;
  private table?: Table;
  private margins?: readonly number[];
  /** The one margin that it drives down, where another that is small but safe would hide its progress. */
  private focus?: number;
  private annealing = false;
  private unscored = false;

  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
  ) {
    this.cap = moves.drawCap();
    this.temperature = 0.03 * 20 ** random.fraction();
  }

  startAnnealing(): void {
    this.annealing = true;
    const open = this.margins?.flatMap((margin, place) => (margin < 1 ? [place] : [])) ?? [];
    if (open.length > 0 && this.random.fraction() < 0.6) this.focus = open[this.random.below(open.length)];
  }

  /** A chain that has come to a tie can go no closer to failing, unless its values are made larger. */
  magnify(): void {
    const larger = this.table && this.scoreOf(this.margins) > 0 && this.moves.magnified(this.table);
    if (larger) [this.table, this.cap, this.unscored] = [larger.table, larger.cap, true];
  }

  propose(): Table | undefined {
    const { table, margins, moves, cap } = this;
    if (!this.annealing || !table) return moves.draw(cap);
    if (this.unscored) return table;
    return moves.near(table, cap, Math.abs(this.scoreOf(margins)));
  }

  /** `left` is the share of the steps that remain. */
  consider(table: Table, margins: readonly number[] | undefined, left: number): void {
    const score = this.scoreOf(this.margins);
    const noise = this.annealing ? -Math.log(1 - this.random.fraction()) * this.temperature * left : 0;
    // Below 0 the margin is a ratio to be made exact, and no longer a distance to be crossed.
    if (!this.unscored && this.scoreOf(margins) > score + noise * (score > 0 ? score : -score / 4)) return;
    [this.table, this.margins, this.unscored] = [table, margins, false];
  }

  private scoreOf(margins: readonly number[] | undefined): number {
    if (!margins) return OUTSIDE_DOMAIN;
    return this.focus === undefined ? least(margins) : margins[this.focus];
  }
}

function* allMargins(target: Target, instances: Instance[], outputs: Output[]): Task<(number[] | undefined)[]> {
  const all = [];
  for (const [place, output] of outputs.entries()) {
    all.push(output && marginsOf(instances[place], output, target.criterion));
    yield;
  }
  return all;
}

function* proposals(chains: readonly Chain[]): Task<{ chain: Chain; table: Table }[]> {
  const proposed = [];
  for (const chain of chains) {
    const table = chain.propose();
    if (table) proposed.push({ chain, table });
    yield;
  }
  return proposed;
}

/** The first instance on which the algorithm fails or, with `toTheEnd`, the one on which it fails by most. */
async function anneal(
  target: Target,
  algorithm: Allocator,
  { random, index, toTheEnd }: { random: Random; index: number; toTheEnd: boolean },
  budget: Budget,
): Promise<{ work: string; failure?: Instance }> {
  const stretch = Math.min(MOST_STRETCH, Math.sqrt((index + 1) & -(index + 1)));
  const usual =
    (VALUES_A_UNIT * Math.min(1, 2 ** (index - SHORT_UNITS))) / (target.shape.agents * sum(target.shape.batches));
  const moves = new Moves(target, random);
  const count = Math.max(1, Math.min(MOST_CHAINS, Math.floor(usual / LEAST_STEPS)));
  const chains = range(count).map(() => new Chain(moves, random));
  const steps = Math.ceil((usual * stretch) / count);
  let worst: { margin: number; failure?: Instance } = { margin: 0 };
  let work = 0;
  for (let step = 0; step < steps && (toTheEnd ? worst.margin > -1 : !worst.failure); step++) {
    if (step === Math.ceil(steps * SAMPLING)) for (const chain of chains) chain.startAnnealing();
    if (step === Math.ceil(steps * MAGNIFYING)) for (const chain of chains) chain.magnify();
    const proposed = await budget.run(proposals(chains));
    const instances = proposed.map(({ table }) => moves.instanceOf(table));
    const outputs = await algorithm.outputs(instances, budget);
    for (const [place, margins] of (await budget.run(allMargins(target, instances, outputs))).entries()) {
      proposed[place].chain.consider(proposed[place].table, margins, 1 - step / steps);
      if (margins && least(margins) < worst.margin) worst = { margin: least(margins), failure: instances[place] };
    }
    work += instances.length;
  }
  if (worst.failure) await confirmFailure(algorithm, worst.failure, target.criterion, budget);
  return { work: String(work), failure: worst.failure };
}

export async function algorithmUnit(
  target: Target,
  algorithm: Allocator,
  { random, index, bestAlpha }: { random: Random; index: number; bestAlpha: boolean },
  budget: Budget,
): Promise<UnitResult> {
  const { work, failure } = await anneal(target, algorithm, { random, index, toTheEnd: bestAlpha }, budget);
  if (!failure) return { work };
  const instance = instanceToData(failure);
  if (!bestAlpha) return { work, counterexample: instance };
  const alpha = await factorOfAlgorithm(target, failure, budget);
  const payload: LowFactor = { alpha: formatRational(alpha), instance };
  // No factor is below 0, so that one ends the search.
  return { work, payload, ...(alpha.n === 0n && { counterexample: instance }) };
}
