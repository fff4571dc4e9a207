import { type Certificate, type VerifyResult, verifyPieces } from '../certificate/certificate.js';
import { asGiven } from '../certificate/subject.js';
import { trustedFiles } from '../certificate/trusted.js';
import type { AnyInstance, AnyInstanceData } from '../model/instance.js';
import { VERIFY } from '../options/files.js';
import type { Budget } from '../support/budget.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { Rejection } from '../verifier/core/input.js';
import { compare, describeMatch, type Match } from '../verifier/files/comparison.js';
import { type Answered, answered, type InstanceOptions } from './call.js';

export interface VerifyOptions extends InstanceOptions {
  /** The certificate must also be about this instance. */
  instance?: AnyInstanceData;
  /** Also list the source files that the check rests on. */
  trusted?: boolean;
}

function textOf(certificate: Certificate | string): string {
  try {
    return typeof certificate === 'string' ? certificate : (JSON.stringify(certificate) ?? '');
  } catch (error) {
    const tooDeep = messageOf(error).includes('call stack');
    const cause = tooDeep ? `nesting goes past the limit of ${LIMITS.nesting} levels` : messageOf(error);
    throw new InputError(`the certificate was not checked: ${cause}`);
  }
}

/**
 * Verifies text as it arrives. A valid certificate comes back too, though a long one without its cases.
 * `match` says how it bears on the instance, if one is given.
 */
export async function runVerifyPieces(
  pieces: Iterable<string> | AsyncIterable<string>,
  budget: Budget,
  instance?: AnyInstance,
  warn?: (sentence: string) => void,
): Promise<{ result: VerifyResult; certificate?: Certificate; match?: Match }> {
  const verified = await verifyPieces(pieces, budget);
  if (!instance || !verified.certificate) return verified;
  try {
    const match = compare({ ...verified.certificate }, asGiven(instance));
    if (match === 'pattern') warn?.(`The certificate is about ${describeMatch(match, 'the given instance')}.`);
    return { ...verified, match };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { result: { verdict: 'no', step: error.step, reason: error.fault } };
  }
}

export function withTrusted({
  result,
  certificate,
}: {
  result: VerifyResult;
  certificate?: Certificate;
}): VerifyResult {
  return result.verdict === 'yes' && certificate ? { ...result, trusted: trustedFiles(certificate) } : result;
}

/** Is the certificate valid? It is given as an object, or as the text of its file. */
export function verify(certificate: Certificate | string, options: VerifyOptions = {}): Answered<VerifyResult> {
  return answered(VERIFY, options, async ({ instance, trusted, onWarning }, { instanceOf, budget }) => {
    const verified = await runVerifyPieces([textOf(certificate)], budget, instance && instanceOf(instance), onWarning);
    return trusted ? withTrusted(verified) : verified.result;
  });
}
