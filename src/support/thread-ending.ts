import { setFlagsFromString } from 'node:v8';

/**
 * Call it before threads are ended. Node forgets an ending thread before V8 stops compiling for it, and aborts the
 * whole process if that compiler then schedules a collection. With this flag, V8 starts collections as it allocates.
 * The flag is set this late because a code cache is valid only under the flags that it was made with.
 */
export function prepareToEndThreads(): void {
  setFlagsFromString('--no-incremental-marking-task');
}

/** For a process that goes on afterwards. */
export async function whileEndingThreads(ending: () => Promise<void>): Promise<void> {
  prepareToEndThreads();
  try {
    await ending();
  } finally {
    setFlagsFromString('--incremental-marking-task');
  }
}
