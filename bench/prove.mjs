// `prove` on one thread, against another checkout of envyproof that has been built.
//
//   node bench/prove.mjs [--against PATH] [--cap SECONDS] [ROW...]     PATH may also be given as ENVYPROOF_BASELINE
//   node bench/prove.mjs --workers 64 [ROW...]                         the speed-up on a queue, from recorded unit times
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { duration, figure, run, table } from './measure.mjs';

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
/** These run only when they are named. */
const MORE_ROWS = {
  '3x7-efx0': { agents: 3, batches: '7', notion: 'efx0' },
  '4x9-chores': { agents: 4, batches: '1x9', kind: 'chores' },
  '3x8-efx0': { agents: 3, batches: '8', notion: 'efx0' },
};
const HERE = fileURLToPath(new URL('..', import.meta.url));

function questionOf(name) {
  const rows = { ...ROWS, ...MORE_ROWS };
  if (!rows[name]) throw new Error(`The rows are: ${Object.keys(rows).join(', ')}.`);
  return { claim: 'fair-exists', model: 'cumulative', ...rows[name] };
}

/** One whole process. Only a "yes" that the verifier has checked counts as finished. */
function timeIn(checkout, question, cap) {
  const program = join(checkout, JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).bin.envyproof);
  const flags = Object.entries({ ...question, jobs: 1, timeout: cap }).flatMap(([key, value]) => [`--${key}`, value]);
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
  else compare(named(Object.keys(ROWS)), values.against ?? process.env.ENVYPROOF_BASELINE, Number(values.cap ?? 300));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await main(process.argv.slice(2));
