import { runMerge } from '../../api/merge.js';
import { mergeLines } from '../../report/terminal/merge.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';

export const command: CommandDefinition<{ out?: string; certificate?: string }> = {
  summary: 'What do the shards of a search, exhaust or prove add up to?',
  order: 95,
  examples: ['envyproof merge shard-*.json', 'envyproof merge shard-*.json --certificate seven.cert.json'],
  outputs: ['out', 'certificate'],
  configure(program) {
    program
      .argument('<checkpoint...>', 'the file that each shard was given as --checkpoint')
      .option('--out <file>', 'save a counterexample as an instance file')
      .option('--certificate <file>', 'save a certificate; the shards of a proof must have had this flag too');
    addOwnAlgorithmFlags(program);
  },
  async run(paths, flags, context) {
    const answer = await runMerge(paths, optionsOf(flags, context), context.budget);
    await saveFindings(flags, answer, context);
    const { result, spec, shards } = answer;
    return { result, text: () => mergeLines(context.terminal, spec, result, { given: paths.length, all: shards }) };
  },
};
