import { WELFARES } from '../solve/engine.js';
import type { Option, Options } from './declaration.js';
import { everyDeltaOption } from './every-delta.js';
import {
  adjustments,
  certificate,
  choice,
  engine,
  FAIRNESS,
  INSTANCE,
  output,
  REPORT,
  RUN,
  toggle,
  valued,
} from './shared.js';
import { aboutProofs } from './written-proof.js';

const emitSmt2 = (help: string): Option =>
  output('<file>', help, ['smt2'], 'only the command line writes SMT-LIB scripts');

export const CHECK = {
  name: 'check',
  options: {
    ...INSTANCE,
    ...FAIRNESS,
    all: toggle('list every failed comparison, however long that gets'),
    ...REPORT,
    ...RUN,
  },
  refuses: {
    adjustments: 'it counts those that a schedule makes',
    certificate: 'the allocation is its own evidence, and solve makes certificates',
  },
};

const OTHER_QUESTIONS = ['engine', 'bestAlpha', 'pareto', 'maximize', 'adjustments', 'minAdjustments', 'emitSmt2'];

export const SOLVE = {
  name: 'solve',
  options: {
    ...INSTANCE,
    delta: everyDeltaOption(INSTANCE.delta, 'all finds every δ with no fair allocation', (): Options => SOLVE.options, [
      'pareto',
    ]),
    ...FAIRNESS,
    engine: engine(),
    count: toggle('count the fair allocations, and the survivors of each round'),
    bestAlpha: toggle('find the largest factor up to which an allocation is fair'),
    pareto: toggle('the allocation must also be Pareto-optimal'),
    maximize: choice('<welfare>', 'the best fair allocation, beside the best of all', WELFARES),
    adjustments: adjustments(['engine', 'count', 'bestAlpha', 'pareto', 'maximize', 'minAdjustments', 'emitSmt2']),
    minAdjustments: toggle('find the fewest changes of owner that make every round fair'),
    minSubsidy: toggle('among fair allocations, the least total of payments that ends all envy overall', {
      excludes: [...OTHER_QUESTIONS, 'count', 'list'],
    }),
    list: valued('amount', '[n]', 'list the fair allocations, or at most n of them', {
      default: false,
      excludes: OTHER_QUESTIONS,
    }),
    certificate: certificate('save a certificate of the answer; it does not cover counts or lists'),
    proof: aboutProofs(
      'proof',
      {
        type: 'switch',
        value: '<file>',
        help: 'save a proof of a no for readers, as .tex or .md',
        writes: ['tex', 'md'],
      },
      (): Options => SOLVE.options,
      ['engine', 'count', 'pareto', 'maximize', 'certificate', 'emitSmt2'],
    ),
    emitSmt2: {
      ...emitSmt2('save the question as an SMT-LIB script'),
      excludes: ['bestAlpha', 'maximize', 'minAdjustments'],
    },
    ...REPORT,
    ...RUN,
  },
};

export const CYCLES = {
  name: 'cycles',
  options: {
    ...INSTANCE,
    ...FAIRNESS,
    engine: engine(),
    count: toggle('count the fair allocations, and those that end in a cycle'),
    certificate: certificate('save a certificate of the answer'),
    emitSmt2: emitSmt2('save an SMT-LIB script that asks for a fair allocation with no cycle'),
    ...REPORT,
    ...RUN,
  },
};
