import type { Command } from 'commander';
import type { Instance } from '../model/instance.js';
import type { ReportSubject } from '../report/subject.js';
import type { Terminal } from '../report/terminal/terminal.js';
import type { Budget } from '../support/budget.js';
import type { Content } from '../support/files/write.js';
import type { Verdict } from '../support/verdict.js';

export interface Context {
  budget: Budget;
  terminal: Terminal;
  /** Prints lines of the text result now, ahead of the answer. With `--json` it prints nothing. */
  say(...lines: string[]): void;
  /** Prints a line on standard error, with or without `--json`. */
  warn(line: string): void;
  /** Keys, such as `seed`, that the JSON result must carry even if the verdict is "unknown". */
  note(keys: Record<string, unknown>): void;
  /** Reads an instance under the command's own flags, and says what was read (unless `quiet`). */
  readInstance(path: string, quiet?: boolean): Promise<Instance>;
  /** Saves a file, or prints it for `-`. A failure is reported after the answer, so the answer is never lost. */
  save(path: string, text: Content, what: string): Promise<void>;
}

export interface Outcome {
  /** The `--json` output, whose verdict sets the exit code. */
  result: { verdict: Verdict };
  text(): string[];
  report?(): ReportSubject;
}

/** A command is one file in `commands/`, which exports this as `command`. */
export interface CommandDefinition<Flags = never> {
  /** The question that it answers. */
  summary: string;
  /** Its place in `--help`. */
  order: number;
  examples: readonly string[];
  /** Flags that name files to write. They are tried before the work starts. */
  outputs?: readonly string[];
  /** Declares arguments and flags. `--json` and `--timeout` are there already. */
  configure(program: Command): void;
  run(operands: string[], flags: Flags, context: Context): Promise<Outcome>;
}
