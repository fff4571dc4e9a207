import { type Command, Option } from 'commander';
import type { Runner } from '../jobs/job.js';
import { type JobOptions, runnerFor } from '../jobs/options.js';
import { safe } from '../support/words.js';
import type { Context } from './command.js';

export { seedFor } from '../jobs/options.js';

export type JobFlags = Omit<JobOptions, 'onWarning'>;

export function jobsFlag(): Option {
  return new Option('--jobs <n>', 'how many threads work at once; one for each core by default');
}

export function addJobFlags(program: Command): void {
  const options = [
    jobsFlag(),
    new Option('--checkpoint <file>', 'keep the results so far here; the same command resumes them'),
    new Option('--shard <i/n>', 'run part i of n into --checkpoint, for merge to read'),
    new Option('--queue <redis://…>', 'leave the work to the workers on this queue'),
  ];
  for (const option of options) program.addOption(option.helpGroup('Long runs:'));
}

export function runnerFromFlags(flags: JobFlags, context: Context): Runner {
  return runnerFor({ ...flags, onWarning: (sentence) => context.warn(safe(sentence)) });
}
