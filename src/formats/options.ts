import type { Overrides } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { oneOf } from '../support/words.js';

export const CHOICES = {
  format: ['json', 'fairpyx', 'csv', 'tsv', 'xlsx', 'spliddit', 'latex', 'markdown', 'python', 'matlab'],
  layout: ['agent-rows', 'item-rows', 'long'],
  names: ['top', 'left', 'both', 'none'],
  decimal: ['point', 'comma'],
  dateOrder: ['dmy', 'mdy'],
  missing: ['zero'],
} as const;

type Choice<Key extends keyof typeof CHOICES> = (typeof CHOICES)[Key][number];

/** How to read a file. Whatever is left out is detected. */
export interface ReadOptions extends Overrides {
  format?: Choice<'format'>;
  /** What one row of a table stands for: an agent, an item or a single value. */
  layout?: Choice<'layout'>;
  /** Where a table has names: in its top row, its left column, both or neither. */
  names?: Choice<'names'>;
  /** The decimal mark, for numbers such as 1,234 that can be read both ways. */
  decimal?: Choice<'decimal'>;
  /** Whether 01/02/2025 starts with the day or the month. */
  dateOrder?: Choice<'dateOrder'>;
  /** Rows and columns that are plain agents or items, whatever their names suggest. */
  keep?: readonly string[];
  /** Rows and columns, such as `g2, g3` or `h (×3)`, that stand for several alike agents or items. */
  expand?: readonly string[];
  /** The row or column that holds the agents' weights. */
  weightsFrom?: string;
  /** The row or column that holds the items' rounds. */
  roundsFrom?: string;
  /** Such as `windows-1251`. A byte-order mark overrules it. */
  encoding?: string;
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string;
  /** Reads the values of a file that also has capacities or conflicts. */
  ignoreConstraints?: boolean;
  /** Hears, a sentence at a time, what the reader assumed or skipped. */
  onWarning?: (sentence: string) => void;
}

/** The options with each choice checked and in lower case. */
export function checkedOptions(options: ReadOptions): ReadOptions {
  const checked: Record<string, unknown> = { ...options };
  for (const [key, choices] of Object.entries(CHOICES)) {
    if (checked[key] !== undefined) checked[key] = oneOf<string>(key, checked[key], choices);
  }
  return checked;
}

export const TABLE_OPTIONS = ['layout', 'names', 'decimal', 'dateOrder'] as const;

/** Says which of these options were given, though they mean nothing for this kind of file. */
export function warnOfUnused(keys: readonly (keyof ReadOptions)[], file: string, options: ReadOptions): void {
  for (const key of keys.filter((key) => options[key] !== undefined && options[key] !== false)) {
    options.onWarning?.(`${flagOf(key)} has no effect on ${file}`);
  }
}

/** These say what a row or column of a table is. */
export const LINE_OPTIONS = ['keep', 'expand', 'weightsFrom', 'roundsFrom'] as const;

export function refuseLineOptions(options: ReadOptions): void {
  const given = LINE_OPTIONS.find((key) => options[key]?.length);
  if (given) throw new InputError(`${flagOf(given)} is for tables, and this format says itself what its parts are`);
}

function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}
