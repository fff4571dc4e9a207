import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { cli, scratch, start } from '../support/cli.js';
import { flags, LONG_GRID, LONG_GRID_ANSWER, readJson, until } from './support.js';

function started(args) {
  const run = start([...args, '--json']);
  onTestFinished(() => void run.child.kill('SIGKILL'));
  return run;
}

function linuxProcess(pid) {
  try {
    return [[Number(pid), Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${Number(pid)}/status`, 'utf8'))[1])]];
  } catch {
    return [];
  }
}

/** Each process and its parent. Small Linux images have no `ps`, and other systems no `/proc`. */
function processes() {
  if (process.platform === 'linux') return readdirSync('/proc').flatMap(linuxProcess);
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  return lines.map((line) => line.trim().split(/\s+/).map(Number));
}

/** Waits until a run has this many Z3 processes, other than those in `old`. */
function solversOf({ child }, count, old = []) {
  return until(() => {
    const found = processes().filter(([pid, parent]) => parent === child.pid && !old.includes(pid));
    return found.length >= count && found.map(([pid]) => pid);
  });
}

const proof = (batches, jobs) => ['prove', ...flags({ claim: 'fair-exists', agents: 3, batches, engine: 'z3', jobs })];

it('resumes after kill -9', async () => {
  const checkpoint = scratch().file('run.json');
  const command = ['exhaust', ...flags({ ...LONG_GRID, checkpoint })];
  const first = started([...command, '--jobs', '1']);
  await until(() => existsSync(checkpoint) && readJson(checkpoint).done.length > 0);
  first.child.kill('SIGKILL');
  await first.done;
  const second = await cli([...command, '--jobs', '2', '--json']);
  expect(second.stderr).toMatch(/run\.json.*: [1-9][\d,]* of/);
  expect(second.json).toEqual(LONG_GRID_ANSWER);
});

it('runs a unit again when its Z3 is killed', async () => {
  const run = started(proof('1x4', 1));
  const [solver] = await solversOf(run, 1);
  process.kill(solver, 'SIGKILL');
  const { json } = await run.done;
  expect(json).toMatchObject({ verdict: 'yes', cubesClosed: json.cubes });
});

it('is undecided when the second Z3 is killed too', async () => {
  const run = started(proof('1x7', 1));
  const first = await solversOf(run, 1);
  process.kill(first[0], 'SIGKILL');
  process.kill((await solversOf(run, 1, first))[0], 'SIGKILL');
  const { code, json } = await run.done;
  expect(code).toBe(3);
  expect(json).toMatchObject({ reason: expect.stringContaining('SIGKILL'), cubesClosed: '0' });
});

it('leaves no Z3 of any thread behind after Ctrl-C', async () => {
  const run = started(proof('1x7', 2));
  const solvers = await solversOf(run, 2);
  run.child.kill('SIGINT');
  expect((await run.done).json).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
  await until(() => processes().every(([pid]) => !solvers.includes(pid)));
});
