import { type Certificate, type VerifyResult, verifyText } from '../certificate/certificate.js';
import { type CertifiedPart, type CertifyResult, partToData } from '../paper/certify.js';
import { certifyTheorem, confirmWithZ3, type TheoremOptions } from '../paper/theorem.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface CertifyOptions extends RunOptions, TheoremOptions {}

/** Does the impossibility theorem hold? Each part comes with its certificate. */
export function certify(options: CertifyOptions = {}): Promise<CertifyResult | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    const parts: CertifiedPart[] = [];
    for await (const part of certifyTheorem(options, budget)) {
      budget.report({ message: `certified: ${part.certificate.statement}` });
      await confirmWithZ3(part, budget);
      parts.push({ ...partToData(part), certificate: part.certificate });
    }
    return { verdict: 'yes', parts };
  });
}

/** Is the certificate valid? It is given as an object, or as the text of its file. */
export function verify(certificate: Certificate | string, options: RunOptions = {}): Promise<VerifyResult | Unknown> {
  return orUnknown(() =>
    verifyText(typeof certificate === 'string' ? certificate : JSON.stringify(certificate), new Budget(options)),
  );
}
