import { checkCases, checkNoneFair } from './cases.js';
import { checkAllocation, describeRule, envies, hasEnvyCycle, type Rule, readRule, type State } from './fairness.js';
import { type Check, type Fields, need, show, upTo } from './input.js';
import { type Instance, readInstance } from './instance.js';
import { proofOf, type Reader } from './theorem.js';

export interface Given {
  instance: Instance;
  rule: Rule;
  proof: Fields;
  /** The instance and the rule, in words. */
  it: string;
  fair: string;
}

/** A claim about one instance, from the keys of its proof, its wording and its check. */
export function claim(keys: string[], say: (given: Given) => string, check: (given: Given) => Check<unknown>): Reader {
  return (certificate) => {
    const [instance, rule] = [readInstance(certificate.instance), readRule(certificate.fairness)];
    const given = {
      instance,
      rule,
      proof: proofOf(certificate, keys),
      it: instance.description,
      fair: describeRule(rule),
    };
    return {
      statement: say(given),
      *check() {
        yield* check(given);
      },
    };
  };
}

function* checkEveryEnding({ instance, rule, proof }: Given, holds: (state: State) => boolean, fault: string): Check {
  yield* checkAllocation(instance, rule, proof.allocation);
  const { finals } = yield* checkCases(instance, rule, proof.cases);
  for (const [number, state] of finals.entries()) need(holds(state), `proof.cases, final state ${number + 1}`, fault);
}

export const ONE_INSTANCE: Record<string, Reader> = {
  'fair-allocation': claim(
    ['allocation'],
    ({ it, fair }) => `Some allocation of ${it} is ${fair}.`,
    ({ instance, rule, proof }) => checkAllocation(instance, rule, proof.allocation),
  ),

  'no-fair-allocation': claim(
    ['cases'],
    ({ it, fair }) => `No allocation of ${it} is ${fair}.`,
    ({ instance, rule, proof }) => checkNoneFair(instance, rule, proof.cases),
  ),

  'cycle-avoided': claim(
    ['allocation'],
    ({ it, fair }) => `Some allocation of ${it} is ${fair} and ends with no envy cycle.`,
    function* ({ instance, rule, proof }) {
      const state = yield* checkAllocation(instance, rule, proof.allocation);
      need(!hasEnvyCycle(instance.goods, state), 'proof.allocation', 'it ends in an envy cycle');
    },
  ),

  'cycle-forced': claim(
    ['allocation', 'cases'],
    ({ it, fair }) => `Some allocations of ${it} are ${fair}, and each of them ends in an envy cycle.`,
    (given) => checkEveryEnding(given, (state) => hasEnvyCycle(given.instance.goods, state), 'it has no envy cycle'),
  ),

  // When every agent is envied, following envy backwards never stops, so there is a cycle.
  'everyone-envied': claim(
    ['allocation', 'cases'],
    ({ it, fair }) =>
      `Some allocations of ${it} are ${fair}, and each of them ends in an envy cycle with every agent envied.`,
    (given) => {
      const agents = upTo(given.instance.agents.length);
      const allEnvied = (state: State): boolean =>
        agents.every((j) => agents.some((i) => envies(given.instance.goods, state, i, j)));
      return checkEveryEnding(given, allEnvied, 'some agent is not envied');
    },
  ),

  // The twin for chores, where one more large chore can go only to an agent who envies nobody.
  'everyone-envious': claim(
    ['allocation', 'cases'],
    ({ it, fair }) =>
      `Some allocations of ${it} are ${fair}, and each of them ends in an envy cycle with every agent envying another.`,
    (given) => {
      const agents = upTo(given.instance.agents.length);
      const allEnvious = (state: State): boolean =>
        agents.every((i) => agents.some((j) => envies(given.instance.goods, state, i, j)));
      return checkEveryEnding(given, allEnvious, 'some agent envies nobody');
    },
  ),

  'best-alpha': claim(
    ['allocation', 'cases'],
    ({ it, fair, rule }) => `Some allocation of ${it} is ${fair}, and none reaches a factor above ${show(rule.alpha)}.`,
    function* ({ instance, rule, proof }) {
      need(rule.alpha[0] < rule.alpha[1], 'fairness.alpha', 'it must be below 1');
      yield* checkAllocation(instance, rule, proof.allocation);
      yield* checkNoneFair(instance, { ...rule, strict: true }, proof.cases);
    },
  ),
};
