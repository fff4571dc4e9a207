import { execFileSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readInstance } from '../../src/index.js';
import { listEntries } from '../../src/model/value-list.js';
import { builtFile, packageFile } from '../../src/support/paths.js';
import { quotedForShell, quotedForWindows } from '../../src/support/shell.js';
import { cli, scratch } from '../support/cli.js';

const FAIR = '--claim fair-exists --agents 2 --jobs 1';
const EFX = `${FAIR} --batches 1x3 --require efx`;
const GRID = '--agents 2 --batches 2 --values 0,1';

function folderWithInputs() {
  const { folder, file } = scratch();
  const contents = {
    't.json': '{"values": [[2, 1, 1], [2, 1, 1]]}',
    'mine.fair': 'notion mine "Mine": all i in agents: v(i, bundle(i)) >= 0',
    'main.mjs': "import { give } from './helper.mjs'; export default give;",
    'helper.mjs': 'export const give = ({ items }) => [items, []];',
    'run.py': 'print(1)',
  };
  for (const [name, content] of Object.entries(contents)) file(name, content);
  const run = (line, ...words) => cli([...line.split(' '), ...words], { cwd: folder });
  const unchanged = () =>
    Object.entries(contents).every(([name, content]) => readFileSync(file(name), 'utf8') === content);
  return { folder, file, run, unchanged };
}

describe('no command overwrites a file that it reads', () => {
  test.each([
    ['solve t.json --define mine.fair --require mine --certificate mine.fair'],
    ['solve t.json --certificate ./sub/../t.json'],
    ['solve t.json --report soft'],
    ['solve hard --emit-smt2 t.json'],
    [`convert eight-goods --out ${packageFile('counterexamples/eight-goods.json')} --delta nonsense`],
    ['play --types t.json --rounds 2 --certificate t.json'],
    ['prove --claim fair-exists --rounds all --types t.json --out soft'],
    [`prove ${EFX} --define mine.fair --checkpoint mine.fair`],
    [`prove ${EFX} --best-alpha --define b.at-most.json --certificate b.json`],
    [`exhaust ${GRID} --module main.mjs --out main.mjs`],
    [`exhaust ${GRID} --module main.mjs --out helper.mjs`],
    [`exhaust ${GRID} --out run.py --program`, 'python3 run.py'],
    [`exhaust ${GRID} --out t.json --program`, 'python3 run.py --table=t.json|cat'],
    ['merge t.json --out hard'],
  ])('%s', async (...line) => {
    const { file, run, unchanged } = folderWithInputs();
    mkdirSync(file('sub'));
    symlinkSync('t.json', file('soft'));
    linkSync(file('t.json'), file('hard'));
    linkSync(file('mine.fair'), file('b.at-most.json'));
    expect(await run(...line)).toMatchObject({ code: 2, stderr: expect.stringContaining('already reads or writes') });
    expect(unchanged()).toBe(true);
  });

  test('nor one in a folder of results, nor its standard input', async () => {
    const { folder, file, run, unchanged } = folderWithInputs();
    const inFolder = file('2-agents-3-rounds.json', readFileSync(file('mine.fair')));
    const { code, stdout } = await run(`threshold ${FAIR} --require efx --out . --define`, inFolder);
    expect([code, stdout, readFileSync(inFolder, 'utf8')]).toEqual([
      2,
      expect.stringContaining('Yes'),
      expect.stringMatching(/^notion/),
    ]);
    const line = '"$0" "$1" solve - --certificate t.json < t.json 2>&1; true';
    const said = execFileSync('sh', ['-c', line, process.execPath, builtFile('cli/envyproof.cjs')], { cwd: folder });
    expect([String(said), unchanged()]).toEqual([expect.stringContaining('already reads'), true]);
  });

  test('but a folder can be exported again from its own certificates', async () => {
    const { run } = folderWithInputs();
    await run('solve t.json --certificate t.cert.json');
    await run('export t.cert.json --out folder');
    expect((await run('export folder/t.cert.json --out folder')).code).toBe(0);
  });
});

describe('the name of an output', () => {
  test.each([
    ['solve t.json --certificate --json', 'That is a flag'],
    [`prove ${EFX} --checkpoint --positive`, 'That is a flag'],
    ['solve t.json --report proof.tex', '--report does not write .tex files'],
    ['solve t.json --certificate proof.PDF', 'use a name that ends in .json'],
    [`search ${EFX} --out found.json.gz`, '--out does not write .gz files'],
    ['play --agents 2 --values 0,1 --rounds 2 --latex tree.html', 'use a name that ends in .tex'],
  ])('is refused in %s', async (line, message) => {
    const { folder, run } = folderWithInputs();
    const before = readdirSync(folder);
    expect(await run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(readdirSync(folder)).toEqual(before);
  });

  test('decides the format of a counterexample', async () => {
    const { file, run } = folderWithInputs();
    const { json } = await run(`prove ${EFX} --out found.csv --json`);
    expect(readFileSync(file('found.csv'), 'utf8')).toMatch(/^agent,g1/m);
    expect((await readInstance(file('found.csv'))).values).toEqual(json.instance.values);
  });

  test('keeps its .gz for each end of a bracket', async () => {
    const { file, run } = folderWithInputs();
    await run(`prove ${EFX} --values 1,2 --best-alpha --tolerance 1/4 --certificate b.json.gz`);
    for (const end of ['at-least', 'at-most']) {
      expect(JSON.parse(gunzipSync(readFileSync(file(`b.${end}.json.gz`))))).toHaveProperty('statement');
    }
  });
});

describe('a printed command', () => {
  test.each(['my results.json', 'a$(touch ran).json', "it's.json"])(
    'can be pasted when the file is %s',
    async (name) => {
      const { folder, file, run } = folderWithInputs();
      const { stdout } = await run(`exhaust ${EFX} --values 1,2 --out`, name);
      const [, pasted] = /run: envyproof (.*)/.exec(stdout);
      const script = `"$0" "$1" ${pasted}; echo "exit $?"`;
      const said = execFileSync('sh', ['-c', script, process.execPath, builtFile('cli/envyproof.cjs')], {
        cwd: folder,
      });
      expect([String(said), existsSync(file('ran'))]).toEqual([expect.stringMatching(/No: [\s\S]*exit 1/), false]);
    },
  );

  test.each([
    ['C:\\runs\\a.json', 'C:\\runs\\a.json'],
    ['0,1,2', '"0,1,2"'],
    ['ef1@overall', '"ef1@overall"'],
    ["it's & more", `"it's & more"`],
    ['my folder\\', '"my folder\\\\"'],
    ["a$(date)'.json", "'a$(date)''.json'"],
  ])('has %s as %s on Windows', (word, expected) => {
    expect(quotedForWindows(word)).toBe(expected);
  });

  test('takes its quotes from the platform', () => {
    const platform = Object.getOwnPropertyDescriptor(process, 'platform');
    const on = (value) => Object.defineProperty(process, 'platform', { value }) && quotedForShell('a b');
    const quoted = [on('win32'), on('linux')];
    Object.defineProperty(process, 'platform', platform);
    expect(quoted).toEqual(['"a b"', "'a b'"]);
  });
});

describe('flags', () => {
  test.each([
    ['0 1  2', ['0', '1', '2']],
    ['-1 -1/2 .5 3..5', ['-1', '-1/2', '.5', '3..5']],
    ['1 / 2 0 .. 3', ['1 / 2', '0 .. 3']],
    ['3 1 x 5', ['3', '1 x 5']],
    ['1 000,2', ['1 000', '2']],
  ])('the list %j has the entries %j', (text, entries) => {
    expect(listEntries(text)).toEqual(entries);
  });

  test('every list can come with spaces, as PowerShell hands it over', async () => {
    const lists = ['--batches', '2 1x2', '--values', '0 1/2 2', '--weights', '1 2'];
    const { json } = await cli([...`exhaust ${FAIR} --require wef1 --json`.split(' '), ...lists]);
    expect(json).toMatchObject({
      gridSize: String(3 ** 8),
      question: { batches: [2, 1, 1], values: '0,1/2,2', weights: ['1', '2'] },
    });
  });

  test.each([
    ['play --agents 2 --values 0,1 --rounds 2 --assume same-order', 'play does not take the option --assume'],
    [`threshold ${FAIR} --items 4`, 'see --batch-size and --max-rounds'],
    [`prove ${FAIR} --rounds all --values 1,2 --checkpoint c.json`, '--checkpoint does not go with --rounds'],
    [`prove ${FAIR} --rounds all --values 1,2 --no-shortcuts`, '--no-shortcuts does not go with --rounds'],
    [`prove ${FAIR} --items 3 --certificate c.json`, '--certificate does not go with --items'],
    [`prove ${EFX} --layout long`, '--layout goes with --types'],
    ['verify c.json --static', '--static goes with --instance'],
    ['notions --jobs 0', 'jobs must be a whole number'],
  ])('%s is refused by name', async (line, message) => {
    expect(await folderWithInputs().run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  test('one that is given twice says which value counts', async () => {
    const { json, stderr } = await cli('solve eight-goods --notion efx --notion ef2 --json'.split(' '));
    expect(json).toMatchObject({ notices: [stderr.trim()], question: { require: ['ef2@every-round'] } });
    expect(stderr).toContain('--notion takes one value');
  });

  test('a command that has to be ended still says what was asked', async () => {
    const { json } = await cli('solve - --require efx --timeout 3 --json'.split(' '), { input: null });
    expect(json).toMatchObject({ verdict: 'unknown', notices: [], question: { require: ['efx@every-round'] } });
  });
});

test('a flag whose number is optional does not take the name of the file for it', async () => {
  const { run } = folderWithInputs();
  const listed = async (line) => JSON.parse((await run(`${line} --json`)).stdout).allocations;
  const all = await listed('solve t.json --list');
  expect(all.length).toBeGreaterThan(2);
  expect(await listed('solve --list t.json')).toEqual(all);
  const two = await listed('solve --list 2 t.json');
  expect([two.length, all]).toEqual([2, expect.arrayContaining(two)]);
});
