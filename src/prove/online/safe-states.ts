import { Undecided } from '../../support/errors.js';
import type { Invariant, ListedPosition } from '../all-rounds/explore.js';
import { Heap } from '../all-rounds/heap.js';
import { WORK_BETWEEN_PAUSES, type Work } from '../all-rounds/interleave.js';
import { MOST_ARRIVALS } from '../all-rounds/limits.js';
import { type Listed, PositionIndex } from '../all-rounds/position-index.js';
import type { StateSpace, States } from '../all-rounds/state-space.js';

/** A position of one state, which is taken to be safe until some item has no answer from it. */
interface Candidate extends ListedPosition {
  waiting: readonly number[];
  lost: boolean;
  /** The answers that lead here. */
  reliedOnBy: Arrival[];
}

/** An item of this type arrives at a position, and is yet to be answered. */
interface Arrival {
  from: Candidate;
  type: number;
  priority: number;
}

/** Positions of one state, indexed apart for each list of waiting items. */
class StateIndex {
  work = 0;
  private readonly indexes = new Map<string, PositionIndex>();

  constructor(
    private readonly space: StateSpace,
    private readonly isWithdrawn?: (id: number) => boolean,
  ) {}

  add(state: States, waiting: readonly number[], id: number): void {
    const index = this.indexes.get(`${waiting}`) ?? new PositionIndex(this.space, this.isWithdrawn);
    this.indexes.set(`${waiting}`, index);
    index.add(state, id);
  }

  /** A listed state that, renamed, has these items waiting and is at least this one in every entry. */
  findAtLeast(state: States, waiting: readonly number[]): Listed | undefined {
    const renamingsByList = new Map<string, number[]>();
    for (const [renaming, { types }] of this.space.renamings.entries()) {
      const before = `${waiting.map((type) => types.indexOf(type))}`;
      renamingsByList.set(before, [...(renamingsByList.get(before) ?? []), renaming]);
    }
    for (const [before, renamings] of renamingsByList) {
      const index = this.indexes.get(before);
      if (!index) continue;
      const workBefore = index.work;
      const found = index.findHarder(state, renamings);
      this.work += index.work - workBefore;
      if (found) return found;
    }
    return undefined;
  }
}

/**
 * The allocator's side of the endless game: the greatest set of states from which every item has an answer within the
 * set, as far as it is needed from the start. Undefined if the start is not in it, which may be the floor's fault.
 */
export function* findSafeStates(space: StateSpace, lookahead: number): Work<Invariant | undefined> {
  const candidates: Candidate[] = [];
  const arrivals = new Heap<Arrival>();
  const safe = new StateIndex(space, (id) => candidates[id].lost);
  // A state is lost if it is at least a lost one, which the same index finds among their negatives.
  const lost = new StateIndex(space);
  const negative = (state: States): States => state.map((deficit) => -deficit);

  const propose = (states: States, waiting: readonly number[]): Listed => {
    if (candidates.length * space.typeCount > MOST_ARRIVALS)
      throw new Undecided('the states of the game outgrew their memory');
    const from: Candidate = { states, waiting, next: [], lost: false, reliedOnBy: [] };
    const position = candidates.push(from) - 1;
    safe.add(states, waiting, position);
    // The most strained go first: they are the likeliest to be lost, and if they are safe they stand for many others.
    const priority = -space.strain(states, 0);
    for (let type = 0; type < space.typeCount; type++) arrivals.push({ from, type, priority });
    return { position, renaming: 0 };
  };

  const answer = ({ from, type }: Arrival): Listed | undefined => {
    const seen = [...from.waiting, type];
    const placing = seen.length > lookahead;
    const waiting = placing ? seen.slice(1) : seen;
    const reached = placing ? space.replies(from.states, seen[0]).map(({ state }) => state) : [from.states];
    const hopeful = reached.filter((state) => !lost.findAtLeast(negative(state), waiting));
    for (const state of hopeful) {
      const listed = safe.findAtLeast(state, waiting);
      if (listed) return listed;
    }
    return hopeful.length > 0 ? propose(hopeful[0], waiting) : undefined;
  };

  propose(space.start, []);
  let [steps, workReported] = [0, 0];
  for (let arrival = arrivals.pop(); arrival; arrival = arrivals.pop()) {
    const { from, type } = arrival;
    if (from.lost) continue;
    const listed = answer(arrival);
    if (listed) {
      from.next[type] = listed;
      candidates[listed.position].reliedOnBy.push(arrival);
    } else {
      if (from === candidates[0]) return undefined;
      from.lost = true;
      lost.add(negative(from.states), from.waiting, 0);
      for (const reopened of from.reliedOnBy.splice(0)) arrivals.push(reopened);
    }
    const work = safe.work + lost.work + 100 * space.agents * space.renamings.length * ++steps;
    if (work > workReported + WORK_BETWEEN_PAUSES) {
      yield work - workReported;
      workReported = work;
    }
  }
  return { space, positions: reachable(candidates) };
}

/** The positions that the answers lead to from the first, numbered afresh. */
function reachable(candidates: readonly Candidate[]): ListedPosition[] {
  const numbers = new Map([[0, 0]]);
  const positions: ListedPosition[] = [];
  for (const id of numbers.keys()) {
    const { states, waiting, next } = candidates[id];
    for (const { position } of next) if (!numbers.has(position)) numbers.set(position, numbers.size);
    const renumbered = next.map(({ position, renaming }) => ({ position: numbers.get(position) as number, renaming }));
    positions.push({ states, waiting, next: renumbered });
  }
  return positions;
}
