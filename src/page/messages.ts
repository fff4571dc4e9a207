// What the page and its worker say to each other.

import type { Verdict } from '../support/verdict.js';

/** A file that a command reads or writes. A worker on file:// cannot read a Blob in WebKit, so it travels as bytes. */
export interface SentFile {
  name: string;
  chunks: Uint8Array<ArrayBuffer>[];
}

export interface SentCommand {
  argv: string[];
  inputs: SentFile[];
  /** Ends the command once it has read its instance. */
  onlyRead?: boolean;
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
  /** What establishes the statement, without the word `envyproof`. */
  command: string;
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
  | ({ type: 'run' } & SentCommand)
  | { type: 'stop'; reason: string };

/** The user's own concepts, or the parser's complaint. */
export type Parsed = { concepts: Concept[] } | { error: string };

export interface Ending<File> {
  /** Absent if the command gave no answer, as for bad input. */
  verdict?: Verdict;
  /** What the command line prints ahead of its answer: what it has read, and what it is asked. */
  preamble: string;
  /** The rest of standard output, and standard error. */
  stdout: string;
  stderr: string;
  /** Why there is no answer. It is not part of `stderr`, which has the warnings. */
  fault?: string;
  /** What fair meant, as values of `--require`. */
  required?: string[];
  outputs: File[];
}

export type RunMessage =
  | { type: 'started'; timeout?: number }
  | { type: 'progress'; text: string; fraction?: number }
  | ({ type: 'ended' } & Ending<SentFile>);

export const CERTIFICATE_FILE = 'answer.cert.json';
export const FOUND_FILE = 'found.json';
export const REPORT_FILE = 'report.html';
export const RESULT_FILE = 'result.json';
