import type { AnyInstance } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { LIMITS, refuseLongerThan } from '../support/limits.js';
import { quoted } from '../support/words.js';
import { detectFormat, refusePrefLib, type TextFormat } from './detect.js';
import { parseJson } from './json.js';
import { instanceFromNested, type Nested } from './nested.js';
import { checkedOptions, type ReadOptions, warnOfUnused } from './options.js';
import type { Table } from './table/table.js';

// Nothing here or below needs Node, so a page in a browser can read pasted text too.
// Every reader but JSON's is imported when a text needs it, to keep the start of a command short.

const TITLE =
  /^\s*(?:(?:[=*-]+ )?\p{L}(?![\w.]*\s*(?:=|<-|\()\s*[\r\n])[^\r\n[\]{}]{0,200}[\r\n]\s*){1,5}(?=(?:\w+ *= *)?(?:[\w.]+\()?\[)/u;

/** An instance in any format but .xlsx. `extension` is that of the file, if there was one, such as `.csv`. */
export async function instanceFromText(source: string, given: ReadOptions = {}, extension = ''): Promise<AnyInstance> {
  const options = checkedOptions(given);
  const { text, format } = prepared(source, options, extension);
  warnOfUnused(['sheet'], 'a file that is not a workbook', options);
  if (isData(format)) return instanceFromNested(await dataIn(text, format, options), options);
  if (format === 'spliddit') return (await import('./spliddit.js')).readSpliddit(text, options);
  refusePrefLib(text, extension);
  return (await import('./table/instance.js')).instanceFromTable(await tableIn(text, format, options), options);
}

/** An allocation or a schedule, as plain data that is not yet validated. */
export async function allocationDataFromText(source: string, instance: AnyInstance, extension = ''): Promise<unknown> {
  const { text, format } = prepared(source, {}, extension);
  if (isData(format)) return (await dataIn(text, format, {})).data;
  const table = await tableIn(text, format, {});
  return (await import('./table/allocation.js')).allocationFromTable(table, instance);
}

function prepared(source: string, { format }: ReadOptions, extension: string): { text: string; format: TextFormat } {
  // The code fence of text copied from Markdown goes, and lines keep their numbers.
  const fenced = /^\s*```/.test(source);
  const unfenced = fenced
    ? source
        .replace(/```\w*/, '')
        .trimEnd()
        .replace(/```$/, '')
    : source;
  // So does the prompt at which a variable was printed.
  const bare = unfenced.replace(/^(\s*)(>>>|In \[\d+\]:) ([\w.]+|print\([\w.]+\))[ \t]*(?=[\r\n])/, '$1');
  const text = /[\])];?\s*$/.test(bare.slice(-50)) ? withTitleAsComment(bare) : bare;
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  if (format === 'xlsx') throw new InputError('a workbook is not text');
  return { text, format: format ?? detectFormat(text, extension) };
}

/** Lines of words above a matrix in brackets become its comments, and words just before it its variable. */
function withTitleAsComment(text: string): string {
  return text
    .replace(/^\p{L}[\p{L}\d ]*(?=: *\[\s*\[)/u, (words) => words.replaceAll(' ', '_'))
    .replace(TITLE, (title) => title.replace(/^[ \t]*(?=\S)/gm, '# '));
}

function isData(format: TextFormat): boolean {
  return ['json', 'fairpyx', 'python', 'matlab'].includes(format);
}

async function tableIn(text: string, format: TextFormat, options: ReadOptions): Promise<Table> {
  refuseLongerThan(LIMITS.tableBytes, text.length, 'the table');
  if (format === 'latex') return (await import('./pasted/latex-table.js')).parseLatex(text);
  if (format === 'markdown') return (await import('./pasted/markdown.js')).parseMarkdown(text);
  if (format === 'tsv' && options.format) return (await import('./table/csv.js')).parseCsv(text, '\t');
  return (await import('./pasted/printed.js')).parsePrinted(text);
}

async function dataIn(text: string, format: TextFormat, options: ReadOptions): Promise<Nested> {
  if (format === 'json' || format === 'fairpyx') {
    try {
      return { data: parseJson(text) };
    } catch (error) {
      // What is not JSON may be Python's or numpy's, but instance JSON is held to its standard.
      if (
        !(error instanceof InputError) ||
        options.format === 'json' ||
        /"(values|bundleValues|verdict)"\s*:/.test(text)
      )
        throw error;
    }
  }
  const { parseLiteral } = await import('./pasted/literal.js');
  const bare = format === 'matlab' && !text.includes('[');
  if (bare && !options.format)
    options.onWarning?.('each semicolon was read as the end of a row, as in MATLAB (see --format csv)');
  const { data, name } = parseLiteral(bare ? `[${text}\n]` : text, !!options.set?.length);
  const { commentsIn, settingOf, settingsAmong } = await import('./settings.js');
  const comments = commentsIn(text).filter(settingOf);
  const isCode = (comment: string): boolean => /^[^:]*=/.test(comment);
  for (const comment of comments.filter(isCode))
    options.onWarning?.(`the comment ${quoted(comment)} was taken for unused code; write ":" for "=" if it holds`);
  const titles = commentsIn(text).filter((comment) => !settingOf(comment));
  return {
    data,
    captions: name ? [name, ...titles] : titles,
    settings: settingsAmong(comments.filter((comment) => !isCode(comment))),
  };
}
