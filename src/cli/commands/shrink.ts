import { runShrink, type ShrinkOptions } from '../../api/search.js';
import { shrinkLines } from '../../report/terminal/search.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { addCriterionFlags } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';
import { optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';
import { addClaimFlag, addCounterexampleFlags } from '../search-flags.js';

export const command: CommandDefinition<ShrinkOptions & { out?: string }> = {
  summary: 'Is this a counterexample, and how small can it be made?',
  order: 75,
  examples: ['envyproof shrink eight-goods --claim fair-exists --out small.json'],
  outputs: ['out'],
  configure(program) {
    addInstanceInput(program);
    addClaimFlag(program);
    addOwnAlgorithmFlags(program);
    addCriterionFlags(program);
    program.option('--keep-shape', 'keep every agent, item and round');
    addCounterexampleFlags(program, '0 by default');
  },
  async run([path], flags, context) {
    const result = await runShrink(await context.readInstance(path), optionsOf(flags, context), context.budget);
    await saveFindings(flags, { result }, context);
    return { result, text: () => shrinkLines(context.terminal, result) };
  },
};
