import type { Cell } from './table.js';

/** What any layout comes to: a cell for each agent and item, in the file's order. */
export interface Matrix {
  agents?: readonly Cell[];
  items?: readonly Cell[];
  /** One for each item. */
  rounds?: readonly Cell[];
  /** One for each agent. */
  weights?: readonly (Cell | undefined)[];
  cells: (Cell | undefined)[][];
  /** What the table calls its items and its values. */
  headings: string[];
}

export type Side = 'agent' | 'item';

/** The cells of one agent, or of one item. */
export function lineOf({ cells }: Matrix, side: Side, index: number): (Cell | undefined)[] {
  return side === 'agent' ? cells[index] : cells.map((row) => row[index]);
}

export function namesOf(matrix: Matrix, side: Side): readonly Cell[] {
  return (side === 'agent' ? matrix.agents : matrix.items) ?? [];
}

export function without(matrix: Matrix, side: Side, dropped: ReadonlySet<number>): Matrix {
  if (dropped.size === 0) return matrix;
  const kept = <T>(list: readonly T[]): T[] => list.filter((_, index) => !dropped.has(index));
  const { agents, items, rounds, weights, cells } = matrix;
  return side === 'agent'
    ? { ...matrix, agents: agents && kept(agents), weights: weights && kept(weights), cells: kept(cells) }
    : { ...matrix, items: items && kept(items), rounds: rounds && kept(rounds), cells: cells.map(kept) };
}
