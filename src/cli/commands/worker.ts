import { parseJobs } from '../../jobs/options.js';
import { parseAddress } from '../../jobs/queue/address.js';
import { workerLines, workerOpening } from '../../report/terminal/worker.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { jobsFlag } from '../job-flags.js';

export const command: CommandDefinition<{ queue: string; jobs?: string }> = {
  summary: 'Work for the runs on a queue, until stopped.',
  order: 96,
  examples: ['envyproof worker --queue redis://127.0.0.1:6379 --jobs 8'],
  configure(program) {
    program.requiredOption('--queue <redis://…>', 'the queue that the runs use').addOption(jobsFlag());
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const address = parseAddress(flags.queue);
    const threads = parseJobs(flags.jobs);
    const { serve } = await import('../../jobs/queue/worker.js');
    const units = await serve(address, threads, budget, {
      onReady: () => context.say(workerOpening(address.shown, threads)),
      warn: (sentence) => context.warn(safe(sentence)),
    });
    const result = { verdict: 'unknown' as const, reason: budget.stopReason ?? 'interrupted', units: String(units) };
    return { result, text: () => workerLines(terminal, result) };
  },
};
