import { answerAllocate } from '../../algorithms/allocate.js';
import { certifyFind, checkCertifiable } from '../../certificate/find.js';
import type { Instance } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { parseTarget, type Target } from '../../question/target.js';
import type { ReportSection } from '../../report/subject.js';
import { scheduleSection } from '../../report/terminal/schedule.js';
import { searchHeading, searchLines, searchSentence } from '../../report/terminal/search.js';
import { SEARCH_ENGINES, type SearchQuestion, searchSpec } from '../../search/plan-search.js';
import { replayCommand, runSearch } from '../../search/search.js';
import { findFair } from '../../solve/decide.js';
import type { Budget } from '../../support/budget.js';
import { formatJson } from '../../support/json-layout.js';
import { orUnknown } from '../../support/verdict.js';
import type { CommandDefinition } from '../command.js';
import { noCertificate, saveCertificate } from '../files.js';
import { addCriterionFlags, addEngineFlag, addReportFlag, addShapeFlags } from '../flags.js';
import { addJobFlags, type JobFlags, runnerFromFlags, seedFor } from '../job-flags.js';
import { addClaimFlag, addCounterexampleFlags } from '../search-flags.js';

interface Flags extends SearchQuestion, JobFlags {
  seed?: string;
  out?: string;
  certificate?: string;
  report?: string;
}

/** The find, with the allocation that shows what goes wrong. */
async function sectionOf({ claim, criterion }: Target, instance: Instance, budget: Budget): Promise<ReportSection> {
  const heading = `A counterexample to "${claim.statement}"`;
  const time = budget.withLastWord();
  const shown = await orUnknown(async () => {
    if (!claim.algorithm)
      return { owners: claim.ending === 'any' ? undefined : await findFair(instance, criterion, time) };
    const { output } = await answerAllocate(instance, criterion, { algorithm: claim.name }, time);
    return output?.schedule ? scheduleSection(instance, criterion, output.schedule) : { owners: output?.owners };
  });
  return { instance, criterion, ...('reason' in shown ? {} : shown), heading };
}

export const command: CommandDefinition<Flags> = {
  summary: 'Is there a counterexample of this shape?',
  order: 70,
  examples: [
    'envyproof search --claim fair-exists --agents 3 --batches 1x8 --out found.json',
    'envyproof search --claim fair-exists --agents all --batches 1x5,3',
  ],
  outputs: ['out', 'certificate'],
  configure(program) {
    addClaimFlag(program);
    addShapeFlags(program);
    addCriterionFlags(program);
    addEngineFlag(program, SEARCH_ENGINES);
    addCounterexampleFlags(program, 'random by default, and printed');
    program
      .option('--no-shrink', 'keep the values as they were found')
      .option('--best-alpha', 'drive the best factor down until time runs out; 60 s unless --timeout is given')
      .option('--certificate <file>', 'save a certificate of the counterexample');
    addJobFlags(program);
    addReportFlag(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const spec = searchSpec(flags, await seedFor(flags));
    const target = parseTarget(spec.target);
    if (flags.certificate !== undefined) checkCertifiable(target);
    context.note({ seed: String(spec.seed), replay: replayCommand(spec) });
    context.say(...searchHeading(terminal, target, spec.seed));
    const result = await runSearch(spec, runnerFromFlags(flags, context), budget);
    const text = (): string[] => searchLines(terminal, result);
    if (result.verdict === 'no' && flags.certificate !== undefined) {
      noCertificate(context, 'search certifies only what it finds; prove --certificate certifies that a claim holds');
    }
    if (!result.instance) return { result, text };

    const instance = instanceFromData(result.instance);
    if (flags.out !== undefined) await context.save(flags.out, formatJson(result.instance), 'the instance');
    await saveCertificate(flags.certificate, context, () => certifyFind(target, result, budget));
    const section = flags.report === undefined ? undefined : await sectionOf(target, instance, budget);
    return {
      result,
      text,
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [searchSentence(result), `Replay: ${result.replay}`],
        sections: section ? [section] : [],
      }),
    };
  },
};
