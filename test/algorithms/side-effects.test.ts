import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isRunning, until } from '../jobs/support.js';
import { cli, scratch, start } from '../support/cli.js';

const moduleThat = (deed, onLoading = '') => `import { execSync, spawn } from 'node:child_process';
${onLoading}
export default function ({ agents, items }) {
  ${deed}
  return agents.map((agent) => items.filter((item) => item % agents.length === agent));
}`;

test.each([
  ['exhaust --values 0..2', "Promise.reject(new Error('late'));"],
  ['exhaust --values 0..2', "setImmediate(() => { throw new Error('late'); });"],
  ['prove', "Promise.reject(new Error('late'));"],
])("in %s, an error after the answer is the module's: %s", async (command, deed) => {
  const module = scratch().file('mine.mjs', moduleThat(deed).replace(/^import .*/, ''));
  const { code, stderr } = await cli([...command.split(' '), '--agents', '2', '--batches', '2', '--module', module]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/mine.mjs threw Error: late \(at mine.mjs:4/)]);
});

/** Starts `allocate` with a module that runs a shell, and gives the ids of the shell and of its own child. */
async function withChildren(moduleFor, ...flags) {
  const { file } = scratch();
  const shell = JSON.stringify(`sleep 300 & echo $$ $! > ${file('pids')}; wait`);
  const ready = `execSync('until [ -s ${file('pids')} ]; do sleep 0.01; done');`;
  const run = start([
    'allocate',
    'eight-goods',
    '--json',
    '--module',
    file('mine.mjs', moduleFor(shell, ready)),
    ...flags,
  ]);
  const pids = await until(
    () => existsSync(file('pids')) && readFileSync(file('pids'), 'utf8').match(/\d+/g)?.map(Number),
  );
  return { ...run, allEnded: () => until(() => !pids.some(isRunning)) };
}

test.each([
  ['lets the error pass', (shell) => moduleThat(`execSync(${shell});`)],
  ['catches the error', (shell) => moduleThat(`try { execSync(${shell}); } catch {}`)],
])('a module that waits for a child and %s is stopped in time, with the child', async (_, moduleFor) => {
  const { done, allEnded } = await withChildren(moduleFor, '--answer-timeout', '1');
  expect((await done).json).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('no answer in 1 s') });
  await allEnded();
});

test('an interruption ends a module that waits for a child while it loads', async () => {
  const { child, done, allEnded } = await withChildren((shell) => moduleThat('', `execSync(${shell});`));
  child.kill('SIGINT');
  expect((await done).json).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
  await allEnded();
});

test('a child that a module does not wait for ends with the command', async () => {
  const { done, allEnded } = await withChildren((shell, ready) =>
    moduleThat(`spawn(${shell}, { shell: true }); ${ready}`),
  );
  expect((await done).json.allocation).toBeDefined();
  await allEnded();
});
