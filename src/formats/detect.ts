import { InputError } from '../support/errors.js';
import type { ReadOptions } from './options.js';

export type TextFormat = Exclude<NonNullable<ReadOptions['format']>, 'xlsx'>;

const JSON_START = /^\s*(\{\s*["'}]|\[\s*[[{\]])/;
/** A table whose first heading is a bundle, such as {} or {a, b}. */
const BUNDLE_START = /^\s*\{[^{}:]*\}[\s,;]+[^\s,;]/;
/** A bracket, perhaps after a variable's name and a call such as `np.array(`. */
const LITERAL_START =
  /^(?:>>>? |(?:In |Out)\[\d+\]:\s*)?([A-Za-z_À-\uffff][\w.À-\uffff]*\s*(?:=|<-|:)\s*)?((?:[\w.]+\(\s*(?:<class '\w+'>, )?)*)(?:[[({]|(?<=\()c\()/u;

/** The format of a text, by its content and by its file's extension. */
export function detectFormat(text: string, extension: string): TextFormat {
  const start = text.slice(0, 20_000);
  const startsWithBundle = BUNDLE_START.test(start);
  if (extension === '.json' || (JSON_START.test(text) && !startsWithBundle)) return 'json';
  const lines = start.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+(?=\|)/, '').trim());
  if (isLatex(text, lines)) return 'latex';
  if (isMarkdown(lines)) return 'markdown';
  if (isLiteral(lines, text.slice(-200))) return 'python';
  if (isBareMatrix(text)) return 'matlab';
  if (extension === '.tex') return 'latex';
  if (extension === '.csv' || extension === '.tsv' || startsWithBundle) return 'csv';
  if (/^\s*\{/.test(text)) return 'json';
  return extension === '.instance' || /^\s*\d+ +\d+[ \t]*(\r\n|\n|\r(?!\n))[ \t]*[\r\n]/.test(text)
    ? 'spliddit'
    : 'csv';
}

function isLatex(text: string, lines: string[]): boolean {
  if (/\\begin\s*\{(tabular|longtable|array|tblr|Nice|\w*matrix)|\\k?bordermatrix/.test(text) && text.includes('\\\\'))
    return true;
  return lines.some((line) => line.includes('&') && /(\\\\|\\cr)(\s*\\[a-z]+)*$/.test(line));
}

function isMarkdown(lines: string[]): boolean {
  const isRule = (line: string): boolean => /^[\s|:+-]+$/.test(line) && line.includes('|') && line.includes('-');
  return lines.some(isRule) || lines.filter((line) => /^[|│┃║].*[|│┃║]$/.test(line)).length >= 2;
}

/** A table whose first name is "(a)" or "[1]" also starts with a bracket, but does not end with one. */
function isLiteral(lines: string[], end: string): boolean {
  const code = lines
    .filter((line) => !/^([#%]|import |from |print\(|disp\()/.test(line))
    .join('\n')
    .trimStart();
  const found = LITERAL_START.exec(code);
  if (!found) return /^(\w+\s*(=|<-)\s*)?[\w.]+\((\w+\s*=|\d+:\d|matrix\()/.test(code);
  const closed = /[\])}]['.T;\s]*([#%].*\s*)*$/.test(end);
  return closed || /[=-]\s*$/.test(found[1] ?? '') || /^[[({]+\s*-?[\d.]+[\s,;]+[-\d.]/.test(code);
}

/** MATLAB's rows without their brackets, as in `3 1 4; 1 5 2`. In a table, a semicolon stands between single numbers. */
function isBareMatrix(text: string): boolean {
  if (!text.includes(';') || /[^\d\s.,;/e+-]|\d[ ,]0\d\d/.test(text)) return false;
  const lines = text.trim().split(/\s*[\r\n]\s*/);
  if (lines.length > 1 && lines.some((line) => /;./.test(line))) return false;
  const rows = lines.flatMap((line) => line.split(';')).filter((row) => row.trim() !== '');
  return rows.length > 1 && rows.every((row) => /\d\.?,?[ \t]+[-.\d]|,.*,/.test(row));
}

/** Whether lines such as `1: 3, 1, 4` number the agents, and do not just put the same alternatives in other orders. */
function holdsValues(text: string): boolean {
  const rows = text
    .trim()
    .split(/\s*[\r\n]\s*/)
    .map((line) => line.split(/[:,]/).map(Number));
  const isOrder = ([, ...entries]: number[]): boolean =>
    entries.toSorted((a, b) => a - b).every((entry, index) => entry === index + 1);
  return (
    rows.every((row, index) => row[0] === index + 1 && row.length === rows[0].length) &&
    !text.includes('{') &&
    !rows.every(isOrder)
  );
}

/** PrefLib's files look like tables of numbers, but the numbers are the alternatives in order of preference. */
export function refusePrefLib(text: string, extension: string): void {
  const start = text.slice(0, 5000);
  const marked = /^"?# *(DATA TYPE: *(so[ci]|to[ci]|cat|wmd)|NUMBER (ALTERNATIVES|VOTERS):)/im.test(start);
  const lines = start.replace(/^#.*/gm, '');
  const ballots = /^\s*(\d+: *[\d{][\d{}, ]*,[\d{}, ]*(?:[\r\n]\s*|$))+$/.test(lines) && !holdsValues(lines);
  // The older form numbers the alternatives, and then counts the voters.
  const older = /^\d+\s+1,[^\d\r\n][^\r\n]*\s+(\d+,[^\r\n]*\s+)*?(\d+),\2,\d+\s/.test(start);
  if (marked || ballots || older || /^\.(so[ci]|to[ci])$/.test(extension)) {
    throw new InputError(
      'this is a PrefLib file, which holds rankings, not values. Give each agent a number for each item',
    );
  }
}
