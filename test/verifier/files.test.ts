import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { familyPattern } from '../../src/catalogue/entries.js';
import { certifyFamily } from '../../src/certificate/family.js';
import { instanceIn } from '../../src/certificate/subject.js';
import { solve, verify } from '../../src/index.js';
import { memberOf } from '../../src/model/family.js';
import { instanceToData } from '../../src/model/instance.js';
import { ONE } from '../../src/model/rational.js';
import { toModel } from '../../src/model/reduction.js';
import { Budget } from '../../src/support/budget.js';
import { readBytes } from '../../src/support/files/bytes.js';
import { builtFile, packageFile } from '../../src/support/paths.js';
import { wholeTextOf } from '../../src/verifier/files/text.js';
import { cli, scratch } from '../support/cli.js';

const fixture = (name) => packageFile(`test/fixtures/certificates/v1-${name}.json`);
const TEXT = readFileSync(fixture('best-welfare'), 'utf8');
const PACKED = gzipSync(TEXT);
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** What `envyproof verify` and `verify.mjs` answer. */
async function both(...args) {
  const own = await cli(['verify', ...args]);
  const { status, stdout } = spawnSync(process.execPath, [builtFile('bundles/verify.mjs'), ...args], {
    encoding: 'utf8',
  });
  return { codes: [own.code, status], texts: [own.stdout, stdout] };
}

const READABLE = Object.entries({
  'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
  'UTF-16LE': utf16(`\ufeff${TEXT}`),
  'UTF-16BE': utf16(`\ufeff${TEXT}`).swap16(),
  'UTF-16LE with no mark': utf16(TEXT),
  'UTF-16BE with no mark': utf16(TEXT).swap16(),
  'UTF-16 in gzip': gzipSync(utf16(`\ufeff${TEXT}`)),
  'gzip in two parts': Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))]),
});
const DAMAGED = Object.entries({
  'a wrong checksum': Buffer.from(PACKED).fill(7, PACKED.length - 8, PACKED.length - 4),
  'a wrong length': Buffer.from(PACKED).fill(7, PACKED.length - 4),
  'its last byte cut off': PACKED.subarray(0, -1),
  'its trailer cut off': PACKED.subarray(0, -8),
  'text after it': Buffer.concat([PACKED, Buffer.from('more')]),
  'one byte after it': Buffer.concat([PACKED, Buffer.from('\n')]),
  'zeros after it': Buffer.concat([PACKED, Buffer.alloc(3)]),
});
const inPieces = (bytes) => [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))];

test.each(READABLE)('%s is read, in whatever pieces it comes', async (_, bytes) => {
  for (const chunks of inPieces(bytes)) expect(await wholeTextOf(chunks)).toBe(TEXT);
});

test.each(DAMAGED)('gzip with %s is rejected, in whatever pieces it comes', async (_, bytes) => {
  for (const chunks of inPieces(bytes)) await expect(wholeTextOf(chunks)).rejects.toThrow('it is cut off or damaged');
});

test('the command and verify.mjs read a file alike', async () => {
  const { file } = scratch();
  expect((await both(file('a.json', READABLE[1][1]))).codes).toEqual([0, 0]);
  expect((await both(file('b.json', DAMAGED[0][1]))).codes).toEqual([1, 1]);
});

test('both name the first value that differs, and tell a member of a family from its pattern', async () => {
  const { file } = scratch();
  const pattern = instanceIn(JSON.parse(readFileSync(fixture('family'), 'utf8')));
  const member = memberOf(pattern, 5);
  const changed = { ...member, values: member.values.with(4, member.values[4].with(1, ONE.div(7))) };
  for (const [instance, code, words] of [
    [member, 0, 'as a member'],
    [{ ...memberOf(pattern, 4), delta: ONE.div(3) }, 1, 'but 1/3 in the instance'],
    [pattern, 0, 'as its pattern, and not about that instance itself'],
    [
      changed,
      1,
      `the value of "${member.items[1]}" to "a5" is ${member.values[4][1]} in the certificate, but 1/7 in the instance`,
    ],
  ]) {
    const { codes, texts } = await both(fixture('family'), '--instance', file('table.json', instanceToData(instance)));
    expect([codes, texts]).toEqual([[code, code], Array(2).fill(expect.stringContaining(words))]);
  }
});

test("both reject a certificate that leaves out the instance's constraints", async () => {
  const { file } = scratch();
  const free = {
    values: [
      [1, 2, 1],
      [2, 1, 3],
    ],
    data: { agent_capacities: { agents: [1, 2] } },
  };
  const constrained = { ...free, feasible: ['agent-capacities'] };
  for (const [solved, code, words] of [
    [constrained, 0, 'is about'],
    [free, 1, 'the instance has the constraint "agent-capacities", but the certificate does not'],
  ]) {
    const { certificate } = await solve(solved, { certificate: true });
    const { codes, texts } = await both(file('cert.json', certificate), '--instance', file('table.json', constrained));
    expect([codes, texts]).toEqual([[code, code], Array(2).fill(expect.stringContaining(words))]);
  }
});

test.each(['future', 'cumulative'])("in the %s model, the verifier's members are the engine's", async (model) => {
  const pattern = toModel(await familyPattern(), { model, delta: ONE });
  const certificate = await certifyFamily(pattern, new Budget());
  for (const agents of [3, 4, 9]) {
    const instance = instanceToData(memberOf(pattern, agents));
    expect((await verify(certificate, { instance })).verdict).toBe('yes');
    expect(
      (await verify(certificate, { instance: { ...instance, values: instance.values.toReversed() } })).verdict,
    ).toBe('no');
  }
});

test('verify shows the allocation, and says so when values are left out', async () => {
  const shownFor = async (items) => {
    const { certificate } = await solve({ values: [Array(items).fill(1)] }, { certificate: true });
    return (await cli(['verify', scratch().file('c.json', certificate)])).stdout;
  };
  expect(await shownFor(2)).toContain('The allocation:\n  a1: g1, g2');
  expect(await shownFor(201)).toMatch(/201 values are too much to show.*\nThe allocation is too long to show/);
});

afterEach(() => vi.restoreAllMocks());

test.each(['linux', 'darwin'])(
  'as on %s, a named pipe is read from before its writer comes to when it goes',
  async (platform) => {
    const path = scratch().file('pipe');
    execFileSync('mkfifo', [path]);
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
    const text = 'many lines\n'.repeat(30_000);
    const [read] = await Promise.all([readBytes(path), writeFile(path, text)]);
    expect(read.toString() === text).toBe(true);
  },
);
