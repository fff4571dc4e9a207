// The files that a user's algorithm is made of, so that a checkpoint or a worker can tell when they have changed.

import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const SCRIPT = /\.(py|[cm]?[jt]s|r|jl|rb|pl|sh|m|sage|jar|java|lua|hs|ml)$/i;
const SHELL_WORD = /"([^"]*)"|'([^']*)'|[^\s;&|<>()]+/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function checksumOf(contents: Iterable<Buffer>): string {
  const hash = createHash('sha256');
  for (const content of contents) hash.update(`${content.length}:`).update(content);
  return hash.digest('hex').slice(0, 32);
}

/** Covers the module and the files that it imports by a relative path. `packages` are its other imports. */
export function moduleSources(path: string): { checksum: string; packages: string[] } {
  const files = new Map([[resolve(path), readFileSync(path)]]);
  const packages: string[] = [];
  for (const [file, content] of files) {
    for (const [, name] of content.toString().matchAll(IMPORT)) {
      const imported = ['', '.js', '.json'].map((ending) => resolve(dirname(file), name + ending)).find(isFile);
      if (!name.startsWith('.')) packages.push(name);
      else if (imported && !files.has(imported)) files.set(imported, readFileSync(imported));
    }
  }
  return { checksum: checksumOf(files.values()), packages };
}

/** Covers the scripts that the command names, and its first word if that is a relative path, as in `./a.out`. */
export function scriptChecksum(command: string): string {
  const words = Array.from(command.matchAll(SHELL_WORD), ([word, double, single]) => double ?? single ?? word);
  const named = words.filter((word, place) => SCRIPT.test(word) || (place === 0 && /^[^/].*\//.test(word)));
  return checksumOf(named.filter(isFile).map((path) => readFileSync(path)));
}
