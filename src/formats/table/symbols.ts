import { quoted } from '../../support/words.js';
import { type Cell, fault } from './table.js';

const EPSILON = /[εϵɛ𝜀𝜖]|\\?(?<![a-z])(?:var)?eps(?:ilon)?(?![a-z])/giu;

export const LEFT_OUT = 'these dots stand for values that were left out: write the table in full';

export function isEllipsis({ text }: Pick<Cell, 'text'>): boolean {
  return /^(\.{2,}|[…⋯⋮⋱])$/.test(text);
}

/** Whether the cell is a formula in some unknown, such as ε, 1-x or 1/n, which no name resembles. */
export function isSymbolic({ text }: Cell): boolean {
  if (text.length > 60 || /^[-+]?[\d.]+e[-+]?\d+$/i.test(text)) return false;
  const formula = text.replace(EPSILON, 'ε').replace(/\s/g, '').replaceAll('−', '-');
  if (!/^[\d.+\-*/^()·×_'{}$a-zα-ω]+$/i.test(formula) || /[a-zα-ω]{2}/i.test(formula.replaceAll('ε', ''))) return false;
  if (formula.includes('ε')) return !/[α-ω]{2}/.test(formula);
  // In a name such as g1+g2 or a^1, a number follows its letter.
  if (/[a-z][_^]?\d/i.test(formula)) return false;
  return (
    /^[\d.]+(-[a-zα-ω]|[α-ω])$/.test(formula) ||
    (/\d/.test(formula) && /[a-zα-ω]/i.test(formula) && /[+*/^]/.test(formula))
  );
}

/** Refuses by name what stands in a paper's table in place of a number. */
export function refuseSymbolic(cell: Cell): void {
  const shown = quoted(cell.text);
  if (isEllipsis(cell)) throw fault(cell, LEFT_OUT);
  if (/^[>≻]$|\S\s*[>≻]\s*\S/.test(cell.text))
    throw fault(cell, `${shown} is part of a ranking, but a value is needed for each item`);
  if (!isSymbolic(cell)) return;
  const epsilon = cell.text.match(EPSILON)?.[0];
  const cure = epsilon ? `put a small number in place of ${epsilon}` : 'put a number in place of the unknown';
  throw fault(cell, `${shown} is not a number: ${cure}, and write out the result`);
}

/** The same for a row or column that might have held names. Among agents called α, β and so on, ε is one more. */
export function refuseSymbolicLine(cells: readonly Cell[]): void {
  const greekNames = cells.some(({ text }) => text === 'α');
  const symbolic = cells.find(
    (cell) =>
      isEllipsis(cell) || /^[>≻]$| [>≻] /.test(cell.text) || (isSymbolic(cell) && !(greekNames && cell.text === 'ε')),
  );
  if (symbolic) refuseSymbolic(symbolic);
}
