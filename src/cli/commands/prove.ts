import { isForAllRounds, isForBestFactor, type ProveOptions, runProve } from '../../api/prove.js';
import { proveHeading, proveLines } from '../../report/terminal/prove.js';
import { ENGINES } from '../../solve/engine.js';
import { type AllRoundsFlags, addAllRoundsFlags, proveForAllRounds } from '../all-rounds.js';
import { addBestFactorFlags, type BestFactorFlags, proveBestFactor } from '../best-factor.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { addCriterionFlags, addEngineFlag, addShapeFlags } from '../flags.js';
import { addJobFlags } from '../job-flags.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';
import { addClaimFlag, addRestrictionFlags } from '../search-flags.js';

export const command: CommandDefinition<
  (FlagsFor<ProveOptions> & { out?: string }) | AllRoundsFlags | BestFactorFlags
> = {
  summary: 'Does the claim hold for all real values of this shape?',
  order: 90,
  examples: [
    'envyproof prove --claim fair-exists --agents 3 --batches 1x7 --certificate seven.cert.json',
    'envyproof prove --claim envy-balancing --agents 2 --batches 1,2,1',
    'envyproof prove --claim fair-exists --agents 3 --rounds all --values 1,2',
    'envyproof prove --claim fair-exists --agents 2 --batches 3x3 --identical-batches --require efx0 --best-alpha',
  ],
  outputs: ['certificate', 'out'],
  configure(program) {
    addClaimFlag(program);
    addOwnAlgorithmFlags(program);
    addShapeFlags(program);
    addAllRoundsFlags(program);
    addCriterionFlags(program);
    addRestrictionFlags(program);
    addBestFactorFlags(program);
    addEngineFlag(program, ENGINES);
    program
      .option('--no-shortcuts', 'ask Z3 the plain question, with no symmetry: slow, but a second opinion')
      .option('--certificate <file>', 'save a certificate of the answer; proofs then come from the native engine')
      .option('--out <file>', 'save a counterexample as an instance file');
    addJobFlags(program);
  },
  async run(_operands, flags, context) {
    if (isForAllRounds(flags)) return proveForAllRounds(flags, context);
    if (isForBestFactor(flags)) return proveBestFactor(flags, context);
    const { budget, terminal } = context;
    const answer = await runProve(optionsOf(flags, context), budget, (target) =>
      context.say(...proveHeading(terminal, target)),
    );
    await saveFindings(flags, answer, context);
    return { result: answer.result, text: () => proveLines(terminal, answer.target, answer.result) };
  },
};
