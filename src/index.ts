// The library. Everything exported here keeps working in every later release.

export { type AllocateOptions, type AllocateResult, allocate } from './api/allocate.js';
export { type AuditOptions, type AuditResult, audit } from './api/audit.js';
export { type CertifyOptions, certify } from './api/certify.js';
export { type CheckOptions, type CheckResult, check, type ScheduleData } from './api/check.js';
export { type ConvertOptions, type ConvertResult, convert } from './api/convert.js';
export { type ExhaustOptions, type ExhaustResult, exhaust } from './api/exhaust.js';
export { type ExportOptions, type ExportResult, type ExportSource, exportCertificates } from './api/export.js';
export { type GenerateOptions, type GenerateResult, generate } from './api/generate.js';
export { type MergeOptions, type MergeResult, merge } from './api/merge.js';
export { type ProveOptions, prove } from './api/prove.js';
export { type ReadOptions, readAllocation, readInstance } from './api/read.js';
export { type SearchOptions, type ShrinkOptions, search, shrink } from './api/search.js';
export { type CyclesOptions, cycles, type SolveOptions, solve } from './api/solve.js';
export { verify } from './api/verify.js';
export type { Certificate, VerifyResult } from './certificate/certificate.js';
export { type CatalogueEntry, readCatalogue as catalogue } from './formats/catalogue/read.js';
export type { JobOptions } from './jobs/options.js';
export type { AllocationData } from './model/allocation.js';
export type { InstanceData } from './model/instance.js';
export type { CertifyResult } from './paper/certify.js';
export type { ProveResult } from './prove/prove.js';
export type { SearchResult } from './search/search.js';
export type { ShrinkResult } from './search/shrink/request.js';
export type { CyclesResult, SolveResult } from './solve/answer.js';
export type { Progress, RunOptions } from './support/budget.js';
export { InputError } from './support/errors.js';
export type { Unknown, Verdict } from './support/verdict.js';
