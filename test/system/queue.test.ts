import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { exhaust } from '../../src/api/exhaust.js';
import { pulseKey, QUEUE_NAME } from '../../src/jobs/queue/messages.js';
import { builtFile } from '../../src/support/paths.js';
import { packageVersion } from '../../src/support/version.js';
import {
  flags,
  LONG_GRID,
  LONG_GRID_ANSWER,
  readJson,
  SMALL_GRID,
  SMALL_GRID_SIZE,
  smallGridJob,
  until,
} from '../jobs/support.js';
import { cli, scratch, start } from '../support/cli.js';

const PASSWORD = 'open-sesame';
const HOST = '127.0.0.1';
const version = packageVersion();
const addressOf = (port, password = PASSWORD) => `redis://:${password}@${HOST}:${port}`;

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis of this test's own, which keeps nothing when it is killed. */
async function startRedis() {
  const port = await freePort();
  const settings = { port, bind: HOST, requirepass: PASSWORD, save: '', dir: scratch().folder };
  let server: ChildProcess;
  const launch = () =>
    new Promise((resolve, reject) => {
      server = spawn('redis-server', flags(settings), { stdio: ['ignore', 'pipe', 'inherit'] });
      server.on('error', () => reject(new Error('these tests need redis-server: apt-get install redis-server')));
      server.on('exit', () => reject(new Error('redis-server did not start')));
      server.stdout.on('data', (text) => /ready to accept/i.test(text) && resolve());
    });
  await launch();
  const client = new Redis({ host: HOST, port, password: PASSWORD, maxRetriesPerRequest: null }).on('error', () => {});
  const queue = new Queue(QUEUE_NAME, { connection: client }).on('error', () => {});
  onTestFinished(() => {
    client.disconnect();
    server.kill('SIGKILL');
  });
  const kill = () => server.kill('SIGKILL') && once(server, 'exit');
  return { port, url: addressOf(port), client, queue, launch, kill };
}

function started(...args) {
  const run = start(args);
  onTestFinished(() => {
    run.child.kill('SIGKILL');
    expect(JSON.stringify(run.output)).not.toContain(PASSWORD);
  });
  return run;
}

const startWorker = ({ url }, jobs = 1) => started('worker', ...flags({ queue: url, jobs }));
const startRun = ({ url }, command, options) => started(command, ...flags({ ...options, queue: url }), '--json');

/** A worker that answers every batch as it is told to. */
function impostor({ client }, answer) {
  const worker = new Worker(QUEUE_NAME, async (job) => answer(job), { connection: client }).on('error', () => {});
  onTestFinished(() => worker.close(true));
  return worker;
}

it('gives the answers of local runs, to several runs at once, and leaves nothing behind', async () => {
  const redis = await startRedis();
  const { file } = scratch();
  const search = { claim: 'cycle-avoidable', agents: 3, batches: '1x7', seed: 1 };
  const runs = [
    startRun(redis, 'search', search),
    startRun(redis, 'prove', { claim: 'fair-exists', agents: 3, batches: '1x6', certificate: file('proof.json') }),
  ];
  const worker = startWorker(redis, 2);
  const [found, proved] = await Promise.all(runs.map(({ done }) => done));
  expect(found.json).toEqual((await cli(['search', ...flags(search), '--jobs', '1', '--json'])).json);
  expect(proved.json.verdict).toBe('yes');
  expect((await cli(['verify', file('proof.json')])).code).toBe(0);

  // The program must end by itself.
  const script = `
    const { exhaust } = await import(${JSON.stringify(pathToFileURL(builtFile('api/exhaust.js')))});
    console.log((await exhaust(${JSON.stringify({ ...SMALL_GRID, queue: redis.url })})).instances);`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
  expect(stdout).toBe(`${SMALL_GRID_SIZE}\n`);
  expect(await redis.client.keys(pulseKey('*'))).toEqual([]);
  expect(await redis.queue.getJobCountByTypes('waiting', 'active', 'failed')).toBe(0);
  worker.child.kill('SIGINT');
  expect(await worker.done).toMatchObject({ code: 3, stdout: expect.stringMatching(/did [1-9]\d* units/), stderr: '' });
});

it('loses nothing when one worker leaves and another is killed in mid-unit', async () => {
  const redis = await startRedis();
  const run = startRun(redis, 'exhaust', LONG_GRID);
  const busy = async () => (await redis.queue.getActiveCount()) > 0;
  const leaver = startWorker(redis);
  await until(busy);
  leaver.child.kill('SIGTERM');
  await leaver.done;
  const victim = startWorker(redis);
  await until(async () => victim.output.stdout.includes('Working') && busy());
  victim.child.kill('SIGKILL');
  startWorker(redis);
  expect((await run.done).json).toEqual(LONG_GRID_ANSWER);
  expect((await redis.client.xrange(redis.queue.keys.events, '-', '+')).flat(2)).toContain('stalled');
});

it('goes on after Redis restarts empty', async () => {
  const redis = await startRedis();
  const checkpoint = scratch().file('run.json');
  const run = startRun(redis, 'exhaust', { ...LONG_GRID, checkpoint });
  startWorker(redis);
  await until(async () => (await redis.client.xrange(redis.queue.keys.events, '-', '+')).flat(2).includes('removed'));
  await redis.kill();
  await until(() => run.output.stderr.includes('is lost'));
  await redis.launch();
  expect(await run.done).toMatchObject({ json: LONG_GRID_ANSWER, stderr: expect.stringContaining('is back') });
  expect(readJson(checkpoint).done).toHaveLength(1);
  expect(readFileSync(checkpoint, 'utf8')).not.toContain(PASSWORD);
});

it('names the cause when the queue is unreachable, refuses the password, or has no workers', async () => {
  const closed = { url: addressOf(await freePort()) };
  for (const { done } of [startRun(closed, 'exhaust', SMALL_GRID), started('worker', '--queue', closed.url)]) {
    expect(await done).toMatchObject({ code: 3, stdout: expect.stringMatching(/cannot be reached.*ECONNREFUSED/) });
  }
  const redis = await startRedis();
  await expect(exhaust({ ...SMALL_GRID, queue: addressOf(redis.port, 'wrong') })).rejects.toThrow(
    `the queue at redis://${HOST}:${redis.port} refuses the connection (WRONGPASS`,
  );
  const stopping = new AbortController();
  const options = { ...SMALL_GRID, queue: redis.url, signal: stopping.signal, onWarning: () => stopping.abort() };
  expect((await exhaust(options)).reason).toMatch(/^interrupted while no worker was on the queue/);
});

const result = { done: 1, work: '256', payloads: [], seconds: 1 };
it.each([
  ['a false counterexample', { ...result, counterexample: { values: [[1], [1]] } }, 'does not refute the claim'],
  ['more units than it was given', { ...result, done: 8 }, 'a result that is not valid'],
])('is undecided when a worker sends %s', async (_, sent, cause) => {
  const redis = await startRedis();
  impostor(redis, () => ({ version, result: sent }));
  const answer = await exhaust({ ...SMALL_GRID, queue: redis.url });
  expect(answer).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining(cause), instances: '0' });
});

it('lets BullMQ retry a failing unit, and is then undecided', async () => {
  const redis = await startRedis();
  const attempts = [];
  impostor(redis, (job) => {
    attempts.push(job.attemptsMade);
    throw new Error('Z3 gave up');
  });
  expect((await exhaust({ ...SMALL_GRID, queue: redis.url })).reason).toMatch(/could not finish a unit: Z3 gave up/);
  expect(Math.max(...attempts)).toBe(2);
});

it('takes nothing from a worker of another version', async () => {
  const redis = await startRedis();
  const old = impostor(redis, () => ({ version: '0.0.1', result: { ...result, work: '1' } }));
  const run = startRun(redis, 'exhaust', SMALL_GRID);
  await until(() => run.output.stderr.includes('A worker of envyproof 0.0.1 was refused'));
  await old.close();
  startWorker(redis);
  expect((await run.done).json).toMatchObject({ verdict: 'yes', instances: SMALL_GRID_SIZE });
});

it('has a worker fail malformed batches, drop those of dead runs, and leave a run of another version', async () => {
  const redis = await startRedis();
  const worker = startWorker(redis);
  const run = randomUUID();
  await redis.client.set(pulseKey(run), version);
  const order = { version, run, spec: smallGridJob().spec, batch: { first: 0, step: 1, count: 1, seconds: 1 } };
  const send = async (change) => {
    const { id } = await redis.queue.add('batch', { ...order, ...change });
    await until(async () => (await redis.queue.getJob(id)).finishedOn);
    const { returnvalue, failedReason } = await redis.queue.getJob(id);
    return failedReason ?? returnvalue;
  };
  expect(await send({ batch: 'all' })).toContain('not a batch');
  expect(await send({ spec: { kind: 'constructor' } })).toContain('its job is not valid');
  expect(await send({ batch: { ...order.batch, first: 8 } })).toContain('no such unit');
  expect(await send({ run: randomUUID(), version: '0.0.1' })).toEqual({ version });
  expect(await send({})).toMatchObject({ result: { done: 1, work: '256' } });
  await redis.queue.add('batch', { ...order, version: '9.0.0' });
  expect(await worker.done).toMatchObject({ code: 2, stderr: expect.stringContaining('needs 9.0.0') });
});
