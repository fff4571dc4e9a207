import type { Criterion } from '../../language/criterion.js';
import { reduceBundles, wholeBundleValues } from '../../model/bundle-values.js';
import { type AnyInstance, type BundleInstance, type Instance, windowRounds } from '../../model/instance.js';
import { commonDenominator } from '../../model/rational.js';
import { type AnyReduction, reduce } from '../../model/reduction.js';
import { firstWindows } from '../../solve/explain.js';
import { bitsOf, displayRatio } from './display.js';

/** A reduced instance, or as many of its first windows as there was room for. Items and rounds keep their numbers. */
export type Excerpt = AnyReduction & {
  whole: boolean;
  /** About how many machine words one value takes. */
  words: number;
  /** Shows sums of values in the user's units, discounted to the round with this index. `parts` divides them. */
  displayAt(index: number): (amount: bigint, parts?: bigint) => string;
};

/** The words that a value takes besides its digits. */
const OVERHEAD = 24;
/** Powers of δ with a longer denominator are shown rounded. */
const FINEST_DISCOUNT = 10n ** 6n;

/** The excerpt that fits in `room` machine words, or undefined if not even one round does. */
export function excerptOf(instance: AnyInstance, room: number): Excerpt | undefined {
  if (instance.bundleValues) return wholeOfBundles(instance);
  const { rounds, words, common } = measure(instance, room);
  if (rounds === 0) return undefined;
  const whole = rounds === instance.batches.length;
  const reduction = reduce(whole ? instance : firstWindows(instance, rounds));
  const future = instance.model === 'future';
  const itemsBefore = future ? instance.items.length - reduction.items.length : 0;
  const roundsBefore = future ? instance.batches.length - rounds : 0;
  const { n: p, d: q } = instance.delta;
  let grain = q;
  while (q > 1n && grain * q <= FINEST_DISCOUNT) grain *= q;
  return {
    ...reduction,
    items: reduction.items.map((item) => item + itemsBefore),
    rounds: reduction.rounds.map((round) => round + roundsBefore),
    whole,
    words,
    displayAt: (index) => {
      const unit = common * p ** BigInt(rounds - 1 - index) * q ** BigInt(index);
      return (amount, parts = 1n) => displayRatio(amount, unit * parts, common * grain * parts);
    },
  };
}

function wholeOfBundles(instance: BundleInstance): Excerpt {
  const reduction = reduceBundles(instance);
  const { units } = wholeBundleValues(instance);
  return {
    ...reduction,
    whole: true,
    words: 1,
    displayAt: (index) => (amount) => displayRatio(amount, units[reduction.rounds[index] - 1], units[0]),
  };
}

/** What is asked of all items says nothing of an excerpt that has only some of them. */
export function askedOf({ whole }: Excerpt, criterion: Criterion): Criterion {
  return { ...criterion, requirements: criterion.requirements.filter(({ scope }) => whole || scope !== 'overall') };
}

function measure(instance: Instance, room: number): { rounds: number; words: number; common: bigint } {
  const { d: q } = instance.delta;
  const bitsPerRound = q < 1n << 64n ? Math.log2(Number(q)) : bitsOf(q);
  let kept = { rounds: 0, words: 1, common: 1n };
  let [cells, largest, common] = [0, 1n, 1n];
  for (const { start, end } of windowRounds(instance)) {
    cells += (end - start) * instance.agents.length;
    let words = kept.words;
    for (let item = start; item < end && cells * (words + OVERHEAD) <= room; item++) {
      const column = instance.values.map((row) => row[item]);
      common = commonDenominator(column, common);
      for (const { n } of column) if (n > largest) largest = n;
      words = Math.ceil((bitsOf(common) + bitsOf(largest) + kept.rounds * bitsPerRound) / 64);
    }
    if (cells * (words + OVERHEAD) > room) break;
    kept = { rounds: kept.rounds + 1, words, common };
  }
  return kept;
}
