import { illustrate, runSearch, type SearchOptions } from '../../api/search.js';
import { anyInstanceFromData } from '../../model/bundle-data.js';
import { SEARCH } from '../../options/claims.js';
import { everyShapeHeading } from '../../report/terminal/every-shape.js';
import { outputSection } from '../../report/terminal/schedule.js';
import { searchHeading, searchLines, searchSentence } from '../../report/terminal/search.js';
import type { CommandDefinition } from '../command.js';
import { saveFindings } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

export const command: CommandDefinition<FlagsFor<SearchOptions> & { out?: string; report?: string }> = {
  summary: 'Is there a counterexample of this shape?',
  examples: [
    'envyproof search --claim fair-exists --agents 3 --batches 1x8 --out found.json',
    'envyproof search --claim fair-exists --agents all --batches 1x5,3',
    'envyproof search --program "python3 round_robin.py" --agents 3 --batches 5 --require mms --best-alpha',
  ],
  declaration: SEARCH,
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const answer = await runSearch(optionsOf(flags), budget, ({ target, seed, replay }) => {
      context.note({ seed: String(seed), replay });
      context.inquiry.learn({ seed });
      context.say(
        ...(flags.batches === undefined ? everyShapeHeading : searchHeading)(
          terminal,
          target,
          seed,
          'everyDelta' in flags,
        ),
      );
    });
    await saveFindings(flags, answer, context);
    const { result, target } = answer;
    const text = (): string[] => searchLines(terminal, result);
    if (result.verdict !== 'yes' || !result.instance || flags.report === undefined) return { result, text };

    const instance = anyInstanceFromData(result.instance);
    const { failsFor, fairFor } = result;
    const section = outputSection(instance, target.criterion, await illustrate(target, instance, budget));
    return {
      result,
      text,
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [searchSentence(result), `Replay: ${result.replay}`],
        sections: [{ ...section, heading: `A counterexample to "${target.claim.statement}"` }],
        deltas: failsFor && fairFor && { failsFor, fairFor },
      }),
    };
  },
};
