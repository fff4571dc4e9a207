import { orUnknown } from '../../support/verdict.js';
import type { ItemTypes } from './item-types.js';

/** With more types, only this many of the smallest are tried in an item's place. */
const REPLACEMENTS = 64;

/**
 * Drops items from a sequence of types and replaces them with smaller ones, for as long as it `fails`.
 * If time runs out, the smallest so far is returned.
 */
export async function shrinkSequence(
  { columns }: ItemTypes,
  given: readonly number[],
  fails: (sequence: readonly number[]) => Promise<boolean>,
): Promise<readonly number[]> {
  const sizes = columns.map((column) => column.reduce((total, value) => total + value.abs().valueOf(), 0));
  const smallest = [...sizes.keys()].sort((left, right) => sizes[left] - sizes[right]).slice(0, REPLACEMENTS);
  let best = given;
  const offer = async (sequence: readonly number[]): Promise<void> => {
    if (sequence.length > 0 && (await fails(sequence))) best = sequence;
  };
  await orUnknown(async () => {
    for (let before: readonly number[] = []; before !== best; ) {
      before = best;
      for (let run = best.length >> 1; run >= 1; run = run > 8 ? run >> 1 : run - 1) {
        for (
          let start = best.length - run;
          start >= 0;
          start = Math.min(start - (run > 8 ? run : 1), best.length - run)
        ) {
          await offer(best.toSpliced(start, run));
        }
      }
      for (let round = 0; round < best.length; round++) {
        for (const type of smallest) if (sizes[type] < sizes[best[round]]) await offer(best.with(round, type));
      }
    }
  });
  return best;
}
