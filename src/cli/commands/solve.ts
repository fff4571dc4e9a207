import { Option } from 'commander';
import { type CriterionOptions, parseCriterion } from '../../model/criterion.js';
import { minAdjustmentsSentence } from '../../report/terminal/min-adjustments.js';
import { scheduleSection } from '../../report/terminal/schedule.js';
import { solveLines, solveSentence, welfareSentence } from '../../report/terminal/solve.js';
import { answerSolve, type SolveQuestion } from '../../solve/answer.js';
import { ENGINES, WELFARES } from '../../solve/engine.js';
import type { CommandDefinition } from '../command.js';
import { saveCertificate, saveScript } from '../files.js';
import { addCriterionFlags, addEngineFlag, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';

interface Flags extends CriterionOptions, SolveQuestion {
  certificate?: string;
  emitSmt2?: string;
}

export const command: CommandDefinition<Flags> = {
  summary: 'Is there a fair allocation?',
  order: 20,
  examples: [
    'envyproof solve eight-goods --certificate eight-goods.cert.json',
    'envyproof solve eight-goods --best-alpha',
  ],
  outputs: ['certificate', 'emitSmt2'],
  configure(program) {
    addInstanceInput(program);
    addCriterionFlags(program);
    addEngineFlag(program, ENGINES);
    program
      .option('--count', 'count the fair allocations, and the survivors of each round')
      .option('--best-alpha', 'find the largest factor up to which an allocation is fair')
      .option('--pareto', 'the allocation must also be Pareto-optimal')
      .addOption(
        new Option('--maximize <welfare>', 'the best fair allocation, beside the best of all').choices(WELFARES),
      )
      .option('--min-adjustments', 'find the fewest changes of owner that make every round fair')
      .option('--certificate <file>', 'save a certificate of the answer; it does not cover counts or adjustments')
      .addOption(
        new Option('--emit-smt2 <file>', 'save the question as an SMT-LIB script').conflicts([
          'bestAlpha',
          'pareto',
          'maximize',
          'minAdjustments',
        ]),
      );
    addReportFlag(program);
  },
  async run([path], flags, context) {
    const { budget, terminal } = context;
    const criterion = parseCriterion(flags);
    const instance = await context.readInstance(path);
    await saveScript(flags.emitSmt2, context, instance, criterion, 'any');
    const answer = await answerSolve(instance, criterion, flags, budget);
    await saveCertificate(flags.certificate, context, async () => {
      const { Certifier } = await import('../../certificate/one-instance.js');
      return new Certifier(instance, criterion, budget).answer(answer);
    });
    const { result, owners, alpha = criterion.alpha } = answer;
    const schedule = owners ? undefined : answer.adjusting?.fewest?.schedule;
    return {
      result,
      text: () => solveLines(terminal, instance, criterion, answer),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [
          solveSentence(answer, criterion),
          ...(answer.welfare ? [welfareSentence(instance, answer.welfare)] : []),
          ...(answer.adjusting ? [minAdjustmentsSentence(criterion, answer.adjusting.fewest)] : []),
        ],
        sections: [
          { heading: 'The instance', instance, criterion: { ...criterion, alpha }, owners },
          ...(schedule ? [scheduleSection(instance, criterion, schedule)] : []),
        ],
      }),
    };
  },
};
