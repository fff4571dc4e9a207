import { runSolveEveryDelta, type SolveOptions } from '../api/solve.js';
import { ownersFromData } from '../model/allocation-data.js';
import type { AnyInstance } from '../model/instance.js';
import { parseRational } from '../model/rational.js';
import type { ReportSubject } from '../report/subject.js';
import { everyDeltaLines, everyDeltaSentence, NO_CERTIFICATE } from '../report/terminal/every-delta.js';
import type { Context, Outcome } from './command.js';

export async function solveEveryDelta(
  instance: AnyInstance,
  options: SolveOptions,
  context: Context,
): Promise<Outcome> {
  const { result, criterion } = await runSolveEveryDelta(instance, options, context.budget);
  const report = (): ReportSubject => {
    const failing = result.failsFor.find(({ example }) => example);
    const fair = failing ? undefined : result.fairFor.findLast(({ example }) => example);
    const delta = (failing ?? fair)?.example as string;
    const section = {
      heading: `The instance at δ = ${delta}`,
      instance: { ...instance, delta: parseRational(delta) },
      criterion,
      owners: fair && ownersFromData(instance, fair.allocation, true),
    };
    return {
      title: 'Is there a fair allocation for every δ?',
      verdict: result.verdict,
      summary: [everyDeltaSentence(result, criterion, instance.kind), NO_CERTIFICATE],
      sections: [section],
      deltas: result,
    };
  };
  return { result, text: () => everyDeltaLines(context.terminal, result, criterion, instance.kind), report };
}
