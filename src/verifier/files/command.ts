// The command line: node verify.mjs CERTIFICATE... [--instance FILE]
// It exits with 0 if every certificate is valid, 1 if one is rejected, and 2 if one could not be checked.

import { parseArgs } from 'node:util';
import { readAnyInstance } from '../core/bundle-values.js';
import { type Check, type Fields, fields, list, parseJson, Rejection, upTo } from '../core/input.js';
import { StreamVerifier } from '../stream.js';
import { chunksOf } from './chunks.js';
import { compare, describeMatch, type GivenInstance, tableOf, WHAT_A_PATTERN_IS } from './comparison.js';
import { textOf, wholeTextOf } from './text.js';

/** A certificate's own text could otherwise rewrite what the terminal shows. */
function say(line: string): void {
  console.log(line.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '?'));
}

function resultOf<T>(check: Check<T>): T {
  for (;;) {
    const step = check.next();
    if (step.done) return step.value;
  }
}

/** An instance file in JSON, with the defaults for what it leaves out. */
async function readInstanceFile(path: string): Promise<GivenInstance> {
  const text = await wholeTextOf(chunksOf(path));
  const { $schema: _, feasible = [], ...data } = fields(resultOf(parseJson(text)), 'the file');
  const ofBundles = data.bundleValues !== undefined;
  const rows = list(data.bundleValues ?? data.values, 'values');
  const entries = list(rows[0], 'values');
  const columns = ofBundles ? upTo(Math.floor(Math.log2(entries.length))) : entries;
  const names = (given: unknown, letter: string, entries: unknown[]): string[] =>
    entries.map((_, index) => `${(Array.isArray(given) && given[index]) || `${letter}${index + 1}`}`);
  const [agents, items] = [names(data.agents, 'a', rows), names(data.items, 'g', columns)];
  const defaults = { model: 'future', delta: 1, kind: 'goods', batches: ofBundles ? undefined : columns.map(() => 1) };
  const table = tableOf(readAnyInstance({ ...defaults, ...data, agents, items }));
  return { ...table, feasible: list(feasible, 'feasible').map(String) };
}

async function verifyFile(path: string, verifier: StreamVerifier): Promise<Fields> {
  for await (const piece of textOf(chunksOf(path))) resultOf(verifier.take(piece));
  return resultOf(verifier.end());
}

async function exitCodeFor(path: string, instance?: GivenInstance): Promise<number> {
  try {
    const verifier = new StreamVerifier();
    const certificate = await verifyFile(path, verifier);
    const match = instance && compare(certificate, instance);
    const about = match ? `, and is about ${describeMatch(match, 'the given instance')}` : '';
    say(`${path} is valid${about}. It proves: ${certificate.statement}`);
    if (match === 'pattern') say(WHAT_A_PATTERN_IS);
    for (const caveat of verifier.caveats) say(`Warning: ${caveat}`);
    return 0;
  } catch (error) {
    const rejected = error instanceof Rejection;
    say(`${path} ${rejected ? 'is rejected at' : 'was not checked:'} ${(error as Error).message}`);
    return rejected ? 1 : 2;
  }
}

try {
  const { values, positionals } = parseArgs({ options: { instance: { type: 'string' } }, allowPositionals: true });
  if (positionals.length === 0) throw new Error('no certificate is named');
  const instance = values.instance === undefined ? undefined : await readInstanceFile(values.instance);
  let worst = 0;
  for (const path of positionals) worst = Math.max(worst, await exitCodeFor(path, instance));
  process.exitCode = worst;
} catch (error) {
  say(`Nothing was checked: ${(error as Error).message}`);
  say('Usage: node verify.mjs CERTIFICATE... [--instance FILE]');
  say('FILE is JSON, in which a value is a whole number or a text "p/q", and "batches" has the sizes.');
  process.exitCode = 2;
}
