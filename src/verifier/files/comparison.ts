// Whether a valid certificate is about a given instance. Names play no part.

import { type AnyInstance, readAnyInstance } from '../core/bundle-values.js';
import { type Data, describeData } from '../core/data.js';
import { counted, type Fields, type Fraction, gcd, need, show, upTo } from '../core/input.js';
import type { StatedInstance } from '../core/instance.js';

/** The step named when a valid certificate is about another instance. */
export const COMPARISON = 'the comparison with the given instance';

export const WHAT_A_PATTERN_IS =
  'A pattern stands for one instance for each number of agents, as the statement says. Taken as it is, it may have a fair allocation.';

/** All that an answer can depend on. The weights add up to 1. */
export type Table = Pick<StatedInstance, 'calendar' | 'weights'> & {
  data?: Data;
  /** A column for each item or, with `ofBundles`, for each bundle. */
  values: Fraction[][];
  ofBundles?: boolean;
};

export const tableOf = (instance: AnyInstance): GivenInstance =>
  instance.bundleValues ? { ...instance, values: instance.bundleValues, ofBundles: true } : instance;

/** With the names by which a difference is reported. */
export interface GivenInstance extends Table {
  agents: readonly string[];
  items: readonly string[];
  /** The notions that its allocations must meet. */
  feasible?: readonly string[];
}

/** The given instance is the certificate's own, a member of its family, or that family's pattern. */
export type Match = 'instance' | 'member' | 'pattern';

const inLowestTerms = ([p, q]: Fraction): string => show([p / gcd(p, q), q / gcd(p, q)]);

const SETTINGS: Record<string, (table: Table) => string | number> = {
  'the number of agents is': ({ values }) => values.length,
  'there is a value for': ({ ofBundles }) => (ofBundles ? 'each bundle' : 'each item'),
  'the number of items is': ({ calendar }) => calendar.batches.reduce((sum, size) => sum + size),
  'the number of rounds is': ({ calendar }) => calendar.batches.length,
  'the kind is': ({ calendar }) => calendar.kind,
  'the model is': ({ calendar }) => (calendar.future ? 'future' : 'cumulative'),
  'δ is': ({ calendar }) => show(calendar.delta),
  'the weights are': ({ weights }) => weights.map(inLowestTerms).join(', '),
  'the data is': ({ data }) => (data?.size ? describeData(data) : 'none'),
};

function firstDifference(own: Table, given: GivenInstance): string | undefined {
  const differs = (what: string, of: (table: Table) => string | number): string =>
    `${what} ${of(own)} in the certificate, but ${of(given)} in the instance`;
  for (const [what, of] of Object.entries(SETTINGS)) if (of(own) !== of(given)) return differs(what, of);
  const round = given.calendar.batches.findIndex((size, index) => size !== own.calendar.batches[index]);
  if (round >= 0) return differs(`the size of batch ${round + 1} is`, ({ calendar }) => calendar.batches[round]);
  for (const [agent, row] of given.values.entries()) {
    const item = row.findIndex(
      ([p, q], place) => p !== own.values[agent][place][0] || q !== own.values[agent][place][1],
    );
    if (item < 0) continue;
    const name = given.ofBundles
      ? `{${given.items.filter((_, bit) => (item >> bit) & 1).join(', ')}}`
      : given.items[item];
    const what = `the value of "${name}" to "${given.agents[agent]}" is`;
    return differs(what, ({ values }) => show(values[agent][item]));
  }
  return undefined;
}

/** A certificate may add constraints, as its statement then says, but may not leave out those of the instance. */
function checkConstraints({ fairness }: Fields, { feasible = [] }: GivenInstance): void {
  const { requirements = [] } = (fairness ?? {}) as { requirements?: Fields[] };
  const kept = requirements
    .filter((requirement) => requirement.feasible)
    .map(({ definition, factor }) => `${(definition as Fields).name}${factor === '1' ? '' : `:${factor}`}`);
  for (const name of feasible)
    need(kept.includes(name), COMPARISON, `the instance has the constraint "${name}", but the certificate does not`);
}

/** The pattern's last agent is repeated until there are n, and the last good of the first batch to count until that has n. */
function memberOf({ calendar, values }: Table, n: number): Table {
  const round = calendar.future ? calendar.batches.length - 1 : 0;
  const repeated = (calendar.future ? values[0].length : calendar.batches[0]) - 1;
  const copies = upTo(n - (calendar.batches[round] - 1));
  const rows = values.map((row) => [
    ...row.slice(0, repeated),
    ...copies.map(() => row[repeated]),
    ...row.slice(repeated + 1),
  ]);
  return {
    calendar: { ...calendar, batches: calendar.batches.with(round, n) },
    weights: upTo(n).map(() => [1n, BigInt(n)]),
    values: upTo(n).map((agent) => rows[Math.min(agent, rows.length - 1)]),
  };
}

/** Rejects a valid certificate that is about neither this instance nor a family with it as member or pattern. */
export function compare(certificate: Fields, given: GivenInstance): Match {
  need(
    certificate.instance !== undefined,
    COMPARISON,
    'the certificate is about many instances at once, not about one',
  );
  const own = tableOf(readAnyInstance(certificate.instance, certificate.version));
  const difference = firstDifference(own, given);
  need(!difference || certificate.claim === 'family', COMPARISON, `${difference}`);
  checkConstraints(certificate, given);
  if (certificate.claim !== 'family') return 'instance';
  const [n, from] = [given.values.length, (certificate.proof as Fields).from as number];
  const whyNoMember =
    n < from
      ? `the certificate's family starts at ${counted(from, 'agent')}`
      : firstDifference(memberOf(own, n), given);
  const hasPatternsSize = n === own.values.length && given.values[0].length === own.values[0].length;
  need(!whyNoMember || !difference, COMPARISON, `${hasPatternsSize ? difference : whyNoMember}`);
  return whyNoMember ? 'pattern' : 'member';
}

/** Continues "The certificate is about". */
export function describeMatch(match: Match, name: string): string {
  if (match === 'instance') return name;
  if (match === 'member') return `a family that has ${name} as a member`;
  return `the family that has ${name} as its pattern, and not about that instance itself`;
}
