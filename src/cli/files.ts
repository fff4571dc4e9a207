import type { Certificate } from '../certificate/certificate.js';
import type { Criterion } from '../model/criterion.js';
import type { Instance } from '../model/instance.js';
import { reduce } from '../model/reduction.js';
import type { Ending } from '../solve/engine.js';
import { formatJson } from '../support/json-layout.js';
import { orUnknown } from '../support/verdict.js';
import type { Context } from './command.js';

/** An answer that is known stays known, even if its certificate cannot be finished. That is said, never hidden. */
export async function saveCertificate(
  path: string | undefined,
  context: Context,
  make: () => Promise<Certificate>,
): Promise<void> {
  if (path === undefined) return;
  const made = await orUnknown(make);
  if ('statement' in made) return context.save(path, formatJson(made), 'the certificate');
  noCertificate(context, made.reason);
}

export function noCertificate(context: Context, reason: string): void {
  context.note({ certificateError: reason });
  context.warn(`envyproof: no certificate was written: ${reason}.`);
}

export async function saveScript(
  path: string | undefined,
  context: Context,
  instance: Instance,
  criterion: Criterion,
  ending: Ending,
): Promise<void> {
  if (path === undefined) return;
  const { standaloneScript } = await import('../solve/z3-engine.js');
  await context.save(path, standaloneScript(reduce(instance), criterion, ending), 'the SMT-LIB script');
}
