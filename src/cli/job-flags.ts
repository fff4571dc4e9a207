import type { Command } from 'commander';
import type { Runner } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import type { Context } from './command.js';

export type JobFlags = JobOptions;

export function addJobFlags(_program: Command): void {}

export function runnerFromFlags(flags: JobFlags, _context: Context): Runner {
  return runnerFor(flags);
}
