import { prose, table } from '../markdown.mjs';

const START = '<!-- From here to the closing comment, this is written from scripts/bounds/list.mjs. -->';
const END = '<!-- End of the certified rows. -->';
/** A longer list of commands is folded away. */
const MOST_SHOWN = 6;

function commandBlock(checks) {
  const block = ['```sh', ...checks.map(({ command, verdict }) => `envyproof ${command}  # answers ${verdict}`), '```'];
  if (checks.length <= MOST_SHOWN) return block.join('\n');
  return [`<details><summary>The ${checks.length} commands</summary>`, '', ...block, '', '</details>'].join('\n');
}

/** The page, with its certified rows written afresh from the list. */
export function withRows(page, rows) {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error('the page has lost the comments that mark its certified rows');
  const blocks = [
    START,
    table(
      ['question', 'answer', 'row'],
      rows.map(({ name, question, answer }) => [question, answer, `[${name}](#${name})`]),
    ),
    ...rows.flatMap(({ name, argument, checks, slow }) => [
      `### ${name}`,
      prose(slow ? `${argument} This is one of the slow rows.` : argument),
      commandBlock(checks),
    ]),
  ];
  return `${page.slice(0, start)}${blocks.join('\n\n')}\n\n${page.slice(end)}`;
}
