// Whether search finds, from random values, counterexamples of the sizes that have been published for one batch.
import { duration, figure, median, table } from './measure.mjs';
import { timedSearch } from './search-definitions.mjs';

const SECONDS = 120;

const QUESTIONS = [
  [
    'EFX0, 4 × 13 chores, 2 types of agent and 3 of item',
    5,
    { require: 'efx0', agents: 4, batches: '13', kind: 'chores', agentTypes: 2, itemTypes: 3 },
  ],
  [
    'EFX0 and Pareto-optimal, 4 × 8 positive goods',
    5,
    { require: ['efx0', 'po'], agents: 4, batches: '8', positive: true },
  ],
];

export default async function searchingBatches() {
  const row = table(
    `\`search\` in one batch, one thread, before shrinking, at most ${SECONDS} s a seed`,
    'no fair allocation under',
    'seeds that find one',
    'median time',
    'longest',
    'instances a second',
  );
  for (const [name, seeds, options] of QUESTIONS) {
    const runs = [];
    for (let seed = 1; seed <= seeds; seed++) {
      runs.push(await timedSearch({ model: 'cumulative', ...options, seed, shrink: false, timeout: SECONDS }));
    }
    const times = runs.map(({ verdict, seconds }) => (verdict === 'yes' ? seconds : Number.POSITIVE_INFINITY));
    const shown = (seconds) => (Number.isFinite(seconds) ? duration(seconds) : 'not found');
    const total = (key) => runs.reduce((sum, run) => sum + run[key], 0);
    row(
      name,
      `${times.filter(Number.isFinite).length} of ${seeds}`,
      shown(median(times)),
      shown(Math.max(...times)),
      figure(total('evaluations') / total('seconds')),
    );
  }
}
