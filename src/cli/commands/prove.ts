import { type ProveQuestion, proveSpec, runProve } from '../../prove/prove.js';
import { parseTarget } from '../../question/target.js';
import { proveHeading, proveLines } from '../../report/terminal/prove.js';
import { ENGINES } from '../../solve/engine.js';
import { formatJson } from '../../support/json-layout.js';
import type { CommandDefinition } from '../command.js';
import { saveCertificate } from '../files.js';
import { addCriterionFlags, addEngineFlag, addShapeFlags } from '../flags.js';
import { addJobFlags, type JobFlags, runnerFromFlags } from '../job-flags.js';
import { addClaimFlag } from '../search-flags.js';

interface Flags extends ProveQuestion, JobFlags {
  certificate?: string;
  out?: string;
}

export const command: CommandDefinition<Flags> = {
  summary: 'Does the claim hold for all real values of this shape?',
  order: 90,
  examples: [
    'envyproof prove --claim fair-exists --agents 3 --batches 1x7 --certificate seven.cert.json',
    'envyproof prove --claim envy-balancing --agents 2 --batches 1,2,1',
  ],
  outputs: ['certificate', 'out'],
  configure(program) {
    addClaimFlag(program);
    addShapeFlags(program);
    addCriterionFlags(program);
    addEngineFlag(program, ENGINES);
    program
      .option('--no-shortcuts', 'ask Z3 the plain question, with no symmetry: slow, but a second opinion')
      .option('--certificate <file>', 'save a certificate of the answer; proofs then come from the native engine')
      .option('--out <file>', 'save a counterexample as an instance file');
    addJobFlags(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const spec = proveSpec(flags, flags.certificate !== undefined);
    context.say(...proveHeading(terminal, parseTarget(spec.target)));
    const { result, outcome } = await runProve(spec, runnerFromFlags(flags, context), budget);
    if (flags.out !== undefined && result.instance)
      await context.save(flags.out, formatJson(result.instance), 'the instance');
    await saveCertificate(result.verdict === 'unknown' ? undefined : flags.certificate, context, async () => {
      const { certifyProof } = await import('../../certificate/all-values.js');
      return certifyProof(spec, outcome, budget, result);
    });
    return { result, text: () => proveLines(terminal, result) };
  },
};
