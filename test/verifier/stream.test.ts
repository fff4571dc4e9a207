import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runVerifyPieces } from '../../src/api/verify.js';
import { linesOfLong, sealCases } from '../../src/certificate/long.js';
import { compress, readCertificate } from '../../src/formats/certificate-file.js';
import { prove, verify } from '../../src/index.js';
import { pack } from '../../src/prove/all-values/packed.js';
import { parseTarget } from '../../src/question/target.js';
import { Budget, finish } from '../../src/support/budget.js';
import { builtFile } from '../../src/support/paths.js';
import { StreamVerifier } from '../../src/verifier/stream.js';
import { scratch } from '../support/cli.js';

const QUESTION = { claim: 'fair-exists', agents: 3, batches: '1x6' };
const certificateOf = async (question) => (await prove({ ...question, certificate: true, jobs: 1 })).certificate;
const certificate = await certificateOf(QUESTION);

function linesOf({ proof, ...rest }) {
  const key = proof.cubes ? 'cubes' : 'cases';
  const first = JSON.stringify({ ...rest, proof: { ...proof, [key]: [] } }).slice(0, -3);
  return [
    first,
    ...proof[key].map((each, index, all) => JSON.stringify(each) + (index + 1 < all.length ? ',' : '')),
    ']}}',
  ];
}

test.each([
  QUESTION,
  { claim: 'cycle-avoidable', agents: 2, batches: '1x3', notion: 'efx' },
  { claim: 'implies', agents: 2, batches: '3', given: ['ef1'], require: ['prop1'] },
])('the proof of %o is checked case by case, however its text is cut', async (question) => {
  const made = await certificateOf(question);
  const text = linesOf(made).join('\r\n');
  expect(JSON.parse(text)).toEqual(made);
  const { result, certificate: read } = await runVerifyPieces(text.match(/.{1,997}/gs), new Budget());
  expect(result).toEqual({ verdict: 'yes', statement: made.statement });
  expect(read.proof.cases ?? read.proof.cubes).toEqual([]);
});

test('a wrong case is rejected before the next is read', () => {
  const [first, second] = linesOf(certificate);
  const text = `${first}\n${second.replace('"farkas"', '"trust"')}\n`;
  expect(() => finish(new StreamVerifier().take(text))).toThrow(/^proof.cases, case 1, step \d+/);
});

test.each([
  ['a missing case', (lines) => lines.toSpliced(2, 1), /lacks a branch/],
  ['no last line', (lines) => lines.slice(0, -1), /cut off/],
  ['a missing comma', (lines) => lines.with(1, lines[1].slice(0, -1)), /the last line is expected/],
  ['more after the end', (lines) => [...lines, '{}'], /nothing is expected/],
  ['another key at the end', (lines) => lines.with(-1, ']},"claim":"always-acyclic"}'), /the last line is expected/],
  [
    'another statement',
    (lines) => lines.with(0, lines[0].replace('3 agents', '4 agents')),
    /differs from what is proved/,
  ],
  ['a repeated key', (lines) => lines.with(1, lines[1].replace('{', '{"path":[],')), /a key is repeated/],
])('%s is rejected', async (_, change, reason) => {
  expect(await verify(change(linesOf(certificate)).join('\n'))).toMatchObject({
    verdict: 'no',
    reason: expect.stringMatching(reason),
  });
});

test('a long certificate is compressed JSON that both verifiers read, and an ordinary object to a program', async () => {
  const { shape, proof } = certificate;
  const [one] = proof.cases;
  // Variables that no step uses make a case long at little cost.
  const padded = {
    ...one,
    variables: [...one.variables, ...Array(130_000).fill({ agent: 1, form: [1, -1, 0, 0, 0, 0] })],
  };
  const cases = [padded, ...proof.cases.slice(1)];
  const { criterion } = parseTarget(QUESTION);
  const heading = { claim: 'always-fair', fairness: criterion, shape, proof, key: 'cases' };
  const long = await sealCases(heading, cases.map(pack), new Budget());
  const path = scratch().file('long.cert.json');
  writeFileSync(path, Buffer.concat([...compress(linesOfLong(long))]));
  expect(gunzipSync(readFileSync(path)).toString().replaceAll('\n', '') === JSON.stringify(long)).toBe(true);
  expect(long.proof.cases).toHaveLength(cases.length);
  expect((await runVerifyPieces(readCertificate(path), new Budget())).result.verdict).toBe('yes');
  expect(spawnSync(process.execPath, [builtFile('bundles/verify.mjs'), path]).status).toBe(0);
  expect(linesOfLong(certificate)).toBeUndefined();
});

test('a compressed file that is cut short is not accepted', async () => {
  const path = scratch().file('cut.cert.json.gz');
  writeFileSync(path, gzipSync(linesOf(certificate).join('\n')).subarray(0, 3000));
  expect((await runVerifyPieces(readCertificate(path), new Budget())).result).toMatchObject({
    verdict: 'no',
    step: 'the file',
  });
  expect(spawnSync(process.execPath, [builtFile('bundles/verify.mjs'), path]).status).toBe(1);
});
