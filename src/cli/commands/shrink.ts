import { shrinkLines } from '../../report/terminal/search.js';
import { type ShrinkQuestion, shrinkInstance } from '../../search/shrink/request.js';
import { formatJson } from '../../support/json-layout.js';
import type { CommandDefinition } from '../command.js';
import { addCriterionFlags } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';
import { addClaimFlag, addCounterexampleFlags } from '../search-flags.js';

export const command: CommandDefinition<ShrinkQuestion & { out?: string }> = {
  summary: 'Is this a counterexample, and how small can it be made?',
  order: 75,
  examples: ['envyproof shrink eight-goods --claim fair-exists --out small.json'],
  outputs: ['out'],
  configure(program) {
    addInstanceInput(program);
    addClaimFlag(program);
    addCriterionFlags(program);
    program.option('--keep-shape', 'keep every agent, item and round');
    addCounterexampleFlags(program, '0 by default');
  },
  async run([path], flags, { budget, terminal, readInstance, save }) {
    const result = await shrinkInstance(await readInstance(path), flags, budget);
    if (flags.out !== undefined && result.instance) await save(flags.out, formatJson(result.instance), 'the instance');
    return { result, text: () => shrinkLines(terminal, result) };
  },
};
