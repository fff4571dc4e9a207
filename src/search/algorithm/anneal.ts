// One unit of a search for an algorithm's failure. Several chains are annealed in step, so that each step is one batch.

import { setImmediate } from 'node:timers/promises';
import { type Allocator, adjustmentsIn, type Output } from '../../algorithms/allocator.js';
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
const VALUES_A_UNIT = 200_000;
const MOST_STRETCH = 4;
/** The first units are shorter, so that a slow algorithm has finished some when time runs out. */
const SHORT_UNITS = 5;
/** In each of two groups. */
const MOST_CHAINS = 32;
const LEAST_STEPS = 200;
/** The share of steps that draw fresh values, of which a chain keeps the best. Some faults give no warning. */
const SAMPLING = 0.15;
const MAGNIFYING = 0.6;
/** With a bound on adjustments: the share of chains that drive those up, and pay no heed to fairness. */
const ON_ADJUSTMENTS = 0.75;
/** Above every margin. */
const OUTSIDE_DOMAIN = 2;

const least = (margins: readonly number[]): number => margins.reduce((low, margin) => Math.min(low, margin), 1);

/** It comes first among the margins, if the claim bounds adjustments. It is below 0 past that bound. */
function adjustmentMargin(instance: Instance, output: Output, { claim }: Target): number[] {
  if (claim.adjustments === undefined) return [];
  const [bound, made] = [claim.adjustments + 0.5, adjustmentsIn(instance, output)];
  return [(bound - made) / (bound + made + 1)];
}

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
    private readonly onAdjustments: boolean,
  ) {
    this.cap = moves.drawCap();
    this.temperature = (onAdjustments ? 0.003 : 0.03) * 20 ** random.fraction();
    if (onAdjustments) this.focus = 0;
  }

  startAnnealing(): void {
    this.annealing = true;
    if (this.onAdjustments) return;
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

/** Some chains, whose next instances the algorithm is working on. */
class Group {
  private proposed: { chain: Chain; table: Table; instance: Instance }[] = [];
  private outputs: Promise<Output[]> = Promise.resolve([]);

  constructor(
    readonly chains: readonly Chain[],
    private readonly moves: Moves,
  ) {}

  private *propose(): Task<void> {
    const earlier = this.proposed;
    this.proposed = [];
    for (const [place, chain] of this.chains.entries()) {
      const table = chain.propose();
      if (table) this.proposed.push({ chain, table, instance: this.moves.instanceOf(table, earlier[place]) });
      yield;
    }
  }

  /** Sends the chains' next instances, and does not wait for the answers. */
  async ask(algorithm: Allocator, budget: Budget): Promise<void> {
    await budget.run(this.propose());
    const instances = this.proposed.map(({ instance }) => instance);
    this.outputs = algorithm.outputs(instances, budget);
    // If the other group ends the unit, nobody waits for these.
    this.outputs.catch(() => {});
    if (algorithm.own) await setImmediate();
  }

  answered(): Promise<Output[]> {
    return this.outputs;
  }

  /** Gives the instance that fails by most, among these and `worst`. */
  *consider(outputs: readonly Output[], target: Target, left: number, worst: Worst): Task<Worst> {
    let found = worst;
    for (const [place, { chain, table, instance }] of this.proposed.entries()) {
      const output = outputs[place];
      const margins = output && [
        ...adjustmentMargin(instance, output, target),
        ...marginsOf(instance, output, target.criterion),
      ];
      chain.consider(table, margins, left);
      if (margins && least(margins) < found.margin) found = { margin: least(margins), failure: instance };
      yield;
    }
    return found;
  }
}

interface Worst {
  margin: number;
  failure?: Instance;
}

/** The first instance on which the algorithm fails or, with `toTheEnd`, the one on which it fails by most. */
async function anneal(
  target: Target,
  algorithm: Allocator,
  { random, index, toTheEnd }: { random: Random; index: number; toTheEnd: boolean },
  budget: Budget,
): Promise<{ work: string; failure?: Instance }> {
  const { shape, claim } = target;
  const stretch = Math.min(MOST_STRETCH, Math.sqrt((index + 1) & -(index + 1)));
  const usual = (VALUES_A_UNIT * Math.min(1, 2 ** (index - SHORT_UNITS))) / (shape.agents * sum(shape.batches));
  const moves = new Moves(target, random);
  // Adjustments rise a few at a time, over a long chain.
  const leastSteps = claim.adjustments === undefined ? LEAST_STEPS : 5 * LEAST_STEPS;
  const count = Math.max(1, Math.min(MOST_CHAINS, Math.floor(usual / 2 / leastSteps)));
  const groups = range(2).map(
    () =>
      new Group(
        range(count).map(
          () => new Chain(moves, random, claim.adjustments !== undefined && random.fraction() < ON_ADJUSTMENTS),
        ),
        moves,
      ),
  );
  const steps = Math.ceil((usual * stretch) / 2 / count);
  let worst: Worst = { margin: 0 };
  let work = 0;
  for (const group of groups) await group.ask(algorithm, budget);
  // A program works on one group while the other is scored.
  for (let turn = 0; turn < 2 * steps; turn++) {
    const [group, step] = [groups[turn % 2], turn >> 1];
    const outputs = await group.answered();
    worst = await budget.run(group.consider(outputs, target, 1 - step / steps, worst));
    work += outputs.length;
    if (toTheEnd ? worst.margin <= -1 : worst.failure) break;
    if (step === Math.floor(steps * SAMPLING)) for (const chain of group.chains) chain.startAnnealing();
    if (step === Math.floor(steps * MAGNIFYING)) for (const chain of group.chains) chain.magnify();
    if (step + 1 < steps) await group.ask(algorithm, budget);
  }
  // A failure stands, whatever becomes of the instances that were sent after it.
  await Promise.allSettled(groups.map((group) => group.answered()));
  if (worst.failure) await confirmFailure(algorithm, worst.failure, target, budget);
  return { work: String(work), failure: worst.failure };
}

export async function algorithmUnit(
  target: Target,
  algorithm: Allocator,
  { random, index, bestAlpha }: { random: Random; index: number; bestAlpha: boolean },
  budget: Budget,
): Promise<UnitResult> {
  const { work, failure } = await anneal(
    target,
    algorithm,
    { random, index, toTheEnd: bestAlpha || target.claim.adjustments !== undefined },
    budget,
  );
  if (!failure) return { work };
  const instance = instanceToData(failure);
  if (!bestAlpha) return { work, counterexample: instance };
  const alpha = await factorOfAlgorithm(target, failure, budget);
  const payload: LowFactor = { alpha: formatRational(alpha), instance };
  // No factor is below 0, so that one ends the search.
  return { work, payload, ...(alpha.n === 0n && { counterexample: instance }) };
}
