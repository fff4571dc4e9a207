import { type Certificate, type VerifyResult, verifyText } from '../certificate/certificate.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export function runVerify(certificate: Certificate | string, budget: Budget): Promise<VerifyResult> {
  return verifyText(typeof certificate === 'string' ? certificate : JSON.stringify(certificate), budget);
}

/** Is the certificate valid? It is given as an object, or as the text of its file. */
export function verify(certificate: Certificate | string, options: RunOptions = {}): Promise<VerifyResult | Unknown> {
  return orUnknown(() => runVerify(certificate, new Budget(options)));
}
