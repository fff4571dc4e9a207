import { ensure, Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import type { Work } from '../all-rounds/interleave.js';
import { MOST_TURNS } from '../all-rounds/limits.js';
import { type History, historyNamer, receiversIn } from './game.js';
import type { Minimax } from './minimax.js';

export type Player = 'adversary' | 'allocator';

/** The adversary chooses a type of item, and the allocator a receiver. Without a `next` turn the game is over. */
export interface Move {
  choice: number;
  next?: number;
}

export interface Turn {
  player: Player;
  /** One of the histories that lead here. The others differ only in the order of the items. */
  history: History;
  /** The types that have been shown and not placed. */
  waiting: readonly number[];
  /** One move of the winner's, or all of the loser's. */
  moves: Move[];
}

/** How the winner plays for `rounds` rounds. The first turn is the start, and every move leads to a later turn. */
export interface Strategy {
  winner: Player;
  rounds: number;
  turns: Turn[];
}

type Situation = Pick<Turn, 'history' | 'waiting'> & { state: number };

/** Writes out the strategy of the player who is known to win the first `rounds` rounds. */
export function* strategyOf(minimax: Minimax, winner: Player, rounds: number): Work<Strategy> {
  const { game, gameStates } = minimax;
  const nameOf = historyNamer(game);
  const situations: Situation[] = [{ history: [], waiting: [], state: 0 }];
  const numbers = new Map<string, number>();
  const numberOf = (situation: Situation): number | undefined => {
    if (situation.history.length === rounds) return undefined;
    const name = `${nameOf(situation.history)};${situation.waiting}`;
    if (!numbers.has(name)) numbers.set(name, situations.push(situation) - 1);
    if (situations.length > MOST_TURNS) throw new Undecided(`the strategy has more than ${MOST_TURNS} turns`);
    return numbers.get(name);
  };

  const turns: Turn[] = [];
  for (const situation of situations) {
    const { history, waiting, state } = situation;
    const left = rounds - history.length;
    if (minimax.adversaryMoves(waiting, left)) {
      const types =
        winner === 'adversary' ? [yield* quickestItem(minimax, situation, left)] : range(game.types.columns.length);
      const moves = types.map((type) => ({
        choice: type,
        next: numberOf({ ...situation, waiting: [...waiting, type] }),
      }));
      turns.push({ player: 'adversary', history, waiting, moves });
      continue;
    }
    const [type, ...rest] = waiting;
    const replies = gameStates.replies(state, type);
    const receivers =
      winner === 'allocator' ? [yield* safeReceiver(minimax, situation, left)] : range(receiversIn(game).length);
    const moves = receivers.map((receiver) => {
      const reply = replies.find((fair) => fair.receiver === receiver);
      const next = reply && numberOf({ history: [...history, { type, receiver }], waiting: rest, state: reply.state });
      return { choice: receiver, next };
    });
    turns.push({ player: 'allocator', history, waiting, moves });
    if (turns.length % 64 === 0) yield 0;
  }
  return { winner, rounds, turns };
}

/** An item that wins in the fewest rounds and, among those, leaves the fewest fair replies. */
function* quickestItem(minimax: Minimax, { state, waiting }: Situation, left: number): Work<number> {
  const { gameStates, game } = minimax;
  const replies = game.types.columns.map((_, type) =>
    waiting.length === 0 ? gameStates.replies(state, type).length : 0,
  );
  const types = range(replies.length).sort((first, second) => replies[first] - replies[second]);
  for (let rounds = 1; rounds <= left; rounds++) {
    for (const type of types) {
      if (yield* minimax.loses(state, [...waiting, type].slice(0, rounds), rounds)) return type;
    }
  }
  ensure(false, 'the adversary has a winning item');
}

function* safeReceiver(minimax: Minimax, { state, waiting }: Situation, left: number): Work<number> {
  for (const reply of minimax.gameStates.replies(state, waiting[0])) {
    if (!(yield* minimax.loses(reply.state, waiting.slice(1), left - 1))) return reply.receiver;
  }
  ensure(false, 'the allocator has a safe reply');
}

/** The history with which each branch of the adversary's tree ends. */
export function endingsOf({ turns }: Strategy): History[] {
  return turns.flatMap(({ history, waiting: [type], moves }) =>
    moves.filter(({ next }) => next === undefined).map(({ choice }) => [...history, { type, receiver: choice }]),
  );
}
