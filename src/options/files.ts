// The commands that read, write and list things.

import { OUTPUT_FORMATS } from '../formats/convert.js';
import { DISTRIBUTIONS } from '../model/generate.js';
import { MODELS } from '../model/instance.js';
import type { Given } from './declaration.js';
import { SHAPE } from './shapes.js';
import {
  all,
  choice,
  DATA,
  DEFINE,
  FAIRNESS,
  INSTANCE,
  ON_WARNING,
  OVERRIDES,
  output,
  READING,
  REPORT,
  RUN,
  toggle,
  valued,
} from './shared.js';

export const EXPORT_FORMATS = ['folder', 'coq', 'latex', 'markdown'] as const;

const INSTANCE_FILE = {
  to: choice('<format>', 'json, unless --out ends in .csv or .tex', OUTPUT_FORMATS, { default: 'json' }),
  out: output('<file>', 'save the file instead of printing it', 'any', 'with the option to, its text is in the result'),
};

export const CONVERT = {
  name: 'convert',
  options: {
    ...INSTANCE,
    ...INSTANCE_FILE,
    toModel: choice('<name>', 'change the model, keeping the fair allocations', MODELS, {
      // As an override of the instance, this δ would leave nothing to change.
      settle: ({ toModel, toDelta, delta }: Given) =>
        toModel === 'future' && toDelta === undefined ? { toDelta: delta, delta: undefined } : undefined,
    }),
    toDelta: valued('exact', '<number>', 'change δ, keeping the fair allocations'),
    ...RUN,
  },
};

export const GENERATE = {
  name: 'generate',
  options: {
    ...SHAPE,
    data: DATA,
    items: { ...SHAPE.items, help: 'in place of --batches: this many items, cut into batches at random' },
    distribution: choice('<name>', 'how values are drawn; uniform by default', DISTRIBUTIONS, { default: 'uniform' }),
    maxValue: valued('whole', '<n>', 'values are whole numbers up to this; 100 by default'),
    positive: toggle('values start at 1, and not at 0'),
    seed: valued('exact', '<n>', 'the same seed gives the same instance'),
    ...INSTANCE_FILE,
    ...RUN,
  },
  refuses: {
    identicalBatches: 'give --distribution identical-days',
    values: 'it draws whole numbers up to --max-value',
  },
};

export const VERIFY = {
  name: 'verify',
  options: {
    instance: valued('instance', '<file>', 'it must also be about this instance, which the flags below describe', {
      reads: true,
      unstated: true,
    }),
    ...all(INSTANCE, { needs: 'instance' }),
    trusted: toggle('also list the files of the verifier that this check rests on'),
    ...RUN,
  },
};

export const EXPORT = {
  name: 'export',
  options: {
    to: choice('<format>', 'folder by default, unless --out ends in .v, .tex or .md', EXPORT_FORMATS, {
      default: 'folder',
    }),
    // Only the command can tell whether this is a folder, so it is the one to try a file.
    out: output(
      '<path>',
      'the folder, or the file of a proof; a proof is printed without it',
      'folder',
      'the files are in the result, under contents',
    ),
    ...RUN,
  },
};

export const CERTIFY = {
  name: 'certify',
  options: {
    agents: valued('whole', '<n|all>', 'one instance with this many agents (3 to 300), or all for every n', {
      default: 'all',
    }),
    rounds: valued('whole', '<t>', 'the number of rounds, 6 or more; 16 by default', { default: 16 }),
    delta: valued('exact', '<number>', 'the discount factor δ; 1/2 by default', { default: '1/2' }),
    out: output(
      '<folder>',
      'save the instances and their certificates',
      'folder',
      'they are in the result, under parts',
    ),
    ...REPORT,
    ...RUN,
  },
};

export const AUDIT = {
  name: 'audit',
  options: { statement: valued('text', '[statement]', 'only this one', { flag: 'operand' }), ...RUN },
};

export const NOTIONS = {
  name: 'notions',
  options: { name: valued('text', '[name]', 'print this definition', { flag: 'operand' }), define: DEFINE, ...RUN },
};

export const CATALOGUE = {
  name: 'catalogue',
  options: {
    name: valued('text', '[name]', 'show this entry; any command takes the name in place of a file', {
      flag: 'operand',
    }),
    ...RUN,
  },
};

export const READ_INSTANCE = { name: 'readInstance', options: { ...OVERRIDES, ...READING, onWarning: ON_WARNING } };
export const READ_ALLOCATION = {
  name: 'readAllocation',
  options: { encoding: READING.encoding, partial: FAIRNESS.partial, onWarning: ON_WARNING },
};
