import { allocationToData } from '../model/allocation.js';
import { type Lottery, Mixer } from '../model/lottery.js';
import { formatRational, rational } from '../model/rational.js';
import type { Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import type { KnownValues } from '../verifier/core/known-values.js';
import { marginsOf } from '../verifier/core/lottery.js';
import type { Fairness } from '../verifier/core/requirements.js';
import { treeCases } from './allocation-tree.js';
import { numbersFor } from './numbers.js';

export function* lotteryProof(values: KnownValues, { requirements }: Fairness, found: Lottery): Task<object> {
  const lottery: object[] = [];
  for (const { probability, owners } of found) {
    const allocation = allocationToData(values.instance, owners);
    lottery.push({
      probability: formatRational(probability),
      allocation,
      ...(yield* numbersFor(values, requirements, owners)),
    });
  }
  return { lottery };
}

/** The weights are found again, since the verifier has its own units and its own list of inequalities. */
export function* noLotteryProof(values: KnownValues, { requirements, expected }: Fairness): Task<object> {
  const outcomes: { mixer?: Mixer; seen: Set<string> } = { seen: new Set() };
  const cases = yield* treeCases(values, requirements, function* (owners) {
    const margins = yield* marginsOf(values, expected, owners);
    outcomes.mixer ??= new Mixer(margins.length);
    if (!outcomes.seen.has(`${margins}`)) outcomes.mixer.add(margins.map((margin) => rational(...margin)));
    outcomes.seen.add(`${margins}`);
  });
  const weights = outcomes.mixer ? outcomes.mixer.solve().weights : [];
  ensure(weights, 'the verifier too finds no lottery');
  return { weights: weights.map(String), cases };
}
