import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { exhaustSpec, planExhaust } from '../../src/prove/grid/exhaust.js';

/** 2^3 batch shapes times 2^8 tables, in a few quick units. */
export const SMALL_GRID = { claim: 'envy-balancing', agents: 2, items: 4, values: '0,1' };
export const SMALL_GRID_SIZE = String(2 ** 3 * 2 ** 8);
export const smallGridJob = () => planExhaust(exhaustSpec(SMALL_GRID));

/** A few seconds of work. */
export const LONG_GRID = { claim: 'fair-exists', agents: 3, batches: '1x6', values: '0..3' };
/** When it is resumed, or run on a queue. */
export const LONG_GRID_ANSWER = {
  verdict: 'yes',
  basis: 'recorded',
  howToCheck: expect.stringContaining('run the question again'),
  question: expect.objectContaining({ command: 'exhaust', values: '0..3' }),
  notices: expect.any(Array),
  instances: String(4 ** 18),
  gridSize: String(4 ** 18),
};

export const flags = (options) => Object.entries(options).flatMap(([key, value]) => [`--${key}`, String(value)]);

export const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 20 });

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Changes a checkpoint and gives it the checksum to match, as a faulty writer would. */
export function rewrite(path, change) {
  const { checksum: _, ...data } = readJson(path);
  change(data);
  const checksum = createHash('sha256').update(JSON.stringify(data)).digest('hex');
  writeFileSync(path, JSON.stringify({ ...data, checksum }));
}

/** A process that has ended stays listed until its parent, or init, has waited for it. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
