import { type AllocateOptions, runAllocate } from '../../api/allocate.js';
import { ALLOCATE } from '../../options/claims.js';
import {
  adjustmentSentences,
  allocateLines,
  allocateSentence,
  choiceSentences,
} from '../../report/terminal/allocate.js';
import { outputSection } from '../../report/terminal/schedule.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';

export const command: CommandDefinition<AllocateOptions> = {
  summary: "Is an algorithm's output fair?",
  examples: [
    'envyproof allocate envy-balancing-swap --algorithm envy-balancing-as-printed --explain',
    'envyproof allocate eight-goods --algorithm double-round-robin',
    'envyproof allocate eight-goods --program "python3 round_robin.py"',
  ],
  declaration: ALLOCATE,
  files: INSTANCE_OPERAND,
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
