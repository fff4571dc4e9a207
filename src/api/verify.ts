import { type Certificate, type VerifyResult, verifyPieces } from '../certificate/certificate.js';
import { whyNotAbout } from '../certificate/subject.js';
import type { Instance, InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface VerifyOptions extends RunOptions {
  /** The certificate must also be about this instance. */
  instance?: InstanceData;
}

/** The step named when a valid certificate is about another instance. */
export const OTHER_INSTANCE = 'the comparison with the given instance';

function textOf(certificate: Certificate | string): string {
  try {
    return typeof certificate === 'string' ? certificate : (JSON.stringify(certificate) ?? '');
  } catch (error) {
    const tooDeep = messageOf(error).includes('call stack');
    const cause = tooDeep ? `nesting goes past the limit of ${LIMITS.nesting} levels` : messageOf(error);
    throw new InputError(`the certificate was not checked: ${cause}`);
  }
}

/** Verifies text as it arrives. A valid certificate comes back too, though a long one without its cases. */
export async function runVerifyPieces(
  pieces: Iterable<string> | AsyncIterable<string>,
  budget: Budget,
  instance?: Instance,
): Promise<{ result: VerifyResult; certificate?: Certificate }> {
  const verified = await verifyPieces(pieces, budget);
  const reason = instance && verified.certificate && whyNotAbout(verified.certificate, instance);
  return reason ? { result: { verdict: 'no', step: OTHER_INSTANCE, reason } } : verified;
}

export async function runVerify(
  certificate: Certificate | string,
  budget: Budget,
  instance?: Instance,
): Promise<VerifyResult> {
  return (await runVerifyPieces([textOf(certificate)], budget, instance)).result;
}

/** Is the certificate valid? It is given as an object, or as the text of its file. */
export function verify(
  certificate: Certificate | string,
  options: VerifyOptions = {},
): Promise<VerifyResult | Unknown> {
  const { instance } = options;
  return orUnknown(async () =>
    runVerify(certificate, new Budget(options), instance === undefined ? undefined : instanceFromData(instance)),
  );
}
