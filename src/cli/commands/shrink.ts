import { runShrink, type ShrinkOptions } from '../../api/search.js';
import { SHRINK } from '../../options/claims.js';
import { shrinkLines } from '../../report/terminal/search.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';
import { saveFindings } from '../files.js';
import { optionsOf } from '../options.js';

export const command: CommandDefinition<ShrinkOptions & { out?: string }> = {
  summary: 'Is this a counterexample, and how small can it be made?',
  examples: ['envyproof shrink eight-goods --claim fair-exists --out small.json'],
  declaration: SHRINK,
  files: INSTANCE_OPERAND,
  async run([path], flags, context) {
    const result = await runShrink(await context.readInstance(path, 'names'), optionsOf(flags), context.budget);
    if (flags.shortestProof && result.shrunk && result.proofCases === undefined)
      context.warn('envyproof: the proof is too long to be written, so it was not shortened.');
    await saveFindings(flags, { result }, context);
    return { result, text: () => shrinkLines(context.terminal, result, flags.adjustments) };
  },
};
