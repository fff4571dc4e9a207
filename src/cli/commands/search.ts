import { illustrate, runSearch, type SearchOptions } from '../../api/search.js';
import { instanceFromData } from '../../model/instance-data.js';
import { outputSection } from '../../report/terminal/schedule.js';
import { searchHeading, searchLines, searchSentence } from '../../report/terminal/search.js';
import { SEARCH_ENGINES } from '../../search/plan-search.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { addCriterionFlags, addEngineFlag, addReportFlag, addShapeFlags } from '../flags.js';
import { addJobFlags } from '../job-flags.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { addOwnAlgorithmFlags } from '../own-algorithm-flags.js';
import { addClaimFlag, addCounterexampleFlags } from '../search-flags.js';

export const command: CommandDefinition<FlagsFor<SearchOptions> & { out?: string; report?: string }> = {
  summary: 'Is there a counterexample of this shape?',
  order: 70,
  examples: [
    'envyproof search --claim fair-exists --agents 3 --batches 1x8 --out found.json',
    'envyproof search --claim fair-exists --agents all --batches 1x5,3',
    'envyproof search --program "python3 round_robin.py" --agents 3 --batches 5 --require mms --best-alpha',
  ],
  outputs: ['out', 'certificate'],
  configure(program) {
    addClaimFlag(program);
    addOwnAlgorithmFlags(program);
    addShapeFlags(program);
    addCriterionFlags(program);
    addEngineFlag(program, SEARCH_ENGINES);
    addCounterexampleFlags(program, 'random by default, and printed');
    program
      .option('--no-shrink', 'keep the values as they were found')
      .option('--best-alpha', 'look for ever lower best factors until time runs out; 60 s unless --timeout is given')
      .option('--certificate <file>', 'save a certificate of the counterexample');
    addJobFlags(program);
    addReportFlag(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const answer = await runSearch(optionsOf(flags, context), budget, ({ target, seed, replay }) => {
      context.note({ seed: String(seed), replay });
      context.say(...searchHeading(terminal, target, seed));
    });
    await saveFindings(flags, answer, context);
    const { result, target } = answer;
    const text = (): string[] => searchLines(terminal, result);
    if (result.verdict !== 'yes' || !result.instance || flags.report === undefined) return { result, text };

    const instance = instanceFromData(result.instance);
    const section = outputSection(instance, target.criterion, await illustrate(target, instance, budget));
    return {
      result,
      text,
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [searchSentence(result), `Replay: ${result.replay}`],
        sections: [{ ...section, heading: `A counterexample to "${target.claim.statement}"` }],
      }),
    };
  },
};
