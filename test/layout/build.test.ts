import { mkdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildUnlessBuilt } from '../../scripts/build-stamp.mjs';
import { scratch } from '../support/cli.js';

test('a build is left out only while its sources and its results are as it left them', async () => {
  const { folder, file } = scratch();
  for (const name of ['src', 'dist']) mkdirSync(file(name));
  const builds = async (meanwhile = () => {}) => {
    let built = false;
    await buildUnlessBuilt(() => {
      built = true;
      meanwhile();
      file('dist/a.js', 'compiled');
    }, folder);
    return built;
  };
  const changes = [
    () => file('src/a.ts', 'new'),
    () => file('src/a.ts', 'old'),
    () => rmSync(file('src/a.ts')),
    () => file('package-lock.json', '{}'),
    () => file('dist/a.js', 'edited'),
    () => rmSync(file('dist/a.js')),
  ];
  for (const change of changes) {
    change();
    expect([await builds(), await builds()], `${change}`).toEqual([true, false]);
  }

  file('src/b.ts', 'wrong');
  await expect(builds(() => JSON.parse('fails'))).rejects.toThrow(SyntaxError);
  expect(await builds(() => file('src/b.ts', 'edited during the build'))).toBe(true);
  expect([await builds(), await builds()]).toEqual([true, false]);
});
