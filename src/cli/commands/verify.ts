import { runVerify } from '../../api/verify.js';
import { readText } from '../../formats/read.js';
import { verdictLine, wrap } from '../../report/terminal/terminal.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition = {
  summary: 'Is this certificate valid?',
  order: 60,
  examples: ['envyproof verify eight-goods.cert.json'],
  configure(program) {
    program.argument('<certificate>', 'a certificate file, or - for standard input');
  },
  async run([path], _flags, { budget, terminal }) {
    const result = await runVerify(await readText(path), budget);
    return {
      result,
      text: () =>
        result.verdict === 'yes'
          ? [
              verdictLine(terminal, 'yes', 'the certificate is valid. It proves:'),
              ...wrap(terminal, result.statement, 2),
            ]
          : [
              verdictLine(terminal, 'no', safe(`${path} is rejected at ${result.step}:`)),
              ...wrap(terminal, safe(result.reason), 2),
            ],
    };
  },
};
