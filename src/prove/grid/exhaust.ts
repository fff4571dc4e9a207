import type { Job, JobOutcome, JobSpec } from '../../jobs/job.js';
import { MISCOUNTED, recordedBasis } from '../../jobs/recorded.js';
import { hasValuations } from '../../language/bundle-meanings.js';
import { anyInstanceFromData } from '../../model/bundle-data.js';
import { type AnyInstance, type AnyInstanceData, instanceToData } from '../../model/instance.js';
import { meetsRestrictions } from '../../question/restrictions.js';
import { type FailingOutput, hasShape } from '../../question/target.js';
import { ensure } from '../../support/errors.js';
import type { Verdict } from '../../support/verdict.js';
import { sweepByClass } from './by-class.js';
import { sweepByInstance } from './by-instance.js';
import { sweepByTable } from './by-table.js';
import { countInstances, countShapes, type Grid, gridOfSpec, isRestricted, shapeAt } from './grid.js';
import type { Sweep } from './sweep.js';

export { exhaustSpec } from './grid.js';

export interface ExhaustResult<Data = AnyInstanceData> extends FailingOutput {
  verdict: Verdict;
  /** With "yes": `computed` if this run covered the whole grid itself. `recorded` can also come with "unknown". */
  basis?: 'computed' | 'recorded';
  /** With `recorded`: what to run so that nothing is taken on trust. */
  howToCheck?: string;
  /** How many instances the claim was seen to hold on, symmetric copies included. Only those that meet the restrictions. */
  instances: string;
  /** How many the grid has. Left out for bundle values, and when it runs to thousands of digits. */
  gridSize?: string;
  /** With "no": an instance on which the claim fails. */
  instance?: Data;
  /** With "unknown": why the work stopped. */
  reason?: string;
}

/** Units run through the shapes in turn, and through each shape slice by slice. */
export function planExhaust(spec: JobSpec): Job {
  const grid = gridOfSpec(spec);
  const sweep = grid.shape.valuations ? sweepByTable(grid) : (sweepByClass(grid) ?? sweepByInstance(grid));
  const units = sweep.slices * Number(countShapes(grid) ?? Number.POSITIVE_INFINITY);
  const size = isRestricted(grid) ? undefined : countInstances(grid);
  let current: { index: number; run: ReturnType<Sweep['forShape']> } | undefined;
  return {
    spec,
    revision: 1,
    units: Number.isSafeInteger(units) ? units : Number.POSITIVE_INFINITY,
    async runUnit(unit, budget, part) {
      const index = Math.floor(unit / sweep.slices);
      if (current?.index !== index) current = { index, run: sweep.forShape(shapeAt(grid, index)) };
      const { covered, counterexample, rest } = await current.run(unit % sweep.slices, budget, part);
      if (rest) return { work: String(covered), parts: [rest] };
      return { work: String(covered), ...(counterexample && { counterexample: instanceToData(counterexample) }) };
    },
    async confirm(data, budget) {
      const instance = anyInstanceFromData(data);
      return isOnGrid(grid, instance) && !(await grid.claim.holds(instance, grid.criterion, budget));
    },
    describeWork: (work) => `${grouped(work)}${size && size < 1e18 ? ` of ${grouped(size)}` : ''} instances covered`,
  };
}

/** "68,719,476,736". */
export const grouped = (count: bigint | string): string => BigInt(count).toLocaleString('en-US');

function isOnGrid({ shape, allShapes, items, values, restrictions }: Grid, instance: AnyInstance): boolean {
  const expected = allShapes ? { ...shape, batches: instance.batches } : shape;
  return (
    hasShape(instance, expected) &&
    instance.items.length === items &&
    hasValuations(instance, shape) &&
    meetsRestrictions(instance, { ...restrictions, values })
  );
}

/** The answer, from the spec and the merged units alone. */
export function concludeExhaust(
  spec: JobSpec,
  { status, work, counterexample, reason, recorded }: JobOutcome,
): ExhaustResult {
  const grid = gridOfSpec(spec);
  const size = grid.shape.valuations ? undefined : countInstances(grid);
  const counts = { instances: String(work), ...(size !== undefined && { gridSize: String(size) }) };
  const trusted = recorded && work > 0n ? recordedBasis() : {};
  if (status === 'stopped')
    return { verdict: 'unknown', reason: reason ?? 'the work was stopped', ...trusted, ...counts };
  if (status === 'found') {
    ensure(counterexample, 'a failure comes with its instance');
    return { verdict: 'no', ...counts, instance: counterexample };
  }
  const addsUp = isRestricted(grid) ? size === undefined || work <= size : work === size;
  if (recorded && !addsUp) return { verdict: 'unknown', reason: MISCOUNTED, ...counts, instances: '0' };
  ensure(addsUp, 'the instances covered add up to the size of the grid');
  return { verdict: 'yes', basis: 'computed', ...(recorded && recordedBasis()), ...counts };
}
