// Payments to the agents that end all envy overall.

import { add, count, known } from './conditions.js';
import { type Check, type Fraction, fields, fraction, need, show, total } from './input.js';
import type { Outline } from './instance.js';
import { checkEvery, claim, type Given } from './one-instance.js';
import type { Worth } from './proof-forms.js';
import type { Reader } from './theorem.js';

/** By how much i prefers j's bundle to its own. */
const envyOf = ({ goods }: Outline, worth: Worth, i: number, j: number): bigint =>
  (goods ? 1n : -1n) * (worth(i, j) - worth(i, i));

const largest = (numbers: bigint[]): bigint => numbers.toSorted((a, b) => Number(b - a))[0];

/**
 * The least total that ends all envy, if any does. An agent must be paid its envy of another on top of what that one
 * is paid. These bounds stop rising within n − 1 steps, unless a cycle of envy makes them rise for ever.
 */
function leastTotal(instance: Outline, worth: Worth): bigint | undefined {
  let bounds = instance.agents.map(() => 0n);
  for (const _ of instance.agents) {
    const earlier = bounds;
    bounds = earlier.map((_, i) => largest(earlier.map((paid, j) => paid + envyOf(instance, worth, i, j))));
    if (total(bounds) === total(earlier)) return total(bounds);
  }
  return undefined;
}

const subsidyOf = ({ proof }: Given): Fraction => fraction(proof.subsidy, 'proof.subsidy');

function* checkPayments(given: Given): Check {
  const { instance, proof, form } = given;
  const byAgent = fields(proof.payments, 'proof.payments', instance.agents);
  const payments = instance.agents.map((agent) => known(fraction(byAgent[agent], 'proof.payments')));
  const excess = payments.reduce((sum, each) => add(sum, 1n, each), add(count(0), -1n, known(subsidyOf(given))));
  need(excess.constant === 0n, 'proof.subsidy', 'it is not the total of the payments');
  const worth = yield* form.allocation();
  for (const [i, own] of payments.entries()) {
    for (const [j, other] of payments.entries()) {
      const { constant, below } = add(own, -1n, other);
      const ends = constant * instance.scale >= envyOf(instance, worth, i, j) * below;
      need(ends, 'proof.payments', `${instance.agents[i]} still envies ${instance.agents[j]}`);
    }
  }
}

const enough = (given: Given): string =>
  `Some allocation of ${given.it} is ${given.fair}, and payments of ${show(subsidyOf(given))} in all end its envy overall.`;

export const PAYMENTS: Record<string, Reader> = {
  'subsidy-suffices': claim(['allocation', 'subsidy', 'payments'], enough, checkPayments),

  'least-subsidy': claim(
    ['allocation', 'subsidy', 'payments', 'cases'],
    (given) => `${enough(given)} No smaller total does so for any such allocation.`,
    function* (given) {
      const [p, q] = subsidyOf(given);
      yield* checkPayments(given);
      const needsAsMuch = (worth: Worth): boolean => {
        const least = leastTotal(given.instance, worth);
        return least === undefined || least * q >= p * given.instance.scale;
      };
      if (p > 0n) yield* checkEvery(given, needsAsMuch, 'a smaller total ends its envy');
    },
  ),

  'no-subsidy': claim(
    ['cases'],
    ({ it, fair }) => `No payments end the envy overall of any allocation of ${it} that is ${fair}.`,
    (given) => checkEvery(given, (worth) => leastTotal(given.instance, worth) === undefined, 'some payments do'),
  ),
};
