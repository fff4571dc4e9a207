import type { Cell } from './table.js';

/** What any layout comes to: a cell for each agent and item, in the file's order. */
export interface Matrix {
  agents?: string[];
  items?: string[];
  /** Each item's place in the calendar, from 0. */
  rounds?: number[];
  cells: (Cell | undefined)[][];
}
