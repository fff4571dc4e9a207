import { join } from 'node:path';
import { type CertifyOptions, runCertify } from '../../api/certify.js';
import { PLAIN_EF1 } from '../../language/criterion.js';
import { type Instance, instanceToData } from '../../model/instance.js';
import { CERTIFY } from '../../options/files.js';
import type { Part } from '../../paper/theorem.js';
import { confirmationLine, PROVENANCE, partLines, partTitle } from '../../report/terminal/certify.js';
import { verdictLine, wrap } from '../../report/terminal/terminal.js';
import { makeDirectory } from '../../support/files/write.js';
import { formatJson } from '../../support/json-layout.js';
import type { CommandDefinition, Context } from '../command.js';

interface Flags extends CertifyOptions {
  out?: string;
}

/** A family's pattern is no instance of the theorem, so its smallest member stands for it. */
const shownInstance = ({ counted }: Part): Instance => counted[0].instance;

async function savePart(folder: string, part: Part, { save }: Context): Promise<void> {
  const instance = shownInstance(part);
  const name = part.kind === 'family' ? `family-${instance.agents.length}-agents` : part.name;
  await save(join(folder, `${name}.json`), formatJson(instanceToData(instance)), 'an instance');
  await save(join(folder, `${part.name}.cert.json`), formatJson(part.certificate), 'a certificate');
}

export const command: CommandDefinition<Flags> = {
  summary: 'Does the impossibility theorem hold?',
  examples: ['envyproof certify --out proofs', 'envyproof certify --agents 12 --rounds 6 --delta 9/10'],
  declaration: CERTIFY,
  async run(_operands, flags, context) {
    const { budget, say } = context;
    const terminal = { ...context.terminal, width: Math.min(context.terminal.width, 120) };
    if (flags.out !== undefined) await makeDirectory(flags.out);
    const { result, parts } = await runCertify(flags, budget, {
      async onCertified(part, number) {
        if (number === 1) say(...wrap(terminal, PROVENANCE));
        say(...partLines(terminal, part, number));
        if (flags.out !== undefined) await savePart(flags.out, part, context);
      },
      onConfirmed: (part) => say(confirmationLine(part)),
    });
    const sentence = 'the impossibility holds. The verifier has accepted every certificate.';
    return {
      result,
      text: () => ['', verdictLine(terminal, 'yes', sentence)],
      report: () => ({
        title: command.summary,
        verdict: 'yes',
        summary: [sentence, PROVENANCE, ...parts.map(({ certificate }) => certificate.statement)],
        sections: parts.map((part) => ({
          heading:
            partTitle(part) + (part.kind === 'family' ? ` (shown for n = ${shownInstance(part).agents.length})` : ''),
          instance: shownInstance(part),
          criterion: PLAIN_EF1,
          owners: part.owners,
        })),
      }),
    };
  },
};
