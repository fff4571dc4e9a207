// The two forms of a written proof. Their prose and their $mathematics$ are the same.

import { escapeLatex, unusualCharacterWarning } from '../formats/latex.js';
import { safe } from '../support/words.js';

export interface Table {
  /** Each column's part of the page's width, for a table that may run over pages. Any other has numbers only. */
  widths?: readonly number[];
  heading: readonly string[];
  rows: readonly (readonly string[])[];
}

export interface Markup {
  /** A user's text, which stays text. */
  text(text: string): string;
  strong(text: string): string;
  emphasized(text: string): string;
  displayed(text: string): string;
  table(table: Table): string;
  document(blocks: readonly string[]): string;
}

/** pdfLaTeX stops at a character that it has no font for, so that is given by its number. */
function settable(text: string): string {
  return [...text.normalize('NFC')]
    .map((mark) => {
      const number = (mark.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
      return unusualCharacterWarning([mark]) ? `[U+${number}]` : mark;
    })
    .join('');
}

export const LATEX: Markup = {
  text: (text) => escapeLatex(settable(text)),
  strong: (text) => `\\textbf{${text.replaceAll(' ', '~')}}`,
  emphasized: (text) => `\\emph{${text}}`,
  displayed: (text) => `\\begin{quote}\\raggedright\n${text}\n\\end{quote}`,
  table({ widths, heading, rows }) {
    const [head, ...body] = [heading, ...rows].map((cells) => `${cells.join(' & ')} \\\\`);
    if (!widths) {
      const opening = `\\begin{center}\\small\\begin{tabular}{l${'r'.repeat(heading.length - 1)}}`;
      return [opening, '\\hline', head, '\\hline', ...body, '\\hline', '\\end{tabular}\\end{center}'].join('\n');
    }
    // With fixed widths, one run of LaTeX lines the columns up.
    const layout = widths.map(
      (width) => `>{\\raggedright\\arraybackslash}p{\\dimexpr${width.toFixed(3)}\\linewidth-2\\tabcolsep}`,
    );
    return [
      '\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\\renewcommand{\\arraystretch}{1.1}',
      `\\begin{longtable}{${layout.join('')}}`,
      '\\hline',
      head,
      '\\hline\\endhead\\hline\\endfoot',
      ...body,
      '\\end{longtable}\\addtocounter{table}{-1}\\endgroup',
    ].join('\n');
  },
  document: (blocks) =>
    [
      '% The body can be pasted into a paper that loads amsmath, array and longtable.',
      '\\documentclass{article}',
      '\\usepackage[margin=2cm]{geometry}',
      '\\usepackage{amsmath,array,longtable}',
      '\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{4pt}\\setlength{\\emergencystretch}{3em}',
      '\\begin{document}',
      '',
      `${blocks.join('\n\n').replace(/“/g, '``').replace(/”/g, "''")}\n`,
      '\\end{document}\n',
    ].join('\n'),
};

export const MARKDOWN: Markup = {
  // A backslash before a bracket starts mathematics in some dialects, and none reads anything into a character's number.
  text: (text) => safe(text).replace(/[!-&(-+/:<-@[-`{-~]|(?<=www)\./gi, (mark) => `&#${mark.charCodeAt(0)};`),
  strong: (text) => `**${text}**`,
  emphasized: (text) => `*${text}*`,
  displayed: (text) => `> ${text}`,
  table: ({ widths, heading, rows }) =>
    [heading, heading.map((_, place) => (widths || place === 0 ? '---' : '--:')), ...rows]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n'),
  document: (blocks) => `${blocks.join('\n\n').replace(/\\allowbreak ?/g, ' ')}\n`,
};
