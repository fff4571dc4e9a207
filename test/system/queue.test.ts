import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Worker } from 'bullmq';
import { expect, it, onTestFinished } from 'vitest';
import { exhaust } from '../../src/api/exhaust.js';
import { runnerFor } from '../../src/jobs/options.js';
import { pulseKey, QUEUE_NAME } from '../../src/jobs/queue/messages.js';
import { Budget } from '../../src/support/budget.js';
import { range } from '../../src/support/lists.js';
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
import { cli, scratch } from '../support/cli.js';
import { addressOf, freePort, HOST, PASSWORD, startRedis, startRun, startWorker } from './redis.js';

const version = packageVersion();

/** A worker that answers every batch as it is told to. */
function impostor({ client }, answer) {
  const worker = new Worker(QUEUE_NAME, async (job) => answer(job), { connection: client, skipVersionCheck: true }).on(
    'error',
    () => {},
  );
  onTestFinished(() => worker.close(true));
  return worker;
}

const never = () => new Promise(() => {});

/** Stands in for waiting until keys expire, or for their eviction. */
const expireNow = async ({ client }, pattern) => client.del(await client.keys(pattern));

/** Interrupts a run at its first warning. */
async function untilWarned({ url }) {
  const stopping = new AbortController();
  const warnings = [];
  const onWarning = (sentence) => warnings.push(sentence) && stopping.abort();
  return { ...(await exhaust({ ...SMALL_GRID, queue: url, signal: stopping.signal, onWarning })), warnings };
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
});

it('goes on after Redis restarts empty', async () => {
  const redis = await startRedis();
  const checkpoint = scratch().file('run.json');
  const run = startRun(redis, 'exhaust', { ...SMALL_GRID, checkpoint });
  // One batch is held back, so that the run cannot end before Redis does.
  const holder = impostor(redis, never);
  await until(async () => (await redis.queue.getActiveCount()) > 0);
  startWorker(redis);
  await until(() => existsSync(checkpoint) && readJson(checkpoint).done.length > 0);
  await holder.close(true);
  await redis.kill();
  await until(() => run.output.stderr.includes('is lost'));
  await redis.launch();
  expect(await run.done).toMatchObject({
    json: { verdict: 'yes', instances: SMALL_GRID_SIZE },
    stderr: expect.stringContaining('is back'),
  });
  expect(readJson(checkpoint).done).toHaveLength(1);
  expect(readFileSync(checkpoint, 'utf8')).not.toContain(PASSWORD);
});

it('names the cause when the queue is unreachable, refuses the password, or has no workers', async () => {
  const closed = { url: addressOf(await freePort()) };
  for (const { done } of [startRun(closed, 'exhaust', SMALL_GRID), startWorker(closed)]) {
    expect(await done).toMatchObject({ code: 3, stdout: expect.stringMatching(/cannot be reached.*ECONNREFUSED/) });
  }
  const redis = await startRedis();
  await expect(exhaust({ ...SMALL_GRID, queue: addressOf(redis.port, 'wrong') })).rejects.toThrow(
    `the queue at redis://${HOST}:${redis.port} refuses the connection (WRONGPASS`,
  );
  expect((await untilWarned(redis)).reason).toMatch(/^interrupted while no worker was on the queue/);
});

const nested = JSON.parse(`${'['.repeat(200)}${']'.repeat(200)}`);
const result = { done: 1, work: '256', payloads: [], seconds: 1 };
it.each([
  ['a false counterexample', { ...result, counterexample: { values: [[1], [1]] } }, 'does not refute the claim'],
  ['more units than it was given', { ...result, done: 8 }, 'a result that is not valid'],
  ['deep nesting', { ...result, payloads: [{ unit: 0, payload: nested }] }, 'limit of 100 levels'],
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
  expect(await send({ batch: 'all' })).toContain('not a request for work');
  expect(await send({ spec: { ...order.spec, nested } })).toContain('limit of 100 levels');
  expect(await send({ spec: { kind: 'constructor' } })).toContain('its job is not valid');
  expect(await send({ batch: { ...order.batch, first: 8 } })).toContain('no such unit');
  expect(await send({ run: randomUUID(), version: '0.0.1' })).toEqual({ version });
  expect(await send({})).toMatchObject({ result: { done: 1, work: '256' } });
  await redis.queue.add('batch', { ...order, version: '9.0.0' });
  expect(await worker.done).toMatchObject({ code: 2, stderr: expect.stringContaining('needs 9.0.0') });
});

/** Waits until Redis holds only BullMQ's few bytes of bookkeeping. */
async function untilEmpty({ client }) {
  const bookkeeping = /^bull:envyproof:(meta|id|marker|stalled|stalled-check)$/;
  await until(async () => (await client.keys('*')).every((key) => bookkeeping.test(key)));
}

it('keeps no proofs, not even those that have filled Redis before', async () => {
  const redis = await startRedis();
  await redis.client.xadd(redis.queue.keys.events, '*', 'returnvalue', 'x'.repeat(4_000_000));
  await redis.client.config('SET', 'maxmemory', '4mb');
  startWorker(redis);
  const certificate = scratch().file('proof.json');
  const run = startRun(redis, 'prove', { claim: 'fair-exists', agents: 3, batches: '1x6', certificate });
  expect((await run.done).json.verdict).toBe('yes');
  await untilEmpty(redis);
});

it('clears away what a killed run left', async () => {
  const redis = await startRedis();
  const run = startRun(redis, 'exhaust', LONG_GRID);
  startWorker(redis);
  await until(async () => (await redis.queue.getActiveCount()) > 0);
  run.child.kill('SIGKILL');
  await run.done;
  await until(async () => (await redis.queue.getCompletedCount()) > 0);
  await expireNow(redis, pulseKey('*'));
  await untilEmpty(redis);
});

it('says so each time that it is left without workers, even in mid-batch', async () => {
  const redis = await startRedis();
  const run = startRun(redis, 'exhaust', SMALL_GRID);
  const untilWaiting = (times) => until(() => run.output.stderr.split('Waiting for workers').length > times);
  await untilWaiting(1);
  const last = impostor(redis, never);
  await until(async () => (await redis.queue.getActiveCount()) > 0);
  await until(async () => (await redis.queue.getWaitingCount()) > 1);
  await last.close(true);
  await expireNow(redis, '*:lock');
  await untilWaiting(2);
  expect(run.output.stderr).toContain('A worker stopped answering');
  startWorker(redis);
  expect((await run.done).json).toMatchObject({ verdict: 'yes', instances: SMALL_GRID_SIZE });
});

it('does not take a worker that is busy with another run for none', async () => {
  const redis = await startRedis();
  impostor(redis, never);
  await redis.queue.add('batch', {});
  await until(async () => (await redis.queue.getActiveCount()) > 0);
  const { reason, warnings } = await untilWarned(redis);
  expect(warnings).toEqual(['The workers are busy with other runs; waiting for a turn.']);
  expect(reason).toMatch(/^interrupted while the workers on the queue .* were busy with other runs/);
});

it('names an eviction policy, and sends evicted batches again', async () => {
  const redis = await startRedis({ 'maxmemory-policy': 'allkeys-random' });
  const run = startRun(redis, 'exhaust', SMALL_GRID);
  await until(async () => (await redis.queue.getWaitingCount()) > 0);
  await expireNow(redis, 'bull:envyproof:*-[0-9]');
  const worker = startWorker(redis);
  const named = expect.stringContaining('its maxmemory-policy is allkeys-random, and should be noeviction');
  expect(await run.done).toMatchObject({ json: { verdict: 'yes', instances: SMALL_GRID_SIZE }, stderr: named });
  expect(worker.output.stderr).toContain(
    'A request for work failed: Redis may have dropped it, since its maxmemory-policy',
  );
});

it('gives up on a batch that is lost again and again, and names the policy', async () => {
  const redis = await startRedis({ 'maxmemory-policy': 'allkeys-lru' });
  impostor(redis, async (job) => {
    await redis.client.hdel(redis.queue.toKey(job.id), 'data');
  });
  expect((await exhaust({ ...SMALL_GRID, queue: redis.url })).reason).toMatch(/lost 11 times.*policy is allkeys-lru/);
});

it('goes on when many parts of one unit are each lost once', async () => {
  const redis = await startRedis();
  const lost = new Set();
  impostor(redis, async (job) => {
    const { part } = job.data.batch;
    const result = { done: 1, work: '1', payloads: [], seconds: 0 };
    if (part === undefined) return { version, result: { ...result, done: 0, split: { work: '1', parts: range(12) } } };
    if (!lost.has(part)) await redis.client.hdel(redis.queue.toKey(job.id), 'data');
    lost.add(part);
    return { version, result };
  });
  const job = { spec: { kind: 'test' }, units: 1, splits: true, describeWork: String };
  expect(await runnerFor({ queue: redis.url })(job, new Budget())).toMatchObject({ status: 'complete', work: 1n });
});

it('names the error of a Redis that is full', async () => {
  expect((await untilWarned(await startRedis({ maxmemory: 1 }))).reason).toMatch(/was reporting an error \(OOM/);
});

it.each([
  [
    'denied',
    async () => {
      const redis = await startRedis();
      await redis.client.acl('SETUSER', 'default', '-info');
      return redis;
    },
  ],
  ['removed', () => startRedis({}, ['--rename-command', 'INFO', ''])],
])('serves, and prints nothing of it, when INFO is %s', async (_, startWithoutInfo) => {
  const redis = await startWithoutInfo();
  const worker = startWorker(redis);
  const { json, stderr } = await startRun(redis, 'exhaust', SMALL_GRID).done;
  expect(json).toMatchObject({ verdict: 'yes', instances: String(SMALL_GRID_SIZE) });
  expect(stderr + worker.output.stderr).not.toMatch(/INFO|ready check|error/i);
});

it('refuses a Redis in cluster mode at once, with or without its slots', async () => {
  const redis = await startRedis({}, ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())]);
  await expect(exhaust({ ...SMALL_GRID, queue: redis.url })).rejects.toThrow('is in cluster mode');
  await redis.client.cluster('ADDSLOTS', range(16_384));
  await expect(exhaust({ ...SMALL_GRID, queue: redis.url })).rejects.toThrow('is in cluster mode');
  await expect(exhaust({ ...SMALL_GRID, queue: `${redis.url}/1` })).rejects.toThrow('is in cluster mode');
});
