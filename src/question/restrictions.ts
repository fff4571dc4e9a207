import { calendarRounds, type Instance } from '../model/instance.js';
import { formatRational, type NumberData, type Rational } from '../model/rational.js';
import type { Shape } from '../model/shape.js';
import { parseValueList } from '../model/value-list.js';
import { InputError } from '../support/errors.js';
import { wholeNumber } from '../support/words.js';

/** What a counterexample must look like. Values are the user's, before any discounting. */
export interface RestrictionOptions {
  /** Whole values up to this. */
  maxValue?: number;
  /** Only these values: a list, or text such as `0,1,2` or `1..5`. */
  values?: readonly NumberData[] | string;
  positive?: boolean;
  /** At most this many distinct rows. */
  agentTypes?: number;
  /** At most this many distinct columns. */
  itemTypes?: number;
  /** Every round brings the same batch. */
  identicalBatches?: boolean;
}

export interface Restrictions extends Omit<RestrictionOptions, 'values'> {
  /** Ascending, and already cut down by `maxValue` and `positive`. */
  values?: readonly Rational[];
}

export function parseRestrictions(options: RestrictionOptions, { batches }: Pick<Shape, 'batches'>): Restrictions {
  const optional = (what: string, given: unknown, most?: number): number | undefined =>
    given === undefined ? undefined : wholeNumber(what, given, 1, most);
  const maxValue = optional('max-value', options.maxValue, 1e15);
  const { values: given, positive, identicalBatches } = options;
  const values = (given === undefined ? undefined : parseValueList(given))?.filter(
    (value) => !(positive && value.n === 0n) && (maxValue === undefined || value.lte(maxValue)),
  );
  if (values?.length === 0) throw new InputError('values: none is left that the other restrictions allow');
  if (identicalBatches && batches.some((size) => size !== batches[0])) {
    throw new InputError('identical batches need one size throughout, as in --batches 3x4');
  }
  const [agentTypes, itemTypes] = [
    optional('agent-types', options.agentTypes),
    optional('item-types', options.itemTypes),
  ];
  return {
    maxValue,
    values,
    positive: positive || undefined,
    agentTypes,
    itemTypes,
    identicalBatches: identicalBatches || undefined,
  };
}

/** Plain JSON that `parseRestrictions` reads back. */
export function restrictionsToData({ values, ...rest }: Restrictions): RestrictionOptions {
  return JSON.parse(JSON.stringify({ ...rest, values: values?.map(formatRational) }));
}

/** Whether anything ties values of different rounds together, so that δ cannot be factored out. */
export function bindsUserValues({ maxValue, values, itemTypes, identicalBatches }: Restrictions): boolean {
  return [maxValue, values, itemTypes, identicalBatches].some((restriction) => restriction !== undefined);
}

export function rowKeys({ values }: Instance): string[] {
  return values.map((row) => row.map(formatRational).join());
}

export function columnKeys({ values }: Instance): string[] {
  return values[0].map((_, item) => values.map((row) => formatRational(row[item])).join());
}

export function meetsRestrictions(instance: Instance, restrictions: Restrictions): boolean {
  const { maxValue, values, positive, agentTypes, itemTypes, identicalBatches } = restrictions;
  const allowed = (value: Rational): boolean =>
    values
      ? values.some((listed) => listed.equals(value))
      : !(positive && value.n === 0n) && (maxValue === undefined || (value.d === 1n && value.n <= maxValue));
  const batchKeys = (columns: string[]): string[] =>
    calendarRounds(instance.batches).map(({ start, end }) => columns.slice(start, end).join(';'));
  return (
    instance.values.every((row) => row.every(allowed)) &&
    (agentTypes === undefined || new Set(rowKeys(instance)).size <= agentTypes) &&
    (itemTypes === undefined || new Set(columnKeys(instance)).size <= itemTypes) &&
    (!identicalBatches || new Set(batchKeys(columnKeys(instance))).size === 1)
  );
}
