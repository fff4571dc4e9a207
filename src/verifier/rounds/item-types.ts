import { counted, type Fields, type Fraction, fraction, list, need, show, signed, upTo, whole } from '../core/input.js';
import { type Calendar, KINDS, readAgents, readCalendar } from '../core/instance.js';
import { bytesOf, needShort, roomFor, within } from '../core/limits.js';
import { sha256 } from '../core/sha256.js';

/** The items that may arrive. */
export interface ItemTypes extends Omit<Calendar, 'batches'> {
  agents: number;
  weights: Fraction[];
  /** For each type of item, its value to each agent. */
  columns: Fraction[][];
  /** How many values there are, if the columns are all those that can be made of them. */
  valueCount?: number;
  /** "3 agents and goods that are worth 1 or 2 to each agent". */
  words: string;
}

export const TYPE_KEYS = ['model', 'delta', 'kind', 'agents', 'weights', 'values', 'types'];
const COLUMNS_SPELLED_OUT = 12;

export function readItemTypes(shape: Fields): ItemTypes {
  const calendar = readCalendar({ ...shape, batches: [1] }, 'shape', KINDS);
  const agents = whole(shape.agents, 'shape.agents', 2);
  within('the shape', agents);
  const { weights, words } = readAgents(agents, shape.weights, 'shape.weights');
  const numbers = (data: unknown, step: string, length?: number): Fraction[] =>
    list(data, step, length).map((value) => (calendar.kind === 'mixed' ? signed : fraction)(value, step));
  const who = `${words} and ${calendar.kind === 'mixed' ? 'mixed items' : calendar.kind}`;
  need((shape.values === undefined) !== (shape.types === undefined), 'shape', 'either values or types are expected');
  if (shape.values === undefined) {
    const columns = list(shape.types, 'shape.types').map((column) => numbers(column, 'shape.types', agents));
    const texts = columns.map((column) => `(${column.map(show).join(', ')})`);
    need(texts.length > 0 && new Set(texts).size === texts.length, 'shape.types', 'distinct columns are expected');
    within('the list of item types', columns.length);
    const named =
      texts.length <= COLUMNS_SPELLED_OUT
        ? `whose values to the agents are ${texts.join(' or ')}`
        : `of ${counted(texts.length, 'type')} (fingerprint ${sha256(texts.join())})`;
    return { ...calendar, agents, weights, columns, words: `${who} ${named}` };
  }
  const values = numbers(shape.values, 'shape.values');
  need(
    values.length > 0 && new Set(values.map(show)).size === values.length,
    'shape.values',
    'distinct values are expected',
  );
  within('the list of item types', values.length ** agents);
  roomFor(
    agents * values.length ** agents,
    values.reduce((most, [p, q]) => Math.max(most, bytesOf(p) + bytesOf(q)), 0),
  );
  const columns = upTo(agents).reduce<Fraction[][]>(
    (shorter) => shorter.flatMap((column) => values.map((value) => [...column, value])),
    [[]],
  );
  const named = `that are worth ${values.map(show).join(' or ')} to each agent`;
  return { ...calendar, agents, weights, columns, valueCount: values.length, words: `${who} ${named}` };
}

/** The values times `scale`, which must make them whole. */
export function wholeColumns({ columns }: ItemTypes, [above, below]: Fraction, step: string): bigint[][] {
  need(above > 0n, step, 'it must be above 0');
  roomFor(columns.length * columns[0].length, bytesOf(above));
  return columns.map((column) =>
    column.map(([p, q]) => {
      need((p * above) % (q * below) === 0n, step, 'it must make every value whole');
      return needShort((p * above) / (q * below));
    }),
  );
}
