import { tidy } from '../../model/allocation-data.js';
import { InputError } from '../../support/errors.js';
import { extent, type Row, refuseManyCells, type Table } from './table.js';

const SAMPLE_LINES = 200;

export async function parseCsv(source: string, forced?: string): Promise<Table> {
  const declaration = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i.exec(source);
  const text = source.slice(declaration?.[0].length ?? 0).replace(/\r\n?/g, '\n');
  const delimiter = forced ?? declaration?.[1] ?? detectDelimiter(text);
  const rows: Row[] = [];
  let [cells, line] = [0, 1];
  const keep = (record: string[], lastLine: number): null => {
    cells += record.length;
    refuseManyCells(cells);
    const row = record.map((cell, index) => ({ text: tidy(cell), line, column: index + 1 }));
    if (extent(row) > 0) rows.push(row);
    line = lastLine + 1;
    return null;
  };
  const separated = delimiter === ' ' ? singleSpaced(text) : text;
  const table = { rows, semicolons: delimiter === ';' };
  if (!separated.includes('"')) {
    // Without quotes there is nothing to parse, and splitting is many times faster.
    refuseManyCells(occurrences(separated, delimiter) + occurrences(separated, '\n'));
    for (const each of separated.split('\n')) keep(each.split(delimiter), line);
    return table;
  }
  const { CsvError, parse } = await import('csv-parse/sync');
  try {
    parse(separated, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      // Spaces may stand before an opening quote. Trimming would swallow the empty cells of a tab-separated line.
      ltrim: delimiter !== '\t' && delimiter !== ' ',
      rtrim: delimiter !== '\t' && delimiter !== ' ',
      on_record: (record: string[], { lines }) => keep(record, lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`line ${line}: a quoted cell does not end properly (a quote inside it is written "")`);
  }
  return table;
}

function occurrences(text: string, mark: string): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** The first of tab, semicolon and comma that most lines have. Commas come last, as they may be decimal marks. */
function detectDelimiter(text: string): string {
  const lines = text
    // No cell ends inside quotes, or inside a bundle such as {a, b}.
    .replace(/"[^"]*"|\{\p{L}[^{}\n]*\}/gu, 'x')
    .split('\n', SAMPLE_LINES)
    .filter((line) => /\S/.test(line) && !/^#(\s|\w+\s*[:=])/.test(line))
    .map((line) => line.trim().replace(/([,;])\t/g, '$1'));
  const separated = lines.filter((line) => /[\t;,]/.test(line));
  if (separated.length === 0) return text.includes('\t') ? '\t' : ' ';
  const isCommon = (mark: string): boolean =>
    2 * separated.filter((line) => line.includes(mark)).length > separated.length;
  return ['\t', ';'].find(isCommon) ?? ',';
}

const NUMBERED_NAME = /^ *((?:agent|player|item|good|chore) \d+)(?= )/gim;

/** Whether several lines start with a name such as "Agent 1", whose number is no value. */
export function hasNumberedNames(text: string): boolean {
  return (text.match(NUMBERED_NAME)?.length ?? 0) > 1;
}

/** A line of words that introduces a table. */
const TITLE =
  /^(?!.*\d +[-\d])\p{L}(.*:$|.*=)|^(?!.*\d +[-\d]).*\b(matrix|valuations|utilities|example|instance|table \d+|test case|\d+ agents)\b|^(agents|items|goods|[nm]): \d+$/iu;

/** Columns that are lined up with spaces. A comment or a title stays one cell. */
function singleSpaced(text: string): string {
  const squeezed = (line: string): string =>
    line.startsWith('#') || (line.length < 200 && TITLE.test(line))
      ? `"${line.replaceAll('"', '""')}"`
      : line.replace(/("[^"]*")| +/g, (_, cell) => cell ?? ' ');
  return (hasNumberedNames(text) ? text.replace(NUMBERED_NAME, '"$1"') : text)
    .split('\n')
    .map((line) => squeezed(line.trim()))
    .join('\n');
}
