import type { Certificate } from '../../certificate/certificate.js';
import { instanceIn } from '../../certificate/subject.js';
import { formatRational } from '../../model/rational.js';
import { valueTable } from './instance.js';
import { type Terminal, wrap } from './terminal.js';

const MOST_VALUES = 200;
const MOST_CHARACTERS = 2000;

/** What a valid certificate proves, with its values if there are few. */
export function provedLines(terminal: Terminal, certificate: Certificate): string[] {
  const statement = wrap(terminal, certificate.statement, 2);
  const instance = instanceIn(certificate);
  const values = instance?.values.flat() ?? [];
  if (!instance || values.length > MOST_VALUES || values.map(formatRational).join('').length > MOST_CHARACTERS)
    return statement;
  const whose = certificate.claim === 'family' ? "The pattern's" : "The instance's";
  const heading = `${whose} ${instance.kind === 'chores' ? 'costs' : 'values'}${instance.delta.equals(1) ? '' : ', before discounting'}:`;
  return [...statement, heading, ...valueTable(terminal, instance)];
}
