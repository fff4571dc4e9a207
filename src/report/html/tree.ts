import { type Requirement, titleOf } from '../../language/criterion.js';
import { holdersOf } from '../../language/outcomes.js';
import { EF1_RULE } from '../../model/removal-rule.js';
import { countableState } from '../../solve/general/state.js';
import type { CountableState } from '../../solve/native/count.js';
import type { Obstacle } from '../../solve/native/fairness-pruner.js';
import { IntegerInstance } from '../../solve/native/integer-instance.js';
import { PartialAllocation } from '../../solve/native/partial-allocation.js';
import type { Task } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { counted } from '../../support/words.js';
import { ITEM_NOUNS } from '../terminal/instance.js';
import type { Allowance } from './allowance.js';
import { type Case, type CaseTree, ENVIES, FAILS, NOBODY, type Scene } from './data.js';
import { displayText } from './display.js';
import { askedOf } from './excerpt.js';
import { MOST_AGENTS_COMPARED, type Observer } from './scene.js';
import { grouped } from './text.js';

const CHARACTERS = 3_000_000;
const WORTH_CELLS = 200_000;
/** Additions and comparisons of one machine word. */
const WORK = 12_000_000;

/** A case that is still to be split. */
interface Open {
  id: number;
  saved: string;
  receivers: readonly number[];
  flags: Uint8Array;
}

/** Tries every receiver for every item, level by level. Returns undefined on meeting a fair allocation. */
export function* treeOf(observer: Observer, allowance: Allowance): Task<CaseTree | undefined> {
  const { agents, rule, excerpt } = observer;
  const partial =
    rule && !excerpt.worth
      ? new PartialAllocation(new IntegerInstance(excerpt, rule), rule)
      : countableState(excerpt, askedOf(excerpt, observer.criterion));
  const start = { parent: NOBODY, item: NOBODY, receiver: NOBODY, twins: [], endsRound: false };
  const cases: Case[] = [{ ...start, round: excerpt.rounds[0], changes: [], failures: [], fate: 'cut' }];
  let level: Open[] = [{ id: 0, saved: partial.save(), receivers: [], flags: new Uint8Array(agents * agents) }];
  let [room, worthRoom, work] = [CHARACTERS, WORTH_CELLS, WORK].map((limit) => allowance.part(limit));
  for (let position = 0, index = 0; level.length > 0; position++) {
    if (position === excerpt.items.length) return excerpt.whole ? undefined : cutShort(cases);
    if (position === excerpt.ends[index]) index++;
    const next = new Map<string, Open>();
    for (const open of level) {
      partial.load(open.saved);
      const children: Case[] = [];
      for (const [receiver, ...twins] of twinGroups(partial, holdersOf(observer.criterion, agents))) {
        if (room < 0 || work < 0 || allowance.spent) return cutShort(cases);
        const receivers = [...open.receivers, receiver];
        const obstacle = partial.give(position, receiver);
        worthRoom -= agents * agents;
        const keepsWorth = worthRoom >= 0 && agents <= MOST_AGENTS_COMPARED;
        const { flags, ...scene } = sceneOf(observer, receivers, index, obstacle, open.flags, keepsWorth);
        const key = obstacle ? undefined : partial.key();
        const sameAs = key === undefined ? undefined : next.get(key)?.id;
        if (key !== undefined && sameAs === undefined) {
          next.set(key, { id: cases.length + children.length, saved: partial.save(), receivers, flags });
        }
        partial.takeBack(position, receiver);
        const child: Case = {
          ...scene,
          parent: open.id,
          item: excerpt.items[position],
          receiver,
          twins,
          endsRound: position + 1 === excerpt.ends[index],
          fate: obstacle ? 'fails' : sameAs === undefined ? 'cut' : 'merged',
          sameAs,
        };
        children.push(child);
        room -= JSON.stringify(child).length;
        work -= agents * (position + 4 * agents) * excerpt.words;
        yield;
      }
      // Only now, so that a tree which is cut short never shows some of a case's children as all of them.
      cases[open.id].fate = 'split';
      cases.push(...children);
    }
    level = [...next.values()];
  }
  return { cases, notes: [] };
}

function cutShort(cases: Case[]): CaseTree {
  if (cases.length === 1) return { cases: [], notes: ['No tree of cases was worked out: time or room ran out.'] };
  const open = cases.filter(({ fate }) => fate === 'cut').length;
  const size = `${grouped(cases.length - 1)} cases, with ${grouped(open)} not followed`;
  return { cases, notes: [`Cut short: the tree stops at ${size}. By itself it does not rule out a fair allocation.`] };
}

/** The agents, grouped so that giving the next item to any one of a group comes to the same. */
function twinGroups(partial: CountableState, agents: number): number[][] {
  const groups = range(agents).map((): number[] => []);
  for (const agent of groups.keys()) groups[partial.firstTwin(agent)].push(agent);
  return groups.filter((group) => group.length > 0);
}

function sceneOf(
  observer: Observer,
  receivers: readonly number[],
  index: number,
  obstacle: Obstacle | Requirement | undefined,
  flagsBefore: Uint8Array,
  keepsWorth: boolean,
): Scene & { flags: Uint8Array } {
  const { agents, excerpt } = observer;
  const holderAt = (position: number): number => receivers[position];
  const tally = observer.fill(observer.emptyTally(), 0, receivers.length, holderAt);
  let flags = observer.allFlags(tally);
  let failures: string[] = [];
  if (receivers.length === excerpt.ends[index]) {
    ({ failures, flags } = observer.failuresAt(tally, flags, index, holderAt));
    ensure(failures.length > 0 === (obstacle !== undefined), 'the tree of cases agrees with the plain definition');
  } else {
    // Inside a batch, a comparison counts as failed only if the rest of the batch cannot mend it.
    flags = flags.map((flag) => flag & ENVIES);
    if (obstacle?.scope === 'window' && !obstacle.crowded) {
      for (const [agent, other] of obstacle.pairs) flags[agent * agents + other] |= FAILS;
    }
    if (obstacle) failures = [describeObstacle(observer, obstacle, excerpt.ends[index] - receivers.length)];
  }
  const worth = keepsWorth ? observer.worth(tally, index) : undefined;
  return { round: excerpt.rounds[index], ...observer.graph(flags, flagsBefore), worth, failures, flags };
}

function describeObstacle(observer: Observer, obstacle: Obstacle | Requirement, left: number): string {
  const { kind } = observer.instance;
  const where = obstacle.scope === 'batch' || obstacle.scope === 'each-batch' ? 'within the batch alone, ' : '';
  const rest = `the remaining ${counted(left, ITEM_NOUNS[kind])} of this batch`;
  if ('notion' in obstacle) return `${where}the result is not ${displayText(titleOf(obstacle))}, whoever gets ${rest}.`;
  const { scope, pairs, crowded } = obstacle;
  const { notion } = (scope === 'window' && observer.rule) || EF1_RULE;
  if (crowded) {
    const needy = pairs.map(([agent, other]) => observer.name(kind === 'goods' ? agent : other));
    return `${where}${needy.join(', ')} must each get one of ${rest}, or ${notion.name.toUpperCase()} fails: there are too few.`;
  }
  const [agent, other] = pairs[0];
  const fault = agent === other ? 'misses its share' : `envies ${observer.name(other)} too much`;
  return `${where}${observer.name(agent)} ${fault}, whoever gets ${rest}.`;
}
