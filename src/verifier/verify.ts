import { ALL_VALUES } from './core/all-values.js';
import { EFFICIENCY } from './core/efficiency.js';
import { type Check, type Fields, fields, need, parseJson, word } from './core/input.js';
import { KINDS } from './core/instance.js';
import { LOTTERIES } from './core/lottery.js';
import { ONE_INSTANCE } from './core/one-instance.js';
import { PAYMENTS } from './core/payments.js';
import { caveatsOn, readFairness, spellOut } from './core/requirements.js';
import type { Reader, Theorem } from './core/theorem.js';
import { ALWAYS } from './frozen/always.js';
import { IF_FAIR } from './frozen/if-fair.js';
import { family } from './rounds/family.js';
import { fairForAllRounds } from './rounds/invariant.js';
import { ONLINE } from './rounds/online.js';
import { SCHEDULES } from './rounds/schedules.js';

export const FORMAT = 'envyproof-certificate';
export const VERSION = 2;

const READERS: Record<string, Reader> = {
  ...ONE_INSTANCE,
  ...EFFICIENCY,
  ...LOTTERIES,
  ...PAYMENTS,
  ...SCHEDULES,
  family,
  ...ALWAYS,
  ...IF_FAIR,
  ...ONLINE,
  'fair-for-all-rounds': fairForAllRounds,
};

const WITH_PARTIAL = [ONE_INSTANCE, EFFICIENCY, LOTTERIES, PAYMENTS, ALL_VALUES, ONLINE].flatMap(Object.values);

/** What a certificate would prove, if its proof holds. */
export function readTheorem(certificate: Fields): Theorem {
  // Only a proof from the definitions has blocks.
  const readers = (certificate.proof as Fields | null)?.blocks === undefined ? READERS : ALL_VALUES;
  const read = readers[word(certificate.claim, 'claim', Object.keys(readers))];
  if (certificate.version !== 2) return read(certificate);
  const subject = certificate.shape === undefined ? 'instance' : 'shape';
  const { kind, bundleValues, valuations } = fields(certificate[subject], subject);
  const ofBundles = (bundleValues ?? valuations) !== undefined;
  const fairness = readFairness(certificate.fairness, word(kind, `${subject}.kind`, KINDS), ofBundles);
  need(
    !fairness.partial || WITH_PARTIAL.includes(read),
    'fairness.partial',
    'this claim is about complete allocations',
  );
  const isOfLottery = Object.values(LOTTERIES).includes(read);
  need(fairness.expected.length === 0 || isOfLottery, 'fairness.expected', 'this claim is not about lotteries');
  const { requirements: _, ...rest } = certificate.fairness as Fields;
  const theorem = read({ ...certificate, fairness: rest }, fairness);
  return {
    statement: `${theorem.statement} ${fairness.partial ? 'Here an allocation may leave items unallocated. ' : ''}${spellOut(fairness)}`,
    check: () => theorem.check(),
    cases: theorem.cases,
    caveats: () => caveatsOn(fairness),
  };
}

/** The contents of a file, if they are a certificate of a version that this release reads. */
export function* parseCertificate(text: string): Check<Fields> {
  const certificate = fields(yield* parseJson(text), 'the file');
  need(certificate.format === FORMAT, 'format', `this is no certificate: its format is not "${FORMAT}"`);
  need(
    certificate.version === 1 || certificate.version === VERSION,
    'version',
    `this release reads versions 1 to ${VERSION}; a later one may read this file`,
  );
  return certificate;
}

export function checkStatement(certificate: Fields, { statement }: Theorem): string {
  need(certificate.statement === statement, 'statement', `it differs from what is proved, which is: ${statement}`);
  return statement;
}

export function* checkWhole(certificate: Fields): Check<string> {
  const theorem = readTheorem(certificate);
  yield* theorem.check();
  return checkStatement(certificate, theorem);
}

/** Returns the statement that the certificate proves, or throws a `Rejection` that names the failing step, or `OverLimit`. */
export function* verify(text: string): Check<string> {
  return yield* checkWhole(yield* parseCertificate(text));
}
