import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { readPage } from '../support/shell.js';

test('the tarball installs elsewhere, runs, and type-checks from a project of its own', () => {
  const { folder, file } = scratch();
  const run = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  // The tests have built it already, and building again would rewrite files that other tests are running.
  const tarball = run('npm', 'pack', packageFile('.'), '--ignore-scripts', '--silent').trim().split('\n').at(-1);
  file('package.json', { name: 'consumer', private: true, type: 'module' });
  run('npm', 'install', `./${tarball}`, '--engine-strict', '--omit=optional', '--prefer-offline');

  const envyproof = (line) =>
    JSON.parse(run(file('node_modules/.bin/envyproof'), ...line.split(' '), '--json')).verdict;
  expect(envyproof('certify --report theorem.html')).toBe('yes');
  expect(envyproof('search --claim fair-exists --agents 4 --batches 1x9 --seed 1')).toBe('yes');
  expect(envyproof('solve eight-goods-merged --engine z3')).toBe('yes');

  file('example.ts', /```ts\n([^`]+)```/.exec(readPage('docs/library.md'))[1]);
  file('tsconfig.json', { compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } });
  run(packageFile('node_modules/.bin/tsc'));
  expect(run(process.execPath, 'example.js')).toMatch(/^\d+ yes\n[\s\S]*No allocation of this instance/);
});
