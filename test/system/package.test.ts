import { execFileSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { neededNode } from '../../src/support/version.js';
import { readJson } from '../jobs/support.js';
import { scratch } from '../support/cli.js';
import { readPage } from '../support/shell.js';

// Each install would otherwise ask the registry about packages that npm has in its cache.
const QUICK = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };

test('the tarball installs elsewhere, runs, and type-checks from a project of its own', () => {
  const { folder, file } = scratch();
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: folder, env: QUICK, encoding: 'utf8', stdio: 'pipe' });
  // The tests have built it already, and building again would rewrite files that other tests are running.
  const tarball = run('npm', 'pack', packageFile('.'), '--ignore-scripts', '--silent').trim().split('\n').at(-1);
  file('package.json', { name: 'consumer', private: true, type: 'module' });
  run('npm', 'install', `./${tarball}`, '--engine-strict', '--omit=optional');

  const envyproof = (line) =>
    JSON.parse(run(file('node_modules/.bin/envyproof'), ...line.split(' '), '--json')).verdict;
  expect(envyproof('certify --report theorem.html')).toBe('yes');
  expect(envyproof('search --claim fair-exists --agents 4 --batches 1x9 --seed 1')).toBe('yes');
  expect(envyproof('solve eight-goods-merged --engine z3')).toBe('yes');

  for (const [, name, example] of readPage('docs/library.md').matchAll(/`(\w+)\.mjs`:\n\n```js\n([^`]+)```/g)) {
    file(`${name}.ts`, example);
  }
  file('typed.ts', readPage('test/fixtures/typed-program.txt'));
  file('tsconfig.json', { compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] } });
  run(packageFile('node_modules/.bin/tsc'));
  expect(run(process.execPath, 'proof.js')).toMatch(/^yes\n.*theorem\.v/);
});

test("the README's git install builds and runs on the oldest Node that we name", { timeout: 400_000 }, () => {
  const oldest = readJson(packageFile('package.json')).engines.node.replace('>=', '');
  expect(readPage('README.md')).toContain(`Node ${oldest.replace(/\.0$/, '')} or later`);
  expect(['18.20.4', '20.9.0', oldest, '22.0.0'].map((version) => neededNode(version))).toEqual([
    oldest,
    oldest,
    undefined,
    undefined,
  ]);

  const tools = scratch();
  const binary = `node-${process.platform}-${process.arch}`.replace('darwin-arm64', 'bin-darwin-arm64');
  execFileSync('npm', ['install', '--prefix', tools.folder, `${binary}@${oldest}`], {
    env: QUICK,
    stdio: 'pipe',
  });
  const node = tools.file(`node_modules/${binary}/bin/node`);

  // A repository of the files as they are now, committed or not.
  const repository = tools.file('envyproof');
  execFileSync('git', ['init', '--quiet', '--bare', repository]);
  const settings = [
    '--git-dir',
    repository,
    '--work-tree',
    '.',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
  ];
  const git = (...args) => execFileSync('git', [...settings, ...args], { cwd: packageFile('.'), stdio: 'pipe' });
  git('add', '--all');
  git('commit', '--quiet', '--no-gpg-sign', '--message', 'Snapshot');

  const { folder, file } = scratch();
  // From version 12, "none" is npm's default.
  const env = { ...QUICK, PATH: dirname(node) + delimiter + process.env.PATH, npm_config_allow_git: 'none' };
  const run = (line) => execFileSync('sh', ['-c', line], { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
  expect(run('node --version')).toBe(`v${oldest}\n`);
  file('package.json', { name: 'consumer', private: true });
  const [install] = /^npm install .*git\+file:\S+/m.exec(readPage('README.md'));
  run(install.replace('/path/to/envyproof', repository));
  for (const line of [
    'solve eight-goods-merged --engine z3 --report page.html',
    'prove --claim fair-exists --agents 3 --batches 1x5 --certificate five.json --checkpoint run.json --timeout 300',
    'verify five.json',
  ]) {
    expect(JSON.parse(run(`node_modules/.bin/envyproof ${line} --json`)).verdict).toBe('yes');
  }
});
