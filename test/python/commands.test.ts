// The package's own tests are in python/tests.
import { expect, test } from 'vitest';
import { pythonCommands } from '../../scripts/python-commands.mjs';
import { readPage } from '../support/shell.js';

test('the Python functions are those of the commands (npm run schemas writes them)', async () => {
  expect(readPage('python/envyproof/_commands.py')).toBe(await pythonCommands());
});
