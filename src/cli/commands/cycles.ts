import { type CriterionOptions, parseCriterion } from '../../model/criterion.js';
import { cyclesLines, cyclesSentence } from '../../report/terminal/solve.js';
import { answerCycles, type EngineOptions } from '../../solve/answer.js';
import { ENGINES } from '../../solve/engine.js';
import type { CommandDefinition } from '../command.js';
import { saveCertificate, saveScript } from '../files.js';
import { addCriterionFlags, addEngineFlag, addReportFlag } from '../flags.js';
import { addInstanceInput } from '../input-flags.js';

interface Flags extends CriterionOptions, EngineOptions {
  certificate?: string;
  emitSmt2?: string;
}

export const command: CommandDefinition<Flags> = {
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
    const criterion = parseCriterion(flags);
    const instance = await context.readInstance(path);
    await saveScript(flags.emitSmt2, context, instance, criterion, 'acyclic');
    const { result, forced, owners } = await answerCycles(instance, criterion, flags, budget);
    await saveCertificate(flags.certificate, context, async () => {
      const { Certifier } = await import('../../certificate/one-instance.js');
      return new Certifier(instance, criterion, budget).cycles({ forced, owners });
    });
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
