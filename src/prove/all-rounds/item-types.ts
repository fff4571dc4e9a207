import { defaultNames, type Instance, type InstanceData, makeInstance, type Setting } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational, type NumberData, type Rational } from '../../model/rational.js';
import { parseSetting, parseWeights, type SettingOptions, type ShapeOptions } from '../../model/shape.js';
import { parseValueList } from '../../model/value-list.js';
import { at, InputError } from '../../support/errors.js';
import { permutations, range } from '../../support/lists.js';
import { wholeNumber } from '../../support/words.js';
import { MOST_AGENTS, MOST_TYPES } from './limits.js';

/** With more agents, trying every renaming costs more than it saves. */
const MOST_RENAMED_AGENTS = 5;

/** An item's value to each agent. */
export type Column = readonly Rational[];

/** The items that may arrive, and how their values are read. */
export interface ItemTypes extends Setting {
  agents: readonly string[];
  /** Distinct. */
  columns: readonly Column[];
  /** Set when the columns are all those that can be made of these values. */
  values?: readonly Rational[];
}

export interface ItemTypeOptions extends SettingOptions, Pick<ShapeOptions, 'weights'> {
  agents?: number | string;
  /** Each agent values each item at one of these: a list, or text such as `1,2` or `0..5`. */
  values?: readonly NumberData[] | string;
  /** In place of `agents` and `values`: an instance whose columns are the items that may arrive. */
  types?: InstanceData;
}

export function refuseData(options: ItemTypeOptions): undefined {
  if ((options.data ?? options.types?.data ?? options.types?.feasible) !== undefined) {
    throw new InputError(
      'items that arrive in any order have no data, so --data, and types with data or constraints, are not taken',
    );
  }
}

export function parseItemTypes(options: ItemTypeOptions): ItemTypes {
  refuseData(options);
  if (options.types !== undefined) {
    if (options.values !== undefined) throw new InputError('give either values or types, not both');
    return typesOfInstance(options.types, options);
  }
  if (options.agents === undefined || options.values === undefined) {
    throw new InputError('say which items may arrive: give agents and values, as in --agents 3 --values 1,2, or types');
  }
  const agents = wholeNumber('agents', options.agents, 2, MOST_AGENTS);
  const setting = { ...parseSetting(options), ...parseWeights(options.weights, agents) };
  const values = parseValueList(options.values, setting.kind);
  if (values.length ** agents > MOST_TYPES) {
    throw new InputError(
      `${agents} agents and ${values.length} values make more than ${MOST_TYPES} types of item; list fewer with types`,
    );
  }
  const columns = range(agents).reduce<Column[]>(
    (shorter) => shorter.flatMap((column) => values.map((value) => [...column, value])),
    [[]],
  );
  return { ...setting, agents: defaultNames('a', agents), columns, values };
}

const keyOf = (column: Column): string => column.map(formatRational).join();

/** The instance's distinct columns. The options' setting overrides its own. */
function typesOfInstance(data: InstanceData, options: ItemTypeOptions): ItemTypes {
  const instance = at('types', () => instanceFromData({ ...data, ...(options.kind && { kind: options.kind }) }));
  const { agents, items, values, kind } = instance;
  wholeNumber('types: the number of agents', agents.length, 2, MOST_AGENTS);
  if (options.agents !== undefined && wholeNumber('agents', options.agents, 1) !== agents.length) {
    throw new InputError(`agents is ${options.agents}, but the types are for ${agents.length} agents`);
  }
  const all = items.map((_, item) => values.map((row) => row[item]));
  const columns = [...new Map(all.map((column) => [keyOf(column), column])).values()];
  if (columns.length > MOST_TYPES) throw new InputError(`types: there may be at most ${MOST_TYPES}`);
  const { model = instance.model, delta = formatRational(instance.delta), weights = data.weights } = options;
  if (model === 'cumulative' && options.delta === undefined && delta !== '1') {
    throw new InputError(
      `types: the instance has δ = ${delta}, but the cumulative model does not discount; add --delta 1 to use its values as they are`,
    );
  }
  return { ...parseSetting({ model, delta, kind }), ...parseWeights(weights, agents.length), agents, columns };
}

/** One item a round, of these types in window order. */
export function instanceOf(types: ItemTypes, sequence: readonly number[]): Instance {
  const calendar = types.model === 'future' ? sequence.toReversed() : sequence;
  const values = types.agents.map((_, agent) => calendar.map((type) => types.columns[type][agent]));
  return { ...makeInstance(values, types), agents: types.agents };
}

/** The type of each item of an instance made of these types, in window order. */
export function sequenceOf(types: ItemTypes, { items, values }: Instance): number[] {
  const keys = types.columns.map(keyOf);
  const calendar = items.map((_, item) => keys.indexOf(keyOf(values.map((row) => row[item]))));
  return types.model === 'future' ? calendar.reverse() : calendar;
}

/** Agent i becomes `agents[i]`, which turns an item of type t into one of `types[t]`. */
export interface Renaming {
  agents: readonly number[];
  types: readonly number[];
}

/** The renamings of agents that keep all weights, and under which the same items may arrive. The first changes nothing. */
export function renamingsOf({ agents, columns, weights }: ItemTypes): Renaming[] {
  const texts = columns.map((column) => column.map(formatRational));
  const typeOf = new Map(texts.map((column, type) => [column.join(), type]));
  const everyone = range(agents.length);
  return (agents.length > MOST_RENAMED_AGENTS ? [everyone] : permutations(everyone)).flatMap((order) => {
    if (weights?.some((weight, agent) => !weight.equals(weights[order[agent]]))) return [];
    const types = texts.map((column) => typeOf.get(everyone.map((to) => column[order.indexOf(to)]).join()) ?? -1);
    return types.includes(-1) ? [] : [{ agents: order, types }];
  });
}
