// What it costs to search under a user's definition: a rewording of the library's, or a notion that the library lacks.
import { search } from '../dist/src/index.js';
import { duration, figure, median, table } from './measure.mjs';

const define = `
notion my-ef1 "My EF1" for goods: all a, b in agents:
  v(a, bundle(b)) > v(a, bundle(a)) implies some x in bundle(b): v(a, bundle(a)) + v(a, x) >= v(a, bundle(b))
notion my-ef1 "My EF1" for chores: all a, b in agents:
  v(a, bundle(a)) <= v(a, bundle(b)) or some x in bundle(a): v(a, bundle(a)) - v(a, x) <= v(a, bundle(b))
notion my-efx0 "My EFX0" for chores:
  not some a in agents, x in bundle(a), b in agents: v(a, bundle(a)) > v(a, bundle(b)) + v(a, x)
notion transfer "envy-free up to one transfer" for goods: all i, j in agents: size(bundle(j)) = 0
  or some g in bundle(j): v(i, bundle(i) + {g}) >= alpha * v(i, bundle(j) - {g})`;

const REWORDED = [
  ['EF1, 3 × 8 goods', 20, 'ef1', { agents: 3, batches: '1x8' }],
  ['EF1, 3 × 9 chores', 10, 'ef1', { agents: 3, batches: '1x9', kind: 'chores' }],
  [
    'EFX0, 4 × 13 chores in one batch, of few types',
    3,
    'efx0',
    { agents: 4, batches: '13', kind: 'chores', agentTypes: 2, itemTypes: 3 },
  ],
];

/** No counterexample to these is known, so a search uses all of its time. */
const NOT_IN_LIBRARY = [
  ['up to one transfer, 3 × 10 goods', { require: 'transfer', agents: 3, batches: '1x10' }],
  ['up to one transfer, 4 × 8 goods', { require: 'transfer', agents: 4, batches: '1x8' }],
];
const SECONDS = 3;

/** One search on this thread, timed by the processor time that it uses. */
export async function timedSearch(options) {
  const start = process.cpuUsage();
  const result = await search({ claim: 'fair-exists', jobs: 1, ...options });
  return { ...result, seconds: process.cpuUsage(start).user / 1e6, evaluations: Number(result.evaluations) };
}

export default async function searchingDefinitions() {
  const row = table(
    '`search` under a notion in other words, one thread, median processor time before shrinking',
    'no fair allocation under',
    'seeds',
    'built in',
    'reworded',
    'ratio',
  );
  for (const [name, seeds, notion, shape] of REWORDED) {
    const sides = [[], []];
    for (let seed = 1; seed <= seeds; seed++) {
      for (const [side, criterion] of [{ require: notion }, { require: `my-${notion}`, define }].entries()) {
        sides[side].push((await timedSearch({ ...shape, ...criterion, seed, shrink: false })).seconds);
      }
    }
    const [builtIn, reworded] = sides.map(median);
    row(name, seeds, duration(builtIn), duration(reworded), figure(reworded / builtIn));
  }

  const rates = table(
    '`search` under a notion that the library lacks, one thread, instances a second',
    'notion',
    'with no shortcut',
    'as it runs',
    'ratio',
  );
  for (const [name, question] of NOT_IN_LIBRARY) {
    const rateWithout = async (withoutShortcut) => {
      const run = await timedSearch({ ...question, define, withoutShortcut, seed: 1, timeout: SECONDS });
      return run.evaluations / run.seconds;
    };
    const [off, on] = [await rateWithout('all'), await rateWithout([])];
    rates(name, figure(off), figure(on), figure(on / off));
  }
}
