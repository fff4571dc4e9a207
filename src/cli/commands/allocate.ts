import { Option } from 'commander';
import { ALGORITHM_NAMES, type AllocateQuestion, answerAllocate } from '../../algorithms/allocate.js';
import { type CriterionOptions, parseCriterion } from '../../model/criterion.js';
import {
  adjustmentSentences,
  allocateLines,
  allocateSentence,
  choiceSentences,
} from '../../report/terminal/allocate.js';
import { scheduleSection } from '../../report/terminal/schedule.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';

export const command: CommandDefinition<CriterionOptions & AllocateQuestion> = {
  summary: "Is an algorithm's output fair?",
  order: 40,
  examples: [
    'envyproof allocate envy-balancing-swap --algorithm envy-balancing-as-printed --explain',
    'envyproof allocate eight-goods --algorithm double-round-robin',
  ],
  configure(program) {
    addInstanceInput(program);
    program
      .addOption(new Option('--algorithm <name>', 'what to run').choices(ALGORITHM_NAMES).default('auto'))
      .option('--explain', "trace the algorithm's steps");
    addCriterionFlags(program);
    addReportFlag(program);
  },
  async run([path], flags, { budget, terminal, readInstance }) {
    const criterion = parseCriterion(flags);
    const instance = await readInstance(path);
    const { result, output } = await answerAllocate(instance, criterion, flags, budget);
    return {
      result,
      text: () => allocateLines(terminal, instance, criterion, result),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [
          allocateSentence(result, criterion),
          ...choiceSentences(result),
          ...adjustmentSentences(instance, result),
        ],
        sections: [
          output?.schedule
            ? scheduleSection(instance, criterion, output.schedule)
            : { heading: output ? 'The allocation' : 'The instance', instance, criterion, owners: output?.owners },
        ],
      }),
    };
  },
};
