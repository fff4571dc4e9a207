import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { type DateOrder, parseDate } from './dates.js';
import { isKeyword } from './keywords.js';
import { type Cell, fault, filled, type Row } from './table.js';

/** "3", "3.0", "Round 3", "week 3" or "t3". Longer numbers would not be exact. */
const NUMBERED = /^(round|batch|day|week|month|period|time|step|r|t|)(?:[ _]|\s?[=#]\s?)?(-?\d{1,15})(?:[.,]0+)?$/i;
const EXPONENT = /^\d(\.\d+)?e\+?0?\d$/i;

function numberIn(text: string): number | undefined {
  const value = EXPONENT.test(text) ? Number(text) : Number(NUMBERED.exec(text)?.[2]);
  return Number.isInteger(value) ? value : undefined;
}

export function isDate({ text }: Cell): boolean {
  return (parseDate(text, 'dmy') ?? parseDate(text, 'mdy')) !== undefined;
}

export function isRound(cell: Cell): boolean {
  return numberIn(cell.text) !== undefined || isDate(cell);
}

/** Whether the cell says by itself that it is a round, as "Round 2" and a date do and a bare 2 does not. */
export function namesRound(cell: Cell): boolean {
  return !!NUMBERED.exec(cell.text)?.[1] || isDate(cell);
}

/**
 * The row whose heading and cells both say that it holds the rounds, or −1. Bare numbers could be the values of an
 * agent called Day, unless that word stands in the table's corner.
 */
export function roundsRow(rows: readonly Row[], { roundsFrom, keep = [], drop = [] }: ReadOptions): number {
  if (roundsFrom !== undefined) return rows.findIndex(([{ text }]) => text === roundsFrom);
  const holdsRounds = ([heading, ...line]: Row, at: number): boolean => {
    const cells = filled(line);
    if (keep.includes(heading.text) || drop.includes(heading.text) || cells.length === 0) return false;
    if (!cells.every(isRound)) return at > 0 && isKeyword(heading, 'round');
    if (cells.every(namesRound)) return true;
    const numbers = cells.map(({ text }) => numberIn(text) ?? 0);
    const hasNoGaps = rank(numbers).steps.every((step) => step === 1);
    const isInOrder = numbers.every((number, index) => index === 0 || number >= numbers[index - 1]);
    const couldBeName = /^[A-Z][a-z]+$/.test(heading.text);
    if (at === 0) return isInOrder || !couldBeName;
    if (isKeyword(heading, 'round')) return hasNoGaps || isInOrder || !couldBeName;
    return hasNoGaps && !couldBeName && (/arrival|\W/.test(heading.text) || (isInOrder && numbers[0] <= 1));
  };
  const isTimed = (row: Row, at: number): boolean =>
    isKeyword(row[0], 'time') || (at > 0 && /^timestamp$/i.test(row[0].text));
  const headedRound = rows.findIndex((row, at) => isKeyword(row[0], 'round') && holdsRounds(row, at));
  return headedRound >= 0 ? headedRound : rows.findIndex((row, at) => isTimed(row, at) && holdsRounds(row, at));
}

/** Where each round is written once, over its first item, the empty cells that follow belong to it. */
export function continueRounds(cells: readonly Cell[], options: ReadOptions): readonly Cell[] {
  const written = filled(cells);
  const eachOnce = new Set(written.map(({ text }) => text)).size === written.length;
  if (written.length === cells.length || written[0] !== cells[0] || !eachOnce) return cells;
  if (rankRounds(written, { ...options, onWarning: undefined }).some((rank, index) => rank !== index)) return cells;
  options.onWarning?.('an item without a round was put in the round of the item before it');
  let last = cells[0];
  return cells.map((cell) => {
    if (cell.text !== '') last = cell;
    return last;
  });
}

/** Each cell's place in the calendar, from 0. Equal rounds share one, and gaps close up. */
export function rankRounds(cells: readonly Cell[], options: ReadOptions): number[] {
  const dates = isDate(cells[0]);
  const unit = (cell: Cell): string => NUMBERED.exec(cell.text)?.[1].toLowerCase() ?? '';
  const firstUnit = unit(cells[0]);
  for (const cell of cells) {
    if (cell.text === '') throw fault(cell, 'the round is missing');
    if (!isRound(cell)) {
      throw fault(cell, `${quoted(cell.text)} is not a round (write a whole number, or a date such as 2025-03-31)`);
    }
    if (isDate(cell) !== dates || unit(cell) !== firstUnit) {
      throw fault(cell, `the rounds ${quoted(cells[0].text)} and ${quoted(cell.text)} cannot be put in order`);
    }
  }
  const { ranks, steps } = dates
    ? rankDates(cells, options.dateOrder)
    : rank(cells.map(({ text }) => numberIn(text) ?? 0));
  if (!dates && steps.some((step) => step !== 1)) {
    options.onWarning?.('the round numbers have gaps; the rounds were taken as consecutive, one factor δ apart');
  }
  return ranks;
}

interface Ranking {
  ranks: number[];
  /** The distances between one round and the next. */
  steps: number[];
}

function rank(times: readonly number[]): Ranking {
  const distinct = [...new Set(times)].sort((left, right) => left - right);
  const places = new Map(distinct.map((time, place) => [time, place]));
  return {
    ranks: times.map((time) => places.get(time) ?? 0),
    steps: distinct.slice(1).map((time, index) => time - distinct[index]),
  };
}

function rankDates(cells: readonly Cell[], given: DateOrder | undefined): Ranking {
  // Countries that write dates with points all put the day first.
  const dotted = cells.every(({ text }) => /^\d\d?\.\d\d?\./.test(text));
  const orders: DateOrder[] = given ? [given] : dotted ? ['dmy'] : ['dmy', 'mdy'];
  const readings = orders.map((order) => cells.map(({ text }) => parseDate(text, order)));
  const [first, second] = readings.filter((times) => times.every((time) => time !== undefined)).map(rank);
  if (!first) {
    const cell = cells[readings[0].indexOf(undefined)];
    const lead = orders[0] === 'dmy' ? 'day' : 'month';
    throw fault(cell, `${quoted(cell.text)} is not a date with the ${lead} first (see --date-order)`);
  }
  const disputed = second ? cells.find((_, index) => first.ranks[index] !== second.ranks[index]) : undefined;
  if (!disputed) return first;
  throw fault(
    disputed,
    `the date ${quoted(disputed.text)} could start with the day or the month, and the order of the rounds depends ` +
      'on it. Choose --date-order dmy or --date-order mdy',
  );
}
