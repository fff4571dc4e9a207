// Whole-process time and peak memory, at one size and at ten times that size.
import { familyMember, uniform } from './instances.mjs';
import { duration, envyproof, figure, file, table, withMemory } from './measure.mjs';

const input = (data) => file('instance.json', data);
const discounted = { model: 'future', delta: '99/100' };
const binary = { least: 0, most: 1 };
const allocate = (algorithm, data) => ['allocate', input(data), '--algorithm', algorithm, '--json'];

function check(algorithm, data) {
  return ['check', file('instance.json'), file('allocation.json', envyproof(allocate(algorithm, data)).stdout)];
}

function verify(data) {
  envyproof(['solve', input(data), '--certificate', file('cert.json')]);
  return ['verify', file('cert.json')];
}

const words = (text) => text.split(' ');

// The name, the smaller size, the command at a size, and its exit code.
const ROWS = [
  ['`solve`, 20 agents', 10_000, (m) => ['solve', input(uniform(20, m)), '--json']],
  ['`cycles`, 5 agents', 10_000, (m) => ['cycles', input(uniform(5, m)), '--json'], 1],
  [
    '`solve --count`, 2 agents, values 0 and 1',
    40,
    (m) => ['solve', input(uniform(2, m, binary)), '--count', '--json'],
  ],
  ['`check`, 3 agents', 100_000, (m) => check('balanced-like', uniform(3, m, binary))],
  ['`envy-balancing`', 100_000, (m) => allocate('envy-balancing', uniform(2, m))],
  ['`balanced-like`, 3 agents', 100_000, (m) => allocate('balanced-like', uniform(3, m, binary))],
  ['`check`, 3 agents, δ = 99/100', 1000, (m) => check('balanced-like', uniform(3, m, { ...binary, ...discounted }))],
  ['`envy-balancing`, δ = 99/100', 1000, (m) => allocate('envy-balancing', uniform(2, m, discounted))],
  [
    '`balanced-like`, 3 agents, δ = 99/100',
    1000,
    (m) => allocate('balanced-like', uniform(3, m, { ...binary, ...discounted })),
  ],
  ['`double-round-robin`, 3 agents', 1000, (m) => allocate('double-round-robin', uniform(3, m))],
  ['`verify` of a fair allocation, 3 agents', 10_000, (m) => verify(uniform(3, m))],
  ['`convert --to csv`, 3 agents', 10_000, (m) => ['convert', input(uniform(3, m)), '--to', 'csv']],
  ['`generate`, 3 agents', 10_000, (m) => words(`generate --agents 3 --batches 1x${m} --seed 1`)],
  ['`solve --report`, 3 agents', 100, (m) => ['solve', input(uniform(3, m)), '--report', file('report.html')]],
  ['`search`, 3 agents', 8, (m) => words(`search --claim fair-exists --agents 3 --batches 1x${m} --seed 1`)],
  ['`shrink` of the family (size: agents)', 4, (n) => ['shrink', input(familyMember(n)), '--claim', 'fair-exists']],
  ['`certify` (size: agents)', 10, (n) => ['certify', '--agents', n]],
];

export default function scale() {
  const row = table(
    'Ten times the size',
    'command',
    'items',
    'time',
    'memory',
    'time at 10×',
    'memory at 10×',
    'time ratio',
  );
  for (const [name, size, argsAt, exitCode] of ROWS) {
    const [small, large] = [size, 10 * size].map((each) => withMemory(argsAt(each), exitCode));
    row(
      name,
      figure(size),
      duration(small.seconds),
      `${small.megabytes} MB`,
      duration(large.seconds),
      `${large.megabytes} MB`,
      figure(large.seconds / small.seconds),
    );
  }
}
