import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { keywordOf } from './keywords.js';
import { isText } from './numbers.js';
import { extent, fault, filled, type Row } from './table.js';

const SETTING = /^(?:#\s*)?(model|delta|δ|kind|note|source)\s*[:=]\s*(.*)$/is;
const MOST_TITLE_ROWS = 30;

export interface Parts {
  /** What rows such as `# delta: 9/10` say. */
  settings: Record<string, string>;
  /** From the header on. */
  rows: Row[];
}

/** Takes titles, comments and settings off the top of a table. */
export function splitPreamble(all: Row[], options: ReadOptions): Parts {
  const start = tableStart(all);
  const settings: Record<string, string> = {};
  const titles: number[] = [];
  for (const row of all.slice(0, start)) {
    const setting = settingIn(row);
    if (!setting) titles.push(row[0].line);
    else if (setting.key in settings) throw fault(row[0], `${quoted(setting.key)} is set twice`);
    else settings[setting.key] = setting.value;
  }
  if (titles.length > 0) {
    options.onWarning?.(`skipped the title on ${titles.length > 1 ? 'lines' : 'line'} ${titles.join(', ')}`);
  }
  return { settings, rows: all.slice(start) };
}

/** `# delta: 9/10` in one cell, or `delta` and `9/10` in two. */
function settingIn(row: Row): { key: string; value: string } | undefined {
  const [first, ...others] = filled(row).map(({ text }) => text);
  const line = SETTING.test(first) ? [first, ...others].join(',') : `${first}:${others.join(',')}`;
  const found = others.length > 0 || SETTING.test(first) ? SETTING.exec(line) : null;
  if (!found) return undefined;
  const key = found[1].toLowerCase().replace('δ', 'delta');
  const value = found[2].replace(/^,/, '');
  return { key, value: key === 'delta' ? value.replace(/^0,/, '0.') : value };
}

function tableStart(rows: Row[]): number {
  const top = rows.slice(0, MOST_TITLE_ROWS);
  const width = top.reduce((most, row) => Math.max(most, extent(row)), 0);
  const margin = top.reduce((least, row) => Math.min(least, row.indexOf(filled(row)[0])), width);
  const isCaption = (row: Row): boolean =>
    /^#\s/.test(row[margin]?.text ?? '') || (extent(row) === margin + 1 && isText(row[margin]) && width > margin + 1);
  const afterCaptions = top.findIndex((row) => !isCaption(row));
  if (afterCaptions < 0) return top.length;
  // Other rows might be data, and are skipped only if they are too short for the header that follows them.
  const isShort = (row: Row): boolean => extent(row) < width || (filled(row).length === 1 && width > margin + 2);
  const header = top.findIndex((row) => !isCaption(row) && !isShort(row));
  const isHeader = (row: Row): boolean => {
    const [corner, ...others] = row.slice(margin, width);
    return corner.text === '' || keywordOf(corner) !== undefined || others.every(isText);
  };
  const isHeaderItself = (row: Row): boolean =>
    ['agent', 'item', 'round'].includes(keywordOf(filled(row)[0]) ?? '') && filled(row).length > 1;
  const skippable = header >= 0 && isHeader(top[header]) && !top.slice(0, header).some(isHeaderItself);
  return skippable ? header : afterCaptions;
}
