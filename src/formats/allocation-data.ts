import type { Owners } from '../model/allocation.js';
import type { Instance } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { quoted, suggestion } from '../support/words.js';
import { isRecord } from './instance-data.js';

/** Finds names among the instance's agents or items. */
export function nameIndex(what: 'agent' | 'item', names: readonly string[]): (name: unknown) => number {
  const indices = new Map(names.map((name, index) => [name, index]));
  return (name) => {
    const index = typeof name === 'string' ? indices.get(name) : undefined;
    if (index !== undefined) return index;
    throw new InputError(`unknown ${what} ${quoted(String(name))}.${suggestion(String(name), names)}`);
  };
}

/** Validates an allocation given as plain data, bare or under an `allocation` key. */
export function ownersFromData(instance: Instance, data: unknown): Owners {
  const bundles = isRecord(data) && isRecord(data.allocation) ? data.allocation : data;
  if (!isRecord(bundles)) throw new InputError('an allocation is an object such as {"Ann": ["rice"], "Bo": ["oil"]}');
  if (typeof bundles.verdict === 'string') throw new InputError('this result holds no allocation');
  const [agentOf, itemOf] = [nameIndex('agent', instance.agents), nameIndex('item', instance.items)];
  const owners = new Array<number>(instance.items.length).fill(-1);
  for (const [name, bundle] of Object.entries(bundles)) {
    const agent = agentOf(name);
    if (!Array.isArray(bundle)) throw new InputError(`agent ${quoted(name)}: a bundle must be a list of item names`);
    for (const item of bundle.map(itemOf)) {
      if (owners[item] >= 0) {
        const holders = `${quoted(instance.agents[owners[item]])} and ${quoted(name)}`;
        throw new InputError(`the item ${quoted(instance.items[item])} is given twice, to ${holders}`);
      }
      owners[item] = agent;
    }
  }
  const missing = owners.indexOf(-1);
  if (missing >= 0) throw new InputError(`the item ${quoted(instance.items[missing])} is missing: nobody holds it`);
  return owners;
}
