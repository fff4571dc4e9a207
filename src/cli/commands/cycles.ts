import { type CyclesOptions, runCycles, smtScript } from '../../api/solve.js';
import { CYCLES } from '../../options/one-instance.js';
import { cyclesLines, cyclesSentence } from '../../report/terminal/solve.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';
import { saveCertificate } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

export const command: CommandDefinition<FlagsFor<CyclesOptions> & { emitSmt2?: string }> = {
  summary: 'Do fair allocations exist, and does each end in an envy cycle?',
  examples: ['envyproof cycles seven-goods-cycle --count'],
  declaration: CYCLES,
  files: INSTANCE_OPERAND,
  async run([path], flags, context) {
    const { budget, terminal } = context;
    const instance = await context.readInstance(path);
    if (flags.emitSmt2 !== undefined) {
      await context.save(flags.emitSmt2, await smtScript(instance, flags, 'acyclic', budget), 'the SMT-LIB script');
    }
    const answer = await runCycles(instance, optionsOf(flags), budget);
    await saveCertificate(flags.certificate, answer, context);
    const { result, criterion, owners } = answer;
    return {
      result,
      text: () => cyclesLines(terminal, instance, criterion, result),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [cyclesSentence(result, criterion)],
        sections: [{ heading: 'The instance', instance, criterion, owners }],
      }),
    };
  },
};
