import type { Certificate } from '../../certificate/certificate.js';
import { smallInstanceIn } from '../../certificate/subject.js';
import { valueTable } from './instance.js';
import { type Terminal, wrap } from './terminal.js';

/** What a valid certificate proves, with its values if there are few. */
export function provedLines(terminal: Terminal, certificate: Certificate): string[] {
  const statement = wrap(terminal, certificate.statement, 2);
  const instance = smallInstanceIn(certificate);
  if (!instance) return statement;
  const whose = certificate.claim === 'family' ? "The pattern's" : "The instance's";
  const heading = `${whose} ${instance.kind === 'chores' ? 'costs' : 'values'}${instance.delta.equals(1) ? '' : ', before discounting'}:`;
  return [...statement, heading, ...valueTable(terminal, instance)];
}
