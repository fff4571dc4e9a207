import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listings } from '../../src/catalogue/entries.js';
import { catalogue } from '../../src/index.js';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';
import { expectVerdict } from '../support/shell.js';

const listed = await listings();

test('every file is listed, with a statement and an origin', async () => {
  const files = readdirSync(packageFile('counterexamples')).filter((file) => file !== 'catalogue.list.json');
  expect(listed.map(({ name }) => `${name}.json`).sort()).toEqual(files.sort());
  expect(
    (await catalogue(undefined, { bundleValues: true })).filter(({ statement, origin }) => !statement || !origin),
  ).toEqual([]);
});

test.each(listed)('$name is re-verified by its own command', async ({ name, verdict, certifiable }) => {
  const { folder, file } = scratch();
  const [entry] = await catalogue(name);
  expectVerdict(entry.command, verdict, folder);
  if (certifiable) expect((await cli(['verify', file(`${name}.cert.json`)])).code).toBe(0);
});

test('the family, taken as a file, is a counterexample', async () => {
  expect((await cli(['solve', 'family'])).code).toBe(1);
});

test('a mistyped name gets a suggestion', async () => {
  expect(await cli(['catalogue', 'eight-good'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean "eight-goods"?'),
  });
  expect((await cli(['solve', 'eight-good'])).stderr).toContain('Did you mean "eight-goods"?');
});

test('a program that lists the entries finds values in each, unless it asks for bundle values too', async () => {
  const [plain, all] = [await catalogue(), await catalogue(undefined, { bundleValues: true })];
  expect([plain.every(({ instance }) => instance.values), all.length > plain.length]).toEqual([true, true]);
});
