// A paper's supplementary material: a folder that can be checked without envyproof.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Certificate } from '../certificate/certificate.js';
import { smallInstanceIn } from '../certificate/subject.js';
import { coqFile } from '../coq/file.js';
import { NoCoqProof } from '../coq/method.js';
import type { Budget } from '../support/budget.js';
import { packageFile } from '../support/paths.js';
import { type Entry, README, readme } from './readme.js';

/** What the build makes, and every folder gets a copy of. */
const TOOLS = [
  { name: 'verify.mjs', built: 'dist/src/bundles/verify.mjs' },
  { name: 'envyproof.html', built: 'dist/envyproof.html' },
];

/** Text, or the bytes of a compressed certificate. */
export type FileContent = string | Uint8Array;

export interface Verified {
  /** Of the file that it came from, if any. */
  path?: string;
  content: FileContent;
  certificate: Certificate;
  /** The verifier's warnings about its statement. */
  caveats?: string[];
}

/** Names that are safe in a shell and for `coqc`, and that differ in more than case or punctuation. */
function stemsOf(certificates: readonly Verified[]): string[] {
  const taken = new Set<string>();
  const key = (stem: string): string => stem.toLowerCase().replaceAll('-', '_');
  return certificates.map(({ path = '', certificate }) => {
    const given = basename(path).replace(/(\.cert)?\.json(\.gz)?$/i, '');
    const words = given.slice(0, 100).match(/\w+/g) ?? [certificate.claim];
    const plain = (/^[A-Za-z]/.test(words[0]) ? words : ['proof', ...words]).join('-');
    let stem = plain;
    for (let copy = 2; taken.has(key(stem)); copy++) stem = `${plain}-${copy}`;
    taken.add(key(stem));
    return stem;
  });
}

/** The content of each file, by name, and what the README says of each certificate. */
export async function supplementOf(
  certificates: readonly Verified[],
  budget: Budget,
): Promise<{ contents: Record<string, FileContent>; entries: Entry[] }> {
  const contents: Record<string, FileContent> = {};
  const entries: Entry[] = [];
  for (const [index, stem] of stemsOf(certificates).entries()) {
    const { content, certificate, caveats } = certificates[index];
    const entry = {
      file: `${stem}.cert.json${typeof content === 'string' ? '' : '.gz'}`,
      statement: certificate.statement,
      ...(caveats && { caveats }),
    };
    const coq = `${stem.replaceAll('-', '_')}.v`;
    contents[entry.file] = content;
    try {
      contents[coq] = await budget.run(coqFile(certificate));
      entries.push({ ...entry, coq });
    } catch (error) {
      if (!(error instanceof NoCoqProof)) throw error;
      entries.push({ ...entry, whyNoCoq: error.message });
    }
  }
  for (const { name, built } of TOOLS) contents[name] = readFileSync(packageFile(built), 'utf8');
  contents[README] = readme(
    entries,
    certificates.map(({ certificate }) => ({
      instance: smallInstanceIn(certificate),
      isFamily: certificate.claim === 'family',
    })),
  );
  return { contents, entries };
}
