import { type ExhaustOptions, runExhaust } from '../../api/exhaust.js';
import { exhaustLines, exhaustOpening } from '../../report/terminal/exhaust.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { addCriterionFlags, addShapeFlags } from '../flags.js';
import { addJobFlags } from '../job-flags.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';
import { addAssumeFlag, addClaimFlag } from '../search-flags.js';

export const command: CommandDefinition<FlagsFor<ExhaustOptions> & { out?: string }> = {
  summary: 'Does a claim hold on every instance of a grid of values?',
  order: 80,
  examples: [
    'envyproof exhaust --claim fair-exists --agents 3 --batches 1x6 --values 0..3',
    'envyproof exhaust --claim envy-balancing --agents 2 --items 4 --values 0,1,2 --delta 1/2',
  ],
  outputs: ['out'],
  configure(program) {
    addClaimFlag(program);
    addOwnAlgorithmFlags(program);
    addShapeFlags(program, false);
    program
      .option('--items <m>', 'in place of --batches: every way to cut this many items into batches')
      .requiredOption('--values <list>', 'the grid, such as 0,1,2 or 0..5');
    addCriterionFlags(program);
    addAssumeFlag(program);
    program.option('--out <file>', 'save the instance on which the claim fails');
    addJobFlags(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const { result, spec } = await runExhaust(optionsOf(flags, context), budget, (asked) =>
      context.say(...exhaustOpening(terminal, asked)),
    );
    await saveFindings(flags, { result }, context);
    return { result, text: () => exhaustLines(terminal, spec, result, flags) };
  },
};
