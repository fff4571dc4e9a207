import { readdirSync, readFileSync } from 'node:fs';
import { packageFile } from '../support/paths.js';
import type { Source } from './source.js';

let names: readonly string[] | undefined;

/** The library's notions and classes. Each has a file of its name in `constraints/`. */
export function libraryNames(): readonly string[] {
  names ??= readdirSync(packageFile('constraints'))
    .flatMap((file) => (file.endsWith('.fair') ? [file.slice(0, -'.fair'.length)] : []))
    .sort();
  return names;
}

export function librarySource(name: string): Source {
  return { name: `${name}.fair`, text: readFileSync(packageFile(`constraints/${name}.fair`), 'utf8') };
}
