import type { Owners } from '../../model/allocation.js';
import type { Task } from '../../support/budget.js';
import { range } from '../../support/lists.js';
import type { ReportSection } from '../subject.js';
import type { Allowance } from './allowance.js';
import { FAILS, type Frame, NOBODY, type Timeline, type ValueTable } from './data.js';
import { type AnyTally, MOST_AGENTS_COMPARED, type Observer } from './scene.js';
import { grouped } from './text.js';

const MOST_FRAMES = 2_000;
/** Failing rounds that are drawn, and that keep their numbers, even where others are passed over. */
const FAILING_FRAMES = 200;
const FAILING_WORTHS = 5;
const WORTH_CELLS = 90_000;
const CHARACTERS = 3_000_000;
/** A schedule is tallied afresh for each frame; this bounds the additions. */
const SCHEDULE_WORK = 12_000_000;

/** The state after one round. `flags` and `tally` are updated in place. */
interface Moment {
  index: number;
  owners: Owners;
  tally: AnyTally;
  flags: Uint8Array;
  /** Whether some flag says so. Only those of the EF1 family's windows are set here. */
  failing: boolean;
}

/** The envy graph round by round, for an allocation or a schedule. */
export function* timelineOf(
  observer: Observer,
  { owners = [], ownersAt }: ReportSection,
  table: ValueTable,
  allowance: Allowance,
): Task<Timeline> {
  const { agents, excerpt, instance } = observer;
  const total = excerpt.rounds.length;
  const tallyCost = agents * (excerpt.items.length / 2 + 8 * agents) * (1 + excerpt.words / 16);
  const most = Math.min(MOST_FRAMES, ownersAt ? allowance.part(SCHEDULE_WORK) / tallyCost : total);
  const drawn = spread(range(total), most);
  const withWorth = spread([...drawn], allowance.part(WORTH_CELLS) / agents ** 2);
  const frames: Frame[] = [];
  const flagsBefore = new Uint8Array(agents * agents);
  const held = table.columns.map(() => NOBODY);
  let room = allowance.part(CHARACTERS);
  let failingSoFar = 0;
  for (const moment of ownersAt ? scheduleMoments(observer, ownersAt, drawn) : allocationMoments(observer, owners)) {
    if (allowance.spent || room < 0) break;
    yield;
    const { index, tally } = moment;
    const wanted = drawn.has(index) || failingSoFar < FAILING_FRAMES;
    const surelyFair = observer.rule?.eachBatch === false && !moment.failing;
    if (!wanted || (surelyFair && !drawn.has(index))) continue;
    const holderAt = (position: number): number => moment.owners[excerpt.items[position]];
    const { failures, flags } = observer.failuresAt(tally, moment.flags, index, holderAt);
    const failing = failures.length > 0;
    if (failing) failingSoFar++;
    if (!drawn.has(index) && !failing) continue;
    const keepsWorth = withWorth.has(index) || (failing && failingSoFar <= FAILING_WORTHS);
    const frame: Frame = {
      round: excerpt.rounds[index],
      ...observer.graph(flags, flagsBefore),
      worth: keepsWorth && agents <= MOST_AGENTS_COMPARED ? observer.worth(tally, index) : undefined,
      failures,
      moves: ownersAt && applyMoves(held, moment.owners, table.first),
    };
    flagsBefore.set(flags);
    frames.push(frame);
    room -= JSON.stringify(frame).length;
  }
  return { frames, notes: notesOn(frames, instance.batches.length, instance.model === 'future') };
}

/** About `most` of the entries, evenly spaced, always with the first and the last. */
function spread(entries: readonly number[], most: number): Set<number> {
  const stride = Math.ceil(entries.length / most);
  return new Set(entries.filter((_, place) => place % stride === 0 || place === entries.length - 1));
}

function* allocationMoments(observer: Observer, owners: Owners): Generator<Moment> {
  const { agents, excerpt } = observer;
  const tally = observer.emptyTally();
  const flags = new Uint8Array(agents * agents);
  const holderAt = (position: number): number => owners[excerpt.items[position]];
  let failingPairs = 0;
  const update = (agent: number, other: number): void => {
    const pair = agent * agents + other;
    if (flags[pair] & FAILS) failingPairs--;
    flags[pair] = observer.flagsOf(tally, agent, other);
    if (flags[pair] & FAILS) failingPairs++;
  };
  for (const [index, end] of excerpt.ends.entries()) {
    const start = observer.batchStart(index);
    observer.fill(tally, start, end, holderAt);
    // Envy is drawn under every notion, so this visits more than the notion's own comparisons.
    const receivers = new Set(range(end - start).map((offset) => holderAt(start + offset)));
    // An unallocated item changes no envy.
    receivers.delete(agents);
    for (let agent = 0; agent < agents; agent++) {
      update(agent, agent);
      for (const other of receivers.has(agent) ? range(agents) : receivers) update(agent, other);
    }
    yield { index, owners, tally, flags, failing: failingPairs > 0 };
  }
}

function* scheduleMoments(
  observer: Observer,
  ownersAt: (round: number) => Owners,
  indexes: Iterable<number>,
): Generator<Moment> {
  const { rounds, ends, items } = observer.excerpt;
  for (const index of indexes) {
    const owners = ownersAt(rounds[index]);
    const tally = observer.fill(observer.emptyTally(), 0, ends[index], (position) => owners[items[position]]);
    const flags = observer.allFlags(tally);
    yield { index, owners, tally, flags, failing: flags.some((flag) => flag & FAILS) };
  }
}

function applyMoves(held: number[], owners: Owners, first: number): [number, number][] {
  const moves: [number, number][] = [];
  for (let column = 0; column < held.length; column++) {
    if (held[column] === owners[first + column]) continue;
    held[column] = owners[first + column];
    moves.push([first + column, held[column]]);
  }
  return moves;
}

function notesOn(frames: readonly Frame[], rounds: number, future: boolean): string[] {
  if (frames.length === 0) return ['No envy graph was worked out: time ran out.'];
  const ends = [frames[0].round, frames[frames.length - 1].round];
  const [from, to] = future ? ends.reverse() : ends;
  const span = to - from + 1;
  const notes: string[] = [];
  if (span < rounds) {
    notes.push(
      `Cut short: the graph covers only rounds ${grouped(from)} to ${grouped(to)} of ${grouped(rounds)}, so the envy over all items is not shown.`,
    );
  }
  if (frames.length < span) {
    notes.push(
      `Only ${grouped(frames.length)} of ${grouped(span)} rounds are drawn. The slider and its marks say nothing of the rounds between them.`,
    );
  }
  return notes;
}
