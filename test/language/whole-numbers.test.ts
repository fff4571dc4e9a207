import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, prove, solve, verify } from '../../src/index.js';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';

const ordinal = (parts) => `notion ord "ordinal" for goods:
  all i in agents, P in partitions(items, ${parts}): some S in P: v(i, bundle(i)) >= alpha * v(i, S)`;
const instance = { values: Array(3).fill([1, 2, 3, 4]), batches: [4] };
const SHAPE = ['--agents', '3', '--batches', '4'];

describe('a number of parts that is not whole', () => {
  test.each([
    ['check', 'INSTANCE', 'OWNERS'],
    ['solve', 'INSTANCE'],
    ['solve', 'INSTANCE', '--engine', 'z3'],
    ['solve', 'INSTANCE', '--best-alpha'],
    ['search', '--claim', 'fair-exists', ...SHAPE],
    ['exhaust', '--claim', 'fair-exists', '--values', '0,1', ...SHAPE],
    ['prove', '--claim', 'fair-exists', ...SHAPE],
    ['play', '--agents', '3', '--values', '0,1', '--rounds', '2'],
  ])('is refused at its place by %s %s %s', async (...words) => {
    const { file } = scratch();
    const files = {
      INSTANCE: file('instance.json', instance),
      OWNERS: file('owners.json', { a1: ['g1', 'g4'], a2: ['g2'], a3: ['g3'] }),
    };
    const define = ['--define', file('ord.fair', ordinal('n / 2')), '--require', 'ord'];
    const { code, stderr } = await cli([...words.map((word) => files[word] ?? word), ...define]);
    expect(stderr).toMatch(/ord\.fair, line 2, column 25: there is no partition into 3\/2 parts.*floor/);
    expect(code).toBe(2);
  });

  test('so is a negative one, unless the formula leaves that case out', async () => {
    const split =
      'all P in partitions(bundle(i), size(bundle(i)) - 1): some S in P: v(i, S) >= alpha * v(i, bundle(i))';
    const ask = (body) =>
      check(
        instance,
        { a1: ['g1', 'g2'], a2: ['g3', 'g4'] },
        { define: `notion x "X": all i in agents: ${body}`, require: 'x' },
      );
    await expect(ask(split)).rejects.toThrow('no partition into -1 parts');
    expect((await ask(`size(bundle(i)) = 0 or ${split}`)).verdict).toBe('yes');
    expect((await ask(`size(bundle(i)) > 0 and ${split}`)).verdict).toBe('no');
  });

  test('is pointed out in a released certificate that rests on it', async () => {
    const path = packageFile('test/fixtures/certificates-v2/v2-always-fair-no-partition.json');
    const { caveats } = await verify(readFileSync(path, 'utf8'));
    expect(caveats).toEqual([expect.stringContaining('partitions(items, n / 2) asks for 3/2 parts')]);
    expect((await cli(['verify', path])).stdout).toMatch(/but see the warning.*\nWarning: In "1-out-of/s);
  });
});

describe('floor and ceil', () => {
  test.each([
    ['floor(n / 2)', 'no'],
    ['ceil(n / 2)', 'no'],
    ['ceil(n - 0.5)', 'yes'],
    ['-floor(0.5 - n)', 'yes'],
    ['-ceil(0.5 - n)', 'no'],
  ])('with %s parts for three agents: %s', async (parts, verdict) => {
    const options = { define: ordinal(parts), require: 'ord' };
    for (const engine of ['native', 'z3'])
      expect((await solve(instance, { ...options, engine })).verdict).toBe(verdict);
    const proof = await prove({
      ...options,
      claim: 'fair-exists',
      agents: 3,
      batches: '4',
      certificate: true,
      jobs: 1,
    });
    expect(proof.verdict).toBe(verdict);
    expect(await verify(proof.certificate)).toMatchObject({
      verdict: 'yes',
      statement: expect.stringMatching(/floor|ceil/),
    });
  });

  test('are not taken of a value', async () => {
    const define = 'notion x "X": all i in agents: floor(v(i, items)) >= 0';
    await expect(solve(instance, { define })).rejects.toThrow('floor cannot be taken of a value');
  });

  test('may still name a variable or a notion', async () => {
    const define = 'notion floor "Floor": all ceil in agents: some floor in allocations: floor(ceil) = bundle(ceil)';
    const { certificate } = await solve(instance, { define, require: 'floor', certificate: true });
    expect((await verify(certificate)).verdict).toBe('yes');
  });
});
