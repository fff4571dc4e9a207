// How long annealing takes to find a counterexample, and how it scales with threads.
import { search } from '../dist/src/index.js';
import { duration, envyproof, figure, inBackground, median, table, timed } from './measure.mjs';

/** This shape has no counterexample, so the search uses all of its time. */
async function evaluations(jobs) {
  const args = `search --claim fair-exists --agents 3 --batches 1x7 --seed 1 --timeout 20 --json --jobs ${jobs}`;
  return Number(JSON.parse((await inBackground(args.split(' '), 3)).stdout).evaluations);
}

export default async function searching() {
  const row = table(
    '`search`, seeds 1 to 20, one thread, before shrinking',
    'agents × goods',
    'median time',
    'median evaluations',
    'evaluations a second',
  );
  for (const agents of [3, 4, 5, 6]) {
    const runs = [];
    for (let seed = 1; seed <= 20; seed++) {
      const { seconds, value } = await timed(() =>
        search({ claim: 'fair-exists', agents, batches: `1x${agents + 5}`, seed, shrink: false, jobs: 1 }),
      );
      runs.push({ seconds, evaluations: Number(value.evaluations) });
    }
    const total = (key) => runs.reduce((sum, run) => sum + run[key], 0);
    const middle = (key) => median(runs.map((run) => run[key]));
    row(
      `${agents} × ${agents + 5}`,
      duration(middle('seconds')),
      figure(middle('evaluations')),
      figure(total('evaluations') / total('seconds')),
    );
  }

  const threads = table('Two threads against one', 'job', '`--jobs 1`', '`--jobs 2`', 'ratio');
  const rounds = [];
  while (rounds.length < 3) {
    const [one, two] = [await evaluations(1), await evaluations(2)];
    const [left, right] = await Promise.all([evaluations(1), evaluations(1)]);
    rounds.push([one, two, left + right]);
  }
  const [alone, together, apart] = [0, 1, 2].map((side) => median(rounds.map((round) => round[side])) / 1e6);
  const millions = (name, both) => threads(name, figure(alone), figure(both), figure(both / alone));
  millions('`search` 3 × 7, million evaluations in 20 s, median of 3', together);
  millions('the ceiling: two separate runs of it at once', apart);
  for (const command of [
    'exhaust --claim envy-balancing --agents 2 --batches 1x5 --values 0..5',
    'prove --claim fair-exists --agents 4 --batches 1x8',
    'prove --claim fair-exists --agents 3 --batches 1x8 --kind chores',
  ]) {
    const [one, two] = [1, 2].map((jobs) => envyproof([...command.split(' '), '--jobs', jobs]).seconds);
    threads(`\`${command}\``, duration(one), duration(two), figure(one / two));
  }
}
