// `npm run bench [-- PART...]` prints the tables of docs/benchmarks.md. The peers need `clingo`, `z3`, `cvc5` and `cadical` on the PATH.
import { availableParallelism, cpus } from 'node:os';

const PARTS = [
  'peers',
  'published',
  'baselines',
  'search',
  'search-definitions',
  'search-batches',
  'search-balanced',
  'scale',
  'check',
  'prove',
  'monotone',
  'own-algorithm',
  'all-rounds',
  'every-delta',
  'python',
];
const asked = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!asked.every((part) => PARTS.includes(part))) {
  console.error(`The parts are: ${PARTS.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model.trim()}.`);
for (const part of asked) await (await import(`./${part}.mjs`)).default();
