import { runWorker, type WorkerOptions } from '../../api/worker.js';
import { WORKER } from '../../options/claims.js';
import { workerLines, workerOpening } from '../../report/terminal/worker.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition<WorkerOptions> = {
  summary: 'Work for the runs on a queue, until stopped.',
  examples: ['envyproof worker --queue redis://127.0.0.1:6379 --jobs 8'],
  declaration: WORKER,
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const result = await runWorker(flags, budget, (address, threads) => context.say(workerOpening(address, threads)));
    return { result, text: () => workerLines(terminal, result) };
  },
};
