import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Certificate } from '../certificate/certificate.js';
import { coqFile } from '../coq/file.js';
import { NoCoqProof } from '../coq/method.js';
import { supplementOf, type Verified } from '../supplement/folder.js';
import { isOurReadme, README } from '../supplement/readme.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { formatJson } from '../support/json-layout.js';
import { orUnknown, type Unknown } from '../support/verdict.js';
import { oneOf } from '../support/words.js';
import { runVerify } from './verify.js';

export const EXPORT_FORMATS = ['folder', 'coq'] as const;

export interface ExportOptions extends RunOptions {
  /** `folder` (the default) for a paper's supplementary material, or `coq` for one certificate's Coq file. */
  to?: (typeof EXPORT_FORMATS)[number];
}

/** A certificate as an object or as the text of its file. With a `path`, its files are named after that. */
export type ExportSource = Certificate | string | { path: string; text: string };

export type ExportResult =
  | {
      verdict: 'yes';
      files: string[];
      /** The text of each of the `files`. */
      contents: Record<string, string>;
      certificates: { file?: string; statement: string; coq?: string; whyNoCoq?: string }[];
    }
  /** The verifier rejects this certificate, so nothing is exported. */
  | { verdict: 'no'; certificate: string; step: string; reason: string };

const COQ_FILE = 'theorem.v';

function withText(source: ExportSource): { path?: string; text: string } {
  if (typeof source === 'string') return { text: source };
  if (typeof source !== 'object' || source === null)
    throw new InputError('give each certificate as an object or as text');
  return 'text' in source ? source : { text: formatJson(source) };
}

async function inCoq({ path = 'the certificate', certificate }: Verified, budget: Budget): Promise<string> {
  try {
    return await budget.run(coqFile(certificate));
  } catch (error) {
    if (!(error instanceof NoCoqProof)) throw error;
    throw new InputError(`${path}: there is no Coq file, because ${error.message}`);
  }
}

export async function runExport(
  sources: readonly ExportSource[],
  options: ExportOptions,
  budget: Budget,
): Promise<ExportResult> {
  const to = oneOf('to', options.to ?? 'folder', EXPORT_FORMATS);
  if (sources.length === 0) throw new InputError('give at least one certificate');
  if (to === 'coq' && sources.length > 1) {
    throw new InputError('a Coq file holds one certificate; export several to a folder');
  }
  const verified: Verified[] = [];
  for (const { path, text } of sources.map(withText)) {
    const name = path ?? `certificate ${verified.length + 1}`;
    const result = await runVerify(text, budget).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    });
    if (result.verdict === 'no') return { ...result, certificate: name };
    verified.push({ path, text, certificate: JSON.parse(text) });
  }
  if (to === 'coq') {
    const certificates = [{ statement: verified[0].certificate.statement, coq: COQ_FILE }];
    return {
      verdict: 'yes',
      files: [COQ_FILE],
      certificates,
      contents: { [COQ_FILE]: await inCoq(verified[0], budget) },
    };
  }
  const { contents, entries } = await supplementOf(verified, budget);
  return { verdict: 'yes', files: Object.keys(contents), certificates: entries, contents };
}

/** An earlier export may be replaced. Any other folder could hold the user's own README, and must lose nothing. */
export async function refuseToReplace(folder: string, contents: Record<string, string>): Promise<void> {
  const read = (name: string): Promise<string> => readFile(join(folder, name), 'utf8').catch(() => '');
  if (isOurReadme(await read(README))) return;
  for (const [name, text] of Object.entries(contents)) {
    if (existsSync(join(folder, name)) && (await read(name)) !== text) {
      throw new InputError(
        `${join(folder, name)} is not from an earlier export and would be lost; choose another folder`,
      );
    }
  }
}

/** Verifies certificates, and returns the files with which others can check them without envyproof. */
export function exportCertificates(
  certificates: ExportSource | readonly ExportSource[],
  options: ExportOptions = {},
): Promise<ExportResult | Unknown> {
  return orUnknown(() => runExport([certificates].flat(), options, new Budget(options)));
}
