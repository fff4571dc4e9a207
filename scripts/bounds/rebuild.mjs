import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { builtFile, packageFile } from '../../dist/src/support/paths.js';

function envyproof(words, folder) {
  const { stdout, stderr } = spawnSync(process.execPath, [builtFile('cli/envyproof.cjs'), ...words, '--json'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  try {
    return JSON.parse(stdout);
  } catch {
    return { verdict: 'nothing', reason: stderr.trim() };
  }
}

/** Why the check fails, or undefined if a process of its own has verified a fresh certificate of the right theorem. */
function faultOf({ command, verdict, states, certificate, instance }, number, folder, jobs) {
  const file = certificate ?? `${number}.cert.json`;
  rmSync(join(folder, file), { force: true });
  const words = command
    .split(' ')
    .map((word) => (word.startsWith('examples/') ? packageFile(word) : word.replaceAll("'", '')));
  if (!certificate) words.push('--certificate', file);
  if (jobs !== undefined && words[0] === 'prove') words.push('--jobs', jobs);
  const answer = envyproof(words, folder);
  if (answer.verdict !== verdict) {
    const cause = answer.reason ?? answer.error;
    return `it answers ${answer.verdict}, not ${verdict}${cause ? ` (${cause})` : ''}`;
  }
  const verified = envyproof(['verify', file], folder);
  if (verified.verdict !== 'yes') {
    return `its certificate is not verified (${answer.certificateError ?? verified.reason ?? verified.error})`;
  }
  const missing = states.find((phrase) => !verified.statement.includes(phrase));
  if (missing !== undefined) return `its certificate does not state "${missing}", but: ${verified.statement}`;
  if (instance && !instance(JSON.parse(readFileSync(join(folder, file), 'utf8')).instance)) {
    return 'the instance in its certificate is not as the row says';
  }
  return undefined;
}

/** Makes a row's certificates in a folder of its name, and returns what is wrong with them. */
export function rebuild({ name, checks }, out, { jobs, onCheck } = {}) {
  const folder = join(out, name);
  mkdirSync(folder, { recursive: true });
  return checks.flatMap((check, index) => {
    onCheck?.(check, index + 1);
    const fault = faultOf(check, index + 1, folder, jobs);
    return fault === undefined ? [] : [`envyproof ${check.command}: ${fault}`];
  });
}
