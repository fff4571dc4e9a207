import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pageWithTable, questionTable } from '../../scripts/question-table.mjs';
import { COMMAND_NAMES } from '../../src/cli/help.js';
import { packageFile } from '../../src/support/paths.js';
import { cli } from '../support/cli.js';

test('each command is in one group', async () => {
  expect(COMMAND_NAMES.map((name) => `${name}.ts`).sort()).toEqual(readdirSync(packageFile('src/cli/commands')).sort());
  expect((await cli(['--help'])).stdout).toMatch(/^Find a counterexample:\n {2}search .*\n {2}shrink /m);
});

test('common flags come first, and the short forms last', async () => {
  const flags = (await cli(['solve', '--help'])).stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm);
  expect(flags.slice(0, 3)).toEqual(['--batches', '--static', '--require']);
  expect(flags.slice(-3)).toEqual(['--notion', '--each-batch', '--pareto']);
});

test("the manual's table of the parts of a question is current (npm run schemas writes it)", async () => {
  const { text, current } = await pageWithTable();
  expect(text).toBe(current);
});

test('that table sees a refusal that depends on the value', async () => {
  const [header, ...rows] = (await questionTable()).split('\n').map((row) => row.split('|').map((cell) => cell.trim()));
  const row = rows.find((cells) => cells[1] === '`--delta all`');
  expect(header.filter((_, column) => row[column] === 'yes')).toEqual(['`solve`', '`search`']);
});
