import { basename, extname, join } from 'node:path';
import { type ExportOptions, refuseToReplace, runExport } from '../../api/export.js';
import { isModuleFile } from '../../coq/text.js';
import { EXPORT } from '../../options/files.js';
import { exportLines } from '../../report/terminal/export.js';
import type { FileContent } from '../../supplement/folder.js';
import { InputError, messageOf } from '../../support/errors.js';
import { readBytes } from '../../support/files/bytes.js';
import { isStandardOutput } from '../../support/files/destination.js';
import { makeDirectory } from '../../support/files/write.js';
import { quotedForShell } from '../../support/shell.js';
import { counted, safe } from '../../support/words.js';
import type { CommandDefinition, Context } from '../command.js';
import { checkEnding } from '../outputs.js';

interface Flags extends ExportOptions {
  out?: string;
  json?: boolean;
}

const KINDS: Record<string, string> = {
  '.json': 'a certificate',
  '.gz': 'a compressed certificate',
  '.v': 'a proof in Coq',
  '.md': 'the guide',
  '.html': 'a page that verifies in a browser',
};

const FORMATS: Record<string, ExportOptions['to']> = { '.v': 'coq', '.tex': 'latex', '.md': 'markdown' };

async function saveFolder(
  folder: string,
  contents: Record<string, FileContent>,
  { save, files }: Context,
): Promise<void> {
  await refuseToReplace(folder, contents);
  await makeDirectory(folder);
  for (const [name, content] of Object.entries(contents)) {
    const path = join(folder, name);
    // A folder may be exported again from its own certificates.
    if (files.isInput(path) && (await readBytes(path)).equals(Buffer.from(content))) continue;
    await save(path, typeof content === 'string' ? content : [content], KINDS[extname(name)] ?? 'a verifier');
  }
}

async function saveCoqFile(path: string, text: string, { save, warn }: Context): Promise<void> {
  await save(path, text, KINDS['.v']);
  if (isStandardOutput(path) || isModuleFile(basename(path))) return;
  warn(`envyproof: coqc refuses the name ${safe(basename(path))}. Use one like my_proof.v, with no hyphen or space.`);
}

export const command: CommandDefinition<Flags> = {
  summary: 'Write what a referee needs to check certificates without envyproof.',
  examples: [
    'envyproof export proofs/*.cert.json --out supplement',
    'envyproof export family.cert.json --to coq --out theorem.v',
    'envyproof export family.cert.json --to latex --out theorem.tex',
  ],
  declaration: EXPORT,
  files: { '<certificate...>': 'certificate files, or - for standard input' },
  async run(paths, flags, context) {
    const { out = '-' } = flags;
    const to = flags.to ?? FORMATS[extname(out).toLowerCase()] ?? 'folder';
    const isWritten = to === 'latex' || to === 'markdown';
    if (isWritten) checkEnding(`--to ${to}`, out, [to === 'latex' ? 'tex' : 'md']);
    context.inquiry.learn({ to });
    const printed = isStandardOutput(out);
    if (to !== 'folder') await context.files.check([out]);
    else if (printed) throw new InputError('name a folder with --out, or ask for one file with --to coq or --to latex');

    const sources = [];
    for (const path of paths) {
      const bytes = await readBytes(path).catch((error: unknown) => {
        throw new InputError(`${path === '-' ? 'standard input' : path}: ${messageOf(error)}`);
      });
      sources.push({ path, bytes });
    }
    const answer = await runExport(sources, { to }, context.budget);
    const advice = isWritten
      ? 'The written proof can be checked by hand.'
      : to === 'coq'
        ? `Check the proof with: coqc ${safe(quotedForShell(out))}`
        : `${join(out, 'README.md')} says how others can check that.`;
    const lines = exportLines(context.terminal, answer, advice);
    if (answer.verdict === 'no') {
      if (printed) for (const line of lines) context.aside(line);
      return { result: answer, text: () => (printed ? [] : lines) };
    }
    const { contents, ...result } = answer;
    if (to === 'folder') {
      await saveFolder(out, contents, context);
      return { result, text: () => lines };
    }
    const text = contents[result.files[0]] as string;
    if (isWritten) await context.save(out, text, `a proof in ${counted(result.proofCases ?? 0, 'case')}`);
    else await saveCoqFile(out, text, context);
    const [file, { statement }] = [basename(out), result.certificates[0]];
    const saved = { ...result, files: [file], certificates: [{ statement, ...(!isWritten && { coq: file }) }] };
    return { result: saved, text: () => (printed ? [] : lines) };
  },
};
