// The order in which `--help` lists commands and flags.

import type { Option, Options } from '../options/declaration.js';

/** By what one wants to do. */
export const COMMAND_GROUPS: Record<string, readonly string[]> = {
  'Ask about one instance:': ['solve', 'check', 'allocate', 'cycles'],
  'Find a counterexample:': ['search', 'shrink'],
  'Prove a claim about many instances:': ['prove', 'exhaust', 'threshold', 'play'],
  'Check certificates, and write them up:': ['verify', 'export'],
  'Check the paper:': ['certify', 'audit'],
  'Look up, make and convert instances and notions:': ['catalogue', 'notions', 'generate', 'convert'],
  'Use several machines:': ['merge', 'worker'],
};

export const COMMAND_NAMES = Object.values(COMMAND_GROUPS).flat();

export function groupOf(command: string): string {
  return Object.keys(COMMAND_GROUPS).find((group) => COMMAND_GROUPS[group].includes(command)) ?? 'Commands:';
}

/** These come first, in this order: the question, what to work out, and what to save. */
const COMMON = [
  ...[
    'instance',
    'claim',
    'algorithm',
    'agents',
    'batches',
    'rounds',
    'values',
    'static',
    'require',
    'model',
    'delta',
    'kind',
  ],
  ...['count', 'bestAlpha', 'to', 'out', 'proof', 'certificate', 'report', 'timeout', 'json'],
];
const SHORT_FORMS = ['notion', 'eachBatch', 'pareto'];
/** A command with no more flags than this has one list. */
const FEW_FLAGS = 10;

/** The options in the order of the help, each under its heading. */
export function inHelpOrder(options: Options): [string, Option][] {
  const entries = Object.entries(options);
  const isFew = entries.filter(([, { flag, heading }]) => !flag && !heading).length <= FEW_FLAGS;
  const under = (keys: readonly string[], heading?: string): [string, Option][] =>
    keys.flatMap((key) => (options[key] ? [[key, { ...options[key], heading }]] : []));
  const others = entries.filter(([key]) => !COMMON.includes(key) && !SHORT_FORMS.includes(key));
  const plain = others.flatMap(([key, { heading }]) => (heading ? [] : key));
  return [
    ...under(COMMON),
    ...under(plain, isFew ? undefined : 'More options:'),
    ...others.filter(([, { heading }]) => heading),
    ...under(SHORT_FORMS, 'Short forms of --require:'),
  ];
}
