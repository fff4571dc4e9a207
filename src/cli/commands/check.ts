import { checkGiven } from '../../formats/check-given.js';
import { readAllocationData } from '../../formats/read.js';
import { type CriterionOptions, parseCriterion } from '../../model/criterion.js';
import { fairnessDetails, fairnessSentence } from '../../report/terminal/fairness.js';
import { verdictLine } from '../../report/terminal/terminal.js';
import { counted } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';

interface Flags extends CriterionOptions {
  all?: boolean;
}

export const command: CommandDefinition<Flags> = {
  summary: 'Is this allocation fair at every round?',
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
    const criterion = parseCriterion(flags);
    const instance = await readInstance(instancePath);
    const data = await readAllocationData(allocationPath, instance);
    const given = { data, place: allocationPath === '-' ? 'standard input' : allocationPath };
    const { checked, result } = await checkGiven(instance, given, { criterion, all: flags.all }, budget);
    const { verdict, adjustments } = result;
    const subject = adjustments === undefined ? undefined : `the schedule, with ${counted(adjustments, 'adjustment')},`;
    const sentence = fairnessSentence(result, criterion, subject);
    const schedules = checked.schedule && (await import('../../report/terminal/schedule.js'));
    const section = schedules
      ? schedules.scheduleSection(instance, criterion, checked.schedule)
      : { heading: 'The allocation', instance, criterion, owners: checked.owners };
    return {
      result,
      text: () => [verdictLine(terminal, verdict, sentence), ...fairnessDetails(terminal, result, instance.kind)],
      report: () => ({ title: command.summary, verdict, summary: [sentence], sections: [section] }),
    };
  },
};
