/** 0, 1, ..., length − 1. */
export function range(length: number): number[] {
  // Array.from takes several times as long, which shows in a search.
  const indices = new Array<number>(length >= 1 ? Math.floor(length) : 0);
  for (let index = 0; index < indices.length; index++) indices[index] = index;
  return indices;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, value) => total + value, 0);
}

export function bigSum(numbers: readonly bigint[]): bigint {
  return numbers.reduce((total, value) => total + value, 0n);
}

export function compareBig(left: bigint, right: bigint): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The largest of one or more numbers. */
export function bigMax(numbers: readonly bigint[]): bigint {
  return numbers.reduce((most, value) => (compareBig(value, most) > 0 ? value : most));
}

/** Every order of the items, the given one first. */
export function permutations<T>(items: readonly T[]): T[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

/** Entry k is the sum of those from k on, and the last is 0. */
export function tailSums(numbers: readonly bigint[]): bigint[] {
  const sums = [0n];
  for (const number of numbers.toReversed()) sums.push(sums[sums.length - 1] + number);
  return sums.reverse();
}
