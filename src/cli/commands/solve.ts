import { runSolve, type SolveOptions, smtScript } from '../../api/solve.js';
import { alphaOf, withFactor } from '../../language/criterion.js';
import { SOLVE } from '../../options/one-instance.js';
import { minAdjustmentsSentence } from '../../report/terminal/adjustments.js';
import { lotterySections, outcomeTables } from '../../report/terminal/outcomes.js';
import { scheduleSection } from '../../report/terminal/schedule.js';
import { solveLines, solveSentence, welfareSentence } from '../../report/terminal/solve.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';
import { solveEveryDelta } from '../every-delta.js';
import { saveCertificate } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { reasonsFor, saveProof } from '../written-proof.js';

type Flags = FlagsFor<Omit<SolveOptions, 'proof'>> & { emitSmt2?: string; proof?: string };

export const command: CommandDefinition<Flags> = {
  summary: 'Is there a fair allocation?',
  examples: [
    'envyproof solve eight-goods --certificate eight-goods.cert.json',
    'envyproof solve eight-goods --proof eight-goods.tex',
    'envyproof solve eight-goods --best-alpha',
    'envyproof solve two-values-discounted --delta all',
    'envyproof solve eight-goods --adjustments 1',
  ],
  declaration: SOLVE,
  files: INSTANCE_OPERAND,
  async run([path], { proof, ...flags }, context) {
    const { budget, terminal } = context;
    const instance = await context.readInstance(path);
    if ('everyDelta' in flags) return solveEveryDelta(instance, optionsOf(flags), context);
    if (flags.emitSmt2 !== undefined) {
      await context.save(flags.emitSmt2, await smtScript(instance, flags, 'any', budget), 'the SMT-LIB script');
    }
    const answer = await runSolve(instance, optionsOf(flags), budget);
    await saveCertificate(flags.certificate, answer, context);
    const proved = await saveProof(proof, answer, context);
    const { result, criterion, owners, alpha = alphaOf(criterion) } = answer;
    const schedule = owners ? undefined : answer.adjusting?.found.schedule;
    const lottery = answer.drawing?.lottery;
    const reasons =
      result.explanation && !answer.adjusting ? await reasonsFor(instance, criterion, context) : undefined;
    return {
      result: { ...result, ...proved },
      text: () => solveLines(terminal, instance, criterion, answer, reasons),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [
          solveSentence(answer, criterion, instance.kind),
          ...(answer.welfare ? [welfareSentence(instance, answer.welfare)] : []),
          ...(flags.minAdjustments ? [minAdjustmentsSentence(criterion, result)] : []),
        ],
        reasons,
        tables: outcomeTables(instance, result),
        sections: lottery
          ? lotterySections(instance, criterion, lottery)
          : [
              { heading: 'The instance', instance, criterion: withFactor(criterion, alpha), owners },
              ...(schedule ? [scheduleSection(instance, criterion, schedule)] : []),
            ],
      }),
    };
  },
};
