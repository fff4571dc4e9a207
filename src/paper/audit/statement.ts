import type { Auditor } from './auditor.js';

export type Status = 'certified' | 'refuted' | 'holds-on-grid' | 'step-not-valid';

export interface Reproduction {
  /** A shell command that runs from any folder. */
  command: string;
  /** The answer that it gives. */
  verdict: 'yes' | 'no';
}

/** Something that the paper says, and what is on record about it. */
export interface Statement {
  id: string;
  /** Where the paper says it. */
  place: string;
  statement: string;
  status: Status;
  repair?: string;
  /** Recomputes the evidence and puts it in words. Whatever the status rests on goes through `auditor.expect`. */
  examine(auditor: Auditor): Promise<string>;
  reproduce: readonly Reproduction[];
}

export const yes = (command: string): Reproduction => ({ command: `envyproof ${command}`, verdict: 'yes' });
export const no = (command: string): Reproduction => ({ command: `envyproof ${command}`, verdict: 'no' });
