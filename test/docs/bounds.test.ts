import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROWS } from '../../scripts/bounds/list.mjs';
import { withRows } from '../../scripts/bounds/page.mjs';
import { rebuild } from '../../scripts/bounds/rebuild.mjs';
import { parseBatches } from '../../src/model/shape.js';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { readPage } from '../support/shell.js';

const page = readPage('docs/bounds.md');
const rowNamed = (wanted) => ROWS.find(({ name }) => name === wanted);

test('the page shows the rows of the list; if not, run: npm run bounds -- --write-page', () => {
  expect(page).toBe(withRows(page, ROWS));
  expect(withRows(page, ROWS.slice(1))).not.toBe(page);
});

test('no table calls a row certified outside the list', () => {
  expect(withRows(page, []).match(/^\|.*\bcertified\b.*/gim)).toBeNull();
});

test('rows have names of their own, and every check says what its certificate must state', () => {
  expect(new Set(ROWS.map(({ name }) => name)).size).toBe(ROWS.length);
  expect(ROWS.filter(({ checks }) => checks.length === 0 || checks.some(({ states }) => !states?.length))).toEqual([]);
});

test('all 35 shapes of eight goods in five rounds are listed', () => {
  const shapes = rowNamed('rounds').checks.flatMap(({ command }) => /--batches (\S+)/.exec(command)?.slice(1) ?? []);
  const sizes = shapes.map(parseBatches);
  expect(new Set(sizes.map(String)).size).toBe(35);
  expect(sizes.filter((shape) => shape.length !== 5 || shape.reduce((sum, size) => sum + size) !== 8)).toEqual([]);
});

test('the script rebuilds a chosen row, and refuses a name that it does not know', () => {
  const { folder, file } = scratch();
  const run = (...words) =>
    spawnSync(process.execPath, [packageFile('scripts/bounds/run.mjs'), ...words], { encoding: 'utf8' });
  expect(run('small-values', '--out', folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('| small-values | 1 | verified |'),
  });
  expect(existsSync(file('small-values/1.cert.json'))).toBe(true);
  expect(run('small-value').status).toBe(2);
  expect(run('small-values', '--commands').stdout).toBe('# small-values\nenvyproof solve eight-goods-small  # no\n');
});

test.each([
  [{ verdict: 'yes' }, 'it answers no, not yes'],
  [{ states: ['7 goods'] }, 'does not state "7 goods"'],
  [{ instance: () => false }, 'not as the row says'],
  [{ certificate: 'missing.json' }, 'is not verified'],
])('a row fails with %j', (change, fault) => {
  const checks = [{ ...rowNamed('small-values').checks[0], ...change }];
  expect(rebuild({ name: 'wrong', checks }, scratch().folder)).toEqual([expect.stringContaining(fault)]);
});
