// `prove` on one thread, against another checkout of envyproof that has been built.
//
//   node bench/prove.mjs [--against PATH] [--cap SECONDS] [ROW...]     PATH may also be given as ENVYPROOF_BASELINE
//   node bench/prove.mjs --workers 64 [ROW...]                         the speed-up on a queue, from recorded unit times
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { duration, figure, file, run, table } from './measure.mjs';

const ROWS = {
  '3x6-efx0': { agents: 3, batches: '6', notion: 'efx0' },
  '2x10': { agents: 2, batches: '1x10' },
  '3x8-pairs': { agents: 3, batches: '2,2,2,2' },
  '3x8-half': { agents: 3, batches: '1x8', alpha: '1/2' },
  '4x8': { agents: 4, batches: '1x8' },
  '3x7-efx0-chores': { agents: 3, batches: '7', notion: 'efx0', kind: 'chores' },
  '2x12': { agents: 2, batches: '1x12' },
  '5x8': { agents: 5, batches: '1x8' },
};
const OWN = file(
  'own.fair',
  `notion my-ef1 "My EF1" for goods: all a, b in agents:
  v(a, bundle(b)) > v(a, bundle(a)) implies some x in bundle(b): v(a, bundle(a)) + v(a, x) >= v(a, bundle(b))
notion efl "EFL" for goods: all i, j in agents: size({g in bundle(j): v(i, g) > 0}) <= 1
  or some g in bundle(j): v(i, bundle(i)) >= v(i, bundle(j) - {g}) and v(i, bundle(i)) >= v(i, g)
notion transfer "envy-free up to one transfer" for goods: all i, j in agents: size(bundle(j)) = 0
  or some g in bundle(j): v(i, bundle(i) + {g}) >= v(i, bundle(j) - {g})`,
);
/** The plain question comes before those that change it. */
const CHANGED_ROWS = {
  '3x7': { agents: 3, batches: '1x7' },
  '3x7-reworded': { agents: 3, batches: '1x7', define: OWN, require: 'my-ef1' },
  '3x7-positive': { agents: 3, batches: '1x7', positive: true },
  '3x7-up-to-100': { agents: 3, batches: '1x7', 'max-value': 100 },
  '3x6-efx0-overall': { agents: 3, batches: '1x6', require: 'efx0@overall' },
  '3x8-uneven': { agents: 3, batches: '1,3,1,2,1' },
  '3x11-transfer': { agents: 3, batches: '1x11', define: OWN, require: 'transfer' },
  '3x8-efl': { agents: 3, batches: '8', define: OWN, require: 'efl' },
  '4x7-efl': { agents: 4, batches: '7', define: OWN, require: 'efl' },
  '3x6-pmms': { agents: 3, batches: '6', require: 'pmms' },
  '3x7-mms': { agents: 3, batches: '7', require: 'mms' },
  '3x5-ef1-po': { agents: 3, batches: '5', require: ['ef1', 'po'] },
};
/** These run only when they are named. */
const MORE_ROWS = {
  '3x7-pmms': { agents: 3, batches: '7', require: 'pmms' },
  '3x8-mms': { agents: 3, batches: '8', require: 'mms' },
  '3x7-efx0': { agents: 3, batches: '7', notion: 'efx0' },
  '4x9-chores': { agents: 4, batches: '1x9', kind: 'chores' },
  '3x8-efx0': { agents: 3, batches: '8', notion: 'efx0' },
};
const HERE = fileURLToPath(new URL('..', import.meta.url));

function questionOf(name) {
  const rows = { ...ROWS, ...CHANGED_ROWS, ...MORE_ROWS };
  if (!rows[name]) throw new Error(`The rows are: ${Object.keys(rows).join(', ')}.`);
  return { claim: 'fair-exists', model: 'cumulative', ...rows[name] };
}

/** One whole process. Only a "yes" that the verifier has checked counts as finished. */
function timeIn(checkout, question, cap) {
  const program = join(checkout, JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).bin.envyproof);
  const flags = Object.entries({ ...question, jobs: 1, timeout: cap }).flatMap(([key, value]) =>
    value === true ? [`--${key}`] : [value].flat().flatMap((each) => [`--${key}`, each]),
  );
  const { seconds, status, stdout, stderr } = run(process.execPath, [program, 'prove', '--json', ...flags]);
  if (status === 3 && seconds >= cap) return { seconds: cap, capped: true };
  if (status !== 0 || JSON.parse(stdout).basis !== 'verifier') throw new Error(`${program}: ${stdout}${stderr}`);
  return { seconds, capped: false };
}

const shown = ({ seconds, capped }) => `${capped ? 'over ' : ''}${duration(seconds)}`;

function compare(names, other, cap) {
  const row = table('prove, on one thread', 'shape', 'this build', ...(other ? ['the other', 'times faster'] : []));
  const pairs = [];
  for (const name of names) {
    const ours = timeIn(HERE, questionOf(name), cap);
    const theirs = other && timeIn(other, questionOf(name), cap);
    if (theirs) pairs.push({ ours, theirs });
    row(name, shown(ours), ...(theirs ? [shown(theirs), meanRatio([{ ours, theirs }])] : []));
  }
  if (other) row('geometric mean', '', '', meanRatio(pairs));
}

function meanRatio(pairs) {
  if (pairs.some(({ ours }) => ours.capped)) return 'unknown';
  const product = pairs.reduce((all, { ours, theirs }) => (all * theirs.seconds) / ours.seconds, 1);
  return `${pairs.some(({ theirs }) => theirs.capped) ? 'over ' : ''}${figure(product ** (1 / pairs.length))}`;
}

/** Runs every unit and part here, and keeps the processor time of each. */
async function recordUnits(question) {
  const { planProve, proveSpec } = await import('../dist/src/prove/prove.js');
  const { Budget } = await import('../dist/src/support/budget.js');
  const job = planProve(proveSpec(question, false));
  const record = async (unit, part) => {
    const start = process.cpuUsage();
    const result = await job.runUnit(unit, new Budget(), part);
    if (result.counterexample) throw new Error('the claim is false');
    const recorded = { seconds: process.cpuUsage(start).user / 1e6, parts: [] };
    for (const each of result.parts ?? []) recorded.parts.push(await record(unit, each));
    return recorded;
  };
  const units = [];
  for (let unit = 0; unit < job.units; unit++) units.push(await record(unit));
  return units;
}

/** As the dispatcher does it: a free worker takes the first open part, or else the first open unit. Messages cost nothing. */
function secondsWith(workers, units) {
  const [open, running] = [[...units], []];
  let now = 0;
  while (open.length + running.length > 0) {
    for (const unit of open.splice(0, workers - running.length)) running.push({ ...unit, end: now + unit.seconds });
    const { end, parts } = running.sort((left, right) => left.end - right.end).shift();
    now = end;
    open.unshift(...parts);
  }
  return now;
}

const flattened = (units) => units.flatMap((unit) => [unit, ...flattened(unit.parts)]);

async function simulate(names, workers) {
  const columns = ['cases, subcases', 'longest', 'one worker', `${workers} workers`, 'times faster'];
  const row = table('prove, on a simulated queue', 'shape', ...columns);
  for (const name of names) {
    const units = await recordUnits(questionOf(name));
    const times = flattened(units).map(({ seconds }) => seconds);
    const [alone, together] = [secondsWith(1, units), secondsWith(workers, units)];
    row(name, times.length, ...[Math.max(...times), alone, together].map(duration), figure(alone / together));
  }
}

export default async function main(args = []) {
  const text = { type: 'string' };
  const options = { against: text, cap: text, workers: text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const named = (otherwise) => (positionals.length > 0 ? positionals : otherwise);
  if (values.workers) await simulate(named(['3x7-efx0-chores', '4x9-chores', '3x8-efx0']), Number(values.workers));
  else
    compare(
      named(Object.keys({ ...ROWS, ...CHANGED_ROWS })),
      values.against ?? process.env.ENVYPROOF_BASELINE,
      Number(values.cap ?? 300),
    );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await main(process.argv.slice(2));
