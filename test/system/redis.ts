import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { QUEUE_NAME } from '../../src/jobs/queue/messages.js';
import { flags } from '../jobs/support.js';
import { scratch, start } from '../support/cli.js';

export const PASSWORD = 'open-sesame';
export const HOST = '127.0.0.1';
export const addressOf = (port, password = PASSWORD) => `redis://:${password}@${HOST}:${port}`;

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis of this test's own, which keeps nothing when it is killed. */
export async function startRedis(more = {}, words = []) {
  const port = await freePort();
  const settings = { port, bind: HOST, requirepass: PASSWORD, save: '', dir: scratch().folder, ...more };
  let server: ChildProcess;
  const launch = () =>
    new Promise((resolve, reject) => {
      server = spawn('redis-server', [...flags(settings), ...words], { stdio: ['ignore', 'pipe', 'inherit'] });
      server.on('error', () => reject(new Error('these tests need redis-server: apt-get install redis-server')));
      server.on('exit', () => reject(new Error('redis-server did not start')));
      server.stdout.on('data', (text) => /ready to accept/i.test(text) && resolve());
    });
  await launch();
  const client = new Redis({
    host: HOST,
    port,
    password: PASSWORD,
    maxRetriesPerRequest: null,
    enableReadyCheck: false,
  }).on('error', () => {});
  const queue = new Queue(QUEUE_NAME, { connection: client, skipVersionCheck: true }).on('error', () => {});
  onTestFinished(() => {
    client.disconnect();
    server.kill('SIGKILL');
  });
  const kill = () => server.kill('SIGKILL') && once(server, 'exit');
  return { port, url: addressOf(port), client, queue, launch, kill };
}

function started(args, env = {}) {
  const run = start(args, { env: { ...process.env, ...env } });
  onTestFinished(() => {
    run.child.kill('SIGKILL');
    expect(JSON.stringify(run.output)).not.toContain(PASSWORD);
  });
  return run;
}

export const startWorker = ({ url, env }, jobs = 1) => started(['worker', ...flags({ queue: url, jobs })], env);
export const startRun = ({ url, env }, command, options) =>
  started([command, ...flags({ ...options, queue: url }), '--json'], env);
