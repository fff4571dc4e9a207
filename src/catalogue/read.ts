import { type AnyInstanceData, type InstanceData, instanceToData } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { quoted, suggestion } from '../support/words.js';
import { anyEntryInstance, listings } from './entries.js';

export interface CatalogueEntry<Data = InstanceData> {
  name: string;
  statement: string;
  /** The search that found it, or the credit. */
  origin: string;
  /** Establishes the statement, and saves a certificate where the statement has one. */
  command: string;
  instance: Data;
}

/** All entries, or just the one named. Those with bundle values have no `values`, so they come only by name, or with `bundleValues`. */
export function readCatalogue(only?: string): Promise<CatalogueEntry[]>;
export function readCatalogue(
  only: string | undefined,
  options: { bundleValues: true },
): Promise<CatalogueEntry<AnyInstanceData>[]>;
export async function readCatalogue(
  only?: string,
  options?: { bundleValues: true },
): Promise<CatalogueEntry<AnyInstanceData>[]> {
  const entries = await readEntries(only);
  return options?.bundleValues || only !== undefined
    ? entries
    : entries.filter(({ instance }) => !instance.bundleValues);
}

async function readEntries(only?: string): Promise<CatalogueEntry<AnyInstanceData>[]> {
  const all = await listings();
  const chosen = all.filter(({ name }) => only === undefined || name === only);
  if (only !== undefined && chosen.length === 0) {
    const names = all.map(({ name }) => name);
    throw new InputError(`the catalogue has no entry ${quoted(only)}.${suggestion(only, names, 3)}`);
  }
  return Promise.all(
    chosen.map(async ({ name, command, certifiable }) => {
      const instance = await anyEntryInstance(name);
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
