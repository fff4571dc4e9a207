import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtFile, packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';

// The page is generated from the audit, and another test keeps it current.
const printed = [...readFileSync(packageFile('docs/audit.md'), 'utf8').matchAll(/^(.*envyproof .*) {2}# (yes|no)$/gm)];

test('the audit prints the commands of its page', async () => {
  const { code, stdout } = await cli(['audit']);
  expect(code).toBe(0);
  expect(stdout.match(/(?<=^ {2}\$ ).*/gm)).toEqual(printed.map(([line]) => line));
});

test.each([...new Map(printed.map(([, command, verdict]) => [command, verdict]))])('%s says %s', (command, verdict) => {
  const env = { ...process.env, NODE: process.execPath, MAIN: builtFile('cli/envyproof.cjs') };
  const script = `envyproof() { "$NODE" "$MAIN" "$@"; }; ${command}`;
  const { status, stderr } = spawnSync('sh', ['-c', script], { cwd: scratch().folder, env, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: verdict === 'yes' ? 0 : 1, stderr: '' });
});
