// The strategy of an allocator who wins, as a table that a reader can follow by hand.

import { describeCriterion } from '../../language/criterion.js';
import { formatRational } from '../../model/rational.js';
import { ensure } from '../../support/errors.js';
import type { Invariant, ListedPosition } from '../all-rounds/explore.js';
import { type Game, receiversIn } from './game.js';
import type { AllocatorWins } from './play.js';
import type { Strategy, Turn } from './strategy.js';

const MOST_CELLS = 10_000;

/** What the allocator does when it is shown an item. */
export interface AllocatorMove {
  /** Who get the oldest items that are not yet placed, one each. With lookahead that may be nobody, or several. */
  to: string[];
  /** The number, from 1, of the position that follows. Without one the game is over. */
  next?: number;
  /** If that position holds only with other names: what to read for each name in it, and in those after it. */
  reading?: Record<string, string>;
}

export interface AllocatorTable {
  /** What the strategy keeps, in words. */
  keeps: string;
  agents: readonly string[];
  lookahead: number;
  /** Each type of item, as its value to each agent. */
  items: string[][];
  /** For each position a move for each type. The first is the start, and the last ones may be left out. */
  rows: AllocatorMove[][];
  positions: number;
}

type Rows = Pick<AllocatorTable, 'rows' | 'positions'>;

/** A position is a turn of the adversary's. */
function rowsOfTurns(game: Game, { turns }: Strategy, most: number): Rows {
  const positions = turns.filter(({ player }) => player === 'adversary');
  const numbers = new Map(positions.map((turn, index) => [turn, index + 1]));
  const turnAt = (next?: number): Turn | undefined => (next === undefined ? undefined : turns[next]);
  const rows = positions.slice(0, most).map(({ moves }) =>
    moves.map(({ next }): AllocatorMove => {
      const to: string[] = [];
      let turn = turnAt(next);
      for (; turn?.player === 'allocator'; turn = turnAt(turn.moves[0].next))
        to.push(receiversIn(game)[turn.moves[0].choice]);
      return { to, next: turn && numbers.get(turn) };
    }),
  );
  return { rows, positions: positions.length };
}

function rowsOfInvariant({ types: { agents }, lookahead }: Game, { space, positions }: Invariant, most: number): Rows {
  const movesAt = ({ states, waiting = [], next }: ListedPosition): AllocatorMove[] =>
    next.map(({ position, renaming }, type) => {
      const moved = space.renamings[renaming].agents.flatMap((to, at) => (to === at ? [] : [[agents[at], agents[to]]]));
      const then = { next: position + 1, ...(moved.length > 0 && { reading: Object.fromEntries(moved) }) };
      if (waiting.length < lookahead) return { to: [], ...then };
      const allowed = space.renamed(positions[position].states, renaming);
      const reply = space.replies(states, waiting[0] ?? type).find(({ state }) => space.noWorse(state, 0, allowed, 0));
      ensure(reply, 'some receiver leads to the position that the invariant names');
      return { to: [agents[reply.receiver]], ...then };
    });
  return { rows: positions.slice(0, most).map(movesAt), positions: positions.length };
}

export async function allocatorTable({ game, invariant, strategy }: AllocatorWins): Promise<AllocatorTable> {
  const { agents, columns, kind } = game.types;
  const most = Math.ceil(MOST_CELLS / columns.length);
  return {
    keeps: describeCriterion(game.criterion, kind),
    agents,
    lookahead: game.lookahead,
    items: columns.map((column) => column.map(formatRational)),
    ...(invariant ? rowsOfInvariant(game, invariant, most) : rowsOfTurns(game, await strategy(), most)),
  };
}
