import type { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { has, keywordOf, splitCorner } from './keywords.js';
import { isDate, isRound } from './rounds.js';
import { type Cell, fault, filled, type Row, type Table } from './table.js';

export interface Orientation {
  /** The rows are items, and the columns agents. */
  byItem: boolean;
  /** False if the user should hear of it. */
  certain: boolean;
}

const ITEM_LIKE = /^(task|job|duty|product|resource|course|asset|gift)s?([ _-]?(id|name))?$/i;

/** What the rows of a matrix are: by its rounds, else by its numbered names, else by its corner. */
export function orientationOf(rows: Row[], { nested, typeset }: Table): Orientation {
  const [corner, ...across] = rows[0];
  const down = rows.slice(1).map((row) => row[0]);
  const heading = keywordOf(corner);
  const [roundColumn, roundRow] = [has(across, 'round'), has(down, 'round')];
  if (roundColumn && (roundRow || heading === 'agent')) throw undecided(corner, 'the "round" column suggests items');
  if (roundRow || roundColumn) return { byItem: roundColumn, certain: true };
  if (heading === 'round' || heading === 'time') {
    const allRounds = (cells: Cell[]): boolean => filled(cells).length > 0 && filled(cells).every(isRound);
    if (allRounds(across) && allRounds(down))
      throw undecided(corner, `${quoted(corner.text)} could head the row or the column`);
    return { byItem: !allRounds(across), certain: heading === 'round' || allRounds(across) };
  }
  if (heading === 'agent' || heading === 'item') {
    // In a paper, the corner heads its row as often as its column.
    const byItem = heading === 'item';
    const against = itemRowsVote(across, down, typeset) * (byItem ? -1 : 1);
    if (against >= 2 || (typeset && against > 0)) return { byItem: !byItem, certain: false };
    return { byItem, certain: against < 0 || (against === 0 && !(typeset && byItem)) };
  }
  if (
    down.length > 0 &&
    across.length > 0 &&
    rows.slice(1).every((row) => row.some((cell, at) => at > 0 && isDate(cell)))
  )
    return { byItem: true, certain: false };
  const vote = itemRowsVote(across, down, false);
  // Keys have an order by convention, which it takes more to overturn.
  if (vote < 0 || vote >= (nested === 'keys' ? 2 : 1))
    return { byItem: vote > 0, certain: likeAgents(across, false) * likeAgents(down, false) <= 0 };
  if (typeset && itemRowsVote(across, down, true) >= 2) return { byItem: true, certain: false };
  const split = splitCorner(corner);
  return { byItem: split === 'item' || ITEM_LIKE.test(corner.text), certain: split === 'agent' };
}

/** Positive if numbered names put the items down the side. "Agent 1" counts twice as much as "a1". */
function itemRowsVote(across: Cell[], down: Cell[], loosely = false): number {
  return likeAgents(across, loosely) - likeAgents(down, loosely);
}

function likeAgents(cells: Cell[], loosely: boolean): number {
  const all = (pattern: RegExp): boolean =>
    cells.length > 0 && cells.every(({ text }) => pattern.test(text.normalize('NFKC')));
  if (all(/^(agent|player)[ _]?\d+$/i)) return 2;
  if (all(/^(good|item|chore)[ _]?\d+$/i)) return -2;
  // Papers write valuations as v1 or u1, and items also as o1, c1 or a, b, c.
  if (loosely && all(/^[vu]\d+$/)) return 1;
  if (loosely && (all(/^[oce]\d+$/) || all(/^[a-h]$/))) return -1;
  return all(/^a[ _]?\d+$/i) ? 1 : all(/^g[ _]?\d+$/i) ? -1 : 0;
}

function undecided(corner: Cell, cause: string): InputError {
  return fault(corner, `the rows could be agents or items: ${cause}. Choose --layout agent-rows or --layout item-rows`);
}
