import { statSync } from 'node:fs';
import type { AnyInstance } from '../model/instance.js';
import { addressSpaceLimit } from '../support/address-space.js';
import type { CommandDefinition } from './command.js';
import { EXIT, type Host } from './host.js';

/** These are bundled into the executable. */
const COMMANDS = new Map<string, () => Promise<{ command: CommandDefinition }>>([
  ['check', () => import('./commands/check.js')],
  ['solve', () => import('./commands/solve.js')],
  ['cycles', () => import('./commands/cycles.js')],
]);
/** Flags that write no file and start no process, so that an attempt can be dropped without a trace. */
const HARMLESS = [
  /^--(json|timeout|count|all|require|weights|notion|alpha|each-batch|model|delta|kind|batches|maximize)(=|$)/,
  /^--(static|jobs|drop|set|without-shortcut)(=|$)/,
  // The file of `--define` must be a word of its own, so that it is looked at like any other.
  /^--(best-alpha|pareto|min-adjustments|define)$/,
];
const SMALL_FILE_BYTES = 32_768;
const WATCH_INTERVAL_MS = 40;
const LONGEST_STEP_MS = 200;
const SMALL_HEAP_BYTES = 24 * 2 ** 20;
/** V8 counts this much in the heap's limit that lasting objects cannot use. */
const YOUNG_HEAP_BYTES = 48 * 2 ** 20;

function isHarmless(word: string): boolean {
  if (word.startsWith('-')) return HARMLESS.some((flags) => flags.test(word));
  try {
    const file = statSync(word, { throwIfNoEntry: false });
    // A small workbook can unzip to a large one.
    return !file || (file.isFile() && file.size < SMALL_FILE_BYTES && !/\.xlsx$/i.test(word));
  } catch {
    return false;
  }
}

/** Small enough that no step between two pauses takes long. */
function isSmall({ agents, items, batches, delta, bundleValues }: AnyInstance): boolean {
  if (bundleValues && items.length > 10) return false;
  return agents.length <= 30 && items.length <= 1000 && String(delta.d).length * batches.length <= 3000;
}

/** Whether the heap has grown so that running out of it, which this thread would not survive, is in sight. */
async function isMemoryShort(): Promise<boolean> {
  const { heapUsed } = process.memoryUsage();
  if (heapUsed < SMALL_HEAP_BYTES) return false;
  const { getHeapStatistics } = await import('node:v8');
  return (
    Number.isFinite(addressSpaceLimit()) || heapUsed > (getHeapStatistics().heap_size_limit - YOUNG_HEAP_BYTES) / 4
  );
}

/**
 * Starting a thread takes longer than most small questions do, so they are tried in this one. The attempt is dropped if
 * the question is not small after all, if memory gets short, or if one step keeps signals waiting. The result is then
 * false, and the command must be run again.
 */
export async function answerQuickly(supervised: Host): Promise<boolean> {
  const [name, ...words] = supervised.argv;
  const load = COMMANDS.get(name);
  if (!load || !words.every(isHarmless)) return false;
  const [{ runProgram }, { command }] = await Promise.all([import('./program.js'), load()]);
  const attempt = new AbortController();
  supervised.signal.addEventListener('abort', () => attempt.abort(supervised.signal.reason));
  let dropped = false;
  const dropIf = (condition: boolean): void => {
    dropped ||= condition;
    if (dropped) attempt.abort();
  };
  let lastLook = performance.now();
  const watch = setInterval(() => {
    lastLook = performance.now();
    void isMemoryShort().then(dropIf);
  }, WATCH_INTERVAL_MS);
  const host: Host = {
    ...supervised,
    signal: attempt.signal,
    send: (message) => {
      // The executable leaves out the readers of rarer formats. The thread has them, and meets a true fault again.
      dropIf(message.type === 'finished' && message.exitCode === EXIT.internal);
      if (!dropped) supervised.send(message);
    },
    admit: (instance) => {
      dropIf(!isSmall(instance));
      if (dropped) attempt.signal.throwIfAborted();
    },
    duringLongStep: () => dropIf(performance.now() - lastLook > LONGEST_STEP_MS),
  };
  await runProgram(host, [[name, command]]);
  clearInterval(watch);
  return !dropped;
}
