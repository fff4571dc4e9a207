import { readFile } from 'node:fs/promises';
import { readInstance } from '../formats/read.js';
import { requireAdditive } from '../model/bundle-values.js';
import type { AnyInstance, Instance } from '../model/instance.js';
import { packageFile } from '../support/paths.js';

/** One line of `counterexamples/catalogue.list.json`. The statement and the origin are the instance's `note` and `source`. */
export interface Listing {
  name: string;
  /** The command, without `envyproof`, that establishes the statement, and the verdict that it must give. */
  command: string;
  verdict: 'yes' | 'no';
  /** Whether `--certificate FILE` can be added to the command, and takes only seconds. */
  certifiable: boolean;
}

export async function entryInstance(name: string): Promise<Instance> {
  return requireAdditive(await anyEntryInstance(name), name);
}

export function anyEntryInstance(name: string): Promise<AnyInstance> {
  return readInstance(packageFile(`counterexamples/${name}.json`));
}

/** The entry is the family's member for four agents, which is its pattern with the last agent repeated once. */
export async function familyPattern(): Promise<Instance> {
  const member = await entryInstance('family');
  return { ...member, note: undefined, agents: member.agents.slice(0, -1), values: member.values.slice(0, -1) };
}

export async function listings(): Promise<Listing[]> {
  return JSON.parse(await readFile(packageFile('counterexamples/catalogue.list.json'), 'utf8'));
}
