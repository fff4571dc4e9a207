// Counterexamples whose values are finely balanced: to the maximin share, and close to a best factor.
import { duration, envyproof, figure, median, table } from './measure.mjs';
import { timedSearch } from './search-definitions.mjs';

const SECONDS = 60;

const define = `notion my-mms "My MMS" for goods:
  not some a in agents, P in partitions(items, n): all S in P: v(a, S) > v(a, bundle(a))`;

const SHARES = [
  ['goods', 7, { require: 'mms' }],
  ['chores', 3, { require: 'mms', kind: 'chores' }],
  ['goods, in other words', 3, { require: 'my-mms', define }],
];

const BRACKETS = [
  ['EF1, 3 × 8 goods', '--agents 3 --batches 1x8'],
  ['EFX0, 2 agents, three identical batches of 3', '--agents 2 --batches 3x3 --identical-batches --require efx0'],
];

export default async function searchingBalanced() {
  const row = table(
    `\`search\` against the maximin share, 3 × 9 in one batch, one thread, processor time with shrinking, at most ${SECONDS} s a seed`,
    'items',
    'seeds that find one',
    'median time',
    'longest',
  );
  for (const [name, seeds, options] of SHARES) {
    const times = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const { verdict, seconds } = await timedSearch({ agents: 3, batches: '9', ...options, seed, timeout: SECONDS });
      times.push(verdict === 'yes' ? seconds : Number.POSITIVE_INFINITY);
    }
    const shown = (seconds) => (Number.isFinite(seconds) ? duration(seconds) : 'not found');
    row(name, `${times.filter(Number.isFinite).length} of ${seeds}`, shown(median(times)), shown(Math.max(...times)));
  }

  const brackets = table(
    '`prove --best-alpha --jobs 1`, against one proof at the lower end that it reaches',
    'claim',
    'ends',
    'bracket',
    'one proof',
    'ratio',
  );
  for (const [name, shape] of BRACKETS) {
    const command = `prove --claim fair-exists ${shape} --jobs 1 --json`.split(' ');
    const { seconds, stdout } = envyproof([...command, '--best-alpha', '--timeout', 5 * SECONDS]);
    const { alphaAtLeast, alphaAtMost } = JSON.parse(stdout);
    const proof = envyproof([...command, '--alpha', alphaAtLeast]).seconds;
    brackets(name, `${alphaAtLeast} to ${alphaAtMost}`, duration(seconds), duration(proof), figure(seconds / proof));
  }
}
