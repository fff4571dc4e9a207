import type { JobSpec } from '../../jobs/job.js';
import { criterionOver } from '../../language/bundle-meanings.js';
import {
  type Criterion,
  type CriterionOptions,
  checkDefinedForShape,
  criterionToData,
  parseCriterion,
} from '../../language/criterion.js';
import { cutAt } from '../../model/batch-shapes.js';
import { type Instance, makeInstance } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import {
  formatBatches,
  parseShape,
  type SettingOptions,
  type Shape,
  shapeToData,
  type ValuationOptions,
} from '../../model/shape.js';
import { formatValueList } from '../../model/value-list.js';
import type { Claim } from '../../question/claims/claim.js';
import { type ClaimOptions, claimFor, claimToData } from '../../question/claims/table.js';
import {
  parseRestrictions,
  type RestrictionOptions,
  type Restrictions,
  restrictionsToData,
} from '../../question/restrictions.js';
import { symmetriesOf } from '../../question/symmetries.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { range, sum } from '../../support/lists.js';
import { wholeNumber } from '../../support/words.js';

export interface GridOptions
  extends SettingOptions,
    ValuationOptions,
    CriterionOptions,
    ClaimOptions,
    RestrictionOptions {
  agents: number;
  /** Batch sizes in calendar order, as a list or as text such as `3,1x5`. */
  batches?: readonly number[] | string;
  /** In place of `batches`: every batch shape of this many items. */
  items?: number;
}

/** A claim, and the instances on which it is to be checked. */
export interface Grid {
  claim: Claim;
  criterion: Criterion;
  /** Only the instances that meet these count. Those on single values have already cut `values` down. */
  restrictions: Pick<Restrictions, 'classes' | 'agentTypes' | 'itemTypes' | 'identicalBatches'>;
  /** With `allShapes`, the first of them: one item a round. */
  shape: Shape;
  allShapes: boolean;
  items: number;
  values: readonly Rational[];
}

export function parseGrid(options: GridOptions): Grid {
  const allShapes = options.items !== undefined;
  if (allShapes === (options.batches !== undefined)) {
    throw new InputError('give either --batches for one shape or --items for every shape of that many items');
  }
  const batches = options.batches ?? `1x${wholeNumber('items', options.items, 1, LIMITS.items)}`;
  const shape = parseShape({ ...options, batches });
  const criterion = criterionOver(shape, parseCriterion(options));
  checkDefinedForShape(criterion, shape);
  const claim = claimFor(options, shape);
  const {
    values = [],
    classes,
    agentTypes,
    itemTypes,
    identicalBatches,
  } = parseRestrictions({ ...options, values: options.values ?? wholeValues(options, shape) }, shape);
  return {
    claim,
    criterion,
    restrictions: { classes, agentTypes, itemTypes, identicalBatches },
    shape,
    allShapes,
    items: sum(shape.batches),
    values,
  };
}

function wholeValues({ maxValue }: GridOptions, { kind }: Shape): string {
  if (maxValue === undefined) throw new InputError('give the grid as --values, such as 0,1,2, or as --max-value');
  const most = wholeNumber('max-value', maxValue, 1);
  return `${kind === 'mixed' ? -most : 0}..${most}`;
}

/** Whether some instances of the grid may not count. How many do is then not known beforehand. */
export const isRestricted = ({ restrictions, shape }: Grid): boolean =>
  shape.valuations !== undefined || Object.values(restrictions).some(Boolean);

/** The job for these options. Options that mean the same give the same spec. */
export function exhaustSpec(options: GridOptions): JobSpec {
  const { claim, criterion, restrictions, shape, allShapes, items, values } = parseGrid(options);
  const { batches, ...setting } = shapeToData(shape);
  const grid: GridOptions = {
    ...claimToData(claim),
    ...setting,
    ...(allShapes ? { items } : { batches: formatBatches(batches) }),
    values: formatValueList(values),
    ...criterionToData(criterion),
    ...restrictionsToData(restrictions),
  };
  return { kind: 'exhaust', grid };
}

/** A spec may come from a file or a queue, so it is validated like any other input. */
export function gridOfSpec({ kind, grid }: JobSpec): Grid {
  const options = (typeof grid === 'object' && grid !== null ? grid : {}) as GridOptions;
  const { batches = '', eachBatch, require } = options;
  const statesCriterion = typeof eachBatch === 'boolean' || Array.isArray(require);
  if (kind !== 'exhaust' || typeof batches !== 'string' || !statesCriterion) {
    throw new InputError('this is not a job of exhaust');
  }
  return parseGrid(options);
}

/** Whether the agents' rows can be reordered without changing the answer. */
export function agentsAreSymmetric({ claim, criterion, shape, restrictions }: Grid): boolean {
  return symmetriesOf(claim, criterion, shape, restrictions.classes).agents;
}

export function shapeAt({ shape, allShapes, items }: Grid, index: number): Shape {
  return allShapes ? { ...shape, batches: cutAt(items, index) } : shape;
}

const MOST_DIGITS = 1000;

/** Undefined for a number too long to be worth writing out. No run comes near the end of such a grid. */
function power(base: number, exponent: number): bigint | undefined {
  return Math.log10(base) * exponent > MOST_DIGITS ? undefined : BigInt(base) ** BigInt(exponent);
}

export const countShapes = ({ allShapes, items }: Grid): bigint | undefined => power(2, allShapes ? items - 1 : 0);

export const countPerShape = ({ values, shape, items }: Grid): bigint | undefined =>
  power(values.length, shape.agents * items);

export function countInstances(grid: Grid): bigint | undefined {
  const [shapes, each] = [countShapes(grid), countPerShape(grid)];
  return shapes && each && shapes * each;
}

/** The digits of `index` in the grid's base, most significant first. Each digit is the place of a value. */
export function digitsOf({ values }: Grid, index: bigint, length: number): number[] {
  const base = BigInt(values.length);
  const digits = new Array<number>(length).fill(0);
  for (let place = length - 1, rest = index; rest > 0n; place--, rest /= base) digits[place] = Number(rest % base);
  return digits;
}

/** The instance with one digit for each value, agent by agent. */
export function instanceAt({ values, items }: Grid, shape: Shape, digits: readonly number[]): Instance {
  const row = (agent: number): Rational[] =>
    digits.slice(agent * items, (agent + 1) * items).map((digit) => values[digit]);
  return makeInstance(range(shape.agents).map(row), shape);
}
