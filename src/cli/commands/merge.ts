import { runMerge } from '../../api/merge.js';
import { MERGE } from '../../options/claims.js';
import { mergeLines } from '../../report/terminal/merge.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { optionsOf } from '../options.js';

export const command: CommandDefinition<{ out?: string; certificate?: string }> = {
  summary: 'What do the shards of a search, exhaust or prove add up to?',
  examples: ['envyproof merge shard-*.json', 'envyproof merge shard-*.json --certificate seven.cert.json'],
  declaration: MERGE,
  files: { '<checkpoint...>': 'the file that each shard was given as --checkpoint' },
  async run(paths, flags, context) {
    const answer = await runMerge(paths, optionsOf(flags), context.budget, context.inquiry);
    await saveFindings(flags, answer, context);
    const { result, spec, shards } = answer;
    return { result, text: () => mergeLines(context.terminal, spec, result, { given: paths.length, all: shards }) };
  },
};
