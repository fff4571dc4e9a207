// A proof that is a long list of cases is verified and saved one case at a time.

import { unpackedText } from '../prove/all-values/packed.js';
import type { Heading } from '../prove/all-values/statement.js';
import type { Budget } from '../support/budget.js';
import { LAST_LINE, StreamVerifier } from '../verifier/stream.js';
import { type Certificate, unverified, withinLimits } from './certificate.js';

/** Characters of JSON, with no layout. */
const LONG = 4_000_000;

const linesByCertificate = new WeakMap<Certificate, () => Iterable<string>>();

/** The lines of the file, if the certificate is long. */
export function linesOfLong(certificate: Certificate): Iterable<string> | undefined {
  return linesByCertificate.get(certificate)?.();
}

/** Like `seal`, for a list of cases, each of which may be packed. A long list is unpacked only if a program reads it. */
export function sealCases(heading: Heading, cases: readonly unknown[], budget: Budget): Promise<Certificate> {
  const { claim, fairness, shape, key } = heading;
  return withinLimits(async () => {
    const proof = { ...heading.proof, [key]: [] };
    const certificate = unverified(claim, fairness, { shape }, proof);
    const firstLine = JSON.stringify(certificate).slice(0, -LAST_LINE.length);
    function* lines(): Iterable<string> {
      yield `${firstLine}\n`;
      for (const [index, each] of cases.entries())
        yield `${unpackedText(each)}${index + 1 < cases.length ? ',' : ''}\n`;
      yield `${LAST_LINE}\n`;
    }
    const verifier = new StreamVerifier();
    let characters = 0;
    for (const line of lines()) {
      characters += line.length;
      await budget.run(verifier.take(line));
    }
    await budget.run(verifier.end());
    const set = (value: unknown): unknown => {
      linesByCertificate.delete(certificate);
      Object.defineProperty(proof, key, { value, writable: true });
      return value;
    };
    const get = (): unknown => set(cases.map((each) => JSON.parse(unpackedText(each))));
    linesByCertificate.set(certificate, lines);
    if (characters < LONG) get();
    else Object.defineProperty(proof, key, { get, set });
    return certificate;
  });
}
