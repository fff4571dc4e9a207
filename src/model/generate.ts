import type { Task } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { sum } from '../support/lists.js';
import { freshSeed, Random } from '../support/random.js';
import { oneOf, wholeNumber } from '../support/words.js';
import { type Instance, makeInstance } from './instance.js';
import { parseRational, type Rational } from './rational.js';
import { parseShape, type Shape, type ShapeOptions } from './shape.js';

export const DISTRIBUTIONS = ['uniform', 'binary', 'correlated', 'identical-days'] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

export interface RecipeOptions extends ShapeOptions {
  /** `uniform` by default. */
  distribution?: Distribution;
  /** Values are whole numbers from 0 to this; 100 by default. */
  maxValue?: number | string;
  seed?: number | string;
}

export interface Recipe {
  shape: Shape;
  distribution: Distribution;
  maxValue: number;
  seed: number;
}

/** Keeps the bias of scaling a 32-bit draw below a quarter of a percent. */
const LARGEST_VALUE = 10_000_000;
const VALUES_PER_STEP = 4096;

export function parseRecipe(options: RecipeOptions): Recipe {
  const shape = parseShape(options);
  const distribution = oneOf('distribution', options.distribution ?? 'uniform', DISTRIBUTIONS);
  const binary = distribution === 'binary';
  const maxValue = wholeNumber('the largest value', options.maxValue ?? (binary ? 1 : 100), 1, LARGEST_VALUE);
  if (binary && maxValue !== 1) throw new InputError('binary values are 0 or 1, so --max-value does not apply');
  if (distribution === 'identical-days' && shape.batches.some((size) => size !== shape.batches[0])) {
    throw new InputError('identical days need batches of one size, as in --batches 3x5');
  }
  return { shape, distribution, maxValue, seed: wholeNumber('seed', options.seed ?? freshSeed(), 0) };
}

/** Each agent draws from a stream of its own, so more agents or later rounds leave the other values as they were. */
export function* generateInstance({ shape, distribution, maxValue, seed }: Recipe): Task<Instance> {
  const items = sum(shape.batches);
  const period = distribution === 'identical-days' ? shape.batches[0] : items;
  const values: Rational[][] = [];
  for (let agent = 0; agent < shape.agents; agent++) {
    const [common, own] = [new Random(seed), new Random(seed, agent + 1)];
    const draw = (): number => {
      const taste = own.below(maxValue + 1);
      return distribution === 'correlated' ? Math.round((2 * common.below(maxValue + 1) + taste) / 3) : taste;
    };
    const row: Rational[] = [];
    for (let item = 0; item < items; item++) {
      row.push(item < period ? parseRational(draw()) : row[item - period]);
      if (item % VALUES_PER_STEP === 0) yield;
    }
    values.push(row);
  }
  return makeInstance(values, shape);
}
