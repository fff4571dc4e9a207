import { parentPort, workerData } from 'node:worker_threads';
import { Undecided } from '../support/errors.js';
import type { Host, Invocation } from './host.js';
import { loadCommands } from './load-commands.js';
import { runProgram } from './program.js';

// The thread in which the supervisor runs a command. Its only incoming message is the reason to stop.
const stopping = new AbortController();
parentPort?.on('message', (reason: string) => stopping.abort(new Undecided(reason)));
const host: Host = {
  ...(workerData as Invocation),
  signal: stopping.signal,
  send: (message) => parentPort?.postMessage(message),
};
void loadCommands(host.argv[0]).then((commands) => runProgram(host, commands));
