// The command line: node verify.mjs CERTIFICATE... [--instance FILE]
// It exits with 0 if every certificate is valid, 1 if one is rejected, and 2 if one could not be checked.

import { createReadStream, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { parseArgs } from 'node:util';
import { createGunzip } from 'node:zlib';
import {
  type Check,
  type Fields,
  fields,
  gcd,
  list,
  need,
  parseJson,
  Rejection,
  show,
} from '../verifier/core/input.js';
import { KINDS, readInstance, type StatedInstance } from '../verifier/core/instance.js';
import { StreamVerifier } from '../verifier/stream.js';

/** A certificate's own text could otherwise rewrite what the terminal shows. */
function say(line: string): void {
  console.log(line.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '?'));
}

const readText = (path: string): string => readFileSync(path, 'utf8').replace(/^\ufeff/, '');

function resultOf<T>(check: Check<T>): T {
  for (;;) {
    const step = check.next();
    if (step.done) return step.value;
  }
}

/** An instance file in JSON, with the defaults for what it leaves out. Names play no part. */
function readInstanceFile(path: string): StatedInstance {
  const { $schema: _, ...data } = fields(resultOf(parseJson(readText(path))), 'the file');
  const rows = list(data.values, 'values');
  const columns = list(rows[0], 'values');
  const numbered = (entries: unknown[]): string[] => entries.map((_, index) => `${index + 1}`);
  const defaults = { model: 'future', delta: 1, kind: 'goods', batches: columns.map(() => 1) };
  return readInstance({ ...defaults, ...data, agents: numbered(rows), items: numbered(columns) }, 2, KINDS);
}

/** All that the answer can depend on. */
function traitsOf({ calendar, weights, values }: StatedInstance): Record<string, string> {
  return {
    kind: calendar.kind,
    model: calendar.future ? 'future' : 'cumulative',
    δ: show(calendar.delta),
    batches: calendar.batches.join(),
    values: values.map((row) => row.map(show)).join(';'),
    weights: weights.map(([p, q]) => show([p / gcd(p, q), q / gcd(p, q)])).join(),
  };
}

function checkIsAbout({ claim, instance, version }: Fields, given: StatedInstance): void {
  const step = 'the comparison with the given instance';
  need(instance !== undefined, step, 'the certificate is about many instances at once, not about one');
  const stated = readInstance(instance, version as number, KINDS);
  if (claim === 'family' && stated.agents.length !== given.agents.length) {
    throw new Error(`a family is compared with its pattern, which has ${stated.agents.length} agents`);
  }
  const [own, other] = [stated, given].map(traitsOf);
  const different = Object.keys(own).find((trait) => own[trait] !== other[trait]);
  need(different === undefined, step, `they differ in their ${different}`);
}

/** The file's bytes as they are read, unpacked if they start as gzip does. No JSON starts with that byte. */
async function* bytesOf(path: string): AsyncIterable<Buffer> {
  const chunks = createReadStream(path)[Symbol.asyncIterator]();
  const first = await chunks.next();
  async function* all(): AsyncIterable<Buffer> {
    if (!first.done) yield first.value;
    yield* chunks;
  }
  try {
    yield* first.value?.[0] === 0x1f ? pipeline(all(), createGunzip(), () => {}) : all();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    need(code !== 'Z_BUF_ERROR' && code !== 'Z_DATA_ERROR', 'the file', `it is cut off or damaged (${message})`);
    throw error;
  }
}

async function verifyFile(path: string, verifier: StreamVerifier): Promise<Fields> {
  const decoder = new TextDecoder();
  for await (const bytes of bytesOf(path)) resultOf(verifier.take(decoder.decode(bytes, { stream: true })));
  return resultOf(verifier.end());
}

async function exitCodeFor(path: string, instance?: StatedInstance): Promise<number> {
  try {
    const verifier = new StreamVerifier();
    const certificate = await verifyFile(path, verifier);
    if (instance) checkIsAbout(certificate, instance);
    say(`${path} is valid${instance ? ', and is about the given instance' : ''}. It proves: ${certificate.statement}`);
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
  const instance = values.instance === undefined ? undefined : readInstanceFile(values.instance);
  let worst = 0;
  for (const path of positionals) worst = Math.max(worst, await exitCodeFor(path, instance));
  process.exitCode = worst;
} catch (error) {
  say(`Nothing was checked: ${(error as Error).message}`);
  say('Usage: node verify.mjs CERTIFICATE... [--instance FILE]');
  say('FILE is JSON, in which a value is a whole number or a text "p/q", and "batches" has the sizes.');
  process.exitCode = 2;
}
