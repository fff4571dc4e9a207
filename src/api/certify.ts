import { CERTIFY } from '../options/files.js';
import { type CertifyResult, partToData } from '../paper/certify.js';
import { certifyTheorem, confirmWithZ3, type Part, type TheoremOptions } from '../paper/theorem.js';
import type { Budget } from '../support/budget.js';
import { type Answered, answered, type CommonOptions } from './call.js';

export interface CertifyOptions extends CommonOptions, TheoremOptions {}

interface CertifyEvents {
  /** Parts are numbered from 1. */
  onCertified(part: Part, number: number): void | Promise<void>;
  /** Z3 has agreed. */
  onConfirmed?(part: Part): void;
}

export async function runCertify(
  options: CertifyOptions,
  budget: Budget,
  events: CertifyEvents,
): Promise<{ result: CertifyResult; parts: Part[] }> {
  const parts: Part[] = [];
  for await (const part of certifyTheorem(options, budget)) {
    await events.onCertified(part, parts.push(part));
    await confirmWithZ3(part, budget);
    events.onConfirmed?.(part);
  }
  return { result: { verdict: 'yes', parts: parts.map(partToData) }, parts };
}

/** Does the impossibility theorem hold? Each part comes with its certificate. */
export function certify(options: CertifyOptions = {}): Answered<CertifyResult> {
  return answered(CERTIFY, options, async (asked, { budget }) => {
    const { result, parts } = await runCertify(asked, budget, {
      onCertified: ({ certificate }) => budget.report({ message: `certified: ${certificate.statement}` }),
    });
    return {
      ...result,
      parts: result.parts.map((part, index) => ({ ...part, certificate: parts[index].certificate })),
    };
  });
}
