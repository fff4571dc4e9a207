import { type InstanceData, instanceToData } from '../../model/instance.js';
import { InputError } from '../../support/errors.js';
import { quoted, suggestion } from '../../support/words.js';
import { entryInstance, listings } from './entries.js';

export interface CatalogueEntry {
  name: string;
  statement: string;
  /** The search that found it, or the credit. */
  origin: string;
  /** Establishes the statement, and saves a certificate where the statement has one. */
  command: string;
  instance: InstanceData;
}

/** All entries, or just the one named. */
export async function readCatalogue(only?: string): Promise<CatalogueEntry[]> {
  const all = await listings();
  const chosen = all.filter(({ name }) => only === undefined || name === only);
  if (only !== undefined && chosen.length === 0) {
    const names = all.map(({ name }) => name);
    throw new InputError(`the catalogue has no entry ${quoted(only)}.${suggestion(only, names, 3)}`);
  }
  return Promise.all(
    chosen.map(async ({ name, command, certifiable }) => {
      const instance = await entryInstance(name);
      return {
        name,
        statement: instance.note ?? '',
        origin: instance.source ?? '',
        command: `envyproof ${command}${certifiable ? ` --certificate ${name}.cert.json` : ''}`,
        instance: instanceToData(instance),
      };
    }),
  );
}
