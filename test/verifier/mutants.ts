import { parseCriterion } from '../../src/language/criterion.js';
import { fairnessToData } from '../../src/language/stated.js';
import { finish } from '../../src/support/budget.js';
import { Rejection } from '../../src/verifier/core/input.js';
import { OverLimit } from '../../src/verifier/core/limits.js';
import { readTheorem, verify } from '../../src/verifier/verify.js';

/** The statement if the verifier accepts the text, else the rejection or refusal. Any other error is a fault. */
export function judge(certificate) {
  try {
    return finish(verify(typeof certificate === 'string' ? certificate : JSON.stringify(certificate)));
  } catch (error) {
    if (error instanceof Rejection || error instanceof OverLimit) return error;
    throw error;
  }
}

/** Words the statement afresh, as a forger would, so that only the proof stands in the way. */
export function resigned(certificate) {
  try {
    return { ...certificate, statement: readTheorem(certificate).statement };
  } catch (error) {
    if (error instanceof Rejection || error instanceof OverLimit) return certificate;
    throw error;
  }
}

/** Changes what a certificate for the EF1 family calls fair, in the old keys and in the requirements alike. */
export function restate(certificate, change) {
  const { notion, alpha, eachBatch } = certificate.fairness;
  const { kind } = certificate.instance ?? certificate.shape;
  certificate.fairness = fairnessToData(parseCriterion({ notion, alpha, eachBatch, ...change }), kind);
}

function places(holder) {
  return Object.keys(holder).flatMap((key) => [
    [holder, key],
    ...(typeof holder[key] === 'object' && holder[key] ? places(holder[key]) : []),
  ]);
}

const WORDS = [
  ['ef1', 'ef2', 'efx', 'efx0', 'prop1'],
  ['goods', 'chores'],
  ['future', 'cumulative'],
  ['1', '1/2', '9/10', '0'],
  [
    'fair-allocation',
    'no-fair-allocation',
    'cycle-forced',
    'cycle-avoided',
    'everyone-envied',
    'everyone-envious',
    'everyone-envious',
    'best-alpha',
    'no-fair-and-efficient',
    'fair-and-efficient',
  ],
  ['every-round', 'each-batch', 'overall'],
  ['all', 'some'],
  ['and', 'or', 'implies'],
  ['<', '<=', '=', '!=', '>=', '>'],
  ['+', '-', '*', '/'],
  ['n', 'alpha'],
  ['i', 'j'],
  ['utilitarian', 'nash', 'egalitarian'],
  ['always-fair', 'always-acyclic', 'always-unblocked'],
  ['acyclic-if-fair', 'unblocked-if-fair'],
  ['stated', 'discounted', 'general-position'],
  ['order', 'fair', 'definition', 'allocation', 'farkas', 'propagation'],
];

/** A copy with one random change, in the claim, the instance or the proof. */
export function mutate(certificate, random) {
  const copy = JSON.parse(JSON.stringify(certificate));
  const pick = (list) => list[random.below(list.length)];
  const subject = copy.instance?.values ?? copy.shape;
  const [holder, key] = pick(
    pick([
      places(subject),
      places(subject),
      places(copy.proof),
      places(copy.fairness).filter(([holder]) => !copy.fairness.notion || holder === copy.fairness),
      [[copy, 'claim']],
      places(copy),
    ]),
  );
  const value = holder[key];
  const words = WORDS.find((list) => list.includes(value));
  const kind = random.below(10);
  if (kind === 0) Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key];
  else if (kind === 1)
    holder[key] = pick([null, [], { toString: 0 }, 2 ** 32, 'x', -1, holder[pick(Object.keys(holder))]]);
  else if (words) holder[key] = pick(words);
  else if (typeof value === 'boolean') holder[key] = !value;
  else if (Array.isArray(value)) value.push(...value.splice(random.below(value.length), 1));
  else if (typeof value === 'number')
    holder[key] = pick([0, value + 1, value - 1, value * 2, Math.floor(value / 2), -value]);
  else holder[key] = pick([`${random.below(40)}`, `g${1 + random.below(8)}`]);
  // A forger would keep the requirements in step with the old keys.
  const { notion, alpha } = copy.fairness ?? {};
  const inStep = WORDS[0].includes(notion) && ['1', '1/2', '9/10'].includes(alpha) && random.below(4) > 0;
  if (inStep && WORDS[1].includes((copy.instance ?? copy.shape)?.kind)) restate(copy, {});
  return resigned(copy);
}
