// Proofs for every number of rounds, and online games, against the start of a bare Node.
import { duration, envyproof, figure, median, repeat, run, table } from './measure.mjs';

const proof = (flags) => `prove --claim fair-exists --rounds all ${flags}`;
const three = (flags) => proof(`--agents 3 ${flags}`);

// Each command with its exit code.
const ROWS = [
  [three('--values 0,1'), 0],
  [proof('--agents 4 --values 0,1'), 0],
  ...['1/2', '3/4', '9/10'].map((delta) => [three(`--values 0,1 --delta ${delta}`), 0]),
  [proof('--agents 2 --values 0..6'), 0],
  ...['1,2', '1,3', '2,3', '1,10', '0,1,2', '0,2,3'].map((values) => [three(`--values ${values}`), 0]),
  ...['1,2', '1,3', '0,1,2'].map((values) => [three(`--values ${values} --kind chores`), 0]),
  [three('--values 1,2 --delta 1/2'), 0],
  [three('--values 1,2 --delta 3/4'), 1],
  [three('--values 1,2 --require sd-ef1'), 0],
  ['play --types three-types --rounds 6', 0],
  ['play --types three-types --rounds 7', 1],
  ['play --agents 2 --values 1,5 --rounds all --best-alpha', 1],
];
const RUNS = 5;

export default function allRounds() {
  const row = table(
    'Every number of rounds, and the online game',
    'command',
    'answer',
    'positions',
    'whole process',
    '÷ bare `node`',
  );
  for (const [command, exitCode] of ROWS) {
    // The two are timed by turns, so that a drift in the machine's speed meets both.
    const runs = repeat(RUNS, () => ({
      bare: run(process.execPath, ['-e', '']),
      ours: envyproof([...command.split(' '), '--json'], exitCode),
    }));
    const [bare, ours] = ['bare', 'ours'].map((which) => median(runs.map((each) => each[which].seconds)));
    const { verdict, positions = '' } = JSON.parse(runs[0].ours.stdout);
    row(`\`${command.replace(' --claim fair-exists', '')}\``, verdict, positions, duration(ours), figure(ours / bare));
  }
}
