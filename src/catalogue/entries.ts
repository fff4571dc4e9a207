import { readFile } from 'node:fs/promises';
import { readInstance } from '../formats/read.js';
import type { Instance } from '../model/instance.js';
import { packageFile } from '../support/paths.js';

/** One line of `counterexamples/catalogue.list.json`. The statement and the origin are the instance's `note` and `source`. */
export interface Listing {
  name: string;
  /** The command, without `envyproof`, that establishes the statement, and the verdict that it must give. */
  command: string;
  verdict: 'yes' | 'no';
  /** Whether `--certificate FILE` can be added to the command. */
  certifiable: boolean;
}

export function entryInstance(name: string): Promise<Instance> {
  return readInstance(packageFile(`counterexamples/${name}.json`));
}

export async function listings(): Promise<Listing[]> {
  return JSON.parse(await readFile(packageFile('counterexamples/catalogue.list.json'), 'utf8'));
}
