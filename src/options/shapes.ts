// The options that say which instances a command ranges over.

import { parseItems } from '../model/batch-shapes.js';
import { parseBatches, VALUATIONS } from '../model/shape.js';
import { formatValueList } from '../model/value-list.js';
import type { ItemTypeOptions } from '../prove/all-rounds/item-types.js';
import { parseRestrictions, type RestrictionOptions } from '../question/restrictions.js';
import { InputError } from '../support/errors.js';
import { wholeNumber } from '../support/words.js';
import { type Given, isGiven, type Option } from './declaration.js';
import { AMENDMENTS, all, choice, FILES_ONLY, READING, SETTING, toggle, valued, type WithTypes } from './shared.js';

export const SHAPE = {
  agents: valued('whole', '<n>', 'the number of agents', { requiredUnless: [] }),
  batches: valued('batches', '<sizes>', 'batch sizes in calendar order: 3,1x5 is a batch of 3, then five of 1', {
    requiredUnless: ['items'],
  }),
  items: valued('whole', '<m>', 'in place of --batches: every way to cut this many items into batches', {
    excludes: ['batches'],
  }),
  static: toggle('with --items: all of them in one batch', {
    unstated: true,
    needs: 'items',
    settle: ({ items, batches }: Given) =>
      items === undefined || batches !== undefined
        ? undefined
        : { batches: [parseItems(items)], items: undefined, static: undefined },
  }),
  ...SETTING,
};

const ADDITIVE_AFTER_ALL =
  'The future model adds up the values of the batches, and each has one item, so these values are all additive. ' +
  'For others, give larger batches or --model cumulative.';

/** `hasSingleItems` says whether the options make every batch one item. */
export const valuationsOption = (hasSingleItems: (options: Given) => boolean): Option =>
  choice('<kind>', 'additive by default; monotone or any give a value to each bundle', VALUATIONS, {
    default: 'additive',
    settle(options: Given, warn) {
      const { valuations, rounds, bestAlpha, model = 'future' } = options;
      if (`${valuations}`.toLowerCase() === 'additive') return undefined;
      const flag = rounds === undefined ? bestAlpha && '--best-alpha' : '--rounds all';
      if (flag)
        throw new InputError(`${flag} needs additive values, so it does not go with --valuations ${valuations}`);
      if (hasSingleItems(options) && `${model}`.toLowerCase() === 'future') warn(ADDITIVE_AFTER_ALL);
      return undefined;
    },
  });

export const VALUATIONS_OPTION = {
  valuations: valuationsOption(
    ({ batches }) => batches !== undefined && parseBatches(`${batches}`).every((size) => size === 1),
  ),
};

const ASSUME = valued('texts', '<class>', 'only instances of this class; repeatable (see: envyproof notions)');

/** For the commands that range over a shape. */
export const ASSUME_OF_SHAPE: Option = {
  ...ASSUME,
  settle({ assume, valuations = 'additive', define }: Given, warn) {
    const isOfBundles = (name: unknown): boolean => /^(sub|super)(modular|additive)$/i.test(`${name}`.trim());
    const named = [assume].flat().find(isOfBundles);
    if (named && valuations === 'additive' && !isGiven(define))
      warn(
        `All additive values are ${named}, so assuming that changes nothing. For others, give --valuations monotone.`,
      );
    return undefined;
  },
};

export const RESTRICTIONS = {
  assume: ASSUME,
  maxValue: valued('whole', '<k>', 'only whole values up to this'),
  values: valued('values', '<list>', 'only these values, such as 0,1,2 or 1..5'),
  positive: toggle('no value is 0'),
  agentTypes: valued('whole', '<k>', 'at most this many types of agent (rows of values)'),
  itemTypes: valued('whole', '<k>', 'at most this many types of item (columns of values)'),
  identicalBatches: toggle('every round brings the same batch'),
};

/** The list that `values`, `maxValue` and `positive` leave, for the commands that draw each item from a list. */
export function narrowValues(options: RestrictionOptions & ItemTypeOptions): Given | undefined {
  const { maxValue, positive, types, kind } = options;
  if (types !== undefined)
    throw new InputError('types lists the items that may arrive, so neither positive nor max-value goes with it');
  const most = maxValue === undefined ? undefined : wholeNumber('max-value', maxValue, 1);
  const values = options.values ?? (most && `${kind === 'mixed' ? -most : 0}..${most}`);
  const left = parseRestrictions(
    { values: values || undefined, maxValue, positive },
    { batches: [], kind: kind ?? 'goods' },
  ).values;
  return left && { values: formatValueList(left) };
}

/** The items that may arrive, given as an instance. It also supplies the defaults of the setting. */
export const TYPES = {
  types: valued(
    'instance',
    '<file>',
    'in place of --agents and --values: an instance whose columns are the items that may arrive',
    {
      reads: true,
    },
  ),
  model: { ...SETTING.model, default: ({ types }: WithTypes) => types?.model ?? 'future' },
  delta: { ...SETTING.delta, default: ({ types }: WithTypes) => types?.delta ?? 1 },
  kind: { ...SETTING.kind, default: ({ types }: WithTypes) => types?.kind ?? 'goods' },
  ...all(
    { ...AMENDMENTS, ...READING },
    { ...FILES_ONLY, needs: 'types', heading: 'Reading the file of --types (seldom needed):' },
  ),
};
