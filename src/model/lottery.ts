import { at, InputError } from '../support/errors.js';
import { range } from '../support/lists.js';
import type { AllocationData, Owners } from './allocation.js';
import { Combination } from './farkas.js';
import { isRecord } from './instance-data.js';
import { lowestTerms } from './linear-system.js';
import {
  commonDenominator,
  formatRational,
  type NumberData,
  numeratorOf,
  ONE,
  parseRational,
  type Rational,
  rational,
  ZERO,
} from './rational.js';

/** Its probabilities are above 0, and add up to 1. */
export type Lottery = { probability: Rational; owners: Owners }[];

/** A lottery as it stands in a file. */
export type LotteryData = { probability: NumberData; allocation: AllocationData }[];

const isDraw = (entry: unknown): boolean =>
  isRecord(entry) && 'probability' in entry && !Array.isArray(entry.probability);

/** The lottery, bare or under a `lottery` key, or undefined if the data is something else. */
export function lotteryFromData(data: unknown, readOwners: (allocation: unknown) => Owners): Lottery | undefined {
  const entries = isRecord(data) ? data.lottery : data;
  if (!Array.isArray(entries) || !entries.some(isRecord(data) ? isRecord : isDraw)) return undefined;
  const lottery = entries.map((entry: unknown, index) =>
    at(`lottery, entry ${index + 1}`, () => {
      if (!isRecord(entry) || !['string', 'number', 'bigint'].includes(typeof entry.probability) || !entry.allocation) {
        throw new InputError('an entry is an object such as {"probability": "1/2", "allocation": {"Ann": ["rice"]}}');
      }
      const probability = parseRational(entry.probability as NumberData);
      if (probability.lte(0)) throw new InputError('a probability must be above 0');
      return { probability, owners: readOwners(entry.allocation) };
    }),
  );
  const total = lottery.reduce((sum, { probability }) => sum.add(probability), ZERO);
  if (total.equals(ONE)) return lottery;
  throw new InputError(
    `lottery: the probabilities add up to ${formatRational(total)}, not to 1. Write thirds as "1/3"`,
  );
}

export type Mixture =
  /** One for each outcome. All but one more than there are margins are 0. */
  | { probabilities: Rational[]; weights?: undefined }
  /** One for each margin, none negative. Each outcome's margins add up to less than 0 under them. */
  | { weights: bigint[] };

/** Can some outcomes, each a list of margins, be mixed so that no margin is negative on average? */
export class Mixer {
  private readonly combination: Combination;
  private readonly scales: bigint[] = [];

  constructor(private readonly margins: number) {
    this.combination = new Combination(margins + 1);
    for (const slack of range(margins))
      this.combination.add(range(margins + 1).map((row) => (row === slack ? -1n : 0n)));
  }

  add(outcome: readonly Rational[]): void {
    const scale = commonDenominator(outcome);
    this.scales.push(scale);
    this.combination.add([...outcome.map((margin) => numeratorOf(margin) * (scale / margin.d)), scale]);
  }

  solve(): Mixture {
    const found = this.combination.solve();
    if (found.separator) return { weights: lowestTerms(found.separator.slice(0, -1)) };
    const amounts = found.multipliers.slice(this.margins);
    return { probabilities: amounts.map((amount, index) => rational(amount * this.scales[index], found.scale)) };
  }
}
