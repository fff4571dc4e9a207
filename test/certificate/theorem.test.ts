import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { certify, verify } from '../../src/index.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import * as brute from '../support/brute.js';
import { cli, scratch } from '../support/cli.js';

test('certify with no flags establishes all three parts, and saves files that verify', async () => {
  const { folder } = scratch();
  const { code, stdout } = await cli(['certify', '--out', folder]);
  const prose = stdout.replace(/\s+/g, ' ');
  expect(code).toBe(0);
  expect(prose).toMatch(/prints no values\. All values below are ours/);
  expect(prose).toMatch(
    /22 goods, 16 rounds.*every agent envied\. EF1 means.*Z3 confirms it\..*17 rounds.*Z3 confirms it\..*For every n ≥ 3.*16 rounds.*δ = 1\/2.*Z3 confirms it for n = 3 and 4/,
  );
  const certificates = readdirSync(folder).filter((file) => file.endsWith('.cert.json'));
  expect(certificates).toHaveLength(3);
  for (const file of certificates) expect((await cli(['verify', join(folder, file)])).code).toBe(0);
  expect((await cli(['solve', join(folder, 'seventeen-batches.json')])).code).toBe(1);
});

test('Z3 confirms a long calendar from its last rounds', async () => {
  const { code, stdout } = await cli(['certify', '--agents', '3', '--rounds', '1000']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('Z3 confirms it, from the last 20 rounds alone.')]);
});

test.each([
  { agents: 3, rounds: 6, delta: '1' },
  { agents: 5, rounds: 9, delta: '9/10' },
  { agents: 40, rounds: 16, delta: '1/3' },
])('the concrete instance for %o', async (options) => {
  const { parts } = await certify(options);
  const instance = instanceFromData(parts[0].instance);
  expect([instance.agents.length, instance.batches.length, instance.delta.toFraction()]).toEqual(
    Object.values(options),
  );
  expect(instance.batches.at(-1)).toBe(options.agents);
  expect((await verify(parts[0].certificate)).statement).toMatch(
    `No allocation of this instance (${options.agents} agents`,
  );
  if (options.agents === 3) expect(brute.fairAllocations(instance)).toEqual([]);
});

test('fewer than six rounds is unknown, and two agents is bad input', async () => {
  expect((await certify({ rounds: 5 })).verdict).toBe('unknown');
  await expect(certify({ agents: 2 })).rejects.toThrow(/agents must be a whole number, from 3/);
});
