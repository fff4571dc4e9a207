import { withFactor } from '../../language/criterion.js';
import { factorOf, isFair } from '../../language/fairness.js';
import { ONE, type Rational, ZERO } from '../../model/rational.js';
import type { Budget, Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { orUnknown, type Unknown } from '../../support/verdict.js';
import { type StateRule, stateRulesOf } from '../all-rounds/comparisons.js';
import type { Invariant } from '../all-rounds/explore.js';
import { interleave, type Method, type Work } from '../all-rounds/interleave.js';
import { StateSpace } from '../all-rounds/state-space.js';
import { allocationOf, askedAt, type Game } from './game.js';
import { Minimax } from './minimax.js';
import { findSafeStates } from './safe-states.js';
import { endingsOf, type Player, type Strategy, strategyOf } from './strategy.js';

/** A game of fixed length that takes more work than this may be easier to win for good. */
const EXACT_SEARCH_ALONE = 5e7;

export interface AllocatorWins {
  winner: 'allocator';
  game: Game;
  /** Set if the allocator is known to last for ever. */
  invariant?: Invariant;
  /** Otherwise this writes out how it lasts the game's rounds. */
  strategy(): Promise<Strategy>;
}

export interface AdversaryWins {
  winner: 'adversary';
  game: Game;
  /** A shortest one. Each of its endings is unfair by the plain definition. */
  tree: Strategy;
}

/** Time or memory ran out. */
export interface Unsettled extends Unknown {
  winner?: undefined;
  /** The allocator is known to last this many rounds. */
  lasts: number;
}

export type Outcome = AllocatorWins | AdversaryWins | Unsettled;

function* winForGood({ types, lookahead }: Game, rules: readonly StateRule[]): Work<Invariant> {
  for (let floor = 1; ; floor = Math.ceil(1.3 * floor)) {
    const invariant = yield* findSafeStates(new StateSpace(types, rules, { floor, grid: 1 }), lookahead);
    if (invariant) return invariant;
    yield 1e5 * floor;
  }
}

export async function playGame(game: Game, budget: Budget): Promise<Outcome> {
  const minimax = new Minimax(game);
  const strategy = (winner: Player, rounds: number): Promise<Strategy> =>
    interleave([{ work: strategyOf(minimax, winner, rounds), share: 1 }], budget);
  function* searchExactly(): Work<number | undefined> {
    const search = minimax.solve();
    for (let step = search.next(); ; step = search.next()) {
      if (step.done) return step.value;
      budget.report({ message: `the allocator lasts ${minimax.lasts} rounds` });
      yield step.value;
    }
  }
  const methods: Method<Invariant | number | undefined>[] = [{ work: searchExactly(), share: 1 }];
  const rules = stateRulesOf(game.criterion, game.types);
  if (typeof rules !== 'string') {
    methods.push({ work: winForGood(game, rules), share: 1, after: game.rounds === 'all' ? 0 : EXACT_SEARCH_ALONE });
  }
  const outcome = await orUnknown(async (): Promise<AllocatorWins | AdversaryWins> => {
    const found = await interleave(methods, budget);
    if (typeof found !== 'number') {
      return { winner: 'allocator', game, invariant: found, strategy: () => strategy('allocator', minimax.lasts) };
    }
    const tree = await strategy('adversary', found);
    await budget.run(recheck(game, tree));
    return { winner: 'adversary', game, tree };
  });
  return 'winner' in outcome ? outcome : { ...outcome, lasts: minimax.lasts };
}

function* recheck(game: Game, tree: Strategy): Task<void> {
  for (const history of endingsOf(tree)) {
    const { instance, owners } = allocationOf(game, history);
    ensure(!(yield* isFair(instance, owners, askedAt(game, history.length))), "the adversary's tree ends unfairly");
  }
}

export interface BestFactor {
  /** At the factor found, or at the last one tried. The adversary wins only if no factor at all can be kept. */
  outcome: Outcome;
  /** The shortest tree that allows no higher factor, unless the factor is 1. */
  limit?: AdversaryWins;
  /** The factor of `outcome`. No higher one can be kept. */
  alpha: Rational;
}

/**
 * The largest factor that the allocator can keep. Each tree that beats a factor allows some lower one at best, which is
 * tried next, so the first factor that the allocator keeps is exactly the best.
 */
export async function bestFactor(game: Game, budget: Budget): Promise<BestFactor> {
  let limit: AdversaryWins | undefined;
  const gameAt = (factor: Rational): Game => ({ ...game, criterion: withFactor(game.criterion, factor) });
  for (let alpha = ONE; ; ) {
    const outcome = await playGame(gameAt(alpha), budget);
    if (outcome.winner !== 'adversary') return { outcome, limit, alpha };
    const allowed = await orUnknown(() => budget.run(factorAllowedBy(outcome)));
    // The tree wins even at the factor 0. Shown and certified for that, it speaks of every factor.
    if (!allowed) return { outcome: { ...outcome, game: gameAt(ZERO) }, alpha: ZERO };
    if ('verdict' in allowed) return { outcome: { ...allowed, lasts: outcome.tree.rounds - 1 }, limit, alpha };
    ensure(allowed.lt(alpha), 'a winning tree allows only a lower factor');
    [alpha, limit] = [allowed, outcome];
  }
}

/** The best factor among the tree's endings that meet the other requirements, if there is one. */
function* factorAllowedBy({ game, tree }: AdversaryWins): Task<Rational | undefined> {
  const [first, ...others] = game.criterion.requirements;
  let best: Rational | undefined;
  for (const history of endingsOf(tree)) {
    const { instance, owners } = allocationOf(game, history);
    const asked = (requirements: Game['criterion']['requirements']): Game['criterion'] =>
      askedAt({ ...game, criterion: { ...game.criterion, requirements } }, history.length);
    if (asked(others).requirements.length > 0 && !(yield* isFair(instance, owners, asked(others)))) continue;
    const factor = yield* factorOf(instance, owners, asked([first]));
    if (factor && !best?.gte(factor)) best = factor;
  }
  return best;
}
