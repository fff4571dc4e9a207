import { statSync } from 'node:fs';
import type { Instance } from '../model/instance.js';
import type { CommandDefinition } from './command.js';
import { EXIT, type Host, type Invocation, type Message } from './host.js';

/** These are bundled into the executable. */
const COMMANDS = new Map<string, () => Promise<{ command: CommandDefinition }>>([
  ['check', () => import('./commands/check.js')],
  ['solve', () => import('./commands/solve.js')],
  ['cycles', () => import('./commands/cycles.js')],
]);
/** Flags that write no file and start no process, so that an attempt can be dropped without a trace. */
const HARMLESS = /^--(json|timeout|count|all|require|weights|notion|alpha|each-batch|model|delta|kind|batches)(=|$)/;
const SMALL_FILE_BYTES = 32_768;
const PATIENCE_MS = 100;

function isHarmless(word: string): boolean {
  if (word.startsWith('-')) return HARMLESS.test(word);
  try {
    const file = statSync(word, { throwIfNoEntry: false });
    // A small workbook can unzip to a large one.
    return !file || (file.isFile() && file.size < SMALL_FILE_BYTES && !/\.xlsx$/i.test(word));
  } catch {
    return false;
  }
}

/** Small enough that no step between two pauses takes long. */
function isSmall({ agents, items, batches, delta }: Instance): boolean {
  return agents.length <= 30 && items.length <= 1000 && String(delta.d).length * batches.length <= 3000;
}

/**
 * A small question takes less time than starting a thread would, so it is first tried in this one.
 * Returns all that the command said, or undefined if it is not small after all.
 */
export async function answerQuickly(invocation: Invocation): Promise<Message[] | undefined> {
  const [name, ...words] = invocation.argv;
  const load = COMMANDS.get(name);
  if (!load || !words.every(isHarmless)) return undefined;
  const [{ runProgram }, { command }] = await Promise.all([import('./program.js'), load()]);
  const said: Message[] = [];
  const attempt = new AbortController();
  const timer = setTimeout(() => attempt.abort(), PATIENCE_MS);
  const host: Host = {
    ...invocation,
    signal: attempt.signal,
    send: (message) => said.push(message),
    admit: (instance) => {
      if (!isSmall(instance)) attempt.abort();
      attempt.signal.throwIfAborted();
    },
  };
  await runProgram(host, [[name, command]]);
  clearTimeout(timer);
  // The executable leaves out the readers of rarer formats. The thread has them, and meets a true fault again.
  const failed = said.some((message) => message.type === 'finished' && message.exitCode === EXIT.internal);
  return attempt.signal.aborted || failed ? undefined : said;
}
