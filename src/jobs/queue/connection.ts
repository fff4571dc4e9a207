import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Budget } from '../../support/budget.js';
import { InputError, messageOf, Undecided } from '../../support/errors.js';
import { unlessAborted } from '../waiting.js';
import type { QueueAddress } from './address.js';
import { explainFailure, OLDEST_REDIS, type ServerSettings, settingsIn } from './diagnosis.js';
import { pulseKey, QUEUE_NAME } from './messages.js';

const CONNECT_MS = 10_000;
const RECONNECT_MS = 500;

export interface Connection {
  bullmq: typeof import('bullmq');
  redis: Redis;
  queue: Queue;
  /** Set if the server drops keys when it is full, which may be why a run fails. */
  eviction?: string;
  /** For BullMQ. Its check of the server prints, so we make our own. */
  options: { connection: Redis; skipVersionCheck: true };
  /** An error's message, made safe to show. */
  causeOf(error: unknown): string;
}

async function loadPackages(): Promise<[Connection['bullmq'], { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    throw new InputError('a queue needs the optional packages bullmq and ioredis: npm install bullmq@6 ioredis@6');
  }
}

const IN_CLUSTER_MODE = /CROSSSLOT|CLUSTERDOWN|MOVED|not allowed in cluster mode/;

/** Throws the server's error if it cannot serve. One that keeps its settings to itself still may. */
async function settingsOf(redis: Redis): Promise<ServerSettings> {
  // A cluster refuses any command on two keys such as these. A server that is still loading is waited for later.
  await redis.exists(pulseKey('a'), pulseKey('b')).catch((error: unknown) => {
    if (!/^(LOADING|BUSY)/.test(messageOf(error))) throw error;
  });
  return settingsIn(await redis.info().catch(() => ''));
}

/** The first connection must succeed. After that, a lost one is made again and again, and commands wait for it. */
export async function connect(
  address: QueueAddress,
  budget: Budget,
  warn: (sentence: string) => void,
): Promise<Connection> {
  const [bullmq, { Redis }] = await loadPackages();
  const { password, tls } = address.connection;
  const causeOf = (error: unknown): string => {
    // Node leaves the message empty when it has tried several addresses of one host.
    const message = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    return (password ? message.replaceAll(password, '***') : message).replace(/\p{C}/gu, ' ').slice(0, 300);
  };
  const redis = new Redis({
    ...address.connection,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    disconnectTimeout: 0,
    keepAlive: CONNECT_MS,
    // That check needs INFO, which a server may deny, and prints if it does.
    enableReadyCheck: false,
  });
  // The listener stays, since an error that nobody hears is printed.
  const attempt = new Promise<ServerSettings | Error>((resolve) => {
    redis.once('ready', () => void settingsOf(redis).then(resolve, resolve));
    redis.on('error', resolve).once('close', () => resolve(new Error('Connection is closed')));
  });
  const first = await unlessAborted(budget.limitedTo(CONNECT_MS / 1000).signal, attempt);
  if (first === undefined || first instanceof Error) {
    const failure = first ?? 'it does not answer';
    redis.disconnect();
    if (IN_CLUSTER_MODE.test(messageOf(failure))) {
      throw new InputError(`the queue at ${address.shown} is in cluster mode, and a single Redis server is needed`);
    }
    const cause = explainFailure(failure, tls !== undefined) ?? causeOf(failure);
    if (/WRONGPASS|NOAUTH|NOPERM|DB index/.test(messageOf(failure))) {
      throw new InputError(`the queue at ${address.shown} refuses the connection (${cause})`);
    }
    throw new Undecided(`the queue at ${address.shown} cannot be reached (${cause})`);
  }
  if (first.oldVersion) {
    redis.disconnect();
    throw new InputError(
      `the queue at ${address.shown} is Redis ${first.oldVersion}, and ${OLDEST_REDIS} or later is needed`,
    );
  }
  const eviction = first.evictionPolicy && `its maxmemory-policy is ${first.evictionPolicy}, and should be noeviction`;
  if (eviction) warn(`The queue at ${address.shown} may drop work when it is full: ${eviction}.`);
  let connected = true;
  redis.on('reconnecting', () => {
    if (connected) warn(`The connection to ${address.shown} is lost; waiting for it.`);
    connected = false;
  });
  redis.on('ready', () => {
    if (!connected) warn(`The connection to ${address.shown} is back.`);
    connected = true;
  });
  const options = { connection: redis, skipVersionCheck: true } as const;
  // A failure also fails the command that met it, and is dealt with there.
  const queue = new bullmq.Queue(QUEUE_NAME, options).on('error', () => {});
  return { bullmq, redis, queue, eviction, options, causeOf };
}
