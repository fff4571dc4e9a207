import { InputError } from '../../support/errors.js';
import { sum } from '../../support/lists.js';
import { quoted, suggestion } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { doubtsByName, refusalOf } from './doubts.js';
import { attributeOf, isKeyword, statisticOf, wordsOf } from './keywords.js';
import { isName, isText, type NumberReader } from './numbers.js';
import { cellAt, type Line, OTHER_SIDE, type Reading, withRole } from './reading.js';
import { isDate } from './rounds.js';
import { membersOf } from './several.js';
import { type Cell, countsOff, filled } from './table.js';

/** Comparing each line with all the others takes quadratic time. */
const MOST_LINES_COMPARED = 200;
const HEADS_TEXT =
  /\b(notes?|remarks?|comments?|description|feedback|e ?mail|name|id|address|category|type|group|team|department|unit|country|city|gender|consent|status|channel|language|winner|owner|allocat\w+|assign\w+)\b/;
/** The words for totals before which every release has written an apostrophe. */
const ALWAYS_MARKED = /^((grand )?totals?|sum):?$/i;

/**
 * Gives each line its role: as the flags say, or else where its name and its cells both leave no doubt. Any other line
 * is an agent or an item, unless something speaks against that, and then the table is refused.
 */
export function assignRoles(reading: Reading, numberIn: NumberReader, options: ReadOptions): void {
  const settled = applyFlags(reading, options);
  const [rounds] = withRole(reading.agent, 'rounds');
  // An apostrophe marks a plain name, and an item called g12 can be nothing else.
  const isOpen = ({ side, heading }: Line): boolean =>
    !!heading && !(side === 'item' ? /^('|[a-z]?\d+$)/i : /^('|\d+$)/).test(heading.text);
  const open = withRole([...reading.item, ...reading.agent], 'values').filter(
    (line) => isOpen(line) && !settled.has(line),
  );
  const mayChange = (line: Line): boolean =>
    line.side === 'agent'
      ? !reading.written || ALWAYS_MARKED.test(line.name)
      : !rounds || /^0?$/.test(cellAt(reading, rounds, line)?.text ?? '');
  const leaveOut = (line: Line, why: string): void => {
    line.role = 'left out';
    options.onWarning?.(`${line.name === '' ? 'a line without a name' : quoted(line.name)} ${why}, and was left out`);
  };
  for (const line of open.filter(mayChange)) {
    const attribute = attributeOf(line.name);
    const why = descriptionIn(line, cellsOf(reading, line));
    if (why) leaveOut(line, why);
    else if (attribute === 'constraint' && options.ignoreConstraints) leaveOut(line, 'is a constraint');
    // Every item has a round, so a weight that has none is no item.
    else if (attribute === 'weight' && line.side === 'item' && rounds) line.role = 'weights';
  }
  const doubts = (['agent', 'item'] as const).flatMap((side) => {
    const candidates = withRole(open, 'values').filter((line) => line.side === side);
    return doubtsByName(reading, withRole(reading[side], 'values'), candidates);
  });
  const doubted = new Set(doubts.map(({ line }) => line));
  const isPlain = (line: Line): boolean => line.name !== '' && !doubted.has(line);
  for (const line of withRole(open, 'values').filter(mayChange)) {
    const statistic = line.name === '' ? { kind: 'sum', alone: true } : statisticOf(line.name);
    const holds = (kind: string): boolean => holdsStatistic(reading, line, kind, isPlain, numberIn);
    if (statistic?.alone && holds(statistic.kind)) leaveOut(line, 'has the figures of totals');
    else if (isPlain(line) && reading[line.side].length <= MOST_LINES_COMPARED) {
      const cause = doubtByCells(reading, line, holds, options);
      if (cause) doubts.push({ line, cause });
    }
  }
  const remaining = doubts.filter(({ line }) => line.role === 'values');
  // An item that has a round is one, but may still be several.
  const refused = remaining.filter(({ line, flag }) => mayChange(line) || (flag === 'expand' && !reading.written));
  if (refused.length > 0) throw refusalOf(reading, refused);
  const [passed] = remaining.filter(({ line }) => line.side === 'agent');
  if (passed)
    options.onWarning?.(`${quoted(passed.line.name)} ${passed.cause}, but was read as one agent (see --drop)`);
  for (const line of [...withRole(reading.agent, 'rounds'), ...withRole(reading.item, 'weights')]) {
    if (!reading.written && !settled.has(line) && line.name.toLowerCase() !== 'round')
      options.onWarning?.(`${quoted(line.name)} was read as the ${line.role}`);
  }
}

/** Gives the lines that a flag names their roles, and returns them. */
function applyFlags(reading: Reading, options: ReadOptions): Set<Line> {
  const settled = new Set<Line>();
  const flags = [
    ['drop', 'dropped', options.drop],
    ['keep', 'values', options.keep],
    ['expand', 'values', options.expand],
    ['weights-from', 'weights', options.weightsFrom],
    ['rounds-from', 'rounds', options.roundsFrom],
  ] as const;
  for (const [flag, role, names] of flags) {
    for (const given of new Set([names ?? []].flat())) {
      const lines = [...(role === 'weights' ? [] : reading.agent), ...(role === 'rounds' ? [] : reading.item)];
      const found = lines.filter(({ side, name }) => given === name || given === `${side}:${name}`);
      const refusal = (cause: string): InputError => new InputError(`--${flag}: ${quoted(given)} ${cause}`);
      const known = lines.map(({ name }) => name);
      if (found.length === 0) throw refusal(`is no row or column that this flag can name.${suggestion(given, known)}`);
      for (const line of found) {
        if (line.side !== found[0].side) throw refusal(`is a row and a column. Write agent:${given} or item:${given}`);
        if (settled.has(line)) throw refusal('is named by another flag too');
        if (flag === 'expand') line.members = membersOf(line) ?? [];
        if (line.members?.length === 0) throw refusal('does not say for how many it stands');
        line.role = role;
        settled.add(line);
      }
    }
  }
  return settled;
}

function cellsOf(reading: Reading, line: Line): Cell[] {
  const places = withRole(reading[OTHER_SIDE[line.side]], 'values');
  return filled(places.flatMap((place) => cellAt(reading, line, place) ?? []));
}

/** Why a line is none of values, where its cells show that as well as its name. */
function descriptionIn({ name }: Line, cells: Cell[]): string | undefined {
  const words = wordsOf(name);
  const isMoment = (cell: Cell): boolean => isDate(cell) || /^1\d{9}(\d{3}|\.\d+)?$|\d \d+:\d\d/.test(cell.text);
  if (HEADS_TEXT.test(words) && cells.every(isName)) return 'holds no numbers';
  if (cells.length === 0) return undefined;
  if ((attributeOf(name) === 'timestamp' || /\b(time|date)\b/.test(words)) && cells.every(isMoment))
    return 'holds times';
  const numbersRows =
    name === ''
      ? cells.every(({ text }) => /^\d+$/.test(text))
      : isKeyword({ text: name }, 'serial', 'label') && countsOff(cells);
  return numbersRows && cells.every(({ column }) => column === 1) ? 'only numbers the rows' : undefined;
}

/** What the cells of a line with a plain name say against it. */
function doubtByCells(
  reading: Reading,
  line: Line,
  holds: (kind: string) => boolean,
  options: ReadOptions,
): string | undefined {
  const [cells, count] = [cellsOf(reading, line), withRole(reading[line.side], 'values').length];
  const isWord = (cell: Cell): boolean => isText(cell) && isName(cell) && /^\p{L}{2}/u.test(cell.text);
  if (count > 1 && cells.length > 0 && cells.every(isWord) && !options.set?.length)
    return `holds no numbers: ${quoted(cells[0].text)} is not a number`;
  if (
    line.side === 'agent' &&
    /^(owner|agent|recipient|who|buyer|bidder|best)$/i.test(line.name) &&
    cells.every(({ text }) => Number(text) < count)
  )
    return 'may say who gets each item';
  const total = sum(cells.map(({ text }) => Number.parseFloat(text)));
  if (/^shares$/i.test(line.name) && (Math.abs(total - 1) < 0.02 || total === 100)) return 'divides a whole';
  // In a counterexample, one item is often worth as much as two others, or as all others to alike agents.
  const isPastChance =
    count + new Set(cells.map(({ text }) => text)).size >= 6 && cells.some(({ text }) => text !== cells[0].text);
  return /^\D{3,}$/.test(line.name) && isPastChance && holds('sum')
    ? 'is the sum of all the others, like totals'
    : undefined;
}

/** Whether a line is the sum or the mean of the plain ones. Doubles are enough, as no value is taken from them. */
function holdsStatistic(
  reading: Reading,
  line: Line,
  kind: string,
  isPlain: (line: Line) => boolean,
  numberIn: NumberReader,
): boolean {
  const others = withRole(reading[line.side], 'values', 'dropped').filter((other) => other !== line && isPlain(other));
  const places = withRole(reading[OTHER_SIDE[line.side]], 'values').filter(isPlain);
  const figure = (own: Line, place: Line): number => {
    const [above, below = 1] = (numberIn(cellAt(reading, own, place)) ?? '0').split('/').map(Number);
    return above / below;
  };
  const fits = (group: Line[], place: Line): boolean => {
    const expected = sum(group.map((other) => figure(other, place))) / (kind === 'mean' ? group.length : 1);
    return Math.abs(expected - figure(line, place)) <= Math.abs(expected) * 1e-12;
  };
  if ((kind !== 'sum' && kind !== 'mean') || places.every((place) => figure(line, place) === 0)) return false;
  // What --drop names may have been added up with the rest, or not.
  return [others, withRole(others, 'values')].some(
    (group) => group.length >= 2 && places.every((place) => fits(group, place)),
  );
}
