import { prose } from '../markdown.mjs';

const START = '<!-- From here to the closing comment, this is written from scripts/bounds/list.mjs. -->';
const END = '<!-- End of the certified rows. -->';

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** The page, with its certified rows written afresh from the list. */
export function withRows(page, rows) {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error('the page has lost the comments that mark its certified rows');
  const blocks = rows.flatMap(({ heading, name, question, answer, argument }) => [
    ...(heading ? [`### ${heading}`] : []),
    prose(`${question} **${capitalised(answer)}.** ${argument} [\`${name}\`]`),
  ]);
  return `${page.slice(0, start)}${[START, ...blocks].join('\n\n')}\n\n${page.slice(end)}`;
}
