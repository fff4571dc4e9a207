import { type CyclesOptions, runCycles, smtScript } from '../../api/solve.js';
import { cyclesLines, cyclesSentence } from '../../report/terminal/solve.js';
import { ENGINES } from '../../solve/engine.js';
import type { CommandDefinition } from '../command.js';
import { saveCertificate } from '../files.js';
import { addCriterionFlags, addEngineFlag, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';
import { type FlagsFor, optionsOf } from '../options.js';

export const command: CommandDefinition<FlagsFor<CyclesOptions> & { emitSmt2?: string }> = {
  summary: 'Do fair allocations exist, and does each end in an envy cycle?',
  order: 30,
  examples: ['envyproof cycles seven-goods-cycle --count'],
  outputs: ['certificate', 'emitSmt2'],
  configure(program) {
    addInstanceInput(program);
    addCriterionFlags(program);
    addEngineFlag(program, ENGINES);
    program
      .option('--count', 'count the fair allocations, and those that end in a cycle')
      .option('--certificate <file>', 'save a certificate of the answer')
      .option('--emit-smt2 <file>', 'save an SMT-LIB script that asks for a fair allocation with no cycle');
    addReportFlag(program);
  },
  async run([path], flags, context) {
    const { budget, terminal } = context;
    const instance = await context.readInstance(path);
    if (flags.emitSmt2 !== undefined) {
      await context.save(flags.emitSmt2, await smtScript(instance, flags, 'acyclic', budget), 'the SMT-LIB script');
    }
    const answer = await runCycles(instance, optionsOf(flags, context), budget);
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
