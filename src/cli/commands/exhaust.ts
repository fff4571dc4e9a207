import { type ExhaustOptions, runExhaust } from '../../api/exhaust.js';
import { EXHAUST } from '../../options/claims.js';
import { exhaustLines, exhaustOpening } from '../../report/terminal/exhaust.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

export const command: CommandDefinition<FlagsFor<ExhaustOptions> & { out?: string }> = {
  summary: 'Does a claim hold on every instance of a grid of values?',
  examples: [
    'envyproof exhaust --claim fair-exists --agents 3 --batches 1x6 --values 0..3',
    'envyproof exhaust --claim envy-balancing --agents 2 --items 4 --values 0,1,2 --delta 1/2',
  ],
  declaration: EXHAUST,
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const { result, spec } = await runExhaust(optionsOf(flags), budget, (asked) =>
      context.say(...exhaustOpening(terminal, asked)),
    );
    await saveFindings(flags, { result }, context);
    return { result, text: () => exhaustLines(terminal, spec, result, flags) };
  },
};
