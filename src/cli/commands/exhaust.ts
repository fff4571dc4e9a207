import { Option } from 'commander';
import { concludeExhaust, exhaustSpec, planExhaust } from '../../prove/grid/exhaust.js';
import type { GridOptions } from '../../prove/grid/grid.js';
import { CLAIM_NAMES } from '../../question/claims/table.js';
import { exhaustLines, exhaustOpening } from '../../report/terminal/exhaust.js';
import { formatJson } from '../../support/json-layout.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags, addShapeFlags } from '../flags.js';
import { addJobFlags, type JobFlags, runnerFromFlags } from '../job-flags.js';

export const command: CommandDefinition<GridOptions & JobFlags & { out?: string }> = {
  summary: 'Does a claim hold on every instance of a grid of values?',
  order: 80,
  examples: [
    'envyproof exhaust --claim fair-exists --agents 3 --batches 1x6 --values 0..3',
    'envyproof exhaust --claim envy-balancing --agents 2 --items 4 --values 0,1,2 --delta 1/2',
  ],
  outputs: ['out'],
  configure(program) {
    program.addOption(new Option('--claim <name>', 'what to check').choices(CLAIM_NAMES).makeOptionMandatory());
    addShapeFlags(program, false);
    program
      .option('--items <m>', 'in place of --batches: every batch shape of this many items')
      .requiredOption('--values <list>', 'the grid, such as 0,1,2 or 0..5');
    addCriterionFlags(program);
    program.option('--out <file>', 'save the instance on which the claim fails');
    addJobFlags(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const spec = exhaustSpec(flags);
    const runner = runnerFromFlags(flags, context);
    context.say(...exhaustOpening(terminal, spec));
    const result = concludeExhaust(spec, await runner(planExhaust(spec), budget));
    if (result.instance && flags.out !== undefined) {
      await context.save(flags.out, formatJson(result.instance), 'the instance');
    }
    return { result, text: () => exhaustLines(terminal, spec, result, flags.out) };
  },
};
