import { escapeLatex, unusualCharacterWarning } from '../formats/latex.js';
import type { TreeCase, TreeReply } from '../prove/online/tree.js';

/** One line of the tree as an outline, which the terminal, the page and LaTeX all draw. */
export interface TreeLine {
  depth: number;
  /** The line of the case that this one is a reply to. */
  parent?: number;
  /** Who gets that case's item. */
  to?: string;
  kind: 'case' | 'fails' | 'elsewhere';
  text: string;
}

const column = (values: readonly string[]): string => `(${values.join(', ')})`;

export function treeLegend(agents: readonly string[]): string {
  return `An item is shown as its values to ${column(agents)}.`;
}

export function treeLines(cases: readonly TreeCase[]): TreeLine[] {
  const referredTo = new Set(cases.flatMap(({ replies }) => replies.map(({ sameAs }) => sameAs)));
  const labels = new Map(
    cases.filter(({ number }) => referredTo.has(number)).map(({ number }, index) => [number, index + 1]),
  );
  const lines: TreeLine[] = [];
  const elsewhere = ({ sameAs, reading = {} }: TreeReply): string => {
    if (sameAs === undefined) return 'not shown; the certificate has it';
    const pairs = Object.entries(reading);
    const names =
      pairs.length === 2
        ? `, with ${pairs[0].join(' and ')} exchanged`
        : pairs.map(([name, read], index) => `, ${index === 0 ? 'reading ' : ''}${read} for ${name}`).join('');
    return `as in case ${labels.get(sameAs)}${names}`;
  };
  const add = ({ number, round, item, later, replies }: TreeCase, place: Pick<TreeLine, 'parent' | 'to'>): void => {
    const then = later.length > 0 ? `, with ${later.map(column).join(' ')} to follow` : '';
    const label = labels.has(number) ? ` [case ${labels.get(number)}]` : '';
    const parent = lines.length;
    lines.push({
      ...place,
      depth: round - 1,
      kind: 'case',
      text: `round ${round} brings ${column(item)}${then}${label}`,
    });
    for (const reply of replies) {
      const { to, next, fails } = reply;
      if (next !== undefined) add(cases[next - 1], { parent, to });
      else
        lines.push({ parent, to, depth: round, kind: fails ? 'fails' : 'elsewhere', text: fails ?? elsewhere(reply) });
    }
  };
  add(cases[0], {});
  return lines;
}

/** As many lines as fit on a page of an article. */
const LINES_A_PAGE = 44;

/** The tree as TikZ pictures, one for each page that it needs. */
export function latexTree(
  cases: readonly TreeCase[],
  agents: readonly string[],
  warn: (sentence: string) => void,
): string {
  const lines = treeLines(cases);
  const warning = unusualCharacterWarning([...agents, ...lines.map(({ text }) => text)]);
  if (warning) warn(warning);
  const pictures: string[] = [];
  for (let first = 0; first < lines.length; first += LINES_A_PAGE) {
    const end = Math.min(first + LINES_A_PAGE, lines.length);
    const commands = lines.flatMap(({ depth, parent, to, kind, text }, index) => {
      const shown = index >= first && index < end;
      const words = `${to === undefined ? '' : `to ${escapeLatex(to)}: `}${escapeLatex(text)}`;
      const node = `  \\node[${kind}] at (${depth}, ${index}) {${words}};`;
      if (parent === undefined || index < first || parent >= end) return shown ? [node] : [];
      const top = `(${depth - 1}.4, ${Math.max(parent, first - 1) + 0.5})`;
      return shown
        ? [`  \\draw ${top} |- (${depth}, ${index});`, node]
        : [`  \\draw ${top} -- (${depth - 1}.4, ${end - 0.5});`];
    });
    pictures.push(
      [
        '\\noindent\\begin{tikzpicture}[x=1.2em, y=-1.15em, every node/.style={anchor=west, inner sep=1pt, font=\\footnotesize},',
        '    case/.style={font=\\footnotesize\\bfseries}, fails/.style={}, elsewhere/.style={font=\\footnotesize\\itshape}]',
        ...new Set(commands),
        '\\end{tikzpicture}',
      ].join('\n'),
    );
  }
  return `% Needs \\usepackage{tikz}.\n\\noindent ${escapeLatex(treeLegend(agents))}\n\n${pictures.join('\n\n')}\n`;
}
