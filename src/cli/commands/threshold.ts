import { join } from 'node:path';
import { NO_CERTIFICATES, runThreshold } from '../../api/threshold.js';
import { sizeLine, thresholdHeading, thresholdLines } from '../../report/terminal/threshold.js';
import type { ThresholdOptions } from '../../series/threshold-run.js';
import { ENGINES } from '../../solve/engine.js';
import { makeDirectory } from '../../support/files/write.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { addCriterionFlags, addEngineFlag, addSettingFlags } from '../flags.js';
import { jobsFlag } from '../job-flags.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';
import { addClaimFlag, addRestrictionFlags } from '../search-flags.js';

type Flags = Omit<FlagsFor<ThresholdOptions>, 'latex' | 'certificate'> & { out?: string; latex?: string };

export const command: CommandDefinition<Flags> = {
  summary: 'At how many rounds does the claim first fail?',
  order: 95,
  examples: [
    'envyproof threshold --claim fair-exists --agents 3 --out proofs',
    'envyproof threshold --claim fair-exists --agents 2..4 --require efx --timeout 60 --latex table.tex',
  ],
  outputs: ['latex'],
  configure(program) {
    addClaimFlag(program);
    addOwnAlgorithmFlags(program);
    program
      .requiredOption('--agents <n|a..b>', 'the number of agents, or a range such as 3..5')
      .option('--batch-size <k>', 'the items in each round; 1 by default')
      .option('--max-rounds <t>', 'try no more rounds than this');
    addSettingFlags(program);
    addCriterionFlags(program);
    addRestrictionFlags(program);
    addEngineFlag(program, ENGINES);
    program
      .option('--seed <n>', 'for the searches; random by default')
      .option(
        '--out <folder>',
        'save the certificates and the counterexamples; proofs then come from the native engine',
      )
      .option('--latex <file.tex>', 'save the table as LaTeX')
      .addOption(jobsFlag())
      .option('--checkpoint <folder>', 'keep the results so far here; the same command resumes them');
  },
  async run(_operands, flags, context) {
    const { budget, terminal, say } = context;
    const { out } = flags;
    const options = { ...optionsOf(flags, context), certificate: out !== undefined, latex: flags.latex !== undefined };
    const { latex, ...result } = await runThreshold(options, budget, {
      async onStart(target, rows) {
        if (out !== undefined) await makeDirectory(out);
        if (out !== undefined && target.claim.algorithm) {
          context.warn(`envyproof: only counterexamples will be saved: ${NO_CERTIFICATES}.`);
        }
        context.note({ rows });
        say(...thresholdHeading(terminal, target));
      },
      async onDecided(size, rows) {
        context.note({ rows });
        say(sizeLine(size));
        if (out === undefined) return;
        const paths = { out: join(out, `${size.name}.json`), certificate: join(out, `${size.name}.cert.json`) };
        await saveFindings(paths, size, context);
      },
    });
    if (flags.latex !== undefined && latex) await context.save(flags.latex, latex, 'the table');
    return { result, text: () => thresholdLines(terminal, result) };
  },
};
