import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { exportCertificates } from '../../src/index.js';
import { scratch } from './cli.js';

export async function coqTextOf(certificate) {
  const exported = await exportCertificates(certificate, { to: 'coq' });
  expect(exported.verdict).toBe('yes');
  return exported.contents['theorem.v'];
}

export function runCoq(text) {
  const { folder, file } = scratch();
  const { status, stdout, stderr, error } = spawnSync('coqc', ['-noglob', file('theorem.v', text)], {
    cwd: folder,
    encoding: 'utf8',
    // Only to catch a hang, which the test runner cannot do while it waits.
    timeout: 150_000,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}
