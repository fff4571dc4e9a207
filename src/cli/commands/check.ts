import { type CheckOptions, runCheck } from '../../api/check.js';
import { readAllocationData } from '../../formats/read.js';
import { fairnessDetails, fairnessSentence } from '../../report/terminal/fairness.js';
import { outputSection } from '../../report/terminal/schedule.js';
import { verdictLine } from '../../report/terminal/terminal.js';
import { counted } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';

export const command: CommandDefinition<CheckOptions> = {
  summary: 'Is this allocation fair?',
  order: 10,
  examples: ['envyproof check instance.json allocation.json'],
  configure(program) {
    addInstanceInput(program);
    program.argument('<allocation>', 'an allocation or a schedule, or any --json output that holds one');
    addCriterionFlags(program);
    program.option('--all', 'list every failed comparison, however long that gets');
    addReportFlag(program);
  },
  async run([instancePath, allocationPath], flags, { budget, terminal, readInstance }) {
    const instance = await readInstance(instancePath);
    const data = await readAllocationData(allocationPath, instance);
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
