import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Certificate } from '../certificate/certificate.js';
import { linesOfLong } from '../certificate/long.js';
import { coqFile } from '../coq/file.js';
import { NoCoqProof } from '../coq/method.js';
import { compress } from '../formats/certificate-file.js';
import { EXPORT, EXPORT_FORMATS } from '../options/files.js';
import { type FileContent, supplementOf, type Verified } from '../supplement/folder.js';
import { isOurReadme, README } from '../supplement/readme.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { formatJson } from '../support/json-layout.js';
import { oneOf } from '../support/words.js';
import { isCompressed, textOf, wholeTextOf } from '../verifier/files/text.js';
import { type Answered, answered, type CommonOptions } from './call.js';
import { runVerifyPieces } from './verify.js';
import { proofFrom } from './written-proof.js';

export interface ExportOptions extends CommonOptions {
  /** `folder` (the default) for a paper's supplementary material. The others are one certificate's proof. */
  to?: (typeof EXPORT_FORMATS)[number];
}

/** A certificate as an object, or as the text or the bytes of its file. With a `path`, its files are named after that. */
export type ExportSource = Certificate | string | { path: string; text: string } | { path: string; bytes: Uint8Array };

export type ExportResult =
  | {
      verdict: 'yes';
      files: string[];
      /** The text of each of the `files`, or for a compressed certificate its bytes. */
      contents: Record<string, FileContent>;
      certificates: { file?: string; statement: string; caveats?: string[]; coq?: string; whyNoCoq?: string }[];
      /** For a written proof: the partial allocations that a reader has to consider. */
      proofCases?: number;
    }
  /** The verifier rejects this certificate, so nothing is exported. */
  | { verdict: 'no'; certificate: string; step: string; reason: string };

const COQ_FILE = 'theorem.v';
const WRITTEN_FILES = { latex: 'proof.tex', markdown: 'proof.md' };

/** The file that a folder gets: text, or bytes if it is compressed. */
async function contentOf(source: ExportSource): Promise<FileContent> {
  if (typeof source === 'string') return source;
  if (typeof source !== 'object' || source === null)
    throw new InputError('give each certificate as an object or as text');
  if ('text' in source) return source.text;
  if ('bytes' in source) {
    const bytes = Buffer.from(source.bytes);
    return isCompressed(bytes) ? bytes : wholeTextOf([bytes]);
  }
  const lines = linesOfLong(source);
  return lines ? Buffer.concat([...compress(lines)]) : formatJson(source);
}

async function verifySource(
  source: ExportSource,
  budget: Budget,
): Promise<{ content: FileContent } & Awaited<ReturnType<typeof runVerifyPieces>>> {
  const content = await contentOf(source);
  return {
    content,
    ...(await runVerifyPieces(typeof content === 'string' ? [content] : textOf([content]), budget)),
  };
}

async function inCoq({ path = 'the certificate', certificate }: Verified, budget: Budget): Promise<string> {
  try {
    return await budget.run(coqFile(certificate));
  } catch (error) {
    if (!(error instanceof NoCoqProof)) throw error;
    throw new InputError(`${path}: there is no Coq file, because ${error.message}`);
  }
}

async function writtenUp(
  { path = 'the certificate', certificate, caveats = [] }: Verified,
  to: keyof typeof WRITTEN_FILES,
  budget: Budget,
): Promise<ExportResult> {
  const written =
    caveats.length > 0 ? { proofError: `verify warns: ${caveats[0]}` } : await proofFrom(certificate, budget);
  if ('proofError' in written)
    throw new InputError(`${path}: there is no written proof, because ${written.proofError}`);
  const file = WRITTEN_FILES[to];
  return {
    verdict: 'yes',
    files: [file],
    certificates: [{ statement: certificate.statement }],
    proofCases: written.proofCases,
    contents: { [file]: written.proof[to] },
  };
}

export async function runExport(
  sources: readonly ExportSource[],
  options: ExportOptions,
  budget: Budget,
): Promise<ExportResult> {
  const to = oneOf('to', options.to ?? 'folder', EXPORT_FORMATS);
  if (sources.length === 0) throw new InputError('give at least one certificate');
  if (to !== 'folder' && sources.length > 1) {
    const file = to === 'coq' ? 'a Coq file' : 'a written proof';
    throw new InputError(`${file} holds one certificate; export several to a folder`);
  }
  const verified: Verified[] = [];
  for (const source of sources) {
    const path = (source as { path?: string } | null)?.path;
    const name = path ?? `certificate ${verified.length + 1}`;
    const { content, result, certificate } = await verifySource(source, budget).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    });
    if (result.verdict === 'no') return { ...result, certificate: name };
    verified.push({ path, content, certificate: certificate as Certificate, caveats: result.caveats });
  }
  if (to === 'latex' || to === 'markdown') return writtenUp(verified[0], to, budget);
  if (to === 'coq') {
    const [{ certificate, caveats }] = verified;
    const certificates = [{ statement: certificate.statement, ...(caveats && { caveats }), coq: COQ_FILE }];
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
export async function refuseToReplace(folder: string, contents: Record<string, FileContent>): Promise<void> {
  const read = (name: string): Promise<Buffer> => readFile(join(folder, name)).catch(() => Buffer.alloc(0));
  if (isOurReadme((await read(README)).toString())) return;
  for (const [name, content] of Object.entries(contents)) {
    if (existsSync(join(folder, name)) && !(await read(name)).equals(Buffer.from(content))) {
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
): Answered<ExportResult> {
  return answered(EXPORT, options, (asked, { budget }) => runExport([certificates].flat(), asked, budget));
}
