import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { builtFile, packageFile } from '../../src/support/paths.js';

export const readPage = (path) => readFileSync(packageFile(path), 'utf8');

/** The command lines of a page that are followed by their answer, as [command, verdict]. */
export function commandsOf(page) {
  return [...readPage(page).matchAll(/^(.*envyproof .*?) +# (yes|no)$/gm)].map(([, command, verdict]) => [
    command,
    verdict,
  ]);
}

/** Runs a line as a reader would type it. */
export function runLine(command, folder) {
  const env = { ...process.env, COLUMNS: '100', NODE: process.execPath, MAIN: builtFile('cli/envyproof.cjs') };
  const script = `envyproof() { "$NODE" "$MAIN" "$@"; }; ${command}`;
  return spawnSync('sh', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
}

export function expectVerdict(command, verdict, folder) {
  const { status, stderr } = runLine(command, folder);
  expect(status, `${command}\n${stderr}`).toBe(verdict === 'yes' ? 0 : 1);
  return stderr;
}
