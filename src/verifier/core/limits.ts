/** The verifier declines to check this certificate. That says nothing about whether its statement is true. */
export class OverLimit extends Error {}

/** Whatever a short file could make large has a limit. docs/commands.md lists them. */
export const LIMITS = {
  nesting: [100, 'levels'],
  'a number': [100_000, 'characters'],
  'the instance': [2_000, 'agents'],
  'the shape': [100, 'agents or items'],
  'the memory for exact numbers': [1_000_000_000, 'bytes'],
  'the list of ways for one allocation to fail': [4_000_000, 'coefficients'],
  'the Pareto frontier': [500_000_000, 'comparisons'],
  'a formula': [10_000, 'parts'],
  'a nest of quantifiers': [50_000_000, 'combinations'],
  'a partition': [2_000, 'parts'],
  'a product': [1_000_000, 'bits'],
  'a coefficient': [16_384, 'bits'],
  'a path of splits': [500, 'branches'],
  'a table of bundles': [12, 'items'],
  'a group that a window cuts': [12, 'items'],
  'one case': [500_000_000, 'characters'],
  'an expansion': [10_000_000, 'words of 64 bits'],
  'the list of item types': [10_000, 'types'],
  'a deficit': [2 ** 36, 'units'],
  'the denominator of δ': [2 ** 14, 'parts'],
  'the table of what items change': [20_000_000, 'entries'],
  'the check of an invariant': [1e12, 'comparisons'],
  'a stretch of rounds': [400, 'items'],
  'the search for a schedule': [50_000_000, 'allocations times items'],
  'the strategy': [100_000_000, 'turns times rounds'],
} as const;

export function within(what: keyof typeof LIMITS, amount: number): void {
  const [most, unit] = LIMITS[what];
  if (!(amount <= most)) throw new OverLimit(`${what} goes past the limit of ${most.toLocaleString('en')} ${unit}`);
}

const LONG = 1n << BigInt(LIMITS['a product'][0]);
const MINUS_LONG = -LONG;

export function needShort(product: bigint): bigint {
  if (product >= LONG || product <= MINUS_LONG) within('a product', Number.POSITIVE_INFINITY);
  return product;
}

export const bytesOf = (number: bigint): number => number.toString(16).length / 2;

const WORD = 1n << 64n;
const MINUS_WORD = -WORD;

/** The room that a number takes, in words of 64 bits. */
export const wordsOf = (number: bigint): number =>
  MINUS_WORD < number && number < WORD ? 1 : Math.ceil(bytesOf(number < 0n ? -number : number) / 8);

/** Before keeping `count` numbers of `bytes` each, with their text and the objects that hold them. */
export function roomFor(count: number, bytes: number): void {
  within('the memory for exact numbers', count * (30 + 4 * bytes));
}
