import type { AnyInstance } from '../model/instance.js';
import type { Declaration } from '../options/declaration.js';
import type { Inquiry } from '../options/inquiry.js';
import type { ReportSubject } from '../report/subject.js';
import type { Terminal } from '../report/terminal/terminal.js';
import type { Budget } from '../support/budget.js';
import type { Content } from '../support/files/write.js';
import type { Verdict } from '../support/verdict.js';
import type { FileGuard } from './outputs.js';

export interface Context {
  budget: Budget;
  terminal: Terminal;
  inquiry: Inquiry;
  files: FileGuard;
  /** Prints lines of the text result now, ahead of the answer. With `--json` it prints nothing. */
  say(...lines: string[]): void;
  /** Prints a line on standard error, with or without `--json`. */
  aside(line: string): void;
  /** The same, for a line that is also one of the answer's notices. */
  warn(line: string): void;
  /** Keys, such as `seed`, that the JSON result must carry even if the verdict is "unknown". */
  note(keys: Record<string, unknown>): void;
  /** Reads an instance under the command's own flags, and shows what was read. One that is shown is the question's subject. */
  readInstance(path: string, shown?: 'values' | 'names' | 'nothing'): Promise<AnyInstance>;
  /** Saves a file, or prints it for `-`. A failure is reported after the answer, so the answer is never lost. */
  save(path: string, text: Content, what: string): Promise<void>;
}

export interface Outcome {
  /** The `--json` output, whose verdict sets the exit code. */
  result: { verdict: Verdict };
  text(): string[];
  report?(): ReportSubject;
}

/** A command is one file in `commands/`, which exports this as `command`. `help.ts` lists them. */
export interface CommandDefinition<Flags = never> {
  /** The question that it answers. */
  summary: string;
  examples: readonly string[];
  declaration: Declaration;
  /** The operands, which name files to read, each with its help. */
  files?: Record<string, string>;
  /** `flags` also holds `onWarning`. */
  run(files: string[], flags: Flags, context: Context): Promise<Outcome>;
}

export const INSTANCE_OPERAND = { '<instance>': 'a file, the name of a catalogue entry, or - for standard input' };
