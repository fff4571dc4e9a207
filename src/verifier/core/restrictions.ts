import { type Condition, count, join, known, not, type Quantity } from './conditions.js';
import type { Expander } from './expand.js';
import { type Check, counted, type Fraction, fields, list, need, show, signed, upTo, whole } from './input.js';
import { within } from './limits.js';
import { choices, type ItemSet } from './splits.js';

/** Which instances of a shape a statement speaks of, by their values before discounting. */
export interface Restrictions {
  values?: Fraction[];
  positive: boolean;
  agentTypes?: number;
  itemTypes?: number;
  identicalBatches: boolean;
}

export function readRestrictions(given: unknown = {}): Restrictions {
  const step = 'shape.restrictions';
  const data = fields(given, step, ['values', 'positive', 'agentTypes', 'itemTypes', 'identicalBatches']);
  const flag = (key: string): boolean => {
    need(data[key] === undefined || data[key] === true, `${step}.${key}`, 'true is expected');
    return data[key] === true;
  };
  const most = (key: string): number | undefined =>
    data[key] === undefined ? undefined : whole(data[key], `${step}.${key}`, 1);
  const values = data.values === undefined ? undefined : list(data.values, step).map((value) => signed(value, step));
  need(values?.length !== 0, `${step}.values`, 'there is none');
  return {
    values,
    positive: flag('positive'),
    agentTypes: most('agentTypes'),
    itemTypes: most('itemTypes'),
    identicalBatches: flag('identicalBatches'),
  };
}

export function describeRestrictions({
  values,
  positive,
  agentTypes,
  itemTypes,
  identicalBatches,
}: Restrictions): string[] {
  return [
    values && `every value among ${values.map(show).join(', ')}`,
    positive && 'every value above 0',
    agentTypes && `at most ${counted(agentTypes, 'type')} of agent`,
    itemTypes && `at most ${counted(itemTypes, 'type')} of item`,
    identicalBatches && 'the same batch in every round',
  ].filter((part) => typeof part === 'string');
}

/** When the values meet the restrictions, and are monotone if the shape says so. With identical batches, the expander has unknowns for one batch only. */
export function* restrictedValues(
  shape: Expander,
  { values, positive, agentTypes, itemTypes }: Restrictions,
): Check<Condition> {
  const [agents, items] = [upTo(shape.agents), upTo(shape.period)];
  let size = 0;
  const equal = (a: Quantity, b: Quantity): Condition => {
    size += 2 * shape.agents * shape.span;
    within('an expansion', size);
    return not(join('or', [shape.exceeds(a, b), shape.exceeds(b, a)]));
  };
  const parts: Condition[] = [];
  const worth = (agent: number, set: ItemSet): Quantity => shape.worthOf(agent, set, []);
  for (const agent of agents) {
    for (const set of shape.entries) {
      const value = worth(agent, set);
      if (values)
        parts.push(
          join(
            'or',
            values.map((listed) => equal(value, known(listed))),
          ),
        );
      if (positive) parts.push(shape.exceeds(value, count(0)));
      for (const item of shape.valuations === 'monotone' ? set : [])
        parts.push(
          not(
            shape.exceeds(
              worth(
                agent,
                set.filter((each) => each !== item),
              ),
              value,
            ),
          ),
        );
      yield;
    }
  }
  const sameAgents = (i: number, j: number): Condition =>
    join(
      'and',
      shape.entries.map((set) => equal(worth(i, set), worth(j, set))),
    );
  // Swapping the two changes no value.
  const sameItems = (g: number, h: number): Condition => {
    const others = shape.valuations ? shape.entries.filter((set) => !set.includes(g) && !set.includes(h)) : [];
    return join(
      'and',
      agents.flatMap((i) => [[], ...others].map((set) => equal(worth(i, [...set, g]), worth(i, [...set, h])))),
    );
  };
  // There are at most k types when, of any k + 1, some two are the same.
  for (const [most, among, same] of [
    [agentTypes, agents, sameAgents],
    [itemTypes, items, sameItems],
  ] as const) {
    for (const chosen of most === undefined ? [] : choices(among, most + 1)) {
      parts.push(
        join(
          'or',
          chosen.flatMap((a, place) => chosen.slice(place + 1).map((b) => same(a, b))),
        ),
      );
      yield;
    }
  }
  return join('and', parts);
}
