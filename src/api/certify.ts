import { type CertifyResult, partToData } from '../paper/certify.js';
import { certifyTheorem, confirmWithZ3, type Part, type TheoremOptions } from '../paper/theorem.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface CertifyOptions extends RunOptions, TheoremOptions {}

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
export function certify(options: CertifyOptions = {}): Promise<CertifyResult | Unknown> {
  return orUnknown(async () => {
    const budget = new Budget(options);
    const { result, parts } = await runCertify(options, budget, {
      onCertified: ({ certificate }) => budget.report({ message: `certified: ${certificate.statement}` }),
    });
    return {
      ...result,
      parts: result.parts.map((part, index) => ({ ...part, certificate: parts[index].certificate })),
    };
  });
}
