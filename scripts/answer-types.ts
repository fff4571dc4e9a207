// What `--json` prints for each command, beside the keys that all of them share. scripts/schemas.mjs reads this.

import type { AllocateResult } from '../src/algorithms/allocate.js';
import type { CheckResult } from '../src/api/check-given.js';
import type { Proved } from '../src/api/written-proof.js';
import type * as Library from '../src/index.js';
import type { ExhaustResult } from '../src/prove/grid/exhaust.js';
import type { ProveResult } from '../src/prove/prove.js';
import type { SearchResult } from '../src/search/search.js';
import type { ThresholdResult } from '../src/series/threshold-run.js';
import type { SolveResult } from '../src/solve/answer.js';

interface WithCertificateError {
  /** Why the certificate that was asked for was not written. */
  certificateError?: string;
}

type Listed<Entries> = { verdict: 'yes' } & Entries;

export type check = CheckResult;
export type solve = SolveResult & WithCertificateError & Omit<Proved, 'proof'>;
export type cycles = Library.CyclesResult & WithCertificateError;
export type allocate = AllocateResult;
export type shrink = Library.ShrinkResult<Library.AnyInstanceData>;
export type search = SearchResult & WithCertificateError;
export type exhaust = ExhaustResult;
export type prove = (ProveResult | Library.AllRoundsResult | Library.BestFactorResult) & WithCertificateError;
export type threshold = Omit<ThresholdResult, 'latex'> & WithCertificateError;
export type play = Library.PlayResult & WithCertificateError;
export type certify = Omit<Library.CertifyResult, 'parts'> & {
  parts: Omit<Library.CertifyResult['parts'][number], 'certificate'>[];
};
export type audit = Library.AuditResult;
export type verify = Library.VerifyResult;
export type export_ =
  | Omit<Extract<Library.ExportResult, { verdict: 'yes' }>, 'contents'>
  | Extract<Library.ExportResult, { verdict: 'no' }>;
export type convert = Library.ConvertResult<Library.AnyInstanceData>;
export type generate = Library.GenerateResult;
export type notions = Listed<{ notions: Library.NotionEntry[] }>;
export type catalogue = Listed<{
  entries: Library.CatalogueEntry<Library.AnyInstanceData>[];
  instance?: Library.AnyInstanceData;
}>;
export type merge = Library.MergeResult<Library.AnyInstanceData> & WithCertificateError;
export type worker = Library.Unknown & { units: string };
