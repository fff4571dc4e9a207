import { runVerifyPieces, withTrusted } from '../../api/verify.js';
import type { Certificate } from '../../certificate/certificate.js';
import { VERIFY } from '../../options/files.js';
import { verdictLine, wrap } from '../../report/terminal/terminal.js';
import { provedLines } from '../../report/terminal/verify.js';
import { InputError } from '../../support/errors.js';
import { safe } from '../../support/words.js';
import { COMPARISON, describeMatch } from '../../verifier/files/comparison.js';
import type { CommandDefinition } from '../command.js';

export const command: CommandDefinition<{ instance?: string; trusted?: boolean }> = {
  summary: 'Is this certificate valid?',
  examples: ['envyproof verify eight-goods.cert.json', 'envyproof verify eight-goods.cert.json --instance table.csv'],
  declaration: VERIFY,
  files: { '<certificate>': 'a certificate file, or - for standard input' },
  async run([path], flags, { budget, terminal, readInstance, warn }) {
    const { readCertificate } = await import('../../formats/certificate-file.js');
    const instance = flags.instance === undefined ? undefined : await readInstance(flags.instance, 'names');
    const verified = await runVerifyPieces(readCertificate(path), budget, instance, warn).catch((error: unknown) => {
      throw error instanceof InputError
        ? new InputError(`${path === '-' ? 'standard input' : path}: ${error.message}`)
        : error;
    });
    const { certificate, match } = verified;
    const result = flags.trusted ? withTrusted(verified) : verified.result;
    const lines = (): string[] => {
      if (result.verdict === 'yes') {
        const about = match ? `, and is about ${describeMatch(match, safe(`${flags.instance}`))}` : '';
        const { caveats = [], trusted } = result;
        const lead = caveats.length > 0 ? ', but see the warning below. It proves only:' : '. It proves:';
        return [
          verdictLine(terminal, 'yes', `the certificate is valid${about}${lead}`),
          ...provedLines(terminal, certificate as Certificate),
          ...caveats.flatMap((caveat) => wrap(terminal, safe(`Warning: ${caveat}`), 0)),
          ...(trusted ? ['The check rests on these files:', ...trusted.map((file) => `  ${file}`)] : []),
        ];
      }
      const fault =
        result.step === COMPARISON ? `is valid, but is not about ${flags.instance}` : `is rejected at ${result.step}`;
      return [verdictLine(terminal, 'no', safe(`${path} ${fault}:`)), ...wrap(terminal, safe(result.reason), 2)];
    };
    return { result, text: lines };
  },
};
