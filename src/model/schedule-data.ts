import { at, InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import { counted, quoted } from '../support/words.js';
import { nameIndex, ownersFromData } from './allocation-data.js';
import { NOBODY } from './holdings.js';
import { calendarRounds, type InstanceOutline } from './instance.js';
import { isRecord } from './instance-data.js';
import type { AllocationOrSchedule, Move, Schedule } from './schedule.js';

/** The entries of a schedule, bare or under a `schedule` key. An agent of that name has a list of text instead. */
function entriesWithin(data: unknown): unknown[] | undefined {
  const entries = isRecord(data) ? data.schedule : data;
  return Array.isArray(entries) && entries.some(isRecord) ? entries : undefined;
}

/** Validates an allocation or a schedule given as plain data. */
export function outputFromData(instance: InstanceOutline, data: unknown, partial = false): AllocationOrSchedule {
  const entries = entriesWithin(data);
  return entries
    ? { schedule: scheduleFromData(instance, entries) }
    : { owners: ownersFromData(instance, data, partial) };
}

export function scheduleFromData(instance: InstanceOutline, entries: readonly unknown[]): Schedule {
  return scheduleFromMoves(
    instance,
    entries,
    moveReader(instance),
    (item) => `the item ${quoted(instance.items[item])}`,
  );
}

/** Validates a schedule whose entries are in any form. Naming an owner again is allowed, and is no adjustment. */
export function scheduleFromMoves(
  instance: InstanceOutline,
  entries: readonly unknown[],
  readMoves: (entry: unknown) => Move[],
  nameOf: (item: number) => string,
): Schedule {
  const rounds = calendarRounds(instance.batches);
  if (entries.length !== rounds.length) {
    const [given, needed] = [counted(entries.length, 'entry', 'entries'), counted(rounds.length, 'round')];
    throw new InputError(
      `a schedule has one entry a round (an empty one if nothing changes), but this has ${given} for ${needed}`,
    );
  }
  const future = instance.model === 'future';
  const owners = instance.items.map(() => NOBODY);
  const inWindowOrder: Move[][] = [];
  for (const { number, start, end } of rounds) {
    at(`schedule, round ${number}`, () => {
      const changes: Move[] = [];
      for (const { item, owner } of readMoves(entries[number - 1])) {
        if (future ? item < start : item >= end) {
          const cause = future ? 'belongs to an earlier round, and no longer counts' : 'has not arrived yet';
          throw new InputError(`${nameOf(item)} ${cause}`);
        }
        const former = owners[item];
        owners[item] = owner;
        // The future model's windows grow backwards in time, so there a change is read from right to left.
        if (former !== NOBODY && former !== owner) changes.push({ item, owner: future ? former : owner });
      }
      const missing = (future && number === 1 ? owners : owners.slice(start, end)).indexOf(NOBODY);
      if (missing >= 0) {
        const why = future ? ' (in the future model every item counts at round 1)' : '';
        throw new InputError(`${nameOf(start + missing)} is missing: nobody holds it${why}`);
      }
      inWindowOrder.push(range(end - start).map((offset) => ({ item: start + offset, owner: owners[start + offset] })));
      for (const change of changes) inWindowOrder[number - (future ? 2 : 1)].push(change);
    });
  }
  return future ? inWindowOrder.reverse() : inWindowOrder;
}

function moveReader({ agents, items }: InstanceOutline): (entry: unknown) => Move[] {
  const [agentOf, itemOf] = [nameIndex('agent', agents), nameIndex('item', items)];
  return (entry) => {
    if (!isRecord(entry)) throw new InputError('an entry is an object such as {"Ann": ["rice"]}');
    const named = new Set<number>();
    return Object.entries(entry).flatMap(([name, listed]) => {
      const owner = agentOf(name);
      if (!Array.isArray(listed)) throw new InputError(`agent ${quoted(name)}: give a list of item names`);
      return listed.map(itemOf).map((item) => {
        if (named.has(item)) throw new InputError(`the item ${quoted(items[item])} is listed twice`);
        named.add(item);
        return { item, owner };
      });
    });
  };
}
