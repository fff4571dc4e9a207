import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { builtFile } from '../../src/support/paths.js';

test('no export is ever taken away', () => {
  const released =
    'InputError allocate audit catalogue certify check convert cycles exhaust generate merge prove readAllocation readInstance search shrink solve verify';
  const added = ['exportCertificates', 'notions', 'play', 'threshold'];
  expect(Object.keys(library).sort()).toEqual([...released.split(' '), ...added].sort());
});

test('it prints nothing, starts Z3 only on demand, and lets the process end', () => {
  const script = `
    import { subscribe } from 'node:diagnostics_channel';
    import { solve } from '${pathToFileURL(builtFile('index.js'))}';
    let children = 0;
    subscribe('child_process', () => children++);
    const seen = [];
    for (const engine of ['native', 'z3']) seen.push((await solve({ values: [[1, 2], [2, 1]] }, { engine })).verdict, children);
    console.log(seen.join());`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    'yes,0,yes,1\n',
  );
});

test.each([
  [
    'solve',
    async (options) =>
      library.solve(await library.readInstance('sixteen-batches'), { notion: 'ef2', count: true, ...options }),
  ],
  ['prove', (options) => library.prove({ claim: 'fair-exists', agents: 4, batches: '1x8', ...options })],
  ['certify', (options) => library.certify({ agents: 300, ...options })],
])('an abort ends %s as unknown', async (_, call) => {
  expect(await call({ signal: AbortSignal.timeout(100) })).toMatchObject({ verdict: 'unknown', reason: 'interrupted' });
});

test('bad input rejects with an InputError', async () => {
  await expect(library.solve({ values: [[1, -2]] })).rejects.toBeInstanceOf(library.InputError);
  await expect(library.solve({ values: [[2 ** 60]] })).rejects.toThrow(/too large to be exact/);
  await expect(library.solve({ values: [[1]] }, { timeout: Number.NaN })).rejects.toThrow(/timeout/);
});
