import { type CheckOptions, runCheck } from '../../api/check.js';
import { readAllocationData } from '../../formats/read.js';
import { CHECK } from '../../options/one-instance.js';
import { fairnessDetails, fairnessSentence } from '../../report/terminal/fairness.js';
import { outputSection } from '../../report/terminal/schedule.js';
import { verdictLine } from '../../report/terminal/terminal.js';
import { counted } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';

export const command: CommandDefinition<CheckOptions> = {
  summary: 'Is this allocation fair?',
  examples: ['envyproof check instance.json allocation.json'],
  declaration: CHECK,
  files: { ...INSTANCE_OPERAND, '<allocation>': 'an allocation or a schedule, or any --json output that holds one' },
  async run([instancePath, allocationPath], flags, { budget, terminal, readInstance }) {
    const instance = await readInstance(instancePath);
    const data = await readAllocationData(allocationPath, instance, flags);
    const given = { data, place: allocationPath === '-' ? 'standard input' : allocationPath };
    const { result, checked, criterion } = await runCheck(instance, given, flags, budget);
    const { verdict, adjustments } = result;
    const subject = adjustments === undefined ? undefined : `the schedule, with ${counted(adjustments, 'adjustment')},`;
    const sentence = fairnessSentence(result, criterion, instance.kind, subject);
    return {
      result,
      text: () => [verdictLine(terminal, verdict, sentence), ...fairnessDetails(terminal, result, instance.kind)],
      report: () => ({
        title: command.summary,
        verdict,
        summary: [sentence],
        sections: [outputSection(instance, criterion, checked)],
      }),
    };
  },
};
