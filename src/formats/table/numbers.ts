import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { type Cell, fault } from './table.js';

type Mark = '.' | ',';

const MISSING = /^(|n\/?a|#n\/a|null|none)$/i;
/** Could be a number with three decimals, or one with a thousands separator. */
const TWO_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const DECIMAL = /^[+-]?\d*([.,])\d+(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

/** Whether the cell is neither empty nor, in some country's spelling, a number. */
export function isText({ text }: Cell): boolean {
  return text !== '' && !/^[+-]?[.,]?\d[\d.,'’\s]*(e[+-]?\d+)?(\/\s*\d+)?$/i.test(text);
}

/** Gives each cell's number with a decimal point and no separators, or null if it is missing. */
export function numberReader(
  cells: Iterable<Cell>,
  semicolons: boolean | undefined,
  options: ReadOptions,
): (cell: Cell | undefined) => string | null {
  const mark = options.decimal ? ({ point: '.', comma: ',' } as const)[options.decimal] : undefined;
  const isDecimal = mark ? (found: Mark): boolean => found === mark : judgeMarks(cells, semicolons);
  return (cell) => {
    if (!cell || MISSING.test(cell.text)) return null;
    const { text } = cell;
    if (cell.stored) return text;
    const doubtful = TWO_WAY.exec(text)?.[1] as Mark | undefined;
    if (doubtful) {
      const decimal = isDecimal(doubtful);
      if (decimal !== undefined) return text.replace(doubtful, decimal ? '.' : '');
      throw fault(
        cell,
        `${quoted(text)} could mean ${text.replace(doubtful, '.')} or ${text.replace(doubtful, '')}. ` +
          'Name the decimal mark with --decimal point or --decimal comma',
      );
    }
    if (DECIMAL.test(text)) return text.replace(',', '.');
    const grouped = GROUPED.exec(text);
    return grouped ? grouped[1].replaceAll(grouped[2], '') + (grouped[4] ? `.${grouped[4]}` : '') : text;
  };
}

/** What the numbers that have one reading say about a mark: decimal, not decimal, or undefined if that is open. */
function judgeMarks(cells: Iterable<Cell>, semicolons: boolean | undefined): (mark: Mark) => boolean | undefined {
  const [decimal, grouping] = [new Set<string | undefined>(), new Set<string>()];
  for (const { text, stored } of cells) {
    if (stored || TWO_WAY.test(text)) continue;
    const grouped = GROUPED.exec(text);
    if (grouped) grouping.add(grouped[2]);
    decimal.add(grouped ? grouped[3] : DECIMAL.exec(text)?.[1]);
  }
  return (mark) => {
    if (grouping.has(mark)) return decimal.has(mark) ? undefined : false;
    if (decimal.has(mark === '.' ? ',' : '.')) return undefined;
    return decimal.has(mark) || (mark === '.' && !semicolons) ? true : undefined;
  };
}
