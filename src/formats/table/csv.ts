import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../support/errors.js';
import { tidy } from '../allocation-data.js';
import { extent, type Row, refuseManyCells, type Table } from './table.js';

const SAMPLE_LINES = 200;

export function parseCsv(source: string, forced?: string): Table {
  const declaration = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i.exec(source);
  const text = source.slice(declaration?.[0].length ?? 0).replace(/\r\n?/g, '\n');
  const delimiter = forced ?? declaration?.[1] ?? detectDelimiter(text);
  const rows: Row[] = [];
  let [cells, line] = [0, 1];
  const keep = (record: string[], { lines }: { lines: number }): null => {
    cells += record.length;
    refuseManyCells(cells);
    const row = record.map((cell, index) => ({ text: tidy(cell), line, column: index + 1 }));
    if (extent(row) > 0) rows.push(row);
    line = lines + 1;
    return null;
  };
  try {
    parse(delimiter === ' ' ? singleSpaced(text) : text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      // Spaces may stand before an opening quote. Trimming would swallow the empty cells of a tab-separated line.
      ltrim: delimiter !== '\t' && delimiter !== ' ',
      rtrim: delimiter !== '\t' && delimiter !== ' ',
      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`line ${line}: a quoted cell does not end properly (a quote inside it is written "")`);
  }
  return { rows, semicolons: delimiter === ';' };
}

/** The first of tab, semicolon and comma that most lines have. Commas come last, as they may be decimal marks. */
function detectDelimiter(text: string): string {
  const lines = text
    .replace(/"[^"]*"/g, 'x')
    .split('\n', SAMPLE_LINES)
    .filter((line) => /\S/.test(line) && !/^#(\s|\w+\s*[:=])/.test(line))
    .map((line) => line.trim().replace(/([,;])\t/g, '$1'));
  const separated = lines.filter((line) => /[\t;,]/.test(line));
  if (separated.length === 0) return text.includes('\t') ? '\t' : ' ';
  const isCommon = (mark: string): boolean =>
    2 * separated.filter((line) => line.includes(mark)).length > separated.length;
  return ['\t', ';'].find(isCommon) ?? ',';
}

/** Columns that are lined up with spaces. A comment stays one cell. */
function singleSpaced(text: string): string {
  const squeezed = (line: string): string =>
    line.startsWith('#') ? `"${line.replaceAll('"', '""')}"` : line.replace(/("[^"]*")| +/g, (_, cell) => cell ?? ' ');
  return text
    .split('\n')
    .map((line) => squeezed(line.trim()))
    .join('\n');
}
