import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { parseAddress } from '../../src/jobs/queue/address.js';
import { Attendance } from '../../src/jobs/queue/attendance.js';
import { settingsIn } from '../../src/jobs/queue/diagnosis.js';
import { resultOf } from '../../src/jobs/queue/messages.js';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';
import { flags, readJson, SMALL_GRID } from './support.js';

afterEach(() => vi.unstubAllEnvs());

it('reads an address, and shows it without its credentials', () => {
  expect(parseAddress('rediss://ann:p%40ss@[::1]:7000/3')).toEqual({
    shown: 'rediss://[::1]:7000/3',
    connection: { host: '::1', port: 7000, db: 3, username: 'ann', password: 'p@ss', tls: {} },
  });
  vi.stubEnv('ENVYPROOF_QUEUE_PASSWORD', 'secret');
  expect(parseAddress('redis://localhost').connection).toEqual({
    host: 'localhost',
    port: 6379,
    db: 0,
    password: 'secret',
  });
});

it('sends a host name to a TLS server, but no IP address', () => {
  const tlsOf = (host) => parseAddress(`rediss://${host}`).connection.tls;
  expect(['localhost', '127.0.0.1'].map(tlsOf)).toEqual([{ servername: 'localhost' }, {}]);
});

it('reads what is wrong with a server from its settings', () => {
  const read = (version, policy) => settingsIn(`redis_version:${version}\r\nmaxmemory_policy:${policy}\r\n`);
  expect(read('4.0.9', 'volatile-lru')).toEqual({ oldVersion: '4.0.9', evictionPolicy: 'volatile-lru' });
  expect([read('10.0.1', 'noeviction'), settingsIn('')]).toEqual([{}, {}]);
});

it('draws no conclusion about workers from a short wait', () => {
  let now = 0;
  const attendance = new Attendance(() => now);
  const after = (seconds, thisRun, otherRuns) => {
    now += 1000 * seconds;
    attendance.observe(thisRun, otherRuns);
    return attendance.state;
  };
  expect([after(1, false, false), after(3, false, false)]).toEqual(['starting', 'no worker']);
  expect([after(1, true, false), after(2, false, true)]).toEqual(['served', 'served']);
  expect([after(2, false, false), after(2, false, false)]).toEqual(['busy elsewhere', 'no worker']);
});

it.each([
  '',
  'secret@localhost',
  'http://:secret@localhost',
  'redis://:secret%@localhost',
  'redis://:secret/x@localhost',
  'redis://ann:123/secret@localhost',
  'redis://ann:123#secret@localhost',
  'redis://localhost?password=secret',
])('refuses the address %j without repeating it', (address) => {
  expect(() => parseAddress(address)).toThrow(/^queue must look like(?!.*secret)/);
});

it('keeps a password out of the complaint about a mistyped flag', async () => {
  const { code, stderr } = await cli(['exhaust', ...flags(SMALL_GRID), '--queu=redis://:secret@localhost']);
  expect(code).toBe(2);
  expect(stderr).toContain("unknown option '--queu=redis://localhost'");
});

it('works without the packages of the queue, and names them when they are needed', () => {
  const { file } = scratch();
  for (const name of ['dist', 'constraints', 'package.json'])
    cpSync(packageFile(name), file(name), { recursive: true });
  mkdirSync(file('node_modules'));
  for (const name of Object.keys(readJson(file('package.json')).dependencies)) {
    symlinkSync(packageFile(`node_modules/${name}`), file(`node_modules/${name}`), 'junction');
  }
  const run = (options) =>
    spawnSync(
      process.execPath,
      [file('dist/src/cli/envyproof.cjs'), 'exhaust', ...flags({ ...SMALL_GRID, ...options })],
      {
        encoding: 'utf8',
      },
    );
  expect(run({ checkpoint: file('run.json') }).status).toBe(0);
  expect(run({ queue: 'redis://127.0.0.1:1' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('optional packages bullmq and ioredis'),
  });
});

const batch = { first: 10, step: 3, count: 2, seconds: 1 };
const good = { done: 2, work: '7', payloads: [{ unit: 13, payload: 'proof' }], seconds: 0.5 };
const payloadsOf = (...units) => ({ payloads: units.map((unit) => ({ unit, payload: 0 })) });

it('accepts the result of a batch', () => {
  expect(resultOf(good, batch)).toEqual(good);
});

it.each([
  { done: 3 },
  { done: 1 },
  { work: '-1' },
  { counterexample: 'text' },
  { done: 0, payloads: [], counterexample: { values: [[1]] } },
  payloadsOf(7),
  payloadsOf(11),
  payloadsOf(10, 10),
])('refuses a result with %j', (change) => {
  expect(resultOf({ ...good, ...change }, batch)).toBeUndefined();
});
