// `solve --delta all` against a sweep over δ in the same process, which is what could be done without it.
import { readInstance, solve } from '../dist/src/index.js';
import { duration, figure, median, table } from './measure.mjs';

const ROWS = [
  ['two-values-discounted', 'ef1'],
  ['two-values-discounted', 'sd-ef1'],
  ['two-values-discounted', 'mms'],
  ['two-values-near-half', 'ef1'],
];
const POINTS = 1000;
const RUNS = 3;

async function timed(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6 };
}

export default async function everyDelta() {
  const row = table('Every δ', 'instance', 'rounds', 'notion', '`--delta all`', `${POINTS} values of δ`, 'ratio');
  for (const [name, notion] of ROWS) {
    const instance = await readInstance(name);
    const exact = [];
    for (let run = 0; run < RUNS; run++)
      exact.push((await timed(() => solve(instance, { notion, delta: 'all' }))).seconds);
    const sweep = await timed(async () => {
      for (let point = 1; point <= POINTS; point++) await solve(instance, { notion, delta: `${point}/${POINTS}` });
    });
    const times = [median(exact), sweep.seconds];
    row(`\`${name}\``, instance.batches.length, notion, ...times.map(duration), `${figure(times[1] / times[0])}×`);
  }
}
