import { join } from 'node:path';
import { NO_CERTIFICATES, runThreshold } from '../../api/threshold.js';
import { THRESHOLD } from '../../options/claims.js';
import { sizeLine, thresholdHeading, thresholdLines } from '../../report/terminal/threshold.js';
import type { ThresholdOptions } from '../../series/threshold-run.js';
import { makeDirectory } from '../../support/files/write.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

type Flags = Omit<FlagsFor<ThresholdOptions>, 'latex' | 'certificate'> & { out?: string; latex?: string };

export const command: CommandDefinition<Flags> = {
  summary: 'At how many rounds does the claim first fail?',
  examples: [
    'envyproof threshold --claim fair-exists --agents 3 --out proofs',
    'envyproof threshold --claim fair-exists --agents 2..4 --require efx --timeout 60 --latex table.tex',
  ],
  declaration: THRESHOLD,
  async run(_operands, flags, context) {
    const { budget, terminal, say } = context;
    const { out } = flags;
    const options = { ...optionsOf(flags), certificate: out !== undefined, latex: flags.latex !== undefined };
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
