import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileGuard } from '../../src/cli/outputs.js';
import { makeDirectory } from '../../src/support/files/write.js';
import { builtFile } from '../../src/support/paths.js';
import { flags, readJson, SMALL_GRID } from '../jobs/support.js';
import { cli, scratch } from '../support/cli.js';

const SEARCH = 'search --claim cycle-avoidable --agents 3 --batches 1x7 --seed 1 --jobs 1';

test.each([
  ['solve eight-goods --certificate', '/dev/stdout'],
  ['solve eight-goods --emit-smt2', '/dev/fd/1'],
  ['solve eight-goods --report', 'link'],
  [`${SEARCH} --out`, '/proc/self/fd/1'],
  ['convert eight-goods --out', '/dev/stdout'],
])('%s %s prints the file and nothing else', async (line, name) => {
  const { folder, file } = scratch();
  symlinkSync('/dev/stdout', file('link'));
  const [saved, printed] = await Promise.all(
    ['saved', name].map((path) => cli([...line.split(' '), path], { cwd: folder })),
  );
  expect(printed).toMatchObject({ code: saved.code, stdout: readFileSync(file('saved'), 'utf8') });
  expect(printed.stderr).toMatch(/3 agents/);
});

test('a file that standard output is redirected to counts as standard output, and /dev/null does not', () => {
  const { folder, file } = scratch();
  const solve = (rest) =>
    spawnSync('sh', ['-c', `"$0" "$1" solve eight-goods ${rest}`, process.execPath, builtFile('cli/envyproof.cjs')], {
      cwd: folder,
      encoding: 'utf8',
    });
  expect(solve('--certificate proof.json > proof.json').stderr).toContain('No');
  expect(readJson(file('proof.json'))).toHaveProperty('statement');
  expect(solve('--json --certificate /dev/null > /dev/null')).toMatchObject({ status: 1, stderr: '' });
});

test('--json shares standard output with no file, but holds the one that convert makes', async () => {
  const refused = await cli(['solve', 'eight-goods', '--certificate', '/dev/stdout', '--json']);
  expect(refused).toMatchObject({ code: 2, json: { error: expect.stringContaining('only one of --json') } });
  expect((await cli(['convert', 'eight-goods', '--out', '/dev/stdout', '--json'])).json).toHaveProperty('instance');
});

/** Root may write anything, so it stands in as nobody. */
async function asOrdinaryUser(work) {
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    return await work();
  } finally {
    if (isRoot) process.seteuid(0);
  }
}

test('whatever could not be written is refused at once, and the trial leaves no trace', async () => {
  const { folder, file } = scratch();
  chmodSync(folder, 0o777);
  chmodSync(file('read-only', 'kept'), 0o444);
  mkdirSync(file('closed'), 0o555);
  symlinkSync('closed/new', file('into-closed'));
  symlinkSync('absent/new', file('into-absent'));
  symlinkSync('loop', file('loop'));
  const before = readdirSync(folder);
  await asOrdinaryUser(async () => {
    for (const [name, cause] of [
      [file('read-only'), 'permission denied'],
      [file('closed/new'), 'permission denied'],
      [file('into-closed'), 'permission denied'],
      [file('into-absent'), 'no such file or directory'],
      [file('read-only/new'), 'not a directory'],
      [file('loop'), 'too many symbolic links encountered'],
      [file('x'.repeat(260)), 'name too long'],
      [file('closed'), 'a file must be named'],
      [file('new/'), 'a file must be named'],
      ['', 'a file must be named'],
    ]) {
      await expect(new FileGuard([]).check([name])).rejects.toThrow(`${name}: cannot be written (${cause})`);
    }
    await expect(makeDirectory(file('closed'))).rejects.toThrow('cannot be written (permission denied)');
    await new FileGuard([]).check([file('new'), '/dev/null', '/dev/null']);
    new FileGuard([]).reserve(file('read-only'));
  });
  expect(readdirSync(folder)).toEqual(before);
  expect(readFileSync(file('read-only'), 'utf8')).toBe('kept');
});

test('links whose targets are not there yet stay links', async () => {
  const { file } = scratch();
  mkdirSync(file('disk/runs'), { recursive: true });
  symlinkSync('disk/runs', file('runs'));
  symlinkSync('runs/../run.json', file('second'));
  symlinkSync('second', file('first'));
  await expect(new FileGuard([]).check([file('disk/run.json'), file('first')])).rejects.toThrow('already reads or');
  const run = () => cli(['exhaust', ...flags({ ...SMALL_GRID, jobs: 1, checkpoint: file('first') })]);
  expect((await run()).code).toBe(0);
  expect(['first', 'second'].map((name) => lstatSync(file(name)).isSymbolicLink())).toEqual([true, true]);
  expect(readJson(file('disk/run.json')).done).toHaveLength(1);
  expect((await run()).stderr).toContain('holds the finished run');

  symlinkSync('disk/proofs', file('proofs'));
  await makeDirectory(file('proofs'));
  expect(existsSync(file('disk/proofs'))).toBe(true);
});

test('a command that has to be ended keeps its last words out of the file too', async () => {
  const stuck = await cli(['solve', '-', '--certificate', '/dev/stdout', '--timeout', '5'], { input: null });
  expect(stuck).toMatchObject({ code: 3, stdout: '', stderr: expect.stringContaining('Unknown') });
});

test.each([
  ['ef', "Ann's value for its own bundle (0.25) is less than Ann's value for Bo's bundle (2401)"],
  ['ef1', "own value 0.25, Bo's bundle 2401; after removing y (1200.5), short by 1200.25"],
])('a failure of %s has the decimals that the table has', async (notion, words) => {
  const { file } = scratch();
  const files = [
    file('t.csv', 'agent,x,y,z\nAnn,0.25,1200.50,1200.50\nBo,1,1,1'),
    file('a.json', { Ann: ['x'], Bo: ['y', 'z'] }),
  ];
  const { stdout } = await cli(['check', ...files, '--static', '--require', notion]);
  expect(stdout.replace(/\s+/g, ' ')).toContain(words);
});
