// Instances a second through --program, against the same Python program reading them from a file. Needs `python3`.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { envyproof, figure, file, median, repeat, run, table } from './measure.mjs';

const PROGRAM = `python3 "${fileURLToPath(new URL('../examples/algorithms/round_robin.py', import.meta.url))}"`;
const RUNS = 3;
const SEARCH_SECONDS = 8;

const CASES = [
  ['`exhaust`, 3 × 4, values 0..2, EF1', ['exhaust', '--batches', 4, '--values', '0..2']],
  ['`exhaust`, 3 × 6, values 0,1, PROP1', ['exhaust', '--batches', 6, '--values', '0,1', '--require', 'prop1']],
  ['`exhaust`, 3 × 4, values 0..2, 1/3-MMS', ['exhaust', '--batches', 4, '--values', '0..2', '--require', 'mms:1/3']],
  ['`search`, 3 × 5, EF1', ['search', '--batches', 5, '--seed', 1, '--timeout', SEARCH_SECONDS]],
];

/** Whole processes, from start to end. */
function through(args, program) {
  const all = [...args, '--agents', 3, '--program', program, '--jobs', 1, '--json'];
  const { seconds, stdout } = envyproof(all, args[0] === 'search' ? 3 : 0);
  const { instances, evaluations } = JSON.parse(stdout);
  return Number(instances ?? evaluations) / seconds;
}

export default function ownAlgorithm() {
  const row = table('Your own program, on one thread', 'question', 'instances a second', 'Python alone', 'ratio');
  for (const [name, args] of CASES) {
    const sent = file('sent.jsonl');
    through(args, `tee "${sent}" | ${PROGRAM}`);
    const text = readFileSync(sent, 'utf8');
    // A search may be stopped in the middle of a line.
    const lines = text.slice(0, text.lastIndexOf('\n') + 1);
    const whole = file('whole.jsonl', lines);
    const rates = repeat(RUNS, () => {
      const { status, seconds, stderr } = run('sh', ['-c', `${PROGRAM} < "${whole}" > /dev/null`]);
      if (status !== 0) throw new Error(stderr);
      return [through(args, PROGRAM), (lines.split('\n').length - 1) / seconds];
    });
    const [ours, alone] = [0, 1].map((column) => median(rates.map((pair) => pair[column])));
    row(name, figure(ours), figure(alone), `${figure(alone / ours)}×`);
  }
}
