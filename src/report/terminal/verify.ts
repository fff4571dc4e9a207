import type { Certificate } from '../../certificate/certificate.js';
import { countValuesIn, smallInstanceIn } from '../../certificate/subject.js';
import type { AllocationData } from '../../model/allocation.js';
import { WHAT_A_PATTERN_IS } from '../../verifier/files/comparison.js';
import { bundleLines, valueTable } from './instance.js';
import { type Terminal, wrap } from './terminal.js';

const MOST_ITEMS = 200;

/** What a valid certificate proves, with its values and its allocation if they are small. */
export function provedLines(terminal: Terminal, certificate: Certificate): string[] {
  return [
    ...wrap(terminal, certificate.statement, 2),
    ...valueLines(terminal, certificate),
    ...(certificate.claim === 'family' ? wrap(terminal, WHAT_A_PATTERN_IS) : []),
    ...allocationLines(terminal, certificate),
  ];
}

function valueLines(terminal: Terminal, certificate: Certificate): string[] {
  if (certificate.instance === undefined) return [];
  const instance = smallInstanceIn(certificate, terminal.mostValues);
  const whose = certificate.claim === 'family' ? "The pattern's" : "The instance's";
  if (!instance) {
    return wrap(
      terminal,
      `${whose} ${countValuesIn(certificate)} values are too much to show. They are in the certificate, under "instance".`,
    );
  }
  const heading = `${whose} ${instance.kind === 'chores' ? 'costs' : 'values'}${instance.delta.equals(1) ? '' : ', before discounting'}:`;
  return [heading, ...valueTable(terminal, instance)];
}

function allocationLines(terminal: Terminal, { proof }: Certificate): string[] {
  const { allocation } = proof as { allocation?: AllocationData };
  if (!allocation) return [];
  return Object.values(allocation).flat().length > (terminal.mostValues ?? MOST_ITEMS)
    ? wrap(terminal, 'The allocation is too long to show. It is in the certificate, under "proof".')
    : ['The allocation:', ...bundleLines(terminal, allocation)];
}
