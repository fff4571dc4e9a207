import type { AnyInstance } from '../model/instance.js';
import type { Terminal } from '../report/terminal/terminal.js';
import type { Progress } from '../support/budget.js';

export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3, internal: 4 } as const;

/** How long a command gets to stop by itself, and to hand over what it has. */
export const GRACE_MS = 550;

export type Stream = 'stdout' | 'stderr';

/** What a running command tells the process that hosts it. */
export type Message =
  | { type: 'started'; json: boolean; timeout?: number; textStream: Stream }
  | { type: 'notes'; keys: Record<string, unknown> }
  | { type: Stream; text: string }
  | { type: 'progress'; progress: Progress }
  | { type: 'needs-stdin' }
  /** `result` is what `--json` prints. It is there if the host `wantsResult`. */
  | { type: 'finished'; stdout: string; stderr: string; exitCode: number; result?: object };

export interface Invocation {
  argv: string[];
  terminal: Terminal;
}

export interface Host extends Invocation {
  signal: AbortSignal;
  send(message: Message): void;
  wantsResult?: boolean;
  /** The process's uptime from which a time limit counts, if that is not its start. */
  startedAt?: number;
  /** Sees each instance before any work on it, and may throw to end the command. */
  admit?(instance: AnyInstance): void;
  /** Called now and then inside a step that cannot pause, where it may abort the signal. */
  duringLongStep?(): void;
}
