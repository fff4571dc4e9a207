import { InputError } from '../support/errors.js';
import { counted, quoted } from '../support/words.js';
import { firstOverruled } from './bundle-values.js';
import { bundleName, bundlesAmong, itemCountOf, refuseTooManyBundles } from './bundles.js';
import type { AnyInstance, BundleInstance } from './instance.js';
import { instanceFromData, isRecord, type Overrides, readOutline, readRows, readValue } from './instance-data.js';
import type { Rational } from './rational.js';

/** Validates an instance with either kind of values. */
export function anyInstanceFromData(data: unknown, overrides: Overrides = {}): AnyInstance {
  return isRecord(data) && data.bundleValues !== undefined
    ? bundleInstanceFromData(data, overrides)
    : instanceFromData(data, overrides);
}

/** `placeOf` says where a value stood in the user's file. */
export function bundleInstanceFromData(
  data: Record<string, unknown>,
  overrides: Overrides = {},
  placeOf: (agent: number, bundle: number) => string = () => 'bundleValues',
): BundleInstance {
  if (data.values !== undefined) throw new InputError('give either "values" or "bundleValues", not both');
  if (overrides.missing) throw new InputError("--missing is for additive values: a bundle's value is never filled in");
  const rows = readRows(data.bundleValues, 'bundleValues');
  const count = itemCount(rows[0].length, data.items);
  refuseTooManyBundles(rows.length, count);
  const { outline, keptAgents, order, agents, items, symbols } = readOutline(data, overrides, rows.length, count);
  const valueAt = (agent: number, bundle: number): Rational => {
    try {
      const given = rows[agent][bundle] ?? '';
      if (given === '') throw new InputError('the value is missing');
      const value = readValue(given, outline.kind, undefined, symbols);
      if (bundle === 0 && value.n !== 0n) throw new InputError('the empty bundle must be worth 0');
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const whose = `agent ${quoted(agents[agent])}, bundle ${quoted(bundleName(items, bundle))}`;
      throw new InputError(`${placeOf(agent, bundle)}, ${whose}: ${error.message}`);
    }
  };
  const bundles = bundlesAmong(order);
  const instance = { ...outline, bundleValues: keptAgents.map((agent) => bundles.map((each) => valueAt(agent, each))) };
  symbols.refuseUnused();
  // A round for each item would leave the future model nothing to read but single items' values.
  return instance.roundsAssumed && firstOverruled(instance) ? { ...instance, batches: [order.length] } : instance;
}

function itemCount(entries: number, names: unknown): number {
  const count = Array.isArray(names) ? names.length : Math.max(1, itemCountOf({ length: 2 * entries - 1 }));
  refuseTooManyBundles(1, count);
  if (count > 0 && entries === 2 ** count) return count;
  throw new InputError(
    `"bundleValues" has ${counted(entries, 'value')} in a row, but ${counted(count, 'item')} make ${2 ** count} bundles. ` +
      'The order is ∅, {1}, {2}, {1, 2}, {3}, {1, 3} and so on, and none can be left out',
  );
}
