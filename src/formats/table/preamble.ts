import { quoted, suggestion } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { SETTING_KEYS, settingOf } from '../settings.js';
import { isKeyword, keywordOf } from './keywords.js';
import { isName, isText } from './numbers.js';
import { isRound, namesRound } from './rounds.js';
import { extent, fault, filled, type Row, type Table } from './table.js';

const MOST_TITLE_ROWS = 30;

/** Moves the titles above a table to its captions, and the lines of settings to its settings. */
export function withoutPreamble(table: Table, options: ReadOptions): Table {
  const isSetting = (row: Row): boolean => row[0].text.startsWith('#') && !!settingOf(row[0].text);
  const rows = table.rows.filter((row) => !isSetting(row));
  const isFootnote = (row: Row): boolean =>
    isComment(row)
      ? filled(row).length === 1 || !!settingIn(row, table)
      : extent(row) === 1 && !!settingOf(row[0].text);
  const end = rows.findLastIndex((row) => !isFootnote(row)) + 1;
  const start = tableStart(rows.slice(0, end));
  const settings = { ...table.settings };
  const titles: Row[] = [];
  for (const row of [...table.rows.filter(isSetting), ...rows.slice(0, start), ...rows.slice(end)]) {
    const setting = settingIn(row, table);
    if (!setting) titles.push(filled(row));
    else if (setting.key in settings) throw fault(row[0], `${quoted(setting.key)} is set twice`);
    else settings[setting.key] = setting.value;
  }
  const captions = titles.map((row) => row.map(({ text }) => text).join(' '));
  if (titles.length > 0) {
    const lines = `${titles.length > 1 ? 'lines' : 'line'} ${titles.map(([{ line }]) => line).join(', ')}`;
    const hint = captions
      .map((text) => suggestion(/^#\s*(\w+)\s*[:=]/.exec(text)?.[1] ?? '', SETTING_KEYS))
      .find(Boolean);
    options.onWarning?.(`skipped the title on ${lines}${hint ? ` (${hint.trim()})` : ''}`);
  }
  return { ...table, rows: rows.slice(start, end), settings, captions: [...(table.captions ?? []), ...captions] };
}

/** Takes away a first line that gives the numbers of agents and items, as programs' input files have. */
export function withoutSizes(rows: Row[], options: ReadOptions): { rows: Row[]; options: ReadOptions } {
  const height = rows.length > 2 && extent(rows[0]) === 1 && extent(rows[1]) === 1 ? 2 : 1;
  const [sizes, body] = [
    rows.slice(0, height).flatMap((row) => filled(row).flatMap(({ text }) => text.split(/ +/))),
    rows.slice(height),
  ];
  const unchanged = { rows, options };
  if (sizes.length !== 2 || body.length === 0 || !sizes.every((text) => /^\d+$/.test(text))) return unchanged;
  const width = extent(body[0]) - Number(isName(body[0][0]));
  const [first, second] = sizes.map(Number);
  const [start] = rows[0];
  if (first === body.length - 1 && second === width && !options.names && body[first].every(({ text }) => text === '1'))
    throw fault(
      start,
      'if this is the size of the table, and its last line counts copies, give --format spliddit. If both hold values, give --names none',
    );
  const agentsFirst = options.layout === 'item-rows' ? [width, body.length] : [body.length, width];
  const isUsual = first === agentsFirst[0] && second === agentsFirst[1];
  if (!isUsual && !(first === agentsFirst[1] && second === agentsFirst[0])) return unchanged;
  const isDropped = options.drop?.includes('sizes');
  if (!isDropped && extent(body[0]) === extent(rows[0])) {
    if (options.names) return unchanged;
    const cure = 'Give --drop "sizes" to leave it out, or --names none if it holds values';
    throw fault(start, `this line could give the size of the table, or its first values. ${cure}`);
  }
  if (!isUsual && !options.layout) {
    const cure = 'Choose --layout agent-rows or --layout item-rows';
    throw fault(start, `by these sizes, the ${body.length} rows could be agents or items. ${cure}`);
  }
  if (!isDropped) options.onWarning?.(`line ${start.line} was read as the size of the table`);
  return { rows: body, options: { ...options, drop: options.drop?.filter((name) => name !== 'sizes') } };
}

function indent(row: Row): number {
  return row.findIndex(({ text }) => text !== '');
}

function isComment(row: Row): boolean {
  const { text } = row[indent(row)];
  return /^#\s/.test(text) || (text.startsWith('#') && !!settingOf(text));
}

/** `# delta: 9/10` in one cell, or `delta` and `9/10` in two. */
function settingIn(row: Row, { semicolons }: Table): { key: string; value: string } | undefined {
  const cells = filled(row).map(({ text }) => text);
  // Between semicolons, a comma in a number is its decimal mark.
  const [first, ...others] =
    semicolons && cells.length > 2 ? cells.map((text) => text.replace(/(?<=\d),(?=\d+$)/, '.')) : cells;
  if (settingOf(first)) return settingOf([first, ...others].join(','));
  return others.length > 0 ? settingOf(`${first}:${others.join(',')}`) : undefined;
}

function tableStart(rows: Row[]): number {
  const top = rows.slice(0, MOST_TITLE_ROWS);
  const width = top.reduce((most, row) => Math.max(most, isComment(row) ? 0 : extent(row)), 0);
  const margin = top.reduce((least, row) => Math.min(least, indent(row)), width);
  const isCaption = (row: Row): boolean =>
    isComment(row) || (extent(row) === margin + 1 && isText(row[margin]) && width > margin + 1);
  const afterCaptions = top.findIndex((row) => !isCaption(row));
  if (afterCaptions < 0) return top.length;
  // Other rows might be data, and are skipped only if they are too short for the header that follows them.
  const isShort = (row: Row): boolean => extent(row) < width || (extent(row) === indent(row) + 1 && width > margin + 2);
  const header = top.findIndex((row) => !isCaption(row) && !isShort(row));
  const isHeader = (row: Row): boolean => {
    const [corner, ...others] = row.slice(margin, width);
    return corner.text === '' || keywordOf(corner) !== undefined || others.every(isText);
  };
  const isHeaderItself = (row: Row): boolean => {
    const [first, ...others] = filled(row);
    if (isKeyword(first, 'agent', 'item', 'round') && others.length > 0) return true;
    // Rounds that each span several items leave a short row.
    const across = filled(row.slice(margin + 1));
    if (
      row.some(({ mergedWith }) => mergedWith === first) &&
      first !== row[margin] &&
      isKeyword(first, 'agent', 'item')
    )
      return true;
    const spread = row[margin].text === '' && across.length < extent(row) - margin - 1;
    return across.length > 1 && (spread || across.every(isRound) || across.filter(namesRound).length > 1);
  };
  const skippable = header >= 0 && isHeader(top[header]) && !top.slice(0, header).some(isHeaderItself);
  return skippable ? header : afterCaptions;
}
