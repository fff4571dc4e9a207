import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cachePathOf, compileBundle } from '../../src/cli/code-cache.js';
import { builtFile } from '../../src/support/paths.js';
import { casePath, cli, scratch, start } from '../support/cli.js';

const COMMANDS = readdirSync(builtFile('cli/commands')).flatMap((file) =>
  file.endsWith('.js') ? [file.slice(0, -3)] : [],
);

test.each(COMMANDS)('%s --help shows an example', async (name) => {
  const { code, stdout } = await cli([name, '--help']);
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples:\\n  .*envyproof ${name}`));
});

test('verdicts set the exit code, and results feed other commands', async () => {
  const instance = casePath('eight-goods-merged');
  const solved = await cli(['solve', instance, '--count', '--json']);
  expect([solved.code, solved.json.count, solved.json.survivors.join()]).toEqual([0, '38', '3,6,6,38,40,38']);
  expect((await cli(['check', instance, '-'], { input: solved.stdout })).code).toBe(0);
  const spoiled = await cli(['check', instance, '-', '--json'], {
    input: JSON.stringify({ a1: Object.values(solved.json.allocation).flat() }),
  });
  expect([spoiled.code, spoiled.json.failingRounds]).toEqual([1, [2, 3, 4, 5, 6]]);
  const cycles = await cli(['cycles', casePath('seven-goods-cycle'), '--json']);
  expect(cycles.code).toBe(0);
  expect((await cli(['check', casePath('seven-goods-cycle'), '-'], { input: cycles.stdout })).code).toBe(0);
  expect((await cli(['cycles', casePath('eight-goods'), '--json'])).json).toMatchObject({
    verdict: 'no',
    fairExists: false,
  });
});

test.each([
  [{ a1: ['g1'] }, 'the item "g2" is missing'],
  [{ a1: ['g1', 'g2'], a2: ['g2'] }, 'the item "g2" is given twice'],
  [{ a1: ['g1', 'g2', 'g9'] }, 'unknown item "g9"'],
  [{ bo: ['g1', 'g2'] }, 'unknown agent "bo"'],
])('the allocation %j is bad input', async (allocation, cause) => {
  const path = scratch().file('given.json', allocation);
  const { code, stderr } = await cli(['check', casePath('zero-agent'), path]);
  expect(code).toBe(2);
  expect(stderr).toContain(`${path}: ${cause}`);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.each([
  [['nonsense'], /unknown command/],
  [['solve', 'eight-goods', '--cuont'], /unknown option/],
  [['search'], /required option/],
  [['solve', 'test/fixtures/certificates/v1-family.json'], /is a certificate/],
  [['solve', 'eight-goods', '--timeout', 'soon'], /--timeout must be a number/],
  [['solve', 'eight-goods', '--alpha', '3/2'], /alpha must be above 0 and at most 1/],
  [['solve', 'eight-goods', '--pareto', '--best-alpha'], /one of best-alpha/],
  [['solve', 'eight-goods', '--certificate', 'package.json/x.json'], /cannot be written \(not a directory/],
  [['solve', 'package.json', '--certificate', './package.json'], /already reads or writes that file/],
  [['search', '--claim', 'fair-exists', '--agents', '3', '--batches', '1x1e12'], /past the limit/],
  [['search', '--claim', 'fair-exists', '--agents', 'all', '--batches', '1x8'], /one good for each agent/],
  [['verify', 'absent.cert.json'], /absent.cert.json/],
])('%j is a usage error', async (args, message) => {
  const { code, stderr, json } = await cli([...args, '--json']);
  expect([code, stderr, json.error]).toEqual([2, expect.stringMatching(message), expect.stringMatching(message)]);
});

test('a search that finds nothing says that it wrote no certificate', async () => {
  const words = 'search --claim fair-exists --agents 2 --batches 1x3 --engine z3 --json --certificate'.split(' ');
  const { code, json, stderr } = await cli([...words, scratch().file('none.cert.json')]);
  expect([code, json.certificateError]).toEqual([1, expect.stringContaining('prove --certificate')]);
  expect(stderr).toContain('no certificate was written');
});

test('a report gives the price of fairness', async () => {
  const page = scratch().file('nash.html');
  const input = JSON.stringify({ model: 'cumulative', values: Array(2).fill([3, 3, 2, 2, 2]) });
  await cli(['solve', '-', '--maximize', 'nash', '--report', page], { input });
  expect(readFileSync(page, 'utf8')).toMatch(/Nash product is 35.*price of fairness.*36\/35/);
});

const ENDLESS = {
  'the annealer': ['search', '--claim', 'fair-exists', '--agents', '2', '--batches', '1x8'],
  'the prover': ['prove', '--claim', 'fair-exists', '--agents', '4', '--batches', '1x8'],
  Z3: ['solve', 'sixteen-batches', '--engine', 'z3', '--count', '--notion', 'ef2'],
};

/** The processes that carry a mark in their environment. Only Linux lists them. */
function marked(mark) {
  return (existsSync('/proc') ? readdirSync('/proc') : []).filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(mark);
    } catch {
      return false;
    }
  });
}

test.each(Object.keys(ENDLESS))(
  'a time limit and Ctrl-C both end %s with unknown, and leave no process',
  async (name) => {
    const mark = `mark-${process.pid}-${name.length}`;
    const env = { ...process.env, ENVYPROOF_TEST: mark };
    const timed = await cli([...ENDLESS[name], '--timeout', '1', '--json'], { env });
    expect([timed.code, timed.json.verdict]).toEqual([3, 'unknown']);
    const { child, output, done } = start(ENDLESS[name], { env });
    await expect.poll(() => output.stdout, { timeout: 60_000 }).not.toBe('');
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code: 3, stdout: expect.stringContaining('Unknown: interrupted') });
    await expect.poll(() => marked(mark), { timeout: 10_000 }).toEqual([]);
  },
);

test('a small file with a long answer is answered once, in full', async () => {
  const path = scratch().file('small.json', { values: [0, 1].map(() => Array(600).fill(1)), batches: [600] });
  const { code, stdout } = await cli(['solve', path, '--count']);
  let halves = 1n;
  for (let k = 1n; k <= 300n; k++) halves = (halves * (300n + k)) / k;
  expect([code, stdout.match(/^Read /gm)]).toEqual([0, ['Read ']]);
  expect(stdout).toContain(`In all: ${halves} fair allocations`);
});

test('a formula that cannot pause starts again in the thread, where Ctrl-C reaches it', async () => {
  const { file } = scratch();
  const slow = file('slow.fair', 'notion slow "Slow": all i in agents, S in subsets(items): v(i, S) >= 0');
  const path = file('wide.json', { values: [Array(50).fill(1)], batches: [50] });
  const { child, output, done } = start(['solve', path, '--define', slow, '--require', 'slow']);
  await expect.poll(() => output.stdout, { timeout: 60_000 }).not.toBe('');
  await new Promise((resolve) => setTimeout(resolve, 1000));
  child.kill('SIGINT');
  expect(await done).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/^Read [^\n]*\n( {2}.*\n)*Unknown: interrupted.\n$/),
  });
});

test('a small file that fills the heap is unknown', async () => {
  const values = [1, 2, 3].map((agent) =>
    Array.from({ length: 40 }, (_, item) => 1 + ((agent * 7919 * (item + 3) ** 2) % 997)),
  );
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=48' };
  const { code, json } = await cli(['solve', scratch().file('many.json', { values }), '--count', '--json'], { env });
  expect([code, json.reason]).toEqual([3, 'memory ran out']);
});

test('V8 takes the compiled code that the build has saved', () => {
  const path = builtFile('bundles/main-code.cjs');
  const source = readFileSync(path, 'latin1');
  expect(compileBundle(path, source, readFileSync(cachePathOf(path, source))).cachedDataRejected).toBe(false);
});

test('a time limit ends a small file whose numbers grow huge', async () => {
  const path = scratch().file('steep.json', { values: [0, 1].map(() => Array(1000).fill(1)), delta: '1e-9999' });
  const { code, json } = await cli(['solve', path, '--timeout', '0.5', '--json']);
  expect([code, json.verdict]).toEqual([3, 'unknown']);
});

test('a time limit ends the wait for standard input', async () => {
  expect((await cli(['solve', '-', '--timeout', '0.5'], { input: null })).code).toBe(3);
});

test('running out of memory is unknown', async () => {
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
  const { code, json } = await cli(['generate', '--agents', '20', '--batches', '1x1000000', '--seed', '1', '--json'], {
    env,
  });
  expect([code, json.reason]).toEqual([3, 'memory ran out']);
});

test.each([[[]], [['--json']]])('output that is lost is an error, with the flags %j', (flags) => {
  const args = [builtFile('cli/envyproof.cjs'), 'solve', 'eight-goods', ...flags];
  const readOnly = openSync(scratch().file('out.txt', ''), 'r');
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ['ignore', readOnly, 'pipe'],
    encoding: 'utf8',
  });
  closeSync(readOnly);
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write the output')]);
});

test('piped output is complete', async () => {
  const input = JSON.stringify({ values: [0, 1].map(() => Array(60_000).fill(1)) });
  const { json } = await cli(['solve', '-', '--json'], { input });
  expect(Object.values(json.allocation).flat()).toHaveLength(60_000);
});

test('names cannot drive the terminal, and tables fit its width', async () => {
  const { values } = JSON.parse(readFileSync(casePath('eight-goods'), 'utf8'));
  const input = JSON.stringify({ model: 'cumulative', agents: ['\u001b[2J', '__proto__', '名前'.repeat(30)], values });
  const { stdout } = await cli(['shrink', '-', '--claim', 'fair-exists'], {
    input,
    env: { ...process.env, COLUMNS: '40' },
  });
  expect(stdout).not.toContain('\u001b');
  expect(stdout).toContain('__proto__');
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(40);
});

test.each([
  'solve eight-goods --count',
  'solve eight-goods-merged --json',
  'solve efx-thirteen-chores --require efx0',
  'solve pmms-nine-goods --require pmms',
  'solve mms-nine-goods --require mms --best-alpha',
  'solve sd-ef1-four-goods --require sd-ef1',
  'cycles eight-goods-merged',
])('the executable has all that `%s` needs, and loads none of the slow parts of Node for it', async (command) => {
  const preload = scratch().file(
    'loaded.cjs',
    `const Module = require('node:module');
    const load = Module._load;
    Module._load = (name, ...rest) => (console.error(name), load(name, ...rest));
    // A thread is also started when a step is slow, which on a busy machine any may be.
    process.uptime = () => 0;`,
  );
  const { code, stderr } = await cli(command.split(' '), { env: { ...process.env, NODE_OPTIONS: `-r "${preload}"` } });
  expect([0, 1]).toContain(code);
  expect(stderr).toContain('node:fs');
  expect(stderr).not.toMatch(/worker_threads|crypto|child_process/);
});
