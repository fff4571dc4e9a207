import { existsSync, readdirSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { packageFile } from '../support/paths.js';
import { suggestion } from '../support/words.js';

/** The file to read for `path`: itself if it exists, or else the catalogue's entry of that name. */
export async function locateInstance(path: string, folder = packageFile('counterexamples')): Promise<string> {
  if (path === '-' || existsSync(path) || !existsSync(folder)) return path;
  const names = readdirSync(folder).flatMap((file) => /^([a-z0-9-]+)\.json$/.exec(file)?.[1] ?? []);
  if (names.includes(path)) return `${folder}/${path}.json`;
  const hint = suggestion(path.toLowerCase().replace(/\.json$/, ''), names, Math.min(3, path.length / 3));
  if (hint === '') return path;
  throw new InputError(`no such file or catalogue entry.${hint}`);
}
