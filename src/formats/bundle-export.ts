// Bundle values as CSV and LaTeX.

import { type PartSummary, summarizeBundleValues } from '../model/bundle-summary.js';
import { bundleName, bundlesBySize } from '../model/bundles.js';
import { decimalOf } from '../model/decimal.js';
import type { BundleInstance } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import { InputError } from '../support/errors.js';
import { quoted, safe } from '../support/words.js';
import { csvCell, csvComments, fractionWarning, type Written } from './export.js';
import { escapeLatex, latexComments, nameCell } from './latex.js';
import { guarded } from './table/keywords.js';

/** The table of more items than this would not fit on a page. */
const MOST_ITEMS_TYPESET = 5;

function roundsAndWeights({ batches, weights }: BundleInstance): [string, string][] {
  const rounds: [string, string] = ['batches', batches.join(' ')];
  return weights ? [rounds, ['weights', weights.map(formatRational).join(' ')]] : [rounds];
}

function refuseUnlistable({ items }: BundleInstance): void {
  const name = items.find((item) => /[,{}\p{Cc}]|^['"\s]|\s$/u.test(item));
  if (name)
    throw new InputError(`the item ${quoted(name)} cannot be listed in a bundle's heading: rename it, or write JSON`);
}

export function writeBundleCsv(instance: BundleInstance): Written {
  refuseUnlistable(instance);
  const { agents, items, bundleValues } = instance;
  const rows = [
    ['bundle', ...agents.map((agent) => guarded(safe(agent), 'agent'))],
    ...bundlesBySize(items.length).map((bundle) => [
      bundle === 0 ? '{}' : bundleName(items, bundle),
      ...bundleValues.map((row) => decimalOf(row[bundle]) ?? formatRational(row[bundle])),
    ]),
  ];
  const lines = [
    ...csvComments(instance, roundsAndWeights(instance)),
    ...rows.map((row) => row.map(csvCell).join(',')),
  ];
  return { text: `${lines.join('\n')}\n`, warnings: fractionWarning(instance) };
}

export function writeBundleLatex(instance: BundleInstance): Written {
  const { agents, items, bundleValues } = instance;
  const opening =
    latexComments(instance) +
    roundsAndWeights(instance)
      .map(([key, value]) => `% ${key}: ${value}\n`)
      .join('');
  if (items.length > MOST_ITEMS_TYPESET) {
    const parts = summarizeBundleValues(instance).map((part) => summaryInLatex(instance, part));
    const warning =
      'The bundles are too many for a page, so the values are written in short, for readers. Keep the JSON file to read them back.';
    return { text: `${opening}${parts.join('\n\n\\medskip\n')}\n`, warnings: [warning] };
  }
  refuseUnlistable(instance);
  const rows = bundlesBySize(items.length).map((bundle) => ({
    bundle: bundle === 0 ? '$\\emptyset$' : escapeLatex(bundleName(items, bundle)),
    values: bundleValues.map((row) => formatRational(row[bundle])),
  }));
  return { text: `${opening}${tabular(agents, rows)}\n`, warnings: [] };
}

function tabular(agents: readonly string[], rows: readonly { bundle: string; values: string[] }[]): string {
  return [
    `\\begin{tabular}{l${'r'.repeat(agents.length)}}`,
    '  \\toprule',
    `  ${['Bundle', ...agents.map((agent) => nameCell(agent, 'agent'))].join(' & ')} \\\\`,
    '  \\midrule',
    ...rows.map(({ bundle, values }) => `  ${[bundle, ...values.map((value) => `$${value}$`)].join(' & ')} \\\\`),
    '  \\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

/** Long lists are paragraphs, which break across pages. */
function summaryInLatex({ agents, kind }: BundleInstance, part: PartSummary): string {
  const noun = kind === 'chores' ? 'cost' : 'value';
  const types = part.types.map(({ letter, items }) => `${letter} stands for ${escapeLatex(items.join(' or '))}`);
  const lead = `${part.round ? `Round ${part.round}. ` : ''}${types.length > 0 ? `${types.join('; ')}. ` : ''}`;
  if (part.form === 'table') {
    const entries = part.rows.map(
      ({ bundle, values }) => `${escapeLatex(bundle)}~(${values.map((value) => `$${value}$`).join(',~')})`,
    );
    return `\\noindent ${lead}Each bundle, with its ${noun} to ${escapeLatex(agents.join(', '))}:\n${entries.join(',\n')}.`;
  }
  const rest = part.smallestOnly ? ` Any other has the highest ${noun} of a listed bundle inside it, or 0.` : '';
  const rankings = part.rankings.map((ranking, agent) => {
    const ranks = ranking.map(({ value, bundles }) => `${escapeLatex(bundles.join(', '))}~($${value}$)`);
    return `\\noindent ${escapeLatex(agents[agent])}: ${ranks.join(' $<$\n') || 'none'}.`;
  });
  return [`\\noindent ${lead}Bundles by ${noun}.${rest}`, ...rankings].join('\n\n');
}
