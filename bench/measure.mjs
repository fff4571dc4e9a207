// Timing and tables for the benchmarks.
import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const BIN = here(`../${JSON.parse(readFileSync(here('../package.json'), 'utf8')).bin.envyproof}`);

const folder = mkdtempSync(join(tmpdir(), 'envyproof-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function file(name, content) {
  const path = join(folder, name);
  if (content !== undefined) writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

// Loading extra certificates slows every start of Node, which would flatter each ratio against it.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** Runs a program to its end, or for `limit` seconds. */
export function run(program, args, limit) {
  const start = performance.now();
  const options = {
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    timeout: limit && Math.ceil(limit * 1000),
    killSignal: 'SIGKILL',
  };
  const { status, stdout, stderr, error } = spawnSync(program, args.map(String), options);
  if (error && error.code !== 'ETIMEDOUT') throw new Error(`${program}: ${error.message}`);
  return { seconds: (performance.now() - start) / 1000, status, stdout, stderr };
}

function endedWith(expected, args, result) {
  if (result.status !== expected)
    throw new Error(`envyproof ${args.join(' ')} ended with ${result.status}: ${result.stderr}`);
  return result;
}

/** One whole process of the command line, which must end with the given exit code. */
export function envyproof(args, expected = 0, nodeFlags = []) {
  return endedWith(expected, args, run(process.execPath, [...nodeFlags, BIN, ...args]));
}

/** The median times of a command and of a bare `node`. They take turns, so that a drift in speed hits both. */
export function againstBareNode(args, expected) {
  const script = file('empty.js', '');
  const pairs = repeat(9, () => [envyproof(args, expected).seconds, run(process.execPath, [script]).seconds]);
  const [seconds, bare] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  return { seconds, bare };
}

/** As `envyproof`, untimed, for processes that run side by side. */
export async function inBackground(args, expected) {
  const result = await new Promise((resolve) => {
    execFile(process.execPath, [BIN, ...args], { env }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
  return endedWith(expected, args, result);
}

/** As `envyproof`, with the peak resident memory in megabytes. */
export function withMemory(args, expected = 0) {
  const result = envyproof(args, expected, ['--require', here('peak-memory.cjs')]);
  return { ...result, megabytes: Math.round(Number(/peak (\d+)$/.exec(result.stderr)[1]) / 1024) };
}

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { seconds: (performance.now() - start) / 1000, value };
}

export const median = (numbers) => {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};
export const repeat = (times, work) => Array.from({ length: times }, (_, index) => work(index));
export const figure = (number) =>
  Number(number.toPrecision(number < 1000 ? 3 : 2)).toLocaleString('en', { maximumSignificantDigits: 3 });
export const duration = (seconds) => (seconds < 1 ? `${figure(seconds * 1000)} ms` : `${figure(seconds)} s`);

/** Starts a Markdown table, and returns what prints its rows. */
export function table(title, ...columns) {
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => (index === 0 ? '---' : '---:')));
  return row;
}
