import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allocate, exhaust, merge, search } from '../../src/index.js';
import { isRunning, rewrite, until } from '../jobs/support.js';
import { scratch, start } from '../support/cli.js';

const FAIR = `echo '{"a1":["g1"],"a2":["g2"]}'`;
const UNFAIR = `echo '{"a1":["g1","g2"]}'`;
const GRID = { agents: 2, batches: '2', values: '0..3', jobs: 1 };

/** A program that is fair but on one instance, in the middle of a batch. */
const except = (deed) => `while read -r line; do case $line in *'[[1,2],[3,1]]'*) ${deed};; *) ${FAIR};; esac; done`;

test('a program is sent the instance on one line, with exact values', async () => {
  const sent = scratch().file('sent');
  const instance = { agents: ['Zoë', 'a "b"'], items: ['x', 'y'], kind: 'mixed', weights: [1, 2], note: 'unsent' };
  const values = [
    [0.5, -2],
    ['9007199254740993', '-1/3'],
  ];
  const program = `head -n 1 > ${sent}; printf %s '{"allocation": {"Zoë": ["y", "x"]}}'`;
  expect(await allocate({ ...instance, values }, { program })).toMatchObject({ allocation: { Zoë: ['x', 'y'] } });
  expect(JSON.parse(readFileSync(sent, 'utf8'))).toEqual({
    ...{ ...instance, note: undefined, model: 'future', delta: '1', batches: [1, 1] },
    values: [
      ['1/2', -2],
      ['9007199254740993/1', '-1/3'],
    ],
  });
});

test('it is started once, and is sent every instance of the grid', async () => {
  const log = scratch().file('log');
  const program = `echo start >> ${log}; while read -r line; do echo "$line" >> ${log}; ${FAIR}; done`;
  expect(await exhaust({ program, ...GRID, batches: undefined, items: 2 })).toMatchObject({ instances: '512' });
  const lines = readFileSync(log, 'utf8').trim().split('\n');
  expect([lines.length, new Set(lines).size]).toEqual([513, 513]);
});

test('its one failure is found, with the allocation', async () => {
  expect(await exhaust({ program: except(UNFAIR), ...GRID })).toMatchObject({
    verdict: 'no',
    instances: String(Number.parseInt('1231', 4)),
    allocation: { a1: ['g1', 'g2'], a2: [] },
  });
});

test.each([
  [
    'echo oh dear >&2; exit 7',
    /exit code 7 before it answered\n.*\[\[1,2\],\[3,1\]\].*\n.*standard error:\n {2}oh dear$/,
  ],
  ['kill -s SEGV $$', /ended by SIGSEGV.*\n.*\[\[1,2\],\[3,1\]\]/],
  ['echo why >&2; echo thinking', /not JSON.*\n.*\[\[1,2\],\[3,1\]\].*\nIt printed: thinking\n.*\n {2}why$/],
  [`echo '{"a1":["g1","g2"],"a2":["g2"]}'`, /"g2" is given twice.*\n.*\[\[1,2\],\[3,1\]\]/],
  [`echo '{"a1":["g1"]}'`, /"g2" is missing/],
  [`${FAIR}; ${FAIR}`, /more lines than it was sent/],
  [`if [ "$seen" ]; then ${FAIR}; else seen=1; ${UNFAIR}; fi`, /two different answers.*\n.*\[\[1,2\],\[3,1\]\]/],
])('"%s" is bad input', async (deed, message) => {
  await expect(exhaust({ program: except(deed), ...GRID })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a search sends its next instances before the last are answered', async () => {
  // It always owes one answer, so a caller that waited for a whole batch would wait for ever.
  const program = `read -r line; for each in $(seq 9); do read -r line; ${FAIR}; done; exit 7`;
  await expect(search({ program, ...GRID, seed: 1, answerTimeout: 5 })).rejects.toThrow('exit code 7');
});

test('a failure that a search finds stands, though the program crashes on a later instance', async () => {
  const first = scratch().file('first');
  const unfair = `echo '{"a1":["g1","g2","g3","g4"]}'`;
  const program = `if mkdir ${first}; then read -r line; ${unfair}; exit 7; fi; while read -r line; do ${unfair}; done`;
  // With this many values, the first batches hold one instance each.
  expect(await search({ program, ...GRID, batches: '4', values: '1,2', seed: 1 })).toMatchObject({ verdict: 'yes' });
});

test('a command that is not found, or that prints without end, is bad input', async () => {
  await expect(search({ program: 'no-such-command', ...GRID })).rejects.toThrow(/exit code 127.*not found/s);
  await expect(search({ program: 'yes null', ...GRID })).rejects.toThrow('more lines than it was sent');
});

test.each([{ answerTimeout: 1 }, { timeout: 1.5 }])('a hang is "unknown" under %o, and is ended', async (limit) => {
  const pid = scratch().file('pid');
  const program = except(`trap '' TERM HUP; sleep 300 & echo $! > ${pid}; wait`);
  const { verdict, instance, reason } = await exhaust({ program, ...GRID, ...limit });
  expect([verdict, `${instance.values}`]).toEqual(['unknown', '1,2,3,1']);
  expect(reason).toContain('gave no answer');
  await until(() => !isRunning(Number(readFileSync(pid, 'utf8'))));
});

test.each(['SIGINT', 'SIGKILL'])('no child outlives a command that gets %s', async (signal) => {
  const pids = scratch().file('pids');
  const { child, done } = start(['allocate', 'eight-goods', '--program', `sleep 300 & echo $$ $! > ${pids}; wait`]);
  const listed = await until(() => existsSync(pids) && readFileSync(pids, 'utf8').match(/\d+/g)?.map(Number));
  expect(listed.map(isRunning)).toEqual([true, true]);
  child.kill(signal);
  await done;
  await until(() => !listed.some(isRunning));
});

test('the command in a checkpoint is never run, and a changed script is noticed', async () => {
  const { file } = scratch();
  const options = { program: `sh ${file('a.sh', except(UNFAIR))}`, ...GRID, checkpoint: file('run.json') };
  await exhaust(options);
  file('a.sh', except(FAIR));
  await expect(exhaust(options)).rejects.toThrow('a file of the algorithm has changed');
  rewrite(file('run.json'), ({ spec }) => {
    spec.grid.program = `touch ${file('ran')}`;
    spec.grid.own.command = spec.grid.program;
  });
  await expect(merge([file('run.json')])).rejects.toThrow('only if this command line names it');
  await expect(merge([file('run.json')], { program: options.program })).rejects.toThrow('another one');
  await expect(exhaust(options)).rejects.toThrow('another job');
  expect(existsSync(file('ran'))).toBe(false);
});

test('an answer that names an agent twice is bad input', async () => {
  const program = except(`echo '{"a1":["g2"],"a2":["g2"],"a1":["g1"]}'`);
  await expect(exhaust({ program, ...GRID })).rejects.toThrow(/gave a bad answer: .*"a1" is used twice/);
});

test('a program is sent ASCII alone, whatever the names', async () => {
  const sent = scratch().file('sent');
  const instance = { agents: ['José', '李'], items: ['🍎'], values: [[1], [2]] };
  await allocate(instance, { program: `head -n 1 > ${sent}; printf '%s\\n' '{"Jos\\u00e9": ["🍎"]}'` });
  expect(readFileSync(sent, 'latin1')).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(readFileSync(sent, 'utf8'))).toMatchObject(instance);
});

test.each([
  ['solver', (path) => path],
  ['solver', (path) => `LANG=C nice ${path}`],
  ['a.exe', (path) => `sh ${path}`],
  ['run.bat', (path) => `true && sh "${path}" 2>> ${path}.log.exe`],
  ['m.go', (path) => `sh ${path}`],
])('a change in %s is noticed by a checkpoint, and by merge', async (name, commandFor) => {
  const { file } = scratch();
  const write = (deed) => chmodSync(file(name, `#!/bin/sh\necho started >&2\n${except(deed)}`), 0o755);
  const options = { program: commandFor(file(name)), ...GRID, values: '1..3', checkpoint: file('run.json') };
  write(FAIR);
  await exhaust(options);
  expect(await exhaust(options)).toMatchObject({ verdict: 'yes', basis: 'recorded' });
  write(UNFAIR);
  await expect(exhaust(options)).rejects.toThrow('a file of the algorithm has changed');
  await expect(merge([options.checkpoint], { program: options.program })).rejects.toThrow('has changed since');
});

test('a recorded answer says what it assumes of the program, and a checkpoint of 0.2.0 resumes', async () => {
  const { file } = scratch();
  const saidBy = async (program, checkpoint) => {
    const said = [];
    const result = await exhaust({ program, ...GRID, checkpoint, onWarning: (sentence) => said.push(sentence) });
    expect(result.verdict).toBe('yes');
    return said.join('\n');
  };
  expect(await saidBy(except(FAIR), file('inline.json'))).toBe('');
  expect(await saidBy(except(FAIR), file('inline.json'))).toContain('names no file in which a change could be noticed');
  const program = `sh ${file('a.bat', except(FAIR))}`;
  await saidBy(program, file('old.json'));
  rewrite(file('old.json'), ({ spec }) => {
    spec.grid.own = { command: program, scriptChecksum: 'e3b0c44298fc1c149afbf4c8996fb924' };
  });
  expect(await saidBy(program, file('old.json'))).toContain(
    "on the assumption that the program's files are as they were",
  );
});

test('a slow program keeps its progress within a slice of the grid', async () => {
  const { file } = scratch();
  const program = `while read -r line; do echo >> ${file('asked')}; [ -e ${file('hurry')} ] || sleep 0.1; ${FAIR}; done`;
  const options = { program, ...GRID, checkpoint: file('run.json') };
  const stopping = new AbortController();
  const onProgress = ({ message }) => /^[1-9]/.test(message) && stopping.abort();
  const first = await exhaust({ ...options, signal: stopping.signal, onProgress });
  expect([first.verdict, Number(first.instances) > 0]).toEqual(['unknown', true]);
  file('hurry', '');
  file('asked', '');
  expect(await exhaust(options)).toMatchObject({ verdict: 'yes', basis: 'recorded', instances: '256' });
  expect(readFileSync(file('asked')).length).toBe(256 - Number(first.instances));
});
