import type { Criterion } from '../language/criterion.js';
import type { Owners } from '../model/allocation.js';
import type { AnyInstance } from '../model/instance.js';
import type { AllocatorTable } from '../prove/online/allocator-table.js';
import type { EveryDelta } from '../solve/every-delta/answer.js';
import type { Verdict } from '../support/verdict.js';
import type { TreeLine } from './game-tree.js';

/** One instance on a report's page. */
export interface ReportSection {
  heading: string;
  instance: AnyInstance;
  criterion: Criterion;
  /** The allocation to mark, where the answer has one. */
  owners?: Owners;
  /** In place of `owners`, for a schedule: who holds each item at a calendar round (from 1), or −1 if it does not count. */
  ownersAt?: (round: number) => Owners;
}

export interface ReportTable {
  heading: string;
  hint?: string;
  /** The first is the header. */
  rows: readonly (readonly string[])[];
}

/** What a command hands to `--report`. The page works out its own figures from this. */
export interface ReportSubject {
  /** The question that was asked. */
  title: string;
  verdict: Verdict;
  /** The answer, as plain sentences. */
  summary: readonly string[];
  /** Why no allocation is fair, as plain paragraphs. */
  reasons?: readonly string[];
  sections: readonly ReportSection[];
  /** A lottery, payments or a list of allocations. */
  tables?: readonly ReportTable[];
  /** Which δ have a fair allocation. */
  deltas?: EveryDelta;
  /** How the adversary wins an online game. */
  gameTree?: { lines: readonly TreeLine[]; legend: string };
  /** How the allocator wins one. */
  strategy?: AllocatorTable;
}
