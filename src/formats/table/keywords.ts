import { quoted } from '../../support/words.js';
import { type Cell, fault } from './table.js';

const SPELLINGS = {
  agent: /^(agent|person|people|player|participant|owner|recipient)s?([ _-]?(id|name))?$/i,
  item: /^(item|good|chore|object)s?([ _-]?(id|name))?$/i,
  value: /^((value|valuation|cost|score|point|bid)s?|utility|utilities)$/i,
  round: /^((arrival|delivery)[ _-]?)?(rounds?|batch(es)?)([ _-]?(id|n[or]\.?|num(ber)?|index|#|\(.*\)))?$/i,
  /** These may stand for "round", but may also be names: a date is a fruit, too. */
  time: /^(arrival|((arrival|delivery)[ _-]?)?(date|day|week|month|period|time)([ _-]?(n[or]\.|number|#))?)$/i,
  /** These head a column of names without saying whose. */
  label: /^(names?|id|index|who|agents? ?[/\\] ?(item|good|chore)s?)$/i,
  /** Beside a column of names, these head one that only numbers the rows. So may a label. */
  serial: /^(#|n[or]\.?|num(ber)?|row|serial|unnamed: 0)$/i,
  remarks: /^(note|remark|comment|description)s?$/i,
  total: /^((grand )?totals?|sum):?$/i,
};

export type Keyword = keyof typeof SPELLINGS;

const KEYWORDS = Object.keys(SPELLINGS) as Keyword[];

export function keywordOf({ text }: Pick<Cell, 'text'>): Keyword | undefined {
  return KEYWORDS.find((keyword) => SPELLINGS[keyword].test(text));
}

/** The index of the one cell that is this keyword, or −1. */
export function findKeyword(cells: readonly Cell[], keyword: Keyword): number {
  const [first, second] = cells.filter(({ text }) => SPELLINGS[keyword].test(text));
  if (second) throw fault(second, `${quoted(second.text)} repeats the heading ${quoted(first.text)}`);
  return first ? cells.indexOf(first) : -1;
}

/** Whether a spreadsheet would take the text for a formula, or this reader for a keyword or a comment. */
function needsGuard(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return /^[=+\-@#\s]/.test(bare) || keywordOf({ text: bare }) !== undefined;
}

/** A leading apostrophe is the spreadsheets' own mark for "this is text". */
export function guarded(name: string): string {
  return needsGuard(name) ? `'${name}` : name;
}

export function unguarded(text: string): string {
  return text.startsWith("'") && needsGuard(text) ? text.slice(1) : text;
}

export function nameIn(cell: Cell, what: 'agent' | 'item'): string {
  if (cell.text === '') throw fault(cell, `the ${what}'s name is missing`);
  return unguarded(cell.text);
}
