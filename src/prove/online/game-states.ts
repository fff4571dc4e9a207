import { isFair } from '../../language/fairness.js';
import { finish } from '../../support/budget.js';
import { Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { stateRulesOf } from '../all-rounds/comparisons.js';
import { MOST_STATES } from '../all-rounds/limits.js';
import { EXACT, StateSpace, type States } from '../all-rounds/state-space.js';
import { allocationOf, askedAt, type Game, type History, historyNamer } from './game.js';

/** A fair way to place an item, and the state that it leads to. */
export interface Reply {
  receiver: number;
  state: number;
}

/** Numbers the states of a game, from 0 for the start, and says which moves are fair. */
export abstract class GameStates<State = unknown> {
  work = 0;
  protected readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();

  /** The likeliest to last come first. */
  abstract replies(state: number, type: number): Reply[];

  /** A number that the state shares only with states that are the same up to renaming the agents. */
  classOf(state: number): number {
    return state;
  }

  protected numberOf(state: State, name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    if (this.states.length >= MOST_STATES) throw new Undecided('the states of the game outgrew their memory');
    this.numbers.set(name, this.states.length);
    return this.states.push(state) - 1;
  }
}

/** For the notions whose past fits in a few numbers. */
class DeficitStates extends GameStates<States> {
  private readonly classes: number[] = [];

  constructor(private readonly space: StateSpace) {
    super();
    this.numberOf(space.start, space.start.join());
  }

  replies(state: number, type: number): Reply[] {
    const replies = this.space.replies(this.states[state], type);
    this.work += (2 + 8 * replies.length) * this.space.width;
    return replies.map(({ receiver, state: next }) => ({ receiver, state: this.numberOf(next, next.join()) }));
  }

  override classOf(state: number): number {
    while (this.classes.length <= state) this.classes.push(-1);
    if (this.classes[state] < 0) {
      const least = range(this.space.renamings.length)
        .map((renaming) => this.space.renamed(this.states[state], renaming))
        .reduce((first, second) => {
          const entry = first.findIndex((deficit, place) => deficit !== second[place]);
          return entry < 0 || first[entry] < second[entry] ? first : second;
        });
      this.work += 4 * this.space.renamings.length * this.space.width;
      this.classes[state] = this.numberOf(least, least.join());
    }
    return this.classes[state];
  }
}

/** For any requirement: a state is all that has been placed, and is checked by the definitions. */
export class HistoryStates extends GameStates<History> {
  private readonly nameOf: (history: History) => string;
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly game: Game) {
    super();
    this.nameOf = historyNamer(game);
    this.numberOf([], '');
  }

  replies(state: number, type: number): Reply[] {
    const before = this.states[state];
    const held = (agent: number): number => before.filter(({ receiver }) => receiver === agent).length;
    const { types, criterion } = this.game;
    return range(types.agents.length)
      .sort((left, right) => held(left) - held(right))
      .concat(criterion.partial ? [types.agents.length] : [])
      .flatMap((receiver) => {
        const history = [...before, { type, receiver }];
        const name = this.nameOf(history);
        return this.isFair(history, name) ? [{ receiver, state: this.numberOf(history, name) }] : [];
      });
  }

  private isFair(history: History, name: string): boolean {
    this.work += 20 * history.length;
    let fair = this.verdicts.get(name);
    if (fair === undefined) {
      const { instance, owners } = allocationOf(this.game, history);
      const asked = askedAt(this.game, history.length);
      fair = asked.requirements.length === 0 || finish(isFair(instance, owners, asked));
      if (this.verdicts.size >= MOST_STATES) this.verdicts.clear();
      this.verdicts.set(name, fair);
      this.work += 10_000;
    }
    return fair;
  }
}

export function gameStatesFor(game: Game): GameStates {
  const rules = stateRulesOf(game.criterion, game.types);
  try {
    if (typeof rules !== 'string') return new DeficitStates(new StateSpace(game.types, rules, EXACT));
  } catch (error) {
    // Numbers too long for deficits are still exact in a history.
    if (!(error instanceof Undecided)) throw error;
  }
  return new HistoryStates(game);
}
