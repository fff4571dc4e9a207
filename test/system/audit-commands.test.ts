import { expect, test } from 'vitest';
import { cli, scratch } from '../support/cli.js';
import { commandsOf, expectVerdict } from '../support/shell.js';

// The page is generated from the audit, and another test keeps it current.
const printed = commandsOf('docs/audit.md');

test('the audit prints the commands of its page', async () => {
  const { code, stdout } = await cli(['audit']);
  expect(code).toBe(0);
  expect(stdout.match(/(?<=^ {2}\$ ).*/gm)).toEqual(printed.map(([command, verdict]) => `${command}  # ${verdict}`));
});

test.each([...new Map(printed)])('%s says %s', (command, verdict) => {
  expect(expectVerdict(command, verdict, scratch().folder)).toBe('');
});
