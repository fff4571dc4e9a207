import { expect, test } from 'vitest';
import { bundleWithoutNode } from '../../scripts/without-node.mjs';
import { packageFile } from '../../src/support/paths.js';
import { quotedForShell, shellWords } from '../../src/support/shell.js';

const bundle = (contents) =>
  bundleWithoutNode({ stdin: { contents, sourcefile: 'new.ts', resolveDir: packageFile('src/solve') } });

test.each([
  ["import { spawn } from 'node:child_process'; spawn();", /new.ts:1: it imports node:child_process/],
  ["import('http');", /new.ts:1: it imports node:http/],
  ["import { rmSync } from 'node:fs'; rmSync();", /new.ts:1: No matching export .* "rmSync"/],
  ["import * as fs from 'node:fs'; fs.rmSync();", /new.ts:1: Import "rmSync"/],
  ["import 'piscina';", /piscina.*: it imports node:worker_threads/],
])('the page is not built with %s', async (contents, fault) => {
  const { message } = await bundle(contents).catch((error) => error);
  expect(message).toMatch(fault);
  expect(message).toContain('scripts/page-modules.mjs');
});

test('further flags are split as a shell splits them', () => {
  const words = ['--sheet', "Ann's 2", '--require', 'ef@overall', ''];
  expect(shellWords(`  ${words.map(quotedForShell).join(' ')} --x="a b"`)).toEqual([...words, '--x=a b']);
});
