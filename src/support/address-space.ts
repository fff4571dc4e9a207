import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';

// Clusters often limit a process's address space, with `ulimit -v`. Node reserves far more of it than it uses,
// and aborts the whole process when a reservation fails.

const MB = 2 ** 20;
/** For a thread's compiled code. Node's default is half a gigabyte. */
const CODE_MB = 64;
/** What a thread reserves as it starts, and room to work in. */
const THREAD_MB = 400;
/** The most that Node gives a thread by default. */
const MOST_HEAP_MB = 4096;

function numberIn(file: string, pattern: RegExp): number | undefined {
  try {
    const digits = pattern.exec(readFileSync(`/proc/self/${file}`, 'utf8'))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** In megabytes. It is infinite where there is no limit, and on systems other than Linux. */
export function addressSpaceLimit(): number {
  return (numberIn('limits', /^Max address space +(\d+)/m) ?? Number.POSITIVE_INFINITY) / MB;
}

function addressSpaceLeft(): number {
  const limit = addressSpaceLimit();
  return Number.isFinite(limit) ? limit - (numberIn('status', /^VmSize:\s+(\d+) kB/m) ?? 0) / 1024 : limit;
}

/** How many threads can work at once, the caller's included. */
export function threadsThatFit(): number {
  return Math.max(1, Math.floor(addressSpaceLeft() / THREAD_MB));
}

/** For a new thread. Its heap is then full before the address space is, which ends that thread and not the process. */
export function threadLimits(): ResourceLimits {
  const left = addressSpaceLeft();
  if (!Number.isFinite(left)) return {};
  const heap = Math.min(MOST_HEAP_MB, Math.max(CODE_MB, (left - THREAD_MB) / 2));
  return { codeRangeSizeMb: CODE_MB, maxOldGenerationSizeMb: Math.floor(heap) };
}
