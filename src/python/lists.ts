// A list of lists has one meaning in Python, where a file's would be open to doubt. Both functions take and give JSON.

import type { AnyInstance } from '../model/instance.js';
import type { Given } from '../options/declaration.js';
import { READING } from '../options/shared.js';
import { InputError } from '../support/errors.js';

/** As an instance, it has a row of values for each agent, unless an option says how to read it as a table. */
export function rowsAsValues(json: string, flags: Given): string {
  return json.startsWith('[[') && !Object.keys(READING).some((key) => key in flags) ? `{"values":${json}}` : json;
}

/** As an allocation, it has a bundle for each agent, in which a whole number is the position of an item. */
export function bundlesByName({ agents, items }: AnyInstance, json: string): string {
  if (!json.startsWith('[')) return json;
  const bundles: unknown[] = JSON.parse(json);
  if (bundles.length !== agents.length || !bundles.every(Array.isArray))
    throw new InputError(`an allocation that is a list must hold one bundle for each of the ${agents.length} agents`);
  const nameOf = (item: unknown): unknown => {
    if (typeof item !== 'number') return item;
    if (items[item] !== undefined) return items[item];
    throw new InputError(`the positions of the items are 0 to ${items.length - 1}, not ${item}`);
  };
  return JSON.stringify(Object.fromEntries(agents.map((agent, place) => [agent, bundles[place].map(nameOf)])));
}
