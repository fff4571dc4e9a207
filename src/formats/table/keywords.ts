import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, statisticOf } from './heading-words.js';
import { isEllipsis } from './symbols.js';
import { type Cell, fault } from './table.js';

const SPELLINGS = {
  agent: /^(agent|person|people|player|participant|owner|recipient)s?([ _-]?(id|name))?$/i,
  item: /^(item|good|chore|object)s?([ _-]?(id|name))?$/i,
  value: /^((value|valuation|cost|score|point|bid)s?|(dis)?utilit(y|ies))$/i,
  round: /^((arrival|delivery)[ _-]?)?(rounds?|batch(es)?)([ _-]?(id|n[or]\.?|num(ber)?|index|#|\(.*\)))?$/i,
  /** These may stand for "round", but may also be names: a date is a fruit, too. */
  time: /^(arrival|((arrival|delivery)[ _-]?)?(date|day|week|month|period|time)([ _-]?(n[or]\.|number|#))?)$/i,
  /** These head a column of names without saying whose. */
  label: /^(names?|id|index|who|_row)$/i,
  /** Beside a column of names, these head one that only numbers the rows. So may a label. */
  serial: /^(#|n[or]\.?|num(ber)?|row|serial|unnamed: 0)$/i,
  remarks: /^(note|remark|comment|description)s?$/i,
};

export type Keyword = keyof typeof SPELLINGS;

const KEYWORDS = Object.keys(SPELLINGS) as Keyword[];
/** Rules out most of a million names with one test each. */
const ANY_KEYWORD = new RegExp(KEYWORDS.map((keyword) => SPELLINGS[keyword].source).join('|'), 'i');

export function keywordOf({ text }: Pick<Cell, 'text'>): Keyword | undefined {
  if (!ANY_KEYWORD.test(text)) return splitCorner({ text }) && 'label';
  return KEYWORDS.find((keyword) => SPELLINGS[keyword].test(text));
}

/** What the rows are by a corner such as "item/agent", which names them first unless arrows say otherwise. */
export function splitCorner({ text }: Pick<Cell, 'text'>): 'agent' | 'item' | undefined {
  const halves = text.length > 60 || !/[/\\|]/.test(text) ? [] : text.split(/[/\\|]+/);
  if (halves.length !== 2) return undefined;
  if (/→|\(col/i.test(halves[0])) halves.reverse();
  const [down, across] = halves.map((half) => {
    const word = half.replace(/\((rows?|col\w*)\)|[↓→()]/gi, '').trim();
    if (SPELLINGS.agent.test(word) || /^names?$/i.test(word)) return 'agent';
    return [SPELLINGS.item, SPELLINGS.round, SPELLINGS.time].some((spelling) => spelling.test(word))
      ? 'item'
      : undefined;
  });
  return down && across && down !== across ? down : undefined;
}

export function has(cells: readonly Cell[], keyword: Keyword): boolean {
  return cells.some(({ text }) => SPELLINGS[keyword].test(text));
}

/** The index of the one cell that is this keyword, or −1. */
export function findKeyword(cells: readonly Cell[], keyword: Keyword): number {
  const [first, second] = cells.filter(({ text }) => SPELLINGS[keyword].test(text));
  if (second) throw fault(second, `${quoted(second.text)} repeats the heading ${quoted(first.text)}`);
  return first ? cells.indexOf(first) : -1;
}

/** The index of the label "round", or else of one such as "day", or −1. */
export function findRounds(labels: readonly Cell[], options: ReadOptions): number {
  const round = findKeyword(labels, 'round');
  if (round >= 0) return round;
  const time = findKeyword(labels, 'time');
  if (time >= 0) options.onWarning?.(`${quoted(labels[time].text)} was read as the round`);
  return time;
}

/** Whether a spreadsheet would take the text for a formula, or this reader for a keyword or a comment. */
function needsGuard(name: string): boolean {
  const text = name.replace(/^'+/, '');
  return (
    /^[=+\-@#\s]/.test(text) ||
    isEllipsis({ text }) ||
    !!(keywordOf({ text }) ?? attributeOf(text) ?? statisticOf(text))
  );
}

/** Max and Min are people, unless the rest of the table shows otherwise. */
export function isFirstName(name: string, what: 'agent' | 'item'): boolean {
  return what === 'agent' && (name === 'Max' || name === 'Min');
}

/** A leading apostrophe is the spreadsheets' own mark for "this is text". */
export function guarded(name: string, what: 'agent' | 'item' = 'item'): string {
  return needsGuard(name) && !isFirstName(name, what) ? `'${name}` : name;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && needsGuard(text) ? text.slice(1) : text;
}

export function nameIn(cell: Cell, what: 'agent' | 'item'): string {
  if (cell.text === '') throw fault(cell, `the ${what}'s name is missing`);
  return unguarded(cell.text);
}
