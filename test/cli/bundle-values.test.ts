import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, scratch } from '../support/cli.js';

/** Three agents and six chores with no EFX allocation. Agent i minds chore 4 + i with chore 2 or 3, and the other two of 4 to 6 together. */
const costs = [8, 16, 32].map((own) =>
  Array.from({ length: 64 }, (_, bundle) => {
    const isDreaded = (bundle & 56 & ~own) === 56 - own || (bundle & own && bundle & 6);
    return isDreaded ? 9 : 3 * (bundle & 1) + ((bundle >> 1) & 1) + ((bundle >> 2) & 1);
  }),
);
const CHORES = JSON.stringify({ kind: 'chores', batches: [6], bundleValues: costs });

test("an answer about bundle values reaches a report and the referee's folder, which has no Coq file", async () => {
  const { file } = scratch();
  const [instance, certificate] = [file('chores.json', CHORES), file('chores.cert.json')];
  const solved = await cli([
    'solve',
    instance,
    '--require',
    'efx0',
    '--certificate',
    certificate,
    '--report',
    file('report.html'),
  ]);
  expect(solved.stdout).toContain('No: no allocation is EFX0');
  const [section] = JSON.parse(/id="sections">(.*?)<\/script>/s.exec(readFileSync(file('report.html'), 'utf8'))[1]);
  expect(section.table.bundles.columns).toContainEqual({ name: '{g2, g4}', values: ['9', '1', '1'] });
  expect(section.tree.cases.filter(({ fate }) => fate === 'fails')).toHaveLength(3 ** 6);
  await cli(['export', certificate, '--out', file('folder')]);
  expect(readFileSync(file('folder/README.md'), 'utf8')).toContain('no Coq file, because it is about bundle values');
  const verified = execFileSync(process.execPath, [file('folder/verify.mjs'), certificate, '--instance', instance]);
  expect(String(verified)).toContain('is valid, and is about the given instance');
});

test('shrink prints a ranking by item types', async () => {
  const instance = scratch().file('chores.json', CHORES);
  const { stdout } = await cli(['shrink', instance, '--claim', 'fair-exists', '--require', 'efx0']);
  expect(stdout).toContain('A = g1; B = g2 or g3; C = g4; D = g5; E = g6\n  a1: B (1) < A (2) < BC, DE (3)');
});
