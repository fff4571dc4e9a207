import { InputError } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { arrives } from './attributes.js';
import { headsOnlyTotal, type Statistic, statisticOf } from './heading-words.js';
import { isFirstName } from './keywords.js';
import { type Matrix, namesOf, type Side, without } from './matrix.js';
import { isText, type NumberReader } from './numbers.js';
import { type Cell, fault, placeOf } from './table.js';

// Doubles are enough here: they only help to tell what a row is, and no value is taken from them.

interface Figure {
  value: number;
  /** How far rounding to the decimals shown may have moved it. */
  slack: number;
}

const mean = (values: number[]): number => sum(values) / values.length;

/** The results that each statistic may have. */
const RESULTS: Record<Statistic, (values: number[]) => number[]> = {
  sum: (values) => [sum(values)],
  mean: (values) => [mean(values)],
  median: (values) => [
    mean(values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1)),
  ],
  least: (values) => [values.reduce((least, value) => Math.min(least, value))],
  most: (values) => [values.reduce((most, value) => Math.max(most, value))],
  deviation: (values) => RESULTS.variance(values).map(Math.sqrt),
  variance: (values) => {
    const centre = mean(values);
    const squares = sum(values.map((value) => (value - centre) ** 2));
    return [values.length, values.length - 1].map((divisor) => squares / divisor);
  },
  count: (values) => [values.length],
  any: (values) => (['sum', 'mean', 'median', 'least', 'most'] as const).flatMap((name) => RESULTS[name](values)),
};

/**
 * Leaves out totals, averages and the like. It takes both the heading and the figures: an item may be called "All",
 * and in a counterexample one is often the sum of two others.
 */
export function withoutTotals(matrix: Matrix, numberIn: NumberReader, options: ReadOptions): Matrix {
  const [agents, items] = (['agent', 'item'] as const).map((side) => new Lines(matrix, side, numberIn));
  const margins = haveMargins(agents, items);
  let result = matrix;
  for (const [lines, crossing] of [
    [agents, items],
    [items, agents],
  ]) {
    const { side, names } = lines;
    const totals = new Set([...lines.headed.keys()].filter((index) => lines.isDerived(index, crossing)));
    // Max is a person, unless Min or an average stands beside him.
    const beyondSums = [...totals].filter((index) => lines.headed.get(index) !== 'sum');
    if (beyondSums.length === 1 && isFirstName(names[beyondSums[0]].text, side)) {
      warnOfDoubt(lines, beyondSums[0], 'has the figures of a statistic', options);
      totals.delete(beyondSums[0]);
    }
    if (margins) totals.add(lines.last);
    for (const end of margins ? [] : [0, lines.last].filter((end) => lines.isUnheadedSum(end, crossing))) {
      if (names[end].text === '') totals.add(end);
      else warnOfDoubt(lines, end, 'is the sum of all the others, like totals', options);
    }
    for (const index of totals) {
      const { text } = names[index];
      options.onWarning?.(
        text === ''
          ? `the figures without a name at ${placeOf(names[index])} look like totals, and were left out`
          : `${quoted(text)} looks like totals, and was left out; write '${text} if it is an ${side}'s name`,
      );
    }
    for (const index of lines.headed.keys()) {
      const name = names[index];
      if (totals.has(index) || isFirstName(name.text, side)) continue;
      if (headsOnlyTotal(name.text)) {
        const cure = `Delete it, or write '${name.text} if it is an ${side}'s name`;
        throw fault(name, `${quoted(name.text)} looks like totals, but its figures do not add up. ${cure}`);
      }
      warnOfDoubt(lines, index, 'is headed like totals, but its figures differ', options);
    }
    result = without(result, side, totals);
  }
  return result;
}

function warnOfDoubt({ names, side }: Lines, index: number, cause: string, options: ReadOptions): void {
  options.onWarning?.(`${quoted(names[index].text)} ${cause}. It was read as an ${side}; delete it if it is none`);
}

/** A pivot table ends in a row and a column of one name, in any language. */
function haveMargins(agents: Lines, items: Lines): boolean {
  const [row, column] = [agents.names.at(-1), items.names.at(-1)];
  if (!row || row.text !== column?.text || !isText(row) || row.text.startsWith("'")) return false;
  if (agents.last === 0 || items.last === 0 || agents.names[0].text === items.names[0].text) return false;
  if (statisticOf(row.text)) return !isFirstName(row.text, 'agent');
  return (
    !items.arrives(items.last) &&
    (['sum', 'mean'] as const).some(
      (statistic) =>
        agents.holds(statistic, agents.last, range(agents.last), range(items.last)) &&
        items.holds(statistic, items.last, range(items.last), range(agents.last)),
    )
  );
}

/** The agents of a matrix, or its items. */
class Lines {
  readonly names: readonly Cell[];
  readonly last: number;
  /** The lines whose headings name a statistic. */
  readonly headed = new Map<number, Statistic>();

  constructor(
    private readonly matrix: Matrix,
    readonly side: Side,
    private readonly numberIn: NumberReader,
  ) {
    this.names = namesOf(matrix, side);
    this.last = (side === 'agent' ? matrix.cells : matrix.cells[0]).length - 1;
    for (const [index, { text }] of this.names.entries()) {
      const statistic = statisticOf(text);
      if (statistic) this.headed.set(index, statistic);
    }
  }

  /** The lines that are certainly agents or items. */
  private plain(): number[] {
    return range(this.last + 1).filter(
      (index) => !this.headed.has(index) || isFirstName(this.names[index].text, this.side),
    );
  }

  arrives(index: number): boolean {
    return this.side === 'item' && arrives(this.matrix, index);
  }

  /** Whether a line holds its heading's statistic: of the plain lines, of all others, or of those just before it. */
  isDerived(index: number, crossing: Lines): boolean {
    const headed = [...this.headed.keys()];
    const groups = [
      this.plain().filter((other) => other !== index),
      range(this.last + 1).filter((other) => !this.headed.has(other)),
      range(this.last + 1).filter((other) => other !== index && !headsOnlyTotal(this.names[other].text)),
      range(index),
      range(index).slice((headed.findLast((other) => other < index) ?? -1) + 1),
    ];
    const statistic = this.headed.get(index) ?? 'any';
    return groups.some((group) => this.holds(statistic, index, group, crossing.plain()));
  }

  /** Whether the first or the last line, unless it is numbered like its neighbour, is the sum of too much for chance. */
  isUnheadedSum(end: number, crossing: Lines): boolean {
    const { names } = this;
    const stem = (index: number): string => names[index].text.replace(/\d+/g, '');
    if (names.length < (this.side === 'agent' || names[end]?.text === '' ? 3 : 4) || crossing.last === 0) return false;
    if (
      this.headed.has(end) ||
      this.arrives(end) ||
      stem(end) === stem(end === 0 ? 1 : end - 1) ||
      names[end].text.startsWith("'")
    )
      return false;
    return this.holds(
      'sum',
      end,
      this.plain().filter((other) => other !== end),
      crossing.plain(),
    );
  }

  /** Whether the line is that statistic of the group at each of these places. */
  holds(statistic: Statistic, line: number, group: number[], places: number[]): boolean {
    const fits = (place: number): boolean => {
      const shown = this.figure(line, place);
      const parts = group.flatMap((other) => this.figure(other, place) ?? []);
      if (!shown || parts.length === 0) return !shown?.value;
      // An average may be shown as a whole number.
      const rounding = statistic === 'mean' ? shown.slack || 0.5 : shown.slack;
      const slack = rounding + sum(parts.map((part) => part.slack)) / (statistic === 'sum' ? 1 : parts.length);
      const allowed = Math.min(slack, Math.abs(shown.value) / 20) + Math.abs(shown.value) * 1e-12;
      return RESULTS[statistic](parts.map(({ value }) => value)).some(
        (result) => Math.abs(result - shown.value) <= allowed,
      );
    };
    return group.length >= 2 && places.every(fits) && places.some((place) => this.figure(line, place)?.value);
  }

  /** Undefined for a missing value, and NaN for one that cannot be read. */
  private figure(line: number, place: number): Figure | undefined {
    const { cells } = this.matrix;
    try {
      const text = this.numberIn(this.side === 'agent' ? cells[line][place] : cells[place][line]);
      if (text === null) return undefined;
      const [above, below = 1] = text.split('/').map(Number);
      const [, decimals = '', exponent = 0] = /^-?\d*(?:\.(\d*[1-9])?0*)?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
      const lastPlace = Number(exponent) - decimals.length;
      return { value: above / below, slack: lastPlace < 0 ? 10 ** lastPlace / 2 : 0 };
    } catch (error) {
      if (error instanceof InputError) return { value: Number.NaN, slack: 0 };
      throw error;
    }
  }
}
