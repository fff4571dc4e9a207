import { calendarRounds, type Instance } from '../model/instance.js';
import { formatRational, type Rational } from '../model/rational.js';

/** About the characters that fit across an article's text, counting the space between columns as 2.5. */
const LINE_WIDTH = 64;
const COLUMN_GAP = 2.5;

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

/** The first character in the names that pdfLaTeX cannot set without more packages. */
export function unusualCharacter({ agents, items }: Instance): string | undefined {
  const letters = [...agents, ...items].join('').normalize('NFC');
  return /[^\p{Cc} -~À-ÏÑ-Ýß-ïñ-ýÿŒœŁłĆćČčĚěĞğİıŃńŇňŐőŘřŚśŞşŠšŮůŰűŹ-ž–—‘’“”]/u.exec(letters)?.[0];
}

/** The values by round as booktabs tables: one, or several where the items do not fit across a page. */
export function latexTable(instance: Instance): string {
  const { model, delta, kind } = instance;
  const rounds = calendarRounds(instance.batches).flatMap(({ number, start, end }) =>
    new Array<number>(end - start).fill(number),
  );
  const tables = blocksOf(instance).map((block) => tabular(instance, block, rounds));
  return `% Needs \\usepackage{booktabs}. ${kind}, ${model} model, delta = ${formatRational(delta)}.\n${tables.join('\n\n\\medskip\n')}\n`;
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
  const row = (cells: string[]): string => `  ${cells.join(' & ')} \\\\`;
  const heading = ({ round, from, to }: (typeof spans)[number]): string =>
    from === to ? String(round) : `\\multicolumn{${to - from + 1}}{c}{${round}}`;
  return [
    `\\begin{tabular}{l${'r'.repeat(block.length)}}`,
    '  \\toprule',
    row(['Round', ...spans.map(heading)]),
    ...(spans.length < block.length
      ? [`  ${spans.map(({ from, to }) => `\\cmidrule(lr){${from}-${to}}`).join(' ')}`]
      : []),
    row([instance.kind === 'goods' ? 'Good' : 'Chore', ...block.map((item) => escapeLatex(instance.items[item]))]),
    '  \\midrule',
    ...instance.values.map((values, agent) =>
      row([escapeLatex(instance.agents[agent]), ...block.map((item) => mathValue(values[item]))]),
    ),
    '  \\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

function mathValue(value: Rational): string {
  return `$${formatRational(value)}$`;
}
