import { tidy } from '../model/allocation-data.js';
import { dataToPlain } from '../model/data.js';
import { decimalOf } from '../model/decimal.js';
import { type AnyInstance, type Instance, type InstanceOutline, roundOfEachItem, rowsOf } from '../model/instance.js';
import { formatRational, type Rational } from '../model/rational.js';
import { quoted, safe } from '../support/words.js';
import { writeConstraints } from './fairpyx-constraints.js';
import { guarded } from './table/keywords.js';

/** A file's content, and what its reader should know about it. */
export interface Written {
  text: string;
  warnings: string[];
}

/** What must be written beside the values, because a reader would not assume it. */
function departures({ model, delta, kind, note, source }: InstanceOutline): [string, string][] {
  const entries: [string, string | undefined][] = [
    ['model', model === 'future' ? undefined : model],
    ['delta', delta.equals(1) ? undefined : formatRational(delta)],
    ['kind', kind === 'goods' ? undefined : kind],
    ['note', note],
    ['source', source],
  ];
  return entries.filter((entry): entry is [string, string] => entry[1] !== undefined);
}

const firstFraction = (instance: AnyInstance): Rational | undefined =>
  [...rowsOf(instance), instance.weights ?? []].flat().find((value) => decimalOf(value) === undefined);

const printable = (text: string): string => text.replace(/[^\n\t]+/g, safe);

export const csvCell = (text: string): string => (/[",;\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

export const csvComments = (instance: InstanceOutline, more: [string, string][] = []): string[] =>
  [...departures(instance), ...more].map(([key, value]) => csvCell(`# ${key}: ${printable(value)}`));

export function fractionWarning(instance: AnyInstance): string[] {
  const fraction = firstFraction(instance);
  if (!fraction) return [];
  return [
    `Fractions such as ${formatRational(fraction)} are exact in the file, but a spreadsheet may turn them into dates.`,
  ];
}

/** Agents as rows under a `round` row, with the setting in comment lines above. */
export function writeCsv(instance: Instance): Written {
  const name = (text: string, what: 'agent' | 'item'): string => csvCell(guarded(printable(text), what));
  const { weights } = instance;
  const rounds = roundOfEachItem(instance.batches);
  const lines = [
    ...csvComments(instance),
    ['agent', ...instance.items.map((item) => name(item, 'item')), ...(weights ? ['weight'] : [])].join(','),
    ['round', ...rounds, ...(weights ? [''] : [])].join(','),
    ...instance.values.map((row, agent) =>
      [
        name(instance.agents[agent], 'agent'),
        ...(weights ? [...row, weights[agent]] : row).map((value) => decimalOf(value) ?? formatRational(value)),
      ].join(','),
    ),
  ];
  const altered = [...instance.agents, ...instance.items].find(
    (text) => tidy(guarded(printable(text))) !== guarded(text),
  );
  const warnings = [
    altered !== undefined &&
      `The name ${quoted(altered)} will read back changed: a table loses trailing spaces, control characters and separate accents.`,
    ...fractionWarning(instance),
  ];
  return { text: `${lines.join('\n')}\n`, warnings: warnings.filter((warning) => typeof warning === 'string') };
}

/** Written by hand, since an object would reorder names such as "10" and "2", and a double would round values. */
export function writeFairpyx(instance: Instance): Written {
  const number = (value: Rational): string => decimalOf(value) ?? `"${formatRational(value)}"`;
  const items = instance.items.map((item) => JSON.stringify(item));
  const rows = instance.values.map((row, agent) => {
    const entries = row.map((value, item) => `${items[item]}: ${number(value)}`);
    return `    ${JSON.stringify(instance.agents[agent])}: {${entries.join(', ')}}`;
  });
  const entitlements = instance.weights?.map(
    (weight, agent) => `${JSON.stringify(instance.agents[agent])}: ${number(weight)}`,
  );
  const extras: [string, unknown][] = departures(instance);
  if (instance.batches.length < items.length) extras.push(['batches', instance.batches]);
  const { entries, rest } = writeConstraints(instance);
  if (rest.data) extras.push(['data', dataToPlain(rest.data)]);
  if (rest.feasible) extras.push(['feasible', rest.feasible]);
  const parts = [
    ...[...extras, ...entries].map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`),
    ...(entitlements ? [`  "agent_entitlements": {${entitlements.join(', ')}}`] : []),
    `  "valuations": {\n${rows.join(',\n')}\n  }`,
  ];
  const fraction = firstFraction(instance);
  const warnings = [
    extras.length > 0 &&
      `fairpyx has no ${extras.map(([key]) => `"${key}"`).join(', ')}. The file keeps that for envyproof: give fairpyx its "valuations"${entitlements ? ' and "agent_entitlements"' : ''} alone.`,
    fraction &&
      `Values such as ${formatRational(fraction)} have no exact decimal and are written as text: in Python, pass them through fractions.Fraction.`,
  ];
  return { text: `{\n${parts.join(',\n')}\n}\n`, warnings: warnings.filter((warning) => typeof warning === 'string') };
}
