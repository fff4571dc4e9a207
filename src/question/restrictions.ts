import { type AssumeOptions, isInClasses, parseAssumptions } from '../language/assumptions.js';
import { classOver } from '../language/bundle-meanings.js';
import { type Concept, type DefineOptions, Definitions } from '../language/definitions.js';
import { separateParts, wholeBundleValues } from '../model/bundle-values.js';
import { bundleBetween, bundlesAmong, itemsIn, itemTypesOf, restrictedTo } from '../model/bundles.js';
import { type AnyInstance, type BundleInstance, calendarRounds, type Instance } from '../model/instance.js';
import { formatRational, type NumberData, ONE, type Rational } from '../model/rational.js';
import type { Shape } from '../model/shape.js';
import { parseValueList } from '../model/value-list.js';
import { InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { wholeNumber } from '../support/words.js';

/** What a counterexample must look like. Values are the user's, before any discounting. */
export interface RestrictionOptions extends AssumeOptions, DefineOptions {
  /** Whole values up to this and, for mixed items, down to its negative. */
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

export interface Restrictions extends Omit<RestrictionOptions, 'values' | 'assume' | 'define'> {
  /** Those that `assume` names, if it names any. */
  classes?: readonly Concept[];
  /** Ascending, and already cut down by `maxValue` and `positive`. */
  values?: readonly Rational[];
}

export function parseRestrictions(
  options: RestrictionOptions,
  shape: Pick<Shape, 'batches' | 'kind' | 'valuations'> & Partial<Pick<Shape, 'model'>>,
): Restrictions {
  const { batches, kind } = shape;
  const optional = (what: string, given: unknown, most?: number): number | undefined =>
    given === undefined ? undefined : wholeNumber(what, given, 1, most);
  const maxValue = optional('max-value', options.maxValue, 1e15);
  const { values: given, positive, identicalBatches } = options;
  const values = (given === undefined ? undefined : parseValueList(given, kind))?.filter(
    (value) => !(positive && value.lte(0)) && (maxValue === undefined || value.abs().lte(maxValue)),
  );
  if (values?.length === 0) throw new InputError('values: none is left that the other restrictions allow');
  if (identicalBatches && batches.some((size) => size !== batches[0])) {
    throw new InputError('identical batches need one size throughout, as in --batches 3x4');
  }
  if (identicalBatches && shape.valuations && shape.model === 'cumulative')
    throw new InputError(
      'with bundle values, identical batches are for the future model, where each has its own values',
    );
  const [agentTypes, itemTypes] = [
    optional('agent-types', options.agentTypes),
    optional('item-types', options.itemTypes),
  ];
  const classes = options.assume === undefined ? [] : parseAssumptions(options, Definitions.of(options), kind);
  return {
    classes: classes.length > 0 ? classes.map((each) => classOver(shape, each)) : undefined,
    maxValue,
    values,
    positive: positive || undefined,
    agentTypes,
    itemTypes,
    identicalBatches: identicalBatches || undefined,
  };
}

/** Plain JSON that `parseRestrictions` reads back. */
export function restrictionsToData({ values, classes, ...rest }: Restrictions): RestrictionOptions {
  return JSON.parse(
    JSON.stringify({ ...rest, values: values?.map(formatRational), assume: classes?.map(({ name }) => name) }),
  );
}

export function isRestricted(restrictions: Restrictions): boolean {
  return Object.values(restrictions).some((each) => each !== undefined);
}

/** Whether anything ties values of different rounds together, so that δ cannot be factored out. */
export function bindsUserValues({ maxValue, values, itemTypes, identicalBatches, classes }: Restrictions): boolean {
  return [maxValue, values, itemTypes, identicalBatches, classes].some((restriction) => restriction !== undefined);
}

export function rowKeys({ values }: Instance): string[] {
  return values.map((row) => row.map(formatRational).join());
}

export function columnKeys({ values }: Instance): string[] {
  return values[0].map((_, item) => values.map((row) => formatRational(row[item])).join());
}

export function allowsValue({ maxValue, values, positive }: Restrictions, value: Rational): boolean {
  if (values) return values.some((listed) => listed.equals(value));
  return !(positive && value.lte(0)) && (maxValue === undefined || (value.d === 1n && value.n <= maxValue));
}

/** Limits on values are for the bundles whose entries the model reads. Two items are of one type if swapping them changes no value. */
function bundlesMeetRestrictions(instance: BundleInstance, restrictions: Restrictions): boolean {
  const { agentTypes, itemTypes, identicalBatches } = restrictions;
  const { worth } = wholeBundleValues(instance, ONE);
  const read = separateParts(instance).flatMap((part) => bundlesAmong(itemsIn(part)).slice(1));
  const batchKeys = (): string[] =>
    calendarRounds(instance.batches).map((round) => String(restrictedTo(worth, itemsIn(bundleBetween(round)))));
  return (
    instance.bundleValues.every((row) => read.every((bundle) => allowsValue(restrictions, row[bundle]))) &&
    (agentTypes === undefined || new Set(worth.map(String)).size <= agentTypes) &&
    (itemTypes === undefined || itemTypesOf(worth, range(instance.items.length)).length <= itemTypes) &&
    (!identicalBatches || new Set(batchKeys()).size === 1) &&
    isInClasses(instance, restrictions.classes ?? [])
  );
}

export function meetsRestrictions(instance: AnyInstance, restrictions: Restrictions): boolean {
  if (instance.bundleValues) return bundlesMeetRestrictions(instance, restrictions);
  const { agentTypes, itemTypes, identicalBatches } = restrictions;
  const batchKeys = (columns: string[]): string[] =>
    calendarRounds(instance.batches).map(({ start, end }) => columns.slice(start, end).join(';'));
  return (
    instance.values.every((row) => row.every((value) => allowsValue(restrictions, value))) &&
    (agentTypes === undefined || new Set(rowKeys(instance)).size <= agentTypes) &&
    (itemTypes === undefined || new Set(columnKeys(instance)).size <= itemTypes) &&
    (!identicalBatches || new Set(batchKeys(columnKeys(instance))).size === 1) &&
    isInClasses(instance, restrictions.classes ?? [])
  );
}
