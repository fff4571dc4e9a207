import { NOBODY } from '../../model/holdings.js';
import type { InstanceOutline } from '../../model/instance.js';
import { isRecord } from '../../model/instance-data.js';
import type { AllocationOrSchedule, Move } from '../../model/schedule.js';
import { scheduleFromMoves } from '../../model/schedule-data.js';
import { InputError } from '../../support/errors.js';
import { isIndex, isList, shown } from './input.js';

/** Validates what a module returned. Null is an instance outside its domain. */
export function outputOfModule(instance: InstanceOutline, returned: unknown): AllocationOrSchedule | undefined {
  if (returned === null) return undefined;
  if (returned instanceof Promise) {
    returned.catch(() => {});
    throw new InputError('it is a promise, and the function must not be async');
  }
  if (isRecord(returned) && 'schedule' in returned) {
    const { schedule } = returned;
    if (!Array.isArray(schedule)) throw new InputError(`a schedule is a list of rounds, not ${shown(schedule)}`);
    return { schedule: scheduleFromMoves(instance, schedule, (entry) => movesIn(instance, entry, ''), numberedItem) };
  }
  const owners = instance.items.map(() => NOBODY);
  for (const { item, owner } of movesIn(instance, returned, 'null or ')) owners[item] = owner;
  if (owners.includes(NOBODY)) throw new InputError(`item ${owners.indexOf(NOBODY)} is missing: nobody holds it`);
  return { owners };
}

const numberedItem = (item: number): string => `item ${item}`;

function movesIn({ agents, items }: InstanceOutline, bundles: unknown, otherForms: string): Move[] {
  if (!Array.isArray(bundles) || bundles.length !== agents.length || !Array.from(bundles).every(isList)) {
    const expected = `${otherForms}${agents.length} lists of items, one for each agent`;
    throw new InputError(`it must be ${expected}, not ${shown(bundles)}`);
  }
  const owners: number[] = [];
  const moves: Move[] = [];
  for (const [owner, bundle] of bundles.entries()) {
    for (const item of bundle) {
      if (!isIndex(item, items.length)) throw new InputError(`items are 0 to ${items.length - 1}, not ${shown(item)}`);
      if (item in owners) throw new InputError(`item ${item} is given twice, to agents ${owners[item]} and ${owner}`);
      owners[item] = owner;
      moves.push({ item, owner });
    }
  }
  return moves;
}
