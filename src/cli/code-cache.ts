// Compiling a bundle takes longer than most questions about one instance do, so the build saves V8's compiled code.

import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/**
 * Compiled code serves one version of Node on one kind of machine. V8 checks no more of the source than its length,
 * so the name also carries the source's checksum, which the build puts on the bundle's first line.
 */
export function cachePathOf(path: string, source: string): string {
  return `${path}.${source.slice('// '.length, source.indexOf('\n'))}-${process.version}-${process.arch}.cache`;
}

/** A bundle as a function. Cached code cannot use `import()`, so the build makes it call `importModule`. */
export function compileBundle(path: string, source: string, cachedData?: Buffer): Script {
  return new Script(`(function (require, __filename, importModule) {${source}\n})`, { filename: path, cachedData });
}

export function cacheOf(path: string, source: string): Buffer | undefined {
  try {
    return readFileSync(cachePathOf(path, source));
  } catch {
    return undefined;
  }
}

/** Where the cache is missing, or V8 declines it, the bundle is compiled as usual. */
export function runBundle(path: string, require: NodeJS.Require): void {
  // The build writes ASCII only, which is the quickest to read.
  const source = readFileSync(path, 'latin1');
  const run = compileBundle(path, source, cacheOf(path, source)).runInThisContext();
  run(require, path, (name: string) => import(name));
}
