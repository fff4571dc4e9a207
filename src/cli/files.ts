import { type Answer, certificateOf, linesOfLongCertificate } from '../api/answer.js';
import type { Certificate } from '../certificate/certificate.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import { requireAdditive } from '../model/bundle-values.js';
import { type AnyInstanceData, type InstanceData, instanceToData } from '../model/instance.js';
import { isStandardOutput } from '../support/files/destination.js';
import { formatJson } from '../support/json-layout.js';
import { safe } from '../support/words.js';
import type { Context } from './command.js';

/** A long certificate is compressed whatever its name, unless it is printed. */
async function saveInFull(path: string, certificate: Certificate, { save }: Context): Promise<void> {
  const lines = await linesOfLongCertificate(certificate);
  const texts = lines ?? [formatJson(certificate)];
  if (isStandardOutput(path) || !(lines || path.endsWith('.gz')))
    return save(path, [...texts].join(''), 'the certificate');
  const { compress } = await import('../formats/certificate-file.js');
  return save(path, compress(texts), 'the certificate, compressed with gzip,');
}

/** A certificate that was asked for and is missing is said to be, never hidden. */
export async function saveCertificate(
  path: string | undefined,
  answer: Answer<unknown>,
  context: Context,
): Promise<void> {
  if (path === undefined) return;
  const { certificate, certificateError = answer.whyNoCertificate } = await certificateOf(answer);
  if (certificate?.claim === 'subsidy-suffices') {
    context.warn(
      'The certificate shows that these payments suffice. That no smaller ones do would take too many cases or too long.',
    );
  }
  if (certificate) return saveInFull(path, certificate, context);
  if (certificateError === undefined) return;
  context.note({ certificateError });
  context.warn(`envyproof: no certificate was written: ${certificateError}.`);
}

/** In the format that its name promises. */
async function saveInstance(path: string, instance: AnyInstanceData, { save, warn }: Context): Promise<void> {
  if (!/\.(csv|tex)$/i.test(path)) return save(path, formatJson(instance), 'the instance');
  const { formatOfName, writeInstance } = await import('../formats/convert.js');
  const { text, warnings } = writeInstance(anyInstanceFromData(instance), formatOfName(path));
  for (const warning of warnings) warn(safe(warning));
  return save(path, text, 'the instance');
}

/** Saves the counterexample, if there is one, ahead of the certificate, which can take much longer. */
export async function saveFindings(
  flags: { out?: string; certificate?: string },
  answer: Answer<{ instance?: AnyInstanceData }>,
  context: Context,
): Promise<void> {
  const { instance } = answer.result;
  if (flags.out !== undefined && instance) await saveInstance(flags.out, instance, context);
  await saveCertificate(flags.certificate, answer, context);
}

/** The library takes the instance itself, where `--types` names its file. */
export async function readTypes(path: string | undefined, context: Context): Promise<InstanceData | undefined> {
  const types =
    path === undefined
      ? undefined
      : instanceToData(requireAdditive(await context.readInstance(path, 'nothing'), '--types'));
  context.inquiry.learn({ types });
  return types;
}
