import { at, InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { sum } from '../support/lists.js';
import { counted, oneOf, quoted, wholeNumber } from '../support/words.js';
import { refuseTooManyBundles } from './bundles.js';
import { dataToPlain, type PlainData } from './data.js';
import { defaultNames, KINDS, type Kind, MODELS, type Model, type Setting } from './instance.js';
import { parseData } from './plain-data.js';
import { formatRational, type NumberData, ONE, parseFactor, parseRational, ZERO } from './rational.js';
import { listEntries } from './value-list.js';

export const VALUATIONS = ['additive', 'monotone', 'any'] as const;

export interface SettingOptions {
  model?: Model;
  delta?: NumberData;
  kind?: Kind;
  /** One positive number an agent, as a list or as text such as `1,2`. */
  weights?: readonly NumberData[] | string;
  /** Named numbers about agents and items, which formulas can read. */
  data?: PlainData;
}

export interface ValuationOptions {
  /** What the shape ranges over: a value for each item, or one for each bundle. */
  valuations?: (typeof VALUATIONS)[number];
}

export interface ShapeOptions extends SettingOptions, ValuationOptions {
  agents: number;
  /** Batch sizes in calendar order, as a list or as text such as `3,1x5`. */
  batches: readonly number[] | string;
}

/** Everything about an instance but its values. */
export interface Shape extends Setting {
  agents: number;
  batches: readonly number[];
  /** It is there for bundle values only. */
  valuations?: 'monotone' | 'any';
}

export interface ShapeData extends ShapeOptions {
  batches: number[];
  model: Model;
  delta: string;
  kind: Kind;
  weights?: string[];
}

export function parseSetting(options: SettingOptions): Omit<Setting, 'weights' | 'data'> {
  const model = oneOf('model', options.model ?? 'future', MODELS);
  const delta = options.delta === undefined ? ONE : parseFactor('delta', options.delta);
  if (model === 'cumulative' && !delta.equals(ONE)) {
    throw new InputError(`the cumulative model does not discount, so delta must be 1, not ${formatRational(delta)}`);
  }
  return { model, delta, kind: oneOf('kind', options.kind ?? 'goods', KINDS) };
}

export function parseWeights(given: unknown, agents: number): Pick<Setting, 'weights'> {
  if (given === undefined) return {};
  return at('weights', () => {
    const entries: unknown = typeof given === 'string' ? listEntries(given) : given;
    if (!Array.isArray(entries)) throw new InputError('give one positive number for each agent, such as 1,2');
    if (entries.length !== agents) {
      throw new InputError(
        `there ${agents === 1 ? 'is' : 'are'} ${counted(agents, 'agent')}, but ${counted(entries.length, 'weight')}`,
      );
    }
    const weights = entries.map((entry: unknown, agent) =>
      at(`entry ${agent + 1}`, () => {
        if (typeof entry === 'object') throw new InputError('a number is expected');
        const weight = parseRational(entry as NumberData);
        if (weight.gt(ZERO)) return weight;
        throw new InputError(`a weight must be above 0, not ${quoted(String(entry))}`);
      }),
    );
    return { weights };
  });
}

/** Reads `3,1x5`: a batch of 3, then five batches of 1. */
export function parseBatches(given: readonly number[] | string): number[] {
  const parts = listEntries(given).map(String);
  let items = 0;
  const runs = parts.map((part) => {
    const found = /^\s*(\d+)\s*(?:[x×]\s*(\d+(?:e\d+)?)\s*)?$/i.exec(part);
    const [size, times] = [Number(found?.[1]), Number(found?.[2] ?? 1)];
    if (!(size >= 1 && times >= 1)) {
      throw new InputError(`batches: ${quoted(part)} is not a size of 1 or more, or SIZExTIMES (as in 3,1x5)`);
    }
    items += size * times;
    if (items > LIMITS.items)
      throw new InputError(`batches: ${quoted(part)} goes past the limit of ${LIMITS.items} items`);
    return { size, times };
  });
  if (runs.length === 0) throw new InputError('batches: there must be at least one');
  return runs.flatMap(({ size, times }) => new Array<number>(times).fill(size));
}

export function formatBatches(batches: readonly number[]): string {
  const parts: string[] = [];
  for (let start = 0, end = 1; start < batches.length; start = end++) {
    while (batches[end] === batches[start]) end++;
    parts.push(end - start > 1 ? `${batches[start]}x${end - start}` : `${batches[start]}`);
  }
  return parts.join(',');
}

export function parseShape(options: ShapeOptions): Shape {
  const agents = wholeNumber('agents', options.agents, 1, LIMITS.agents);
  const batches = parseBatches(options.batches);
  if (agents * sum(batches) > LIMITS.values) {
    throw new InputError(`${agents} agents and ${sum(batches)} items go past the limit of ${LIMITS.values} values`);
  }
  const data =
    options.data !== undefined && parseData(options.data, defaultNames('a', agents), defaultNames('g', sum(batches)));
  const shape = { ...parseSetting(options), ...parseWeights(options.weights, agents), ...data, agents, batches };
  const valuations = oneOf('valuations', options.valuations ?? 'additive', VALUATIONS);
  if (valuations === 'additive') return shape;
  refuseTooManyBundles(agents, sum(batches));
  if (valuations === 'monotone' && shape.kind === 'mixed')
    throw new InputError('monotone values are for goods or for chores; mixed items go with --valuations any');
  return { ...shape, valuations };
}

/** Plain JSON that `parseShape` reads back. */
export function shapeToData(shape: Shape): ShapeData {
  const { agents, model, kind, valuations } = shape;
  const weights = shape.weights && { weights: shape.weights.map(formatRational) };
  return {
    agents,
    batches: [...shape.batches],
    model,
    delta: formatRational(shape.delta),
    kind,
    ...weights,
    ...(shape.data && { data: dataToPlain(shape.data) }),
    ...(valuations && { valuations }),
  };
}
