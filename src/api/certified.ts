import type { Certificate } from '../certificate/certificate.js';
import { orUnknown } from '../support/verdict.js';

export interface CertificateOption {
  /** Also return a certificate of the answer. */
  certificate?: boolean;
}

export interface Certified {
  /** Already verified. `JSON.stringify` of it is a certificate file. */
  certificate?: Certificate;
  /** Why the certificate that was asked for is missing. The verdict stands without it. */
  certificateError?: string;
}

export async function certified(wanted: boolean | undefined, make: () => Promise<Certificate>): Promise<Certified> {
  if (!wanted) return {};
  const made = await orUnknown(make);
  return 'statement' in made ? { certificate: made } : { certificateError: made.reason };
}
