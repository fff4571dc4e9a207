import { expect, test } from 'vitest';
import { ROWS } from '../../scripts/bounds/list.mjs';
import { rebuild } from '../../scripts/bounds/rebuild.mjs';
import { scratch } from '../support/cli.js';

// `npm run bounds` does the slow rows too.
test.each(ROWS.filter(({ slow }) => !slow))('the row $name is rebuilt and verified', (row) => {
  expect(rebuild(row, scratch().folder)).toEqual([]);
});
