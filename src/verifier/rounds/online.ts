import { known } from '../core/conditions.js';
import { evaluate } from '../core/evaluate.js';
import type { Term } from '../core/formula.js';
import { type Check, counted, type Fields, fields, gcd, list, need, show, upTo, whole } from '../core/input.js';
import { type Asked, factorIn } from '../core/known-values.js';
import { needShort, within } from '../core/limits.js';
import { describeRequirements } from '../core/requirements.js';
import { proofOf, type Reader } from '../core/theorem.js';
import { bundlesIn } from '../core/windows.js';
import { checkInvariant, INVARIANT_KEYS, plainRequirements } from './invariant.js';
import { type ItemTypes, readItemTypes, TYPE_KEYS, wholeColumns } from './item-types.js';

interface Game {
  types: ItemTypes;
  requirements: Asked[];
  /** The agents and, if items may stay unallocated, one more. */
  holders: number;
  /** Infinity for a game without end. */
  rounds: number;
  lookahead: number;
}

/** The type of each item that has been shown, and the owner of each that has been placed. */
interface Situation {
  shown: number[];
  owners: number[];
}

const usesRound = ({ op, args }: Term): boolean => op === 'round' || args.some(usesRound);

/** Whether the last placement is fair: `true`, `false`, or neither if that depends on a factor that is left open. */
function* isLastFair(game: Game, values: bigint[][], { shown, owners }: Situation): Check<boolean | undefined> {
  const round = owners.length;
  let fair: true | undefined = true;
  for (const asked of game.requirements) {
    if (asked.scope === 'overall' && round !== game.rounds) continue;
    const items = asked.scope === 'each-batch' ? [round - 1] : upTo(round);
    const met = yield* evaluate(asked.definition.formula, {
      weights: game.types.weights,
      roundOf: upTo(round).map((item) => item + 1),
      items,
      bundles: bundlesIn(items, owners, game.types.agents),
      value: (agent, set) => known([set.reduce((sum, item) => sum + values[shown[item]][agent], 0n), 1n]),
      ...factorIn(asked),
    });
    if (met === false) return false;
    if (met !== true) fair = undefined;
  }
  return fair;
}

/**
 * Checks a strategy for the first `rounds` rounds. Each turn lists moves [choice, next turn]: one if the winner is to
 * move, and otherwise all. A move without a next turn ends the game.
 */
function* checkTurns(
  game: Game,
  winner: 'allocator' | 'adversary',
  rounds: number,
  given: unknown,
  name: string,
): Check {
  const { types, lookahead, requirements } = game;
  const turns = list(given, name);
  need(turns.length > 0, name, 'there is no turn');
  within('the strategy', rounds * turns.length);
  const common = types.columns.flat().reduce((lcm, [, below]) => needShort(lcm * (below / gcd(lcm, below))), 1n);
  const values = wholeColumns(types, [common, 1n], 'shape');
  // Without `round`, no formula can tell in which order the same agents got the same items.
  const ordered = requirements.some(({ definition }) => usesRound(definition.formula));
  const keyOf = ({ shown, owners }: Situation): string => {
    const placed = owners.map((owner, item) => shown[item] * game.holders + owner);
    return `${ordered ? placed : placed.sort((a, b) => a - b)};${shown.slice(owners.length)}`;
  };

  const situations = new Map<number, Situation>([[1, { shown: [], owners: [] }]]);
  for (const [index, turn] of turns.entries()) {
    const step = `${name}, turn ${index + 1}`;
    const situation = situations.get(index + 1);
    need(situation, step, 'no move leads to it');
    situations.delete(index + 1);
    const { shown, owners } = situation;
    const showing = shown.length <= owners.length + lookahead && shown.length < rounds;
    const choices = showing ? types.columns.length : game.holders;
    const chooses = showing === (winner === 'adversary');
    for (const [place, move] of list(turn, step, chooses ? 1 : choices).entries()) {
      const [chosen, next, ...more] = list(move, step);
      const choice = whole(chosen, step, 1, choices) - 1;
      need(
        more.length === 0 && (chooses || choice === place),
        step,
        'each choice is expected in turn, with one next turn',
      );
      const after = showing ? { shown: [...shown, choice], owners } : { shown, owners: [...owners, choice] };
      if (winner === 'allocator' && !showing)
        need(yield* isLastFair(game, values, after), step, 'the placement is not fair');
      if (next === undefined) {
        need(!showing, step, 'the item must be placed');
        if (winner === 'allocator') need(after.owners.length === rounds, step, 'the game is not over');
        else
          need(
            (yield* isLastFair(game, values, after)) === false,
            step,
            `giving the item to agent ${chosen} does not fail`,
          );
      } else {
        need(after.owners.length < rounds, step, `the game goes past round ${rounds}`);
        const number = whole(next, step, index + 2, turns.length);
        const met = situations.get(number);
        need(
          !met || keyOf(met) === keyOf(after),
          step,
          `other moves lead to turn ${number} with other items or owners`,
        );
        situations.set(number, after);
      }
      yield;
    }
  }
}

function* checkAllocator(game: Game, given: unknown): Check {
  const proof = fields(given, 'proof.allocator');
  if (proof.turns === undefined) {
    yield* checkInvariant(
      game.types,
      game.requirements,
      fields(proof, 'proof.allocator', INVARIANT_KEYS),
      game.lookahead,
    );
    return;
  }
  need(Number.isFinite(game.rounds), 'proof.allocator', 'a game without end needs an invariant');
  yield* checkTurns(
    game,
    'allocator',
    game.rounds,
    fields(proof, 'proof.allocator', ['turns']).turns,
    'proof.allocator',
  );
}

/** Items after the round of the failure play no part in it, so the adversary may show any. */
function readAdversary(game: Game, given: unknown): { within: string; check(): Check } {
  const proof = fields(given, 'proof.adversary', ['rounds', 'turns']);
  const rounds = whole(proof.rounds, 'proof.adversary.rounds', 1, Math.min(game.rounds, Number.MAX_SAFE_INTEGER));
  return {
    within: `within ${counted(rounds, 'round')}`,
    check: () => checkTurns(game, 'adversary', rounds, proof.turns, 'proof.adversary'),
  };
}

const aboutGame =
  (keys: string[], read: (game: Game, proof: Fields, fair: string) => { says: string; check(): Check }): Reader =>
  (certificate, fairness) => {
    const requirements = plainRequirements(fairness);
    const shape = fields(certificate.shape, 'shape', [...TYPE_KEYS, 'rounds', 'lookahead']);
    const types = readItemTypes(shape);
    need(!types.future, 'shape.model', 'the game is played in the cumulative model');
    const rounds = shape.rounds === 'all' ? Number.POSITIVE_INFINITY : whole(shape.rounds, 'shape.rounds', 1);
    const lookahead = whole(shape.lookahead, 'shape.lookahead', 0);
    const length = shape.rounds === 'all' ? 'without end' : `of ${counted(rounds, 'round')}`;
    const sight = lookahead === 0 ? 'no later item' : lookahead === 1 ? 'the next item' : `the next ${lookahead} items`;
    const words = `In the online game ${length} with ${types.words}, where one item arrives a round and the allocator sees ${sight}`;
    const game = { types, requirements, holders: types.agents + (fairness?.partial ? 1 : 0), rounds, lookahead };
    const { says, check } = read(game, proofOf(certificate, keys, 'shape'), describeRequirements(requirements));
    return { statement: `${words}, ${says}.`, check };
  };

export const ONLINE: Record<string, Reader> = {
  'allocator-wins': aboutGame(['allocator'], (game, proof, fair) => ({
    says: `the allocator can make sure that the allocation is ${fair}`,
    check: () => checkAllocator(game, proof.allocator),
  })),

  'adversary-wins': aboutGame(['adversary'], (game, proof, fair) => {
    const adversary = readAdversary(game, proof.adversary);
    return {
      says: `the adversary can make it false ${adversary.within} that the allocation is ${fair}`,
      check: adversary.check,
    };
  }),

  'online-best-alpha': aboutGame(['allocator', 'adversary'], (game, proof, fair) => {
    const [first, ...rest] = game.requirements;
    need(first.factor[0] < first.factor[1], 'fairness', 'the first factor must be below 1');
    const adversary = readAdversary({ ...game, requirements: [{ ...first, above: true }, ...rest] }, proof.adversary);
    return {
      says:
        `the allocator can make sure that the allocation is ${fair}, and the adversary can defeat ${adversary.within} ` +
        `every factor above ${show(first.factor)}${rest.length > 0 ? ' in the first of these' : ''}`,
      *check() {
        yield* checkAllocator(game, proof.allocator);
        yield* adversary.check();
      },
    };
  }),
};
