// Which commands and options take linear unknowns, and which take lotteries. All others refuse them by name.

import { type CriterionOptions, parseCriterion, type Requirement, requirementToText } from '../language/criterion.js';
import { traitsOf } from '../language/traits.js';
import { InputError } from '../support/errors.js';
import { type Given, isGiven } from './declaration.js';

interface Part {
  isIn(requirement: Requirement): boolean;
  /** Completes "this requirement". */
  does: string;
  commands: string[];
  /** What those commands cannot do with it, besides what they cannot do with either part. */
  notWith: string[];
}

const NEVER_WITH = ['everyDelta', 'emitSmt2', 'bestAlpha', 'minimize', 'adjustments', 'minAdjustments', 'proof'];

const PARTS: Part[] = [
  {
    isIn: ({ scope }) => scope === 'expected',
    does: 'asks for a lottery',
    commands: ['check', 'solve', 'search', 'exhaust', 'shrink'],
    notWith: ['count', 'maximize', 'minSubsidy', 'list', 'pareto', 'given', 'program', 'module'],
  },
  {
    isIn: ({ notion }) => notion.kinds().some((kind) => traitsOf(notion.definitionFor(kind)).usesUnknowns),
    does: 'has unknown numbers',
    commands: ['check', 'solve', 'search', 'exhaust', 'shrink', 'cycles', 'allocate'],
    notWith: [],
  },
];

/** Those that cannot be read are left to the command, which can then say what it was asked of. */
function requirementsIn(options: CriterionOptions & { given?: string[] }): Requirement[] {
  const { given, define } = options;
  try {
    const asked = [options, ...(isGiven(given) ? [{ require: given, define }] : [])];
    return asked.flatMap((each) => parseCriterion(each).requirements);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** `spelt` names an option as its caller does. */
export function refuseOtherOutcomes(command: string, options: Given, spelt: (key: string) => string): void {
  const requirements = requirementsIn(options);
  for (const { isIn, does, commands, notWith } of PARTS) {
    const requirement = requirements.find(isIn);
    if (!requirement) continue;
    const subject = `${requirementToText(requirement)} ${does}`;
    if (!commands.includes(command)) {
      throw new InputError(
        `${subject}, which ${command} does not take. search and exhaust do, and solve for one instance`,
      );
    }
    if (`${options.engine}`.trim().toLowerCase() === 'z3') {
      throw new InputError(`${subject}, so it does not go with ${spelt('engine')} z3`);
    }
    if (command === 'search' && `${options.valuations ?? 'additive'}`.trim().toLowerCase() !== 'additive') {
      throw new InputError(`${subject}, so search does not take it with ${spelt('valuations')}. exhaust does`);
    }
    const key = [...NEVER_WITH, ...notWith].find((each) => isGiven(options[each]));
    if (key)
      throw new InputError(
        `${subject}, so it does not go with ${key === 'everyDelta' ? `${spelt('delta')} all` : spelt(key)}`,
      );
  }
}
