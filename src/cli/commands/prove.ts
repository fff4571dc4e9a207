import { isForAllRounds, isForBestFactor, type ProveOptions, runProve } from '../../api/prove.js';
import { PROVE } from '../../options/claims.js';
import { everyShapeHeading } from '../../report/terminal/every-shape.js';
import { proveHeading, proveLines } from '../../report/terminal/prove.js';
import { type AllRoundsFlags, proveForAllRounds } from '../all-rounds.js';
import { type BestFactorFlags, proveBestFactor } from '../best-factor.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

export const command: CommandDefinition<
  (FlagsFor<ProveOptions> & { out?: string }) | AllRoundsFlags | BestFactorFlags
> = {
  summary: 'Does the claim hold for all real values of this shape?',
  examples: [
    'envyproof prove --claim fair-exists --agents 3 --batches 1x7 --certificate seven.cert.json',
    'envyproof prove --claim envy-balancing --agents 2 --batches 1,2,1',
    'envyproof prove --claim fair-exists --agents 3 --rounds all --values 1,2',
    'envyproof prove --claim fair-exists --agents 2 --batches 3x3 --identical-batches --require efx0 --best-alpha',
  ],
  declaration: PROVE,
  async run(_operands, flags, context) {
    if (isForAllRounds(flags)) return proveForAllRounds(flags, context);
    if (isForBestFactor(flags)) return proveBestFactor(flags, context);
    const { budget, terminal } = context;
    const answer = await runProve(optionsOf(flags), budget, (target) =>
      context.say(
        ...(flags.batches === undefined ? everyShapeHeading(terminal, target) : proveHeading(terminal, target)),
      ),
    );
    await saveFindings(flags, answer, context);
    return { result: answer.result, text: () => proveLines(terminal, answer.target, answer.result) };
  },
};
