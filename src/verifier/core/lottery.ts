// Lotteries. A requirement in expectation is a list of inequalities, the same for every allocation, whose margins
// must not be negative on average.

import { checkTree } from './allocation-tree.js';
import { add, count, known, multiply, type Quantity } from './conditions.js';
import { mentions, type Term } from './formula.js';
import { type Check, type Fraction, fields, fraction, list, need } from './input.js';
import type { KnownValues } from './known-values.js';
import { evidenceIn, systemOf } from './linear-unknowns.js';
import { claim, type Given } from './one-instance.js';
import { readOwners } from './proof-forms.js';
import { describeRequirements, type Requirement } from './requirements.js';
import type { Reader } from './theorem.js';
import { roundsOf } from './windows.js';

const STEP = 'fairness.expected';

/** The comparisons of numbers that depend on the bundles. Nothing else may. */
function averagedIn(term: Term): Term[] {
  if (!mentions(term, 'bundle')) return [];
  need(term.sort === 'formula', STEP, 'bundles may occur only in comparisons of numbers');
  return ['number', 'value'].includes(term.args[0].sort) ? [term] : term.args.flatMap(averagedIn);
}

/** By how much each inequality holds in one allocation. */
export function* marginsOf(values: KnownValues, expected: Requirement[], owners: readonly number[]): Check<Fraction[]> {
  const [round] = roundsOf(values.instance.calendar, 'overall');
  const margins: Fraction[] = [];
  for (const requirement of expected) {
    const averaged = new Set(averagedIn(requirement.definition.formula));
    const condition = yield* values.meets(requirement, round, owners, { averaged });
    if (condition === false) return [[-1n, 1n]];
    const { rows, choices } = systemOf(condition);
    need(choices.length === 0 && !rows.some(({ strict }) => strict), STEP, 'it is no list of weak inequalities');
    for (const { constant, form } of rows) margins.push([constant, -form[0]]);
  }
  return margins;
}

const weighted = (weights: Fraction[], numbers: Fraction[]): Quantity =>
  numbers.reduce((sum, number, place) => add(sum, 1n, multiply(known(weights[place]), known(number))), count(0));

function describe({ it, fair, expected, requirements }: Given): string {
  need(expected.length > 0, STEP, 'there is none');
  const each = requirements.length > 0 ? ` that are each ${fair}` : '';
  return `lottery over allocations of ${it}${each} is, in expectation, ${describeRequirements(expected)}.`;
}

export const LOTTERIES: Record<string, Reader> = {
  'fair-lottery': claim(
    ['lottery'],
    (given) => `Some ${describe(given)}`,
    function* ({ values, requirements, expected, proof }) {
      const [probabilities, margins]: [Fraction[], Fraction[][]] = [[], []];
      for (const entry of list(proof.lottery, 'proof.lottery')) {
        const draw = fields(entry, 'proof.lottery', ['probability', 'allocation', 'numbers']);
        const owners = readOwners(values, draw.allocation);
        yield* values.checkMeets(requirements, owners, evidenceIn(draw));
        probabilities.push(fraction(draw.probability, 'proof.lottery'));
        margins.push(yield* marginsOf(values, expected, owners));
      }
      const whole = probabilities.reduce((sum, each) => add(sum, 1n, known(each)), count(0));
      need(whole.constant === whole.below, 'proof.lottery', 'the probabilities do not add up to 1');
      for (const row of margins[0].keys()) {
        const mean = weighted(
          probabilities,
          margins.map((each) => each[row]),
        );
        need(mean.constant >= 0n, 'proof.lottery', `inequality ${row + 1} fails in expectation`);
      }
    },
  ),

  // If the weighted margins add up to less than 0 in each fair allocation, they do so on average too.
  'no-fair-lottery': claim(
    ['weights', 'cases'],
    (given) => `No ${describe(given)}`,
    ({ values, requirements, expected, proof }) => {
      const weights = list(proof.weights, 'proof.weights').map((weight) => fraction(weight, 'proof.weights'));
      function* fallsShort(owners: readonly number[], step: string): Check {
        const margins = yield* marginsOf(values, expected, owners);
        need(margins.length === weights.length, 'proof.weights', `${margins.length} are expected`);
        need(weighted(weights, margins).constant < 0n, step, 'its weighted margins do not add up to less than 0');
      }
      // The weights tell equal agents and equal items apart.
      return checkTree(values, requirements, proof.cases, fallsShort, { symmetric: false });
    },
  ),
};
