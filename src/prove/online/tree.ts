import { titleOf } from '../../language/criterion.js';
import { checkFairness, factorOf } from '../../language/fairness.js';
import type { Kind } from '../../model/instance.js';
import { formatRational, ONE } from '../../model/rational.js';
import type { Violation } from '../../model/removal-check.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { type Renaming, renamingsOf } from '../all-rounds/item-types.js';
import { MOST_CASES } from '../all-rounds/limits.js';
import { allocationOf, askedAt, type Game, type History, historyNamer, receiversIn } from './game.js';
import type { AdversaryWins } from './play.js';
import type { Turn } from './strategy.js';

/** What follows if the item goes to this agent. A reply with none of the other keys is not followed, for lack of room. */
export interface TreeReply {
  to: string;
  /** Why the allocation is now unfair. */
  fails?: string;
  /** The number of the case that follows. */
  next?: number;
  /** The number of an earlier case that goes the same way. */
  sameAs?: number;
  /** If that is so only with other names: what to read for each name in that case. */
  reading?: Record<string, string>;
}

/** One item that the adversary brings, and every way to place it. */
export interface TreeCase {
  /** From 1, in the order of reading. */
  number: number;
  round: number;
  /** Its value to each agent. */
  item: string[];
  /** With lookahead: the later items that the allocator sees. */
  later: string[][];
  replies: TreeReply[];
}

/** The adversary's tree as people follow it. With `factors`, an ending says which factor it reaches. */
export function* casesOf({ game, tree: { turns } }: AdversaryWins, factors: boolean): Task<TreeCase[]> {
  const { agents, columns } = game.types;
  const renamings = renamingsOf(game.types);
  const nameOf = historyNamer(game);
  const valuesOf = (type: number): string[] => columns[type].map(formatRational);
  const renamedName = ({ history, waiting }: Turn, { agents: to, types }: Renaming): string => {
    const placed = history.map(({ type, receiver }) => ({ type: types[type], receiver: to[receiver] ?? receiver }));
    return `${nameOf(placed)};${waiting.map((type) => types[type])}`;
  };
  const cases: TreeCase[] = [];
  const seen = new Map<string, Pick<TreeReply, 'sameAs' | 'reading'>>();

  function* follow(start: Turn): Task<Omit<TreeReply, 'to'>> {
    const earlier = seen.get(renamedName(start, renamings[0]));
    if (earlier || cases.length === MOST_CASES) return earlier ?? {};
    const number = cases.length + 1;
    for (const renaming of renamings) {
      const moved = renaming.agents.flatMap((to, agent) => (to === agent ? [] : [[agents[agent], agents[to]]]));
      const name = renamedName(start, renaming);
      if (!seen.has(name))
        seen.set(name, { sameAs: number, ...(moved.length > 0 && { reading: Object.fromEntries(moved) }) });
    }
    let turn = start;
    while (turn.player === 'adversary') turn = turns[turn.moves[0].next as number];
    const [type, ...later] = turn.waiting;
    const replies: TreeReply[] = [];
    cases.push({ number, round: turn.history.length + 1, item: valuesOf(type), later: later.map(valuesOf), replies });
    for (const { choice, next } of turn.moves) {
      const history = [...turn.history, { type, receiver: choice }];
      const fate =
        next === undefined ? { fails: yield* failureOf(game, history, factors) } : yield* follow(turns[next]);
      replies.push({ to: receiversIn(game)[choice], ...fate });
    }
    return { next: number };
  }

  yield* follow(turns[0]);
  return cases;
}

/** "EF1 fails for a2 towards a1 (1 against 7 - 5)". */
function* failureOf(game: Game, history: History, withFactor: boolean): Task<string> {
  const { instance, owners } = allocationOf(game, history);
  const { criterion } = game;
  for (const requirement of criterion.requirements) {
    if (requirement.scope === 'overall' && history.length !== game.rounds) continue;
    const alone = { ...criterion, requirements: [requirement] };
    const [violation] = (yield* checkFairness(instance, owners, alone, 1)).violations;
    if (!violation) continue;
    const varied = withFactor && requirement === criterion.requirements[0];
    const factor =
      varied && (yield* factorOf(instance, owners, askedAt({ ...game, criterion: alone }, history.length)));
    if (factor)
      return `${titleOf({ ...requirement, factor: ONE })} holds only up to the factor ${formatRational(factor)}`;
    const { agent, other } = violation;
    const who = agent === null ? '' : ` for ${agent}${other === null ? '' : ` towards ${other}`}`;
    return `${titleOf(requirement)} fails${who}${'ownValue' in violation ? ` (${sidesOf(violation, instance.kind)})` : ''}`;
  }
  ensure(false, 'an ending of the tree fails some requirement');
}

function sidesOf({ ownValue, otherValue, removedValue, other }: Violation, kind: Kind): string {
  if (kind === 'chores') return `${ownValue} - ${removedValue} against ${otherValue}`;
  return other === null
    ? `${ownValue} + ${removedValue} against ${otherValue}`
    : `${ownValue} against ${otherValue} - ${removedValue}`;
}
