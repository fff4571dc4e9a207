import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { readPage } from '../support/shell.js';

// The benchmarks import from the build, where no type check follows them.
test('every part of the benchmarks loads', () => {
  const [, list] = /PARTS = \[([^\]]+)\]/.exec(readPage('bench/run.mjs'));
  const urls = list.match(/[\w-]+/g).map((part) => pathToFileURL(packageFile(`bench/${part}.mjs`)));
  const script = `for (const url of ${JSON.stringify(urls)}) console.log(typeof (await import(url)).default);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script], { encoding: 'utf8' });
  expect(output).toBe('function\n'.repeat(urls.length));
});
