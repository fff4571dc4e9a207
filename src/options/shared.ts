// The options that several commands take. Those of claims are in claims.ts, which the quick commands do not load.

import { CHOICES } from '../formats/options.js';
import { type CriterionOptions, fairnessIn, parseCriterion, type Requirement } from '../language/criterion.js';
import { traitsOf } from '../language/traits.js';
import { isUnallocated, partsOf } from '../language/tree.js';
import { type InstanceData, KINDS, MODELS } from '../model/instance.js';
import { formatRational, ONE } from '../model/rational.js';
import { ENGINES } from '../solve/engine.js';
import { InputError } from '../support/errors.js';
import { wholeNumber } from '../support/words.js';
import { type Given, isGiven, type Option, type Options, type Output } from './declaration.js';

export const toggle = (help: string, rest?: Partial<Option>): Option => ({ type: 'switch', help, ...rest });

export function valued(type: Option['type'], value: string, help: string, rest?: Partial<Option>): Option {
  return { type, value, help, ...rest };
}

export function choice(value: string, help: string, choices: readonly string[], rest?: Partial<Option>): Option {
  return valued('choice', value, help, { choices, ...rest });
}

/** A file that only the command line writes. */
export function output(value: string, help: string, writes: Output, inLibrary: string): Option {
  return valued('text', value, help, { writes, inLibrary });
}

/** The same options, each with these properties. */
export function all<Key extends string>(options: Options<Key>, properties: Partial<Option>): Options<Key> {
  const entries = Object.entries<Option>(options).map(([key, option]) => [key, { ...option, ...properties }]);
  return Object.fromEntries(entries);
}

export const certificate = (help: string): Option => valued('switch', '<file>', help, { writes: ['json', 'gz'] });
export const engine = (engines: readonly string[] = ENGINES): Option =>
  choice('<name>', `what decides the question; ${engines[0]} by default`, engines, { default: engines[0] });

export const adjustments = (excludes: readonly string[] = []): Option =>
  valued('whole', '<k>', 'a fair schedule with at most this many changes of owner will do', { excludes });

export const REPORT = {
  report: output(
    '<file.html>',
    'save an offline page with tables and figures',
    ['html', 'htm'],
    'only the command line writes reports',
  ),
};

export const ON_WARNING: Option = { type: 'callback', help: 'hears each notice at once', flag: 'none', unstated: true };

/** Every command takes these. One that can use several threads has a `jobs` of its own. */
export const RUN = all(
  {
    jobs: valued('whole', '<n>', 'the most threads to use; this command needs only one', {
      settle({ jobs }: { jobs: unknown }, warn) {
        if (wholeNumber('jobs', jobs, 1) > 1) warn('Only one thread is used: this command cannot be split up.');
        return { jobs: undefined };
      },
    }),
    json: toggle('print one JSON object', { inLibrary: 'the result is the object that --json prints' }),
    timeout: valued('seconds', '<seconds>', 'answer "unknown" after this long'),
    signal: { type: 'signal', help: 'aborting ends the work with the verdict "unknown"', flag: 'none' },
    onProgress: { type: 'callback', help: 'hears how far the work has come', flag: 'none' },
    onWarning: ON_WARNING,
  },
  { unstated: true },
);

export type WithTypes = { types?: InstanceData };

export const SETTING = {
  model: choice('<name>', 'which items count at a round; future unless the file says otherwise', MODELS, {
    default: 'future',
  }),
  delta: valued('exact', '<number>', 'the discount factor δ of the future model, such as 9/10', { default: 1 }),
  kind: choice('<name>', 'whether values are benefits, costs, or of either sign', KINDS, { default: 'goods' }),
  weights: valued('weights', '<list>', "the agents' entitlements, such as 1,2, for notions that weigh them", {
    default: ({ types }: WithTypes) => types?.weights,
  }),
};

export const DATA = valued(
  'data',
  '<file.json>',
  'numbers about agents and items that your notions read, such as {"shelf": {"items": [1, 1, 2]}}',
  {
    reads: true,
  },
);

export const DEFINE = valued('definitions', '<file.fair>', 'add your own notions and classes; repeatable', {
  reads: true,
});

/** Each with its scope, and with its factor unless that is 1. */
export function statedRequirements(options: CriterionOptions): string[] {
  return fairnessIn(parseCriterion(options)).map(
    ({ notion, factor, scope }) => `${notion.name}${factor.equals(ONE) ? '' : `:${formatRational(factor)}`}@${scope}`,
  );
}

/** Weights do not make a plain notion a weighted one, as a user may well suppose. */
function warnOfUnusedWeights(options: CriterionOptions & Given, warn: (sentence: string) => void): undefined {
  if (['given', 'assume', 'program', 'module'].some((key) => isGiven(options[key]))) return;
  const weighs = ({ notion }: Requirement): boolean =>
    notion.kinds().some((kind) => traitsOf(notion.definitionFor(kind)).usesWeights);
  if (!parseCriterion(options).requirements.some(weighs)) {
    warn('No requirement uses the weights. A weighted notion does, such as wef1.');
  }
}

/** A notion about what is left holds of every complete allocation, which is hardly what its user means. */
function warnOfNothingLeft(options: CriterionOptions, warn: (sentence: string) => void): undefined {
  const speaksOfIt = ({ notion }: Requirement): boolean =>
    notion.kinds().some((kind) => partsOf(notion.definitionFor(kind).formula).some(isUnallocated));
  try {
    if (options.partial || !parseCriterion(options).requirements.some(speaksOfIt)) return;
    warn('A notion speaks of unallocated items, but without --partial there are none.');
  } catch (error) {
    // The command refuses it later, when more of the question is known.
    if (!(error instanceof InputError)) throw error;
  }
}

export const FAIRNESS = {
  weights: { ...SETTING.weights, settle: warnOfUnusedWeights },
  require: valued(
    'texts',
    '<notion>',
    'what fair means, as NOTION[:FACTOR][@every-round|each-batch|overall|expected]; repeatable; ef1 by default (see: envyproof notions)',
    { stated: statedRequirements, settle: warnOfNothingLeft },
  ),
  notion: valued('text', '<name>', 'short for a first --require at every round', { unstated: true }),
  alpha: valued('exact', '<p/q>', "the first requirement's factor", { unstated: true }),
  eachBatch: toggle('short for a further --require ef1@each-batch', { unstated: true }),
  partial: toggle('items may stay unallocated'),
  feasible: valued('texts', '<notion>', 'only allocations that meet this count, also for po; repeatable', {
    settle: warnOfNothingLeft,
  }),
  define: DEFINE,
  data: DATA,
  withoutShortcut: valued(
    'texts',
    '<name>',
    'switch off this shortcut, or all: slower, but a second opinion; repeatable',
  ),
};

const READING_HEADING = 'Reading files (seldom needed):';

/** `question` shows the instance that comes of these. */
export const READING = all(
  {
    format: choice('<name>', "the instance file's format", CHOICES.format),
    layout: choice('<name>', 'what the rows of a table are', CHOICES.layout),
    names: choice('<where>', 'where a table has names', CHOICES.names),
    keep: valued('texts', '<name>', 'read this row or column as a plain agent or item; repeatable'),
    expand: valued('texts', '<name>', 'read a heading such as g2-g5 or h (x3) as several items or agents; repeatable'),
    weightsFrom: valued('text', '<name>', "the row or column that holds the agents' weights"),
    roundsFrom: valued('text', '<name>', "the row or column that holds the items' rounds"),
    ignoreConstraints: toggle('read the values of a file that has capacities or conflicts'),
    decimal: choice('<mark>', 'the decimal mark, for numbers such as 1,234', CHOICES.decimal),
    dateOrder: choice('<order>', 'how to read rounds such as 01/02/2025', CHOICES.dateOrder),
    encoding: valued('text', '<name>', 'the code page, such as windows-1251'),
    sheet: valued('label', '<name>', "a workbook's sheet, by name or number"),
  },
  { heading: READING_HEADING, unstated: true },
);

/** These apply to plain data too. */
export const AMENDMENTS = all(
  {
    drop: valued('texts', '<name>', 'leave out this row or column; repeatable'),
    set: valued('texts', '<name=number>', 'give a symbol such as ε its value; repeatable'),
    missing: choice('<value>', 'read missing values as 0', CHOICES.missing),
  },
  { heading: READING_HEADING, unstated: true },
);

export const FILES_ONLY = { inLibrary: 'it says how to read a file, so give it to readInstance' };

/** What replaces the instance's own word. Until that is read, nothing can be said of the defaults. */
export const OVERRIDES = {
  batches: valued('batches', '<sizes>', "batch sizes such as 3,1x5, in place of the file's"),
  static: toggle('put all items in one batch', { unstated: true }),
  ...all(SETTING, { default: undefined }),
  data: DATA,
  ...AMENDMENTS,
};

/** For a command about one instance. */
export const INSTANCE = { ...OVERRIDES, ...all(READING, FILES_ONLY) };
