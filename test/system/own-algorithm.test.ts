import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { flags, until } from '../jobs/support.js';
import { cli, scratch, start } from '../support/cli.js';
import { commandsOf, expectVerdict } from '../support/shell.js';
import { startRedis, startRun } from './redis.js';

const FOLDER = 'examples/algorithms';
const ROUND_ROBIN = `python3 "${packageFile(`${FOLDER}/round_robin.py`)}"`;

it.each(readdirSync(packageFile(FOLDER)))('the commands in %s give the answers shown', (file) => {
  const commands = commandsOf(`${FOLDER}/${file}`);
  expect(commands.length).toBeGreaterThan(1);
  for (const [line, verdict] of commands)
    expectVerdict(`${line.replace(/^\/\/ /, '')} --timeout 100`, verdict, packageFile(FOLDER));
});

it("finds the Python round robin's worst maximin-share factor, with small values", async () => {
  const out = scratch().file('tight.json');
  const asked = flags({ program: ROUND_ROBIN, agents: 3, batches: 5, require: 'mms', seed: 1, timeout: 10, out });
  const { json } = await cli(['search', ...asked, '--best-alpha', '--json']);
  expect(json).toMatchObject({ verdict: 'yes', alpha: '1/3' });
  expect(Number(json.maxValue)).toBeLessThan(20);
  const builtIn = (factor) =>
    cli(['allocate', out, '--algorithm', 'round-robin', '--require', `mms:${factor}`, '--json']);
  expect((await builtIn('1/3')).json).toMatchObject({ verdict: 'yes', allocation: json.allocation });
  expect((await builtIn('0.3334')).json.verdict).toBe('no');
});

it('starts the program once for each thread, and reports a hang in any of them', async () => {
  const { file } = scratch();
  const answer = `while read -r line; do echo '{"a1":["g1"],"a2":["g2"]}'; done`;
  const program = `echo >> ${file('starts', '')}; if mkdir ${file('first')}; then ${answer}; else sleep 300; fi`;
  const asked = flags({ program, agents: 2, batches: 2, jobs: 2 });
  const run = start(['search', ...asked, '--json']);

  await until(() => readFileSync(file('starts'), 'utf8') === '\n\n');
  await new Promise((resolve) => setTimeout(resolve, 1000));
  run.child.kill('SIGINT');
  expect((await run.done).json).toMatchObject({ verdict: 'unknown', instance: { batches: [2] } });
  expect(readFileSync(file('starts'), 'utf8')).toBe('\n\n');
});

it('has its nulls noticed, whichever thread hears them', async () => {
  const { file } = scratch();
  const fair = `while read -r line; do echo '{"a1":["g1"],"a2":["g2"]}'; done`;
  const outside = `while read -r line; do echo null; echo >> ${file('nulls', '')}; done`;
  const program = `if mkdir ${file('first')}; then ${fair}; else ${outside}; fi`;
  const run = start(['search', ...flags({ program, agents: 2, batches: 2, jobs: 2 })]);

  await until(() => readFileSync(file('nulls'), 'utf8').length > 1000);
  run.child.kill('SIGINT');
  expect((await run.done).stderr).toContain('answered null for some instances');
});

it('is served on a queue only by a worker that was started with the program', async () => {
  const redis = await startRedis();
  const { file } = scratch();
  const program = `echo "$WORKER" >> ${file('ran', '')}; exec ${ROUND_ROBIN}`;
  const worker = (name, more) => {
    const run = start(['worker', ...flags({ queue: redis.url, jobs: 1, ...more })], {
      env: { ...process.env, WORKER: name },
    });
    onTestFinished(() => run.child.kill('SIGKILL'));
    return run;
  };
  const others = [worker('plain'), worker('another', { program: ROUND_ROBIN })];
  const run = startRun(redis, 'exhaust', { program, agents: 2, batches: 4, values: '0..2' });
  await until(() => others.every(({ output }) => output.stderr.includes('left to other workers')));
  await until(() => run.output.stderr.includes('A worker declined'));
  expect(readFileSync(file('ran'), 'utf8')).toBe('');
  worker('named', { program });
  expect((await run.done).json).toMatchObject({ verdict: 'yes', instances: String(3 ** 8) });
  expect(readFileSync(file('ran'), 'utf8')).toBe('named\n');
});
