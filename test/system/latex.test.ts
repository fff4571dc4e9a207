import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { AWKWARD, entry } from '../writeup/questions.js';

test.each([
  ['eight-goods', entry('eight-goods'), {}],
  ['mms-nine-goods', entry('mms-nine-goods'), { require: 'mms' }],
  ['awkward names', AWKWARD.data, AWKWARD.options],
])('pdflatex sets the proof for %s on one page', async (_name, data, options) => {
  const { folder, file } = scratch();
  file('proof.tex', (await solve(data, { ...options, proof: true })).proof.latex);
  const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape'];
  const log = execFileSync('pdflatex', [...flags, 'proof.tex'], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  expect(log).toContain('Output written on proof.pdf (1 page');
  expect(log).not.toMatch(/Overfull|Missing character/);
});
