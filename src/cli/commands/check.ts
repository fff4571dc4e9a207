import { type CheckOptions, runCheck } from '../../api/check.js';
import { readAllocationData } from '../../formats/read.js';
import { CHECK } from '../../options/one-instance.js';
import { fairnessDetails, fairnessSentence } from '../../report/terminal/fairness.js';
import { lotterySections, lotteryTables } from '../../report/terminal/outcomes.js';
import { outputSection } from '../../report/terminal/schedule.js';
import { verdictLine } from '../../report/terminal/terminal.js';
import { counted } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';

export const command: CommandDefinition<CheckOptions> = {
  summary: 'Is this allocation fair?',
  examples: ['envyproof check instance.json allocation.json'],
  declaration: CHECK,
  files: {
    ...INSTANCE_OPERAND,
    '<allocation>': 'an allocation, a schedule or a lottery, or any --json output that holds one',
  },
  async run([instancePath, allocationPath], flags, { budget, terminal, readInstance }) {
    const instance = await readInstance(instancePath);
    const data = await readAllocationData(allocationPath, instance, flags);
    const given = { data, place: allocationPath === '-' ? 'standard input' : allocationPath };
    const { result, checked, lottery, criterion } = await runCheck(instance, given, flags, budget);
    const { verdict, adjustments } = result;
    const subject =
      adjustments === undefined
        ? lottery && 'the lottery'
        : `the schedule, with ${counted(adjustments, 'adjustment')},`;
    const sentence = fairnessSentence(result, criterion, instance.kind, subject);
    return {
      result,
      text: () => [verdictLine(terminal, verdict, sentence), ...fairnessDetails(terminal, result, instance.kind)],
      report: () => ({
        title: command.summary,
        verdict,
        summary: [sentence],
        tables: lottery && lotteryTables(instance, criterion, lottery),
        sections: lottery
          ? lotterySections(instance, criterion, lottery)
          : [outputSection(instance, criterion, checked)],
      }),
    };
  },
};
