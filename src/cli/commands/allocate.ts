import { Option } from 'commander';
import { ALGORITHM_NAMES } from '../../algorithms/allocate.js';
import { type AllocateOptions, runAllocate } from '../../api/allocate.js';
import {
  adjustmentSentences,
  allocateLines,
  allocateSentence,
  choiceSentences,
} from '../../report/terminal/allocate.js';
import { outputSection } from '../../report/terminal/schedule.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';

export const command: CommandDefinition<AllocateOptions> = {
  summary: "Is an algorithm's output fair?",
  order: 40,
  examples: [
    'envyproof allocate envy-balancing-swap --algorithm envy-balancing-as-printed --explain',
    'envyproof allocate eight-goods --algorithm double-round-robin',
    'envyproof allocate eight-goods --program "python3 round_robin.py"',
  ],
  configure(program) {
    addInstanceInput(program);
    program
      .addOption(new Option('--algorithm <name>', 'what to run; auto by default').choices(ALGORITHM_NAMES))
      .option('--explain', "trace the algorithm's steps");
    addOwnAlgorithmFlags(program);
    addCriterionFlags(program);
    addReportFlag(program);
  },
  async run([path], flags, { budget, terminal, readInstance }) {
    const instance = await readInstance(path);
    const { result, output, criterion } = await runAllocate(instance, flags, budget);
    return {
      result,
      text: () => allocateLines(terminal, instance, criterion, result),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [
          allocateSentence(result, criterion, instance),
          ...choiceSentences(result),
          ...adjustmentSentences(instance, result),
        ],
        sections: [outputSection(instance, criterion, output)],
      }),
    };
  },
};
