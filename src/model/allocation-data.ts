import { InputError } from '../support/errors.js';
import { quoted, suggestion } from '../support/words.js';
import type { Owners } from './allocation.js';
import type { InstanceOutline } from './instance.js';
import { isRecord, shown } from './instance-data.js';

/** A name as tables hold it: no outer spaces, and one spelling for each accent. */
export function tidy(name: string): string {
  return /[^ -~]/.test(name) ? name.trim().normalize('NFC') : name.trim();
}

/** Gives a name's index, or undefined. A name that differs only as `tidy` allows counts, if just one does. */
export function nameLookup(names: readonly string[]): (name: string) => number | undefined {
  const exact = new Map<string, number>();
  for (const [index, name] of names.entries()) exact.set(name, index);
  let loose: Map<string, number | undefined> | undefined;
  return (name) => {
    const index = exact.get(name);
    if (index !== undefined) return index;
    if (!loose) {
      loose = new Map();
      for (const [at, key] of names.map(tidy).entries()) loose.set(key, loose.has(key) ? undefined : at);
    }
    return loose.get(tidy(name));
  };
}

/** Finds names among the instance's agents or items. */
export function nameIndex(what: 'agent' | 'item', names: readonly string[]): (name: unknown) => number {
  const lookUp = nameLookup(names);
  return (name) => {
    if (typeof name !== 'string') throw new InputError(`an ${what}'s name must be text, not ${shown(name)}`);
    const index = lookUp(name);
    if (index !== undefined) return index;
    throw new InputError(`unknown ${what} ${quoted(name)}.${suggestion(name, names)}`);
  };
}

/** Validates an allocation given as plain data, bare or under an `allocation` key. */
export function ownersFromData(instance: InstanceOutline, data: unknown, partial = false): Owners {
  // A "yes" of `cycles` holds its allocation as an example.
  const holder = isRecord(data) && isRecord(data.example) ? data.example : data;
  const bundles = isRecord(holder) && isRecord(holder.allocation) ? holder.allocation : holder;
  if (!isRecord(bundles)) throw new InputError('an allocation is an object such as {"Ann": ["rice"], "Bo": ["oil"]}');
  if (typeof bundles.verdict === 'string') throw new InputError('this result holds no allocation');
  const [agentOf, itemOf] = [nameIndex('agent', instance.agents), nameIndex('item', instance.items)];
  const owners = new Array<number>(instance.items.length).fill(-1);
  for (const [name, bundle] of Object.entries(bundles)) {
    const isLeft = partial && name === 'unallocated' && !instance.agents.includes(name);
    const agent = isLeft ? instance.agents.length : agentOf(name);
    if (!Array.isArray(bundle)) throw new InputError(`agent ${quoted(name)}: a bundle must be a list of item names`);
    for (const item of bundle.map(itemOf)) {
      if (owners[item] >= 0) {
        const holders = `${quoted(instance.agents[owners[item]] ?? 'unallocated')} and ${quoted(name)}`;
        throw new InputError(`the item ${quoted(instance.items[item])} is given twice, to ${holders}`);
      }
      owners[item] = agent;
    }
  }
  if (partial) return owners.map((owner) => (owner < 0 ? instance.agents.length : owner));
  const missing = owners.indexOf(-1);
  if (missing >= 0)
    throw new InputError(
      `the item ${quoted(instance.items[missing])} is missing: nobody holds it (--partial allows that)`,
    );
  return owners;
}
