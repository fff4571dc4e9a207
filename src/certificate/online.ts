import type { Game } from '../prove/online/game.js';
import type { AdversaryWins, AllocatorWins } from '../prove/online/play.js';
import type { Strategy } from '../prove/online/strategy.js';
import type { Budget } from '../support/budget.js';
import { invariantToData, typesToData } from './all-rounds.js';
import { type Certificate, seal } from './certificate.js';

function turnsToData({ turns }: Strategy): number[][][] {
  return turns.map(({ moves }) =>
    moves.map(({ choice, next }) => (next === undefined ? [choice + 1] : [choice + 1, next + 1])),
  );
}

const adversaryToData = ({ tree }: AdversaryWins): object => ({ rounds: tree.rounds, turns: turnsToData(tree) });

function sealGame(
  claim: string,
  { types, criterion, rounds, lookahead }: Game,
  proof: object,
  budget: Budget,
): Promise<Certificate> {
  return seal(claim, criterion, { shape: { ...typesToData(types), rounds, lookahead } }, proof, budget);
}

/** Certifies who wins. With a `limit`, it also certifies that the allocator can keep no higher factor. */
export async function certifyGame(
  outcome: AllocatorWins | AdversaryWins,
  budget: Budget,
  limit?: AdversaryWins,
): Promise<Certificate> {
  const { game } = outcome;
  if (outcome.winner === 'adversary')
    return sealGame('adversary-wins', game, { adversary: adversaryToData(outcome) }, budget);
  const allocator = outcome.invariant
    ? invariantToData(outcome.invariant)
    : { turns: turnsToData(await outcome.strategy()) };
  return limit
    ? sealGame('online-best-alpha', game, { allocator, adversary: adversaryToData(limit) }, budget)
    : sealGame('allocator-wins', game, { allocator }, budget);
}
