// The commands that put a claim or an algorithm to the test.

import { ALGORITHM_NAMES } from '../algorithms/allocate.js';
import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { refuseProgramOnUnknowns } from '../algorithms/own/own-algorithm.js';
import type { CriterionOptions } from '../language/criterion.js';
import { refuseData } from '../prove/all-rounds/item-types.js';
import { LIMITS as THRESHOLD_LIMITS } from '../prove/threshold/limits.js';
import { CLAIM_NAMES } from '../question/claims/table.js';
import { SEARCH_ENGINES } from '../search/plan-search.js';
import { type Given, isGiven, type Option, type Options } from './declaration.js';
import { everyDeltaOption } from './every-delta.js';
import {
  ASSUME_OF_SHAPE,
  narrowValues,
  RESTRICTIONS,
  SHAPE,
  TYPES,
  VALUATIONS_OPTION,
  valuationsOption,
} from './shapes.js';
import {
  adjustments,
  all,
  certificate,
  choice,
  engine,
  FAIRNESS,
  INSTANCE,
  output,
  REPORT,
  RUN,
  SETTING,
  statedRequirements,
  toggle,
  valued,
} from './shared.js';
import { aboutProofs } from './written-proof.js';

const OWN_ALGORITHM = {
  program: valued('text', '<command>', 'your own algorithm: a shell command that answers one instance a line'),
  module: valued('module', '<file>', 'your own algorithm: a JavaScript file that exports a function', { reads: true }),
  answerTimeout: valued('seconds', '<seconds>', 'how long your algorithm may take over one instance; 30 by default', {
    unstated: true,
  }),
};

const CLAIM = {
  claim: choice('<name>', 'what is claimed of every instance', CLAIM_NAMES),
  given: valued('texts', '<notion>', 'for the claim implies: what the allocations are known to meet; repeatable', {
    stated: ({ given, define }: CriterionOptions & { given?: string[] }) =>
      isGiven(given) ? statedRequirements({ require: given, define }) : [],
  }),
  ...OWN_ALGORITHM,
};

const CLAIM_FOR_ALL_VALUES = {
  ...CLAIM,
  program: { ...CLAIM.program, settle: ({ rounds }: Given) => (rounds ? undefined : refuseProgramOnUnknowns()) },
};

const LONG_RUNS = all(
  {
    jobs: valued('whole', '<n>', 'how many threads work at once; one for each core by default'),
    checkpoint: valued('text', '<file>', 'keep the results so far here; the same command resumes them'),
    shard: valued('text', '<i/n>', 'do shard i of n, and keep its results in --checkpoint for merge'),
    queue: valued('text', '<redis://…>', 'leave the work to the workers on this queue'),
  },
  { heading: 'Long runs:', unstated: true },
);

const OUT = output(
  '<file>',
  'save a counterexample as an instance file',
  ['json', 'csv', 'tex'],
  'a counterexample is in the result, under instance',
);

/** A seed is stated as it stands in the answer. */
const seed = (help: string, rest?: Partial<Option>): Option => valued('exact', '<n>', help, rest);

/** It is accepted, so that one set of options can serve `search` too. */
const UNUSED_SEED = seed('', {
  hidden: true,
  unstated: true,
  settle(_options, warn) {
    warn('The seed is not used: this command gives the same answer on every run.');
    return { seed: undefined };
  },
});

const COUNTEREXAMPLE = {
  tight: toggle('the counterexample must need all its rounds: the claim holds on each smaller window'),
  minimize: toggle('have Z3 look for the least maximum value'),
  out: OUT,
};

function prover(keepsProofs: (options: Given) => boolean): Record<'engine' | 'shortcuts', Option> {
  return {
    engine: {
      ...engine(),
      stated: (options: Given) => (options.shortcuts === false ? 'z3' : `${options.engine ?? 'native'}`.toLowerCase()),
      settle(options: Given, warn) {
        if (options.engine !== 'z3' || options.rounds !== undefined || !keepsProofs(options)) return undefined;
        warn('The native engine is used in place of Z3, since only its proofs can be kept as certificates.');
        return { engine: 'native' };
      },
    },
    shortcuts: toggle('ask Z3 the plain question, with no symmetry: slow, but a second opinion', { default: true }),
  };
}

export const ALLOCATE = {
  name: 'allocate',
  options: {
    ...INSTANCE,
    algorithm: choice('<name>', 'what to run; auto by default', ALGORITHM_NAMES, {
      default: ({ program, module }: OwnAlgorithmOptions) => ((program ?? module) ? undefined : 'auto'),
    }),
    explain: toggle("trace the algorithm's steps"),
    ...OWN_ALGORITHM,
    ...FAIRNESS,
    ...REPORT,
    ...RUN,
  },
  refuses: {
    adjustments: 'it counts those that the algorithm makes',
    certificate: 'the allocation is its own evidence, and solve makes certificates',
  },
};

export const SHRINK = {
  name: 'shrink',
  options: {
    ...INSTANCE,
    ...CLAIM,
    ...FAIRNESS,
    adjustments: adjustments(['minimize']),
    keepShape: toggle('keep every agent, item and round'),
    shortestProof: aboutProofs(
      'shortestProof',
      toggle('then change values so that solve --proof needs fewer cases'),
      (): Options => SHRINK.options,
      [...Object.keys(RESTRICTIONS), 'claim', 'keepShape', 'tight', 'out', 'seed'],
    ),
    ...RESTRICTIONS,
    ...COUNTEREXAMPLE,
    seed: seed('the same seed gives the same result; 0 by default', { default: 0 }),
    ...RUN,
  },
  refuses: { certificate: 'solve or cycles certifies the instance that it gives' },
};

/** Each batch shape is a run of its own, with a checkpoint of its own. */
const ONE_RUN = ['batches', 'checkpoint', 'shard', 'bestAlpha'];

export const SEARCH = {
  name: 'search',
  options: {
    ...CLAIM,
    ...SHAPE,
    ...VALUATIONS_OPTION,
    items: { ...SHAPE.items, excludes: ONE_RUN },
    delta: everyDeltaOption(SHAPE.delta, 'all looks at any δ, for restricted values', (): Options => SEARCH.options, [
      ...Object.keys({ ...RESTRICTIONS, ...LONG_RUNS }),
      ...['claim', 'agents', 'items', 'seed', 'shrink', 'out', 'certificate'],
    ]),
    ...FAIRNESS,
    adjustments: adjustments(['minimize', 'bestAlpha']),
    engine: engine(SEARCH_ENGINES),
    ...RESTRICTIONS,
    assume: ASSUME_OF_SHAPE,
    ...COUNTEREXAMPLE,
    seed: seed('the same seed gives the same result; random by default, and printed'),
    shrink: toggle('keep the values as they were found', { default: true }),
    bestAlpha: toggle('look for ever lower best factors until time runs out; 60 s unless --timeout is given'),
    certificate: certificate('save a certificate of the counterexample'),
    ...REPORT,
    ...RUN,
    ...LONG_RUNS,
  },
};

export const EXHAUST = {
  name: 'exhaust',
  options: {
    ...CLAIM,
    ...SHAPE,
    ...VALUATIONS_OPTION,
    ...FAIRNESS,
    adjustments: adjustments(),
    ...RESTRICTIONS,
    assume: ASSUME_OF_SHAPE,
    values: valued('values', '<list>', 'the grid, such as 0,1,2 or 0..5', { requiredUnless: ['maxValue'] }),
    seed: UNUSED_SEED,
    out: OUT,
    ...RUN,
    ...LONG_RUNS,
  },
  refuses: {
    tight: 'search and shrink do',
    certificate: 'prove takes the same values and restrictions, and makes certificates',
  },
};

/** With a shape, the prover applies the restriction itself. */
const narrowForAllRounds: Option['settle'] = (options: Given) => (options.rounds ? narrowValues(options) : undefined);

export const PROVE = {
  name: 'prove',
  options: {
    ...CLAIM_FOR_ALL_VALUES,
    ...SHAPE,
    ...VALUATIONS_OPTION,
    agents: { ...SHAPE.agents, requiredUnless: ['types'] },
    batches: { ...SHAPE.batches, requiredUnless: ['items', 'rounds'] },
    items: { ...SHAPE.items, excludes: [...ONE_RUN, 'certificate'] },
    rounds: valued(
      'whole',
      '<all>',
      'in place of --batches: every number of rounds, for the items of --values or --types',
      {
        excludes: [
          ...['batches', 'items', 'given', 'program', 'module', 'answerTimeout', 'bestAlpha', 'engine', 'shortcuts'],
          ...['assume', 'agentTypes', 'itemTypes', 'identicalBatches', 'checkpoint', 'shard', 'queue'],
        ],
      },
    ),
    ...TYPES,
    types: { ...TYPES.types, needs: 'rounds' },
    ...FAIRNESS,
    adjustments: adjustments(['rounds', 'bestAlpha']),
    ...RESTRICTIONS,
    assume: ASSUME_OF_SHAPE,
    maxValue: { ...RESTRICTIONS.maxValue, settle: narrowForAllRounds },
    positive: { ...RESTRICTIONS.positive, settle: narrowForAllRounds },
    bestAlpha: toggle('bracket the largest factor at which the claim holds; --checkpoint then names a folder', {
      excludes: ['alpha', 'shard'],
    }),
    tolerance: valued('exact', '<q>', 'with --best-alpha: how far apart the two ends may be; 1/1000 by default', {
      needs: 'bestAlpha',
      default: () => '1/1000',
    }),
    ...prover(({ certificate }) => isGiven(certificate)),
    certificate: certificate('save a certificate of the answer; proofs then come from the native engine'),
    seed: UNUSED_SEED,
    out: OUT,
    ...RUN,
    ...LONG_RUNS,
  },
  refuses: { tight: 'search does, and can answer "no" with the engine z3' },
};

const FINDS_THE_ROUNDS = 'it tries one number of rounds after another; see --batch-size and --max-rounds';
const ON_ONE_MACHINE = 'it runs on one machine; prove can spread one number of rounds over several';

export const THRESHOLD = {
  name: 'threshold',
  options: {
    ...CLAIM_FOR_ALL_VALUES,
    agents: valued('whole', '<n|a..b>', 'the number of agents, or a range such as 3..5', { requiredUnless: [] }),
    batchSize: valued('whole', '<k>', 'the items in each round; 1 by default', { default: 1 }),
    maxRounds: valued('whole', '<t>', 'try no more rounds than this', { default: THRESHOLD_LIMITS.rounds }),
    ...SETTING,
    valuations: valuationsOption(({ batchSize = 1 }) => Number(batchSize) === 1),
    ...FAIRNESS,
    adjustments: adjustments(),
    ...RESTRICTIONS,
    assume: ASSUME_OF_SHAPE,
    ...prover(
      ({ certificate, out, claim }) =>
        isGiven(certificate ?? out) && claim !== undefined && !ALGORITHM_NAMES.includes(`${claim}`),
    ),
    seed: seed('for the searches; random by default', { unstated: true }),
    out: output(
      '<folder>',
      'save the certificates and the counterexamples; proofs then come from the native engine',
      'folder',
      'with certificate: true, the certificates are in the result',
    ),
    certificate: toggle('also return the certificates', { flag: 'none', unstated: true }),
    latex: valued('switch', '<file.tex>', 'save the table as LaTeX', { writes: ['tex'] }),
    ...RUN,
    jobs: LONG_RUNS.jobs,
    checkpoint: { ...LONG_RUNS.checkpoint, value: '<folder>' },
  },
  refuses: {
    batches: FINDS_THE_ROUNDS,
    items: FINDS_THE_ROUNDS,
    rounds: FINDS_THE_ROUNDS,
    shard: ON_ONE_MACHINE,
    queue: ON_ONE_MACHINE,
    tight: 'its first counterexample needs all its rounds anyway',
    bestAlpha: 'prove does, for one shape',
  },
};

const ANY_ITEMS = 'the adversary may bring any of the items in any order; list them with --types';
const ONE_A_ROUND = 'one item arrives in each of --rounds';

export const PLAY = {
  name: 'play',
  options: {
    agents: valued('whole', '<n>', 'the number of agents'),
    values: valued('values', '<list>', 'what an item may be worth to an agent, such as 1,5 or 0..3'),
    maxValue: { ...RESTRICTIONS.maxValue, settle: narrowValues },
    positive: { ...RESTRICTIONS.positive, settle: narrowValues },
    ...TYPES,
    // They are accepted, so that flags can be shared with other commands, but only one model and one δ will do.
    model: { ...SETTING.model, default: 'cumulative', hidden: true },
    delta: { ...SETTING.delta, hidden: true },
    rounds: valued('whole', '<t>', 'the length of the game, or all for a game without end', { requiredUnless: [] }),
    lookahead: valued('whole', '<k>', 'the allocator sees this many later items; 0 by default', { default: 0 }),
    bestAlpha: toggle('find the largest factor that the allocator can keep'),
    ...FAIRNESS,
    data: { ...FAIRNESS.data, settle: refuseData },
    certificate: certificate("save the winner's strategy as a certificate"),
    latex: output('<file.tex>', "save the adversary's tree as a TikZ picture", ['tex'], 'the tree is in the result'),
    ...REPORT,
    ...RUN,
  },
  refuses: {
    valuations: 'each item that arrives has a value of its own, and these add up',
    assume: ANY_ITEMS,
    agentTypes: ANY_ITEMS,
    itemTypes: ANY_ITEMS,
    identicalBatches: ANY_ITEMS,
    items: ONE_A_ROUND,
    batches: ONE_A_ROUND,
  },
};

export const MERGE = {
  name: 'merge',
  options: {
    out: OUT,
    certificate: certificate('save a certificate; the shards of a proof must have had this flag too'),
    ...OWN_ALGORITHM,
    ...RUN,
  },
};

export const WORKER = {
  name: 'worker',
  options: {
    queue: valued('text', '<redis://…>', 'the queue that the runs use', { requiredUnless: [], unstated: true }),
    ...OWN_ALGORITHM,
    ...RUN,
    jobs: { ...LONG_RUNS.jobs, heading: undefined },
  },
};
