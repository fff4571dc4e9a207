// A `console` block of the manual shows commands after "$ ", each with its real output. A line "..." stands for any
// lines. UPDATE_DOCS=1 writes the output of every command that has no such line into its page.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { expectVerdict, readPage, runLine } from '../support/shell.js';

const STEP =
  /Save\sthis\sas\s`(?<file>.+?)`:\n\n```\w*\n(?<content>[^`]+)```|^```console\n(?<session>[\s\S]*?)^```$|^(?<line>envyproof .*?) +# (?<verdict>yes|no)$/gm;
const COMMAND = /^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm;

const squeezed = (text) => text.trim().replace(/\s+/g, ' ');

export function shows(shown, output) {
  const parts = shown.split(/^ *\.\.\.$/m).map((part) => squeezed(part).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(squeezed(output));
}

/** Saves the page's files and runs its commands, in order and in one folder. */
export function followPage(page) {
  const { folder, file: save } = scratch();
  // The examples of the library import the package by its name.
  mkdirSync(save('node_modules'));
  symlinkSync(packageFile('.'), save('node_modules/envyproof'), 'junction');
  const update = process.env.UPDATE_DOCS === '1';
  const replay = (whole, command, shown) => {
    const { stdout } = runLine(`{ ${command}\n} 2>&1`, folder);
    if (shows(shown, stdout)) return whole;
    if (!update || /^ *\.\.\.$/m.test(shown)) expect(stdout, command).toBe(shown);
    return `$ ${command}\n${stdout}`;
  };
  const updated = readPage(page).replace(STEP, (whole, ...rest) => {
    const { file, content, session, line, verdict } = rest.at(-1);
    if (session) return `\`\`\`console\n${session.replace(COMMAND, replay)}\`\`\``;
    if (file) save(file, content);
    else expectVerdict(line, verdict, folder);
    return whole;
  });
  if (update) writeFileSync(packageFile(page), updated);
}
