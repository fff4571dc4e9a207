// What the page and its worker say to each other.

import type { Verdict } from '../support/verdict.js';

/** A file that a command reads or writes. It exists only in the browser's memory. */
export interface PageFile {
  name: string;
  content: Blob;
}

/** A command line, without the word `envyproof`, and the files that it names. */
export interface CommandRequest {
  argv: string[];
  inputs: PageFile[];
}

export interface Concept {
  role: 'notion' | 'class';
  name: string;
  title: string;
  inLibrary: boolean;
  /** The text of the file that defines it. */
  source: string;
}

export interface CatalogueChoice {
  name: string;
  statement: string;
  origin: string;
  /** The size and the setting, in words. */
  shape: string;
  table: string;
  /** The requirements that the statement is about. */
  requirements: string[];
}

/** What the forms offer. */
export interface Choices {
  version: string;
  concepts: Concept[];
  catalogue: CatalogueChoice[];
  claims: string[];
}

export type ToWorker =
  | { type: 'choices' }
  | { type: 'parse'; name: string; text: string }
  | ({ type: 'run' } & CommandRequest)
  | { type: 'stop'; reason: string };

/** The user's own concepts, or the parser's complaint. */
export type Parsed = { concepts: Concept[] } | { error: string };

export interface Ending {
  /** Absent if the command gave no answer, as for bad input. */
  verdict?: Verdict;
  /** What the command line prints on standard output and on standard error. */
  stdout: string;
  stderr: string;
  /** Why there is no answer. It is not part of `stderr`, which has the warnings. */
  fault?: string;
  outputs: PageFile[];
}

export type RunMessage =
  | { type: 'started'; timeout?: number }
  | { type: 'progress'; text: string; fraction?: number }
  | ({ type: 'ended' } & Ending);

export const REPORT_FILE = 'report.html';
export const RESULT_FILE = 'result.json';
