import { anyInstanceFromData } from '../model/bundle-data.js';
import type { AnyInstance } from '../model/instance.js';
import { isRecord } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { refuseConstraints } from './constraints.js';
import { warnOfRounding } from './floats.js';
import { holdsRows, holdsValuations } from './nested-forms.js';
import { LINE_OPTIONS, type ReadOptions, refuseLineOptions, TABLE_OPTIONS, warnOfUnused } from './options.js';

/** Lists and objects, from JSON or from a program's text. */
export interface Nested {
  data: unknown;
  /** The variable that held it, and the titles above it. */
  captions?: string[];
  /** What its comments say. */
  settings?: Record<string, string>;
}

/** Instance JSON and fairpyx's say what their parts are. Other data is a table like any other. */
export async function instanceFromNested(
  { data: given, captions = [], settings = {} }: Nested,
  options: ReadOptions,
): Promise<AnyInstance> {
  const data = instanceWithin(given);
  const isFairpyx = options.format === 'fairpyx' || (isRecord(data) && holdsValuations(data));
  const commented = Object.keys(settings);
  if (!isFairpyx && (Array.isArray(data) || (isRecord(data) && holdsRows(data)))) {
    const [{ isPlainAndLong, tableFromData }, { instanceFromTable }] = await Promise.all([
      import('./frames.js'),
      import('./table/instance.js'),
    ]);
    const isBare = captions.length + commented.length === 0 && LINE_OPTIONS.every((key) => !options[key]);
    if (isBare && !options.layout && !options.names && isPlainAndLong(data))
      return (await import('./fairpyx.js')).readFairpyx(data, options);
    return instanceFromTable({ ...tableFromData(data), settings, captions }, options);
  }
  for (const key of commented) options.onWarning?.(`the comment that gives the ${key} was not read (see --${key})`);
  refuseLineOptions(options);
  if (isFairpyx) return (await import('./fairpyx.js')).readFairpyx(data, options);
  const instance = anyInstanceFromData(data, options);
  const { feasible, ...unconstrained } = instance;
  if (feasible && options.ignoreConstraints) refuseConstraints(feasible, options);
  warnOfUnused(
    feasible ? TABLE_OPTIONS : [...TABLE_OPTIONS, 'ignoreConstraints'],
    'instance JSON, whose keys say what they hold',
    options,
  );
  const { values, bundleValues } = data as Record<string, unknown[]>;
  warnOfRounding(bundleValues ?? values, options);
  return options.ignoreConstraints ? unconstrained : instance;
}

/** The `--json` output of a command stands for the instance that it holds. */
function instanceWithin(data: unknown): unknown {
  if (isRecord(data) && data.format === 'envyproof-certificate') {
    throw new InputError('this is a certificate, not an instance: envyproof verify checks it');
  }
  if (!isRecord(data) || typeof data.verdict !== 'string') return data;
  if (data.instance === undefined) throw new InputError('this result holds no instance');
  return data.instance;
}
