import { ownersFromData } from '../../formats/allocation-data.js';
import { readAllocationData } from '../../formats/read.js';
import { type CriterionOptions, parseCriterion } from '../../model/criterion.js';
import { checkFairness } from '../../model/fairness.js';
import { fairnessDetails, fairnessSentence } from '../../report/terminal/fairness.js';
import { verdictLine } from '../../report/terminal/terminal.js';
import { at } from '../../support/errors.js';
import { yesIf } from '../../support/verdict.js';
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
    const owners = at(allocationPath, () => ownersFromData(instance, data));
    const fairness = await budget.run(
      checkFairness(instance, owners, criterion, flags.all ? Number.POSITIVE_INFINITY : undefined),
    );
    const verdict = yesIf(fairness.failingRounds.length === 0);
    const sentence = fairnessSentence(fairness, criterion);
    return {
      result: { verdict, ...fairness },
      text: () => [verdictLine(terminal, verdict, sentence), ...fairnessDetails(terminal, fairness, instance.kind)],
      report: () => ({
        title: command.summary,
        verdict,
        summary: [sentence],
        sections: [{ heading: 'The allocation', instance, criterion, owners }],
      }),
    };
  },
};
