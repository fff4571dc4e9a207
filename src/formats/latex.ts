import { type Instance, type InstanceOutline, type Kind, roundOfEachItem } from '../model/instance.js';
import { formatRational, type Rational } from '../model/rational.js';
import { quoted, safe } from '../support/words.js';
import { guarded } from './table/keywords.js';

/** About the characters that fit across an article's text, counting the space between columns as 2.5. */
const LINE_WIDTH = 64;
const COLUMN_GAP = 2.5;

const ITEM_HEADINGS: Record<Kind, string> = { goods: 'Good', chores: 'Chore', mixed: 'Item' };

const ESCAPES: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '`': '\\textasciigrave{}',
};

/** Users' text as LaTeX that prints it. Braces keep a row's first character from being read as an option. */
export function escapeLatex(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, ' ')
    .replace(/[\\^~<>|"`&%$#_{}[\]*]|^\s*\(|([-'])(?=\1)/g, (mark) => {
      return (
        ESCAPES[mark] ??
        ('&%$#_{}'.includes(mark) ? `\\${mark}` : mark === '-' || mark === "'" ? `${mark}\\/` : `{${mark}}`)
      );
    });
}

/** A name in a table. The empty braces keep it from being read back as a heading such as Total. */
export function nameCell(name: string, what: 'agent' | 'item'): string {
  return (guarded(name, what) === name ? '' : '{}') + escapeLatex(name);
}

/** A warning, if the text has a character that pdfLaTeX cannot set without more packages. */
export function unusualCharacterWarning(texts: readonly string[]): string | undefined {
  const letters = texts.join('').normalize('NFC');
  const [unusual] = /[^\p{Cc} -~À-ÏÑ-Ýß-ïñ-ýÿŒœŁłĆćČčĚěĞğİıŃńŇňŐőŘřŚśŞşŠšŮůŰűŹ-ž–—‘’“”]/u.exec(letters) ?? [];
  return (
    unusual && `A name has the character ${quoted(unusual)}, which may need LuaLaTeX or XeLaTeX and a font that has it.`
  );
}

/** The values by round as booktabs tables: one, or several where the items do not fit across a page. */
export function latexTable(instance: Instance): string {
  const rounds = roundOfEachItem(instance.batches);
  const tables = blocksOf(instance).map((block) => tabular(instance, block, rounds));
  return `${latexComments(instance)}${tables.join('\n\n\\medskip\n')}\n`;
}

/** What a table's cells do not say, in the form that is read back. */
export function latexComments(instance: InstanceOutline): string {
  const { model, delta, kind } = instance;
  const remarks = (['note', 'source'] as const).flatMap((key) =>
    instance[key] === undefined ? [] : [`% ${key}: ${safe(JSON.stringify(instance[key]))}\n`],
  );
  return `% Needs \\usepackage{booktabs}. ${kind}, ${model} model, delta = ${formatRational(delta)}.\n${remarks.join('')}`;
}

function blocksOf({ agents, items, values }: Instance): number[][] {
  const margin = agents.reduce((most, name) => Math.max(most, name.length), 'Round'.length) + COLUMN_GAP;
  const blocks: number[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const [item, name] of items.entries()) {
    const width = COLUMN_GAP + Math.max(name.length, 2, ...values.map((row) => formatRational(row[item]).length));
    if (used + width > LINE_WIDTH) {
      blocks.push([]);
      used = margin;
    }
    blocks[blocks.length - 1].push(item);
    used += width;
  }
  return blocks;
}

function tabular(instance: Instance, block: number[], rounds: number[]): string {
  const spans: { round: number; from: number; to: number }[] = [];
  for (const [index, item] of block.entries()) {
    const last = spans.at(-1);
    if (last?.round === rounds[item]) last.to++;
    else spans.push({ round: rounds[item], from: index + 2, to: index + 2 });
  }
  const weights = block.at(-1) === instance.items.length - 1 ? instance.weights : undefined;
  const row = (cells: string[]): string => `  ${cells.join(' & ')} \\\\`;
  const heading = ({ round, from, to }: (typeof spans)[number]): string =>
    from === to ? String(round) : `\\multicolumn{${to - from + 1}}{c}{${round}}`;
  return [
    `\\begin{tabular}{l${'r'.repeat(block.length + (weights ? 1 : 0))}}`,
    '  \\toprule',
    row(['Round', ...spans.map(heading), ...(weights ? [''] : [])]),
    ...(spans.length < block.length
      ? [`  ${spans.map(({ from, to }) => `\\cmidrule(lr){${from}-${to}}`).join(' ')}`]
      : []),
    row([
      ITEM_HEADINGS[instance.kind],
      ...block.map((item) => nameCell(instance.items[item], 'item')),
      ...(weights ? ['Weight'] : []),
    ]),
    '  \\midrule',
    ...instance.values.map((values, agent) =>
      row([
        nameCell(instance.agents[agent], 'agent'),
        ...block.map((item) => mathValue(values[item])),
        ...(weights ? [mathValue(weights[agent])] : []),
      ]),
    ),
    '  \\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

function mathValue(value: Rational): string {
  return `$${formatRational(value)}$`;
}
