import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { exhaust } from '../../src/index.js';
import { writeAtomically } from '../../src/support/files/write.js';
import { builtFile } from '../../src/support/paths.js';
import { endProcessGroup } from '../../src/support/processes.js';
import { scratch } from '../support/cli.js';

vi.mock('node:child_process', async (original) => {
  const actual = await original();
  return { ...actual, spawnSync: vi.fn((file, ...rest) => file !== 'taskkill' && actual.spawnSync(file, ...rest)) };
});

afterEach(() => vi.restoreAllMocks());

const failure = (code) => Object.assign(new Error(code), { code });

test('a rename that a virus scanner holds up is tried again, and the file keeps its permissions', async () => {
  const { folder, file } = scratch();
  chmodSync(file('a.json', 'old'), 0o660);
  vi.spyOn(fs, 'rename').mockRejectedValueOnce(failure('EPERM')).mockRejectedValueOnce(failure('EBUSY'));
  await writeAtomically(file('a.json'), [Buffer.from('ne'), Buffer.from('w')].values());
  expect([readdirSync(folder), readFileSync(file('a.json'), 'utf8')]).toEqual([['a.json'], 'new']);
  expect(statSync(file('a.json')).mode & 0o777).toBe(0o660);
});

test('a rename that fails for good leaves the old file, and nothing else', async () => {
  const { folder, file } = scratch();
  vi.spyOn(fs, 'rename').mockRejectedValue(failure('EIO'));
  await expect(writeAtomically(file('a.json', 'old'), 'new')).rejects.toThrow('cannot be written');
  expect([readdirSync(folder), readFileSync(file('a.json'), 'utf8')]).toEqual([['a.json'], 'old']);
});

test("what a killed writer left is removed by the next, and the user's own files are not", async () => {
  const { folder, file } = scratch();
  const script = `import { writeAtomically } from ${JSON.stringify(builtFile('support/files/write.js'))};
    await writeAtomically(process.argv[1], (function* () { yield Buffer.from('half'); process.kill(process.pid, 'SIGKILL'); })());`;
  spawnSync(process.execPath, ['--input-type=module', '-e', script, file('run.json')]);
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/\.partial$/)]);
  file('run.json.20260101', 'a backup');
  await writeAtomically(file('run.json'), 'whole');
  expect(readdirSync(folder).sort()).toEqual(['run.json', 'run.json.20260101']);
});

test('on Windows, the id of a process that has exited is left alone', () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  spawnSync.mockClear();
  endProcessGroup(12, true);
  endProcessGroup(34, false);
  expect(spawnSync.mock.calls).toEqual([['taskkill', ['/pid', '34', '/t', '/f']]]);
});

test('a checkpoint resumes while its definitions mean the same', async () => {
  const mine = 'notion mine "Mine": all i in agents: 4 * v(i, bundle(i)) + v(i, items) >= v(i, items)';
  const question = { claim: 'fair-exists', agents: 2, batches: '2', values: '0..2', require: 'mine', jobs: 1 };
  const checkpoint = scratch().file('run.json');
  const run = (define) => exhaust({ ...question, checkpoint, define });
  await run(mine);
  for (const same of [
    `# A comment\n${mine}`,
    mine.replace(': all', ':\n  all'),
    [mine, 'notion other "Other": n > 1'],
  ]) {
    expect(await run(same)).toMatchObject({ verdict: 'yes', basis: 'recorded' });
  }
  await expect(run(mine.replace('4 *', '3 *'))).rejects.toThrow(/It was: .*4 \* v.*\n.*It is: .*3 \* v/);
});
