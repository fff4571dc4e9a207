import type { Certificate } from '../../certificate/certificate.js';
import type { JobOutcome, JobSpec } from '../../jobs/job.js';
import { type JobResult, kindOf } from '../../jobs/kinds.js';
import type { ProveSpec } from '../../prove/prove.js';
import { parseTarget } from '../../question/target.js';
import { mergeLines } from '../../report/terminal/merge.js';
import type { SearchSpec } from '../../search/plan-search.js';
import type { Budget } from '../../support/budget.js';
import { InputError } from '../../support/errors.js';
import { formatJson } from '../../support/json-layout.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { noCertificate, saveCertificate } from '../files.js';

export const command: CommandDefinition<{ out?: string; certificate?: string }> = {
  summary: 'What do the shards of a search, exhaust or prove add up to?',
  order: 95,
  examples: ['envyproof merge part-*.json', 'envyproof merge part-*.json --certificate seven.cert.json'],
  outputs: ['out', 'certificate'],
  configure(program) {
    program
      .argument('<checkpoint...>', 'the file that each shard was given as --checkpoint')
      .option('--out <file>', 'save a counterexample as an instance file')
      .option('--certificate <file>', 'save a certificate; the shards of a proof must have had this flag too');
  },
  async run(paths, flags, context) {
    const { budget, terminal } = context;
    const { mergeShards } = await import('../../jobs/merge.js');
    const { spec, outcome, shards } = await mergeShards(paths, budget, (sentence) => context.warn(safe(sentence)));
    if (flags.certificate !== undefined && !canBeCertified(spec)) {
      throw new InputError('--certificate is for search and prove, on claims about fair allocations');
    }
    const result = await kindOf(spec).conclude(spec, outcome, budget);
    if (flags.out !== undefined && result.instance) {
      await context.save(flags.out, formatJson(result.instance), 'the instance');
    }
    if (result.instance || (result.command === 'prove' && result.verdict === 'yes')) {
      await saveCertificate(flags.certificate, context, () => certify(spec, outcome, result, budget));
    } else if (result.verdict === 'no' && flags.certificate !== undefined) {
      noCertificate(context, 'the search found no counterexample');
    }
    return { result, text: () => mergeLines(terminal, spec, result, { given: paths.length, all: shards }) };
  },
};

function canBeCertified(spec: JobSpec): boolean {
  return spec.kind !== 'exhaust' && Boolean(parseTarget((spec as SearchSpec | ProveSpec).target).claim.ending);
}

async function certify(spec: JobSpec, outcome: JobOutcome, result: JobResult, budget: Budget): Promise<Certificate> {
  if (result.command === 'prove') {
    const { certifyProof } = await import('../../certificate/all-values.js');
    return certifyProof(spec as ProveSpec, outcome, budget, result);
  }
  const { certifyFind } = await import('../../certificate/find.js');
  return certifyFind(parseTarget((spec as SearchSpec).target), result, budget);
}
