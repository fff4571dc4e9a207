// `node save-compiled-code.mjs BUNDLE ARGUMENT...` runs one command on a bundle, and adds what V8 compiled for it to the
// bundle's cache. Code that is saved but not used would cost as much to load as it does to skip.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cacheOf, cachePathOf, compileBundle } from '../dist/src/cli/code-cache.js';

const [path] = process.argv.splice(2, 1);
const source = readFileSync(path, 'latin1');
const script = compileBundle(path, source, cacheOf(path, source));
process.on('exit', () => writeFileSync(cachePathOf(path, source), script.createCachedData()));

// The thread's bundle runs in this thread here, so it is handed what the supervisor would hand it.
const asThread = {
  workerData: { argv: process.argv.slice(2), terminal: { width: 100, color: false } },
  parentPort: { on() {}, postMessage: ({ type, exitCode }) => type === 'finished' && process.exit(exitCode) },
};
const require = createRequire(path);
const load = (name) => (name === 'node:worker_threads' ? asThread : require(name));
script.runInThisContext()(load, path, (name) => import(name));
