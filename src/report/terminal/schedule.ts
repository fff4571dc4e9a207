import type { Criterion } from '../../language/criterion.js';
import type { AnyInstance } from '../../model/instance.js';
import { type AllocationOrSchedule, ownersAt, type Schedule, type ScheduleData } from '../../model/schedule.js';
import { safe } from '../../support/words.js';
import type { ReportSection } from '../subject.js';
import { type Terminal, wrap } from './terminal.js';

const ROUNDS_SHOWN = 40;
const ITEMS_SHOWN = 60;

/** At most so many names, and how many more there are. */
export function someItems(items: readonly string[], most = ITEMS_SHOWN): string[] {
  return items.length > most ? [...items.slice(0, most), `... (${items.length} in all; --json has them)`] : [...items];
}

/** One line for each round in which an item gets an owner or changes it. */
export function scheduleLines(terminal: Terminal, schedule: ScheduleData): string[] {
  const held = new Map<string, string>();
  const lines: string[] = [];
  let shown = 0;
  for (const [index, entry] of schedule.entries()) {
    const bundles = Object.entries(entry);
    if (bundles.length === 0) continue;
    if (++shown > ROUNDS_SHOWN) return [...lines, '  ... (--json has every round)'];
    const received = bundles.map(([agent, items]) => {
      const names = items.map((item) => (held.has(item) ? `${item} (from ${held.get(item)})` : item));
      for (const item of items) held.set(item, agent);
      return `${agent} gets ${someItems(names, index === 0 ? ITEMS_SHOWN : 10).join(', ')}`;
    });
    lines.push(...wrap(terminal, safe(`Round ${index + 1}: ${received.join('; ')}.`), 2, 4));
  }
  return lines;
}

export function scheduleSection(instance: AnyInstance, criterion: Criterion, schedule: Schedule): ReportSection {
  return { heading: 'The schedule', instance, criterion, ownersAt: (round) => ownersAt(instance, schedule, round) };
}

/** The part of a report that shows an allocation or a schedule, or the bare instance if there is neither. */
export function outputSection(
  instance: AnyInstance,
  criterion: Criterion,
  output?: AllocationOrSchedule,
): ReportSection {
  if (output?.schedule) return scheduleSection(instance, criterion, output.schedule);
  return { heading: output ? 'The allocation' : 'The instance', instance, criterion, owners: output?.owners };
}
