import type { Task } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { sum } from '../support/lists.js';
import { freshSeed, Random } from '../support/random.js';
import { oneOf, wholeNumber } from '../support/words.js';
import { cutWhere, evenCuts, parseItems, type WithItems } from './batch-shapes.js';
import { type Instance, makeInstance } from './instance.js';
import { parseRational, type Rational } from './rational.js';
import { parseShape, type Shape, type ShapeOptions } from './shape.js';

export const DISTRIBUTIONS = ['uniform', 'binary', 'correlated', 'identical-days'] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

export interface RecipeOptions extends Omit<ShapeOptions, 'valuations'> {
  /** `uniform` by default. */
  distribution?: Distribution;
  /** Values are whole numbers from 0 to this; 100 by default. */
  maxValue?: number | string;
  /** Values start at 1. */
  positive?: boolean;
  seed?: number | string;
}

export interface Recipe {
  shape: Shape;
  distribution: Distribution;
  minValue: number;
  maxValue: number;
  seed: number;
}

/** Keeps the bias of scaling a 32-bit draw below a quarter of a percent. */
const LARGEST_VALUE = 10_000_000;
const VALUES_PER_STEP = 4096;

/** Every way to cut the items is as likely as any other. No agent's values come from this stream. */
function drawBatches(items: number, distribution: Distribution, seed: number): number[] {
  const random = new Random(seed, LIMITS.agents + 1);
  if (distribution !== 'identical-days') return cutWhere(items, () => random.below(2) === 1);
  const cuts = evenCuts(items);
  return cuts[random.below(cuts.length)];
}

export function parseRecipe(options: RecipeOptions | WithItems<RecipeOptions>): Recipe {
  const seed = wholeNumber('seed', options.seed ?? freshSeed(), 0);
  const distribution = oneOf('distribution', options.distribution ?? 'uniform', DISTRIBUTIONS);
  const shape = parseShape({
    ...options,
    batches: options.batches ?? drawBatches(parseItems(options.items), distribution, seed),
  });
  const binary = distribution === 'binary';
  const maxValue = wholeNumber('the largest value', options.maxValue ?? (binary ? 1 : 100), 1, LARGEST_VALUE);
  if (binary && maxValue !== 1) throw new InputError('binary values are 0 or 1, so --max-value does not apply');
  if (distribution === 'identical-days' && shape.batches.some((size) => size !== shape.batches[0])) {
    throw new InputError('identical days need batches of one size, as in --batches 3x5');
  }
  return { shape, distribution, minValue: options.positive ? 1 : 0, maxValue, seed };
}

/** Each agent draws from a stream of its own, so more agents or later rounds leave the other values as they were. */
export function* generateInstance({ shape, distribution, minValue, maxValue, seed }: Recipe): Task<Instance> {
  const items = sum(shape.batches);
  const period = distribution === 'identical-days' ? shape.batches[0] : items;
  const choices = maxValue - minValue + 1;
  const values: Rational[][] = [];
  for (let agent = 0; agent < shape.agents; agent++) {
    const [common, own] = [new Random(seed), new Random(seed, agent + 1)];
    const draw = (): number => {
      const taste = own.below(choices);
      return distribution === 'correlated' ? Math.round((2 * common.below(choices) + taste) / 3) : taste;
    };
    const row: Rational[] = [];
    for (let item = 0; item < items; item++) {
      row.push(item < period ? parseRational(minValue + draw()) : row[item - period]);
      if (item % VALUES_PER_STEP === 0) yield;
    }
    values.push(row);
  }
  return makeInstance(values, shape);
}
