import { classesOf } from '../../model/bundle-classes.js';
import { type PartSummary, summarizeBundleValues } from '../../model/bundle-summary.js';
import type { BundleInstance } from '../../model/instance.js';
import { safe } from '../../support/words.js';
import { type Terminal, table, wrap } from './terminal.js';

export function classesSentence(instance: BundleInstance): string {
  const classes = classesOf(instance);
  if (classes.includes('additive')) return 'The bundle values are additive.';
  const all = [
    classes.includes('monotone') ? 'monotone' : 'not monotone',
    ...classes.filter((name) => name !== 'monotone'),
  ];
  return all.length > 1
    ? `The bundle values are ${all.slice(0, -1).join(', ')} and ${all.at(-1)}.`
    : `The bundle values are ${all[0]}.`;
}

/** All of the values, in as little room as says them: as a table, by item types, or as each agent's ranking. */
export function bundleValueLines(terminal: Terminal, instance: BundleInstance): string[] {
  const { model, batches, items } = instance;
  let next = 0;
  const rounds = batches.map((size, index) => {
    next += size;
    return `round ${index + 1}: ${items.slice(next - size, next).join(', ')}`;
  });
  return [
    ...(model === 'cumulative' && batches.length > 1 ? wrap(terminal, safe(rounds.join('; ')), 2, 2) : []),
    ...summarizeBundleValues(instance).flatMap((part) => partLines(terminal, instance, part)),
  ];
}

function partLines(terminal: Terminal, { agents, kind }: BundleInstance, part: PartSummary): string[] {
  const heading = part.round === undefined ? '' : `round ${part.round}`;
  const types = part.types.map(({ letter, items }) => `${letter} = ${items.join(' or ')}`);
  const legend = types.length > 0 ? wrap(terminal, safe(types.join('; ')), 2, 2) : [];
  if (part.form === 'table') {
    const rows = [[heading, ...agents], ...part.rows.map(({ bundle, values }) => [bundle, ...values])];
    const across = rows[0].map((_, column) => rows.map((row) => row[column]));
    return [...legend, ...table({ ...terminal, width: Math.min(terminal.width, 120) }, across)];
  }
  const noun = kind === 'chores' ? 'cost' : 'value';
  const rest = part.smallestOnly ? ` Any other has the highest ${noun} of a listed bundle inside it, or 0.` : '';
  return [
    ...wrap(terminal, `${heading ? `Round ${part.round}: bundles` : 'Bundles'} by ${noun}.${rest}`, 2, 2),
    ...legend,
    ...part.rankings.flatMap((ranking, agent) => {
      const ranks = ranking.map(({ value, bundles }) => `${bundles.join(', ')} (${value})`);
      return wrap(terminal, safe(`${agents[agent]}: ${ranks.join(' < ') || 'none'}`), 2, 4);
    }),
  ];
}
