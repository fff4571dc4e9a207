import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { settle } from '../../src/options/check.js';
import * as claims from '../../src/options/claims.js';
import * as files from '../../src/options/files.js';
import * as oneInstance from '../../src/options/one-instance.js';
import { cli, scratch } from '../support/cli.js';

const others = Object.values({ ...claims, ...files, ...oneInstance }).filter(
  ({ name, options }) => options?.delta && name !== 'solve' && name !== 'search',
);

test('every other command that takes a δ refuses --delta all by name', () => {
  expect(others.map(({ name }) => name)).toEqual(expect.arrayContaining(['check', 'prove', 'certify', 'convert']));
  for (const declaration of others) {
    expect(() => settle(declaration, { delta: 'all' }, 'command line', () => {})).toThrow(
      `${declaration.name} does not take --delta all`,
    );
  }
});

test("the report draws the intervals, and users' names stay text", async () => {
  const { file } = scratch();
  const row = [1, 1, 1];
  const instance = file('golden.json', JSON.stringify({ agents: ['<b>', 'Bo'], values: [row, row] }));
  const report = file('report.html');
  const { code, stdout } = await cli([
    'solve',
    instance,
    '--require',
    'ef@overall',
    '--delta',
    'all',
    '--report',
    report,
  ]);
  expect(code).toBe(1);
  expect(stdout).toContain('future model, every δ.');
  expect(stdout).toContain('≈0.6180339887 is a root of δ^2 + δ - 1');
  const page = readFileSync(report, 'utf8');
  const drawn = [...page.matchAll(/<g stroke[^>]*><title>(.*?)<\/title>/g)].map(([, title]) => title);
  expect(drawn).toEqual(['0 &lt; δ &lt; ≈0.6180339887', '≈0.6180339887 &lt; δ ≤ 1', 'δ ≈ 0.6180339887']);
  expect(page).not.toContain('<b>');
});
