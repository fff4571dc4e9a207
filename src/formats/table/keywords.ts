import { quoted } from '../../support/words.js';
import { type Cell, fault, isEllipsis } from './table.js';

// The words before which `convert` writes an apostrophe. Reading takes it off these words alone, so the lists are
// part of the format of released files, and must not change. Words that merely raise a doubt belong in doubts.ts.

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

const ATTRIBUTES = {
  weight: /^((agent|player|item|good)('?s)? )?(weights?|entitlements?)( w( i)?)?$|^w i$/,
  constraint:
    /^((agent|item|max(imum)?) )?(capacit(y|ies)|quotas?|budgets?|quantit(y|ies)|qty|copies|multiplicity|supply|demand)$|^max(imum)? (items|goods|chores|courses)$/,
  timestamp:
    /^(time ?stamp|date ?time|(start|end|completion|submission|recorded|last modified) (time|date)|(submitted|created|updated)( at| on)?|zeitstempel|horodateur|marca temporal)$/,
  ofAgent:
    /^(age|gender|income|(household|family) size|(student|respondent|response|user) (id|number|no)|mms( i| value)?|(maximin|proportional|fair) share|(%|percent(age)?|share) of (the )?total)$/,
  ofItem: /^((unit|market) )?(price|size|volume|credits)$/,
};

const STATISTICS = {
  sum: /^(\S*totals?|tot|totale|totaal|sums?|rowsums|colsums|subtotal|(zwischen)?summe|(ins)?gesamt\S*|yhteensä|celkem|összesen|łącznie|totalt|σύνολο|jumlah|總計|总分|المجموع|ergebnis|somme|suma|soma|somma|summa|razem|toplam|итого|всего|сумма|合计|总计|合計|합계|סה"כ|σ|∑|welfare)$/,
  mean: /^(means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|media|média|среднее|平均值?)$/,
  spread: /^(median|var(iance)?|std|sd|stdev|stddev|deviation)$/,
  /** These count only on their own: "All Bran" and "Max Weber" are names. */
  other:
    /^(min(imum)?|lowest|smallest|max(imum)?|highest|largest|count|all|overall|combined|aggregate|everyone|margins?)$/,
};
const GENERAL_WORD = /^(of|per|the|row|col(umn)?|(agent|player|item|good|chore|value|point|score|bid|cost)s?|utility)$/;

type Text = Pick<Cell, 'text'>;
export type Keyword = keyof typeof SPELLINGS;

function keyOf<Key extends string>(patterns: Record<Key, RegExp>, text: string): Key | undefined {
  return (Object.keys(patterns) as Key[]).find((key) => patterns[key].test(text));
}

/** Rules out most of a million names with one test each. */
const ANY_KEYWORD = new RegExp(
  Object.values(SPELLINGS)
    .map(({ source }) => source)
    .join('|'),
  'i',
);

export function keywordOf({ text }: Text): Keyword | undefined {
  return ANY_KEYWORD.test(text) ? keyOf(SPELLINGS, text) : splitCorner({ text }) && 'label';
}

export function isKeyword(cell: Text, ...keywords: Keyword[]): boolean {
  const keyword = keywordOf(cell);
  return keyword !== undefined && keywords.includes(keyword);
}

/** The index of the one cell that is this keyword, or −1. */
export function findKeyword(cells: readonly Cell[], keyword: Keyword): number {
  const [first, second] = cells.filter((cell) => isKeyword(cell, keyword));
  if (second) throw fault(second, `${quoted(second.text)} repeats the heading ${quoted(first.text)}`);
  return cells.indexOf(first);
}

/** What the rows are by a corner such as "item/agent", which names them first unless arrows say otherwise. */
export function splitCorner({ text }: Text): 'agent' | 'item' | undefined {
  const halves = text.length > 60 || !/[/\\|]/.test(text) ? [] : text.split(/[/\\|]+/);
  if (halves.length !== 2) return undefined;
  if (/→|\(col/i.test(halves[0])) halves.reverse();
  const [down, across] = halves.map((half) => {
    const word = half.replace(/\((rows?|col\w*)\)|[↓→()]/gi, '').trim();
    if (SPELLINGS.agent.test(word) || /^names?$/i.test(word)) return 'agent';
    return isKeyword({ text: word }, 'item', 'round', 'time') ? 'item' : undefined;
  });
  return down && across && down !== across ? down : undefined;
}

/**
 * A heading in lower case, without units in brackets, and with spaces between its words. It is empty for what can
 * only be a name: one that an apostrophe marks, or a numbered one such as g12.
 */
export function wordsOf(heading: string): string {
  if (/^'|^(?!(sub)?total|sum)[a-z_ -]*\d+$/i.test(heading)) return '';
  if (/^[A-Z]?[a-z]*$/.test(heading)) return heading.toLowerCase();
  return heading
    .slice(0, 100)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/(?<=\S)\s*[([].*[)\]]/, '')
    .replace(/[\s_.:?-]+/g, ' ')
    .trim();
}

export function attributeOf(heading: string): keyof typeof ATTRIBUTES | undefined {
  const words = wordsOf(heading);
  return words === '' ? undefined : keyOf(ATTRIBUTES, words);
}

/** The statistic that a heading names, and whether it says nothing else, as "Total points" does. */
export function statisticOf(heading: string): { kind: keyof typeof STATISTICS; alone: boolean } | undefined {
  // The value of all items, as papers write it.
  if (/^[vuc]_?i?\([MGO]\)$/.test(heading)) return { kind: 'sum', alone: true };
  const plain = wordsOf(heading);
  if (plain === '') return undefined;
  const words = plain.replace(/[()]/g, '').split(' ');
  const kinds = words.map((word) => keyOf(STATISTICS, word));
  const kind = kinds.find((found) => found && found !== 'other') ?? kinds.find(Boolean);
  const alone = words.every((word, index) => kinds[index] === kind || GENERAL_WORD.test(word));
  if (kind === 'other') return alone ? { kind, alone } : undefined;
  return kind && { kind, alone: alone || plain === 'grand total' };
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
