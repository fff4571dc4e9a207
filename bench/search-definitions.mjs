// What it costs to search under a user's definition, against the fast path for the same notion.
import { search } from '../dist/src/index.js';
import { duration, figure, median, table } from './measure.mjs';

const MY_EF1 = `notion my-ef1 "My EF1" for goods:
  all i, j in agents: size(bundle(j)) = 0 or some g in bundle(j): v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})`;

/** One search on this thread, timed by the processor time that it uses. */
export async function timedSearch(options) {
  const start = process.cpuUsage();
  const result = await search({ claim: 'fair-exists', jobs: 1, ...options });
  return { ...result, seconds: process.cpuUsage(start).user / 1e6, evaluations: Number(result.evaluations) };
}

export default async function searchingDefinitions() {
  const row = table(
    '`search` 3 × 8 under EF1 as a user writes it, seeds 1 to 20, one thread, processor time',
    'measure',
    'fast path',
    "user's EF1",
    'ratio',
  );
  const both = async (options, seeds) => {
    const sides = [[], []];
    for (let seed = 1; seed <= seeds; seed++) {
      for (const [side, criterion] of [{}, { require: 'my-ef1', define: MY_EF1 }].entries()) {
        sides[side].push(await timedSearch({ agents: 3, batches: '1x8', seed, ...criterion, ...options }));
      }
    }
    return sides;
  };
  const compare = (name, [fast, mine], show = duration) => row(name, show(fast), show(mine), figure(mine / fast));
  const medians = (sides, key) => sides.map((runs) => median(runs.map((run) => run[key])));
  const total = (runs, key) => runs.reduce((sum, run) => sum + run[key], 0);

  const found = await both({ shrink: false }, 20);
  compare('median time to a counterexample', medians(found, 'seconds'));
  compare('median instances scored', medians(found, 'evaluations'), figure);
  compare(
    'time for 1,000 instances',
    found.map((runs) => (1000 * total(runs, 'seconds')) / total(runs, 'evaluations')),
  );
  compare('median time with shrinking, seeds 1 to 5', medians(await both({}, 5), 'seconds'));
}
