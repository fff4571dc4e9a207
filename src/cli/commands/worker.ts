import { runWorker } from '../../api/worker.js';
import { workerLines, workerOpening } from '../../report/terminal/worker.js';
import type { CommandDefinition } from '../command.js';
import { jobsFlag } from '../job-flags.js';
import { optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';

export const command: CommandDefinition<{ queue: string; jobs?: string }> = {
  summary: 'Work for the runs on a queue, until stopped.',
  order: 96,
  examples: ['envyproof worker --queue redis://127.0.0.1:6379 --jobs 8'],
  configure(program) {
    program.requiredOption('--queue <redis://…>', 'the queue that the runs use').addOption(jobsFlag());
    addOwnAlgorithmFlags(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const result = await runWorker(optionsOf(flags, context), budget, (address, threads) =>
      context.say(workerOpening(address, threads)),
    );
    return { result, text: () => workerLines(terminal, result) };
  },
};
