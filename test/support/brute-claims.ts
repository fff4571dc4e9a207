import fc from 'fast-check';
import { parseCriterion } from '../../src/language/criterion.js';
import { allAllocations, endsInCycle, failingRounds, fairAllocations, isInClass } from './brute.js';
import { libraryRequirements, randomRequirements } from './random-definitions.js';

/** The allocations that meet `given` and are not fair. */
export function counterAllocations(instance, { given, define, ...options }) {
  const [premise, criterion] = [parseCriterion({ require: given, define }), parseCriterion({ ...options, define })];
  return allAllocations(instance).filter(
    (owners) =>
      failingRounds(instance, owners, premise).length === 0 && failingRounds(instance, owners, criterion).length > 0,
  );
}

/** Whether the claim that the options name holds on the instance, by the definitions read literally. */
export function claimHolds(instance, options) {
  if (options.claim === 'implies') return counterAllocations(instance, options).length === 0;
  const fair = fairAllocations(instance, parseCriterion(options));
  if (options.claim === 'fair-exists') return fair.length > 0;
  return fair.length === 0 || fair.some((owners) => !endsInCycle(instance, owners));
}

export function isAssumed(instance, { assume = [], define }) {
  const { definitions } = parseCriterion({ define });
  return [assume].flat().every((name) => isInClass(instance, definitions.named(name)));
}

export const ownersOf = ({ agents, items }, allocation) =>
  items.map((item) => agents.findIndex((agent) => allocation[agent].includes(item)));

/** The options of a claim with random requirements, from the library or newly defined. */
export function randomClaims(kind) {
  const required = fc.oneof(libraryRequirements(kind), { arbitrary: randomRequirements(kind), weight: 2 });
  const claim = fc.oneof(
    { arbitrary: fc.constant({ claim: 'fair-exists' }), weight: 2 },
    fc.constant({ claim: 'cycle-avoidable' }),
    libraryRequirements(kind, 1).map(({ require }) => ({ claim: 'implies', given: require })),
  );
  return fc.tuple(claim, required).map((parts) => Object.assign({}, ...parts));
}
