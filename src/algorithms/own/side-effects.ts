// What a user's module can leave behind it: processes that it starts, and errors that come after it has answered.

import { AsyncLocalStorage } from 'node:async_hooks';
import { ChildProcess } from 'node:child_process';
import { getSystemErrorName } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { endProcessGroup } from '../../support/processes.js';

/** Set in the module's own code, and in every timer and promise that it makes. */
const current = new AsyncLocalStorage<SideEffects>();

export class SideEffects {
  /** The first thing that it threw outside a call. */
  lateError?: { thrown: unknown };
  /** When a wait for a child process is broken off, as `Date.now` counts. */
  deadline = Number.POSITIVE_INFINITY;
  waitedTooLong = false;
  readonly children = new Set<ChildProcess>();

  during<T>(work: () => T, deadline: number): T {
    watchThisThread();
    [this.deadline, this.waitedTooLong] = [deadline, false];
    return current.run(this, work);
  }

  endChildren(): void {
    for (const { pid } of this.children) endProcessGroup(pid, false);
  }
}

let watching = false;

function watchThisThread(): void {
  if (watching) return;
  watching = true;
  watchSpawn();
  watchSpawnSync();
  // In the library's own thread, what nobody catches is the caller's affair.
  if (!isMainThread) process.on('uncaughtException', onUncaught);
}

function onUncaught(thrown: unknown): void {
  const effects = current.getStore();
  if (effects) {
    effects.lateError ??= { thrown };
    return;
  }
  process.off('uncaughtException', onUncaught);
  process.nextTick(() => {
    throw thrown;
  });
}

/** On Windows, `detached` would open a console instead. */
const OWN_GROUP = { detached: process.platform !== 'win32' };

interface Spawner {
  spawn(options: { timeout?: number }): { pid?: number; error?: number };
}

/** `spawn`, `exec`, `execFile` and `fork` all go through this method. */
function watchSpawn(): void {
  const spawner = ChildProcess.prototype as unknown as Spawner;
  const { spawn } = spawner;
  spawner.spawn = function (this: ChildProcess, options) {
    const effects = current.getStore();
    if (!effects) return spawn.call(this, options);
    effects.children.add(this);
    this.once('exit', () => {
      effects.children.delete(this);
      endProcessGroup(this.pid, true);
    });
    return spawn.call(this, { ...options, ...OWN_GROUP });
  };
}

const SIGKILL = 9;

/**
 * `spawnSync`, `execSync` and `execFileSync` all go through this binding. Nothing can interrupt them, so they are
 * given a time limit of their own.
 */
function watchSpawnSync(): void {
  let spawner: Spawner;
  try {
    spawner = (process as unknown as { binding(name: string): Spawner }).binding('spawn_sync');
  } catch {
    // Node's permission model withholds it.
    return;
  }
  const { spawn } = spawner;
  spawner.spawn = (options) => {
    const effects = current.getStore();
    if (!effects) return spawn(options);
    const left = Math.min(Math.max(1, Math.ceil(effects.deadline - Date.now())), 2 ** 31);
    const isOurs = !options.timeout || left < options.timeout;
    const result = spawn({ ...options, ...OWN_GROUP, ...(isOurs && { timeout: left, killSignal: SIGKILL }) });
    endProcessGroup(result.pid, true);
    effects.waitedTooLong ||= isOurs && result.error !== undefined && getSystemErrorName(result.error) === 'ETIMEDOUT';
    return result;
  };
}
