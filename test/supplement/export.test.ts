import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { exportCertificates, InputError, solve } from '../../src/index.js';
import { builtFile, packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';

const FIXTURES = packageFile('test/fixtures/certificates');
const fixture = (name) => join(FIXTURES, `v1-${name}.json`);
const read = (...path) => readFileSync(join(...path), 'utf8');
const forged = () => read(fixture('no-fair-allocation')).replace('"no-fair-allocation"', '"cycle-forced"');

test('the folder checks itself, with every released kind of certificate', async () => {
  const { file } = scratch();
  const [out, sources] = [file('new/folder'), readdirSync(FIXTURES).map((name) => join(FIXTURES, name))];
  const { code, json } = await cli(['export', ...sources, '--out', out, '--json']);
  expect(code).toBe(0);
  expect(json.files.toSorted()).toEqual(readdirSync(out).sort());
  expect(json.files).toEqual(
    expect.arrayContaining(['README.md', 'verify.mjs', 'envyproof.html', 'v1-family.cert.json', 'v1_family.v']),
  );
  expect(json.certificates.map(({ file }) => read(out, file))).toEqual(sources.map((source) => read(source)));

  const readme = read(out, 'README.md');
  expect(readme).toContain(JSON.parse(read(fixture('family'))).statement);
  expect(readme).toContain('There is no Coq file, because only statements about one instance');
  expect(readme).toContain('| a2 | 2 | 6 | 1 | 3 | 16 | 8 | 8 | 16 |');
  const run = (...args) => spawnSync(process.execPath, args, { cwd: out, encoding: 'utf8' });
  const checked = run(.../^node (.*)$/m.exec(readme)[1].split(' '));
  expect(checked.status).toBe(0);
  for (const { statement } of json.certificates) expect(checked.stdout).toContain(`is valid. It proves: ${statement}`);

  const rejected = run('verify.mjs', 'v1-family.cert.json', file('forged.json', forged()));
  expect([rejected.status, rejected.stdout]).toEqual([1, expect.stringContaining('forged.json is rejected at')]);
  expect([run('verify.mjs').status, run('verify.mjs', 'absent.json').status]).toEqual([2, 2]);
});

test("verify.mjs imports only from Node, and keeps the verifier's comments", () => {
  const text = read(builtFile('bundles/verify.mjs'));
  expect(text.match(/^import .*/gm).filter((line) => !line.includes("from 'node:"))).toEqual([]);
  const sources = [...text.matchAll(/^\/\/ ======== (\S+)/gm)].map(([, name]) => read(packageFile(`src/${name}.ts`)));
  const comments = sources.flatMap((source) => source.match(/(?<=^ *(?:\/\/|\/?\*+) ).{20,}/gm) ?? []);
  expect(comments.length).toBeGreaterThan(50);
  expect(comments.filter((comment) => !text.includes(comment))).toEqual([]);
});

test('nothing is written if one certificate is rejected', async () => {
  const { file } = scratch();
  const bad = file('forged.json', forged());
  const { code, json } = await cli(['export', fixture('family'), bad, '--out', file('folder'), '--json']);
  expect([code, json.verdict, json.certificate, existsSync(file('folder'))]).toEqual([1, 'no', bad, false]);
  const printed = await cli(['export', bad, '--to', 'coq']);
  expect([printed.code, printed.stdout]).toEqual([1, '']);
});

test("an earlier export is replaced, and the user's own files never are", async () => {
  const { folder, file } = scratch();
  const source = file('mine.cert.json', read(fixture('fair-allocation')));
  file('README.md', 'My notes');
  const refused = await cli(['export', source, '--out', folder]);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('README.md is not from an earlier')]);
  expect([readdirSync(folder).length, read(folder, 'README.md')]).toEqual([2, 'My notes']);
  expect((await cli(['export', source, '--to', 'coq', '--out', source])).code).toBe(2);
  await cli(['export', source, '--out', file('out')]);
  expect((await cli(['export', fixture('best-alpha'), '--out', file('out')])).code).toBe(0);
  expect(read(file('out/README.md'))).toContain('v1_best_alpha.v');
});

test('a Coq file is printed or saved, with a warning if coqc would refuse its name', async () => {
  const { file } = scratch();
  const printed = await cli(['export', '-', '--to', 'coq'], { input: read(fixture('cycle-forced')) });
  expect(printed.stdout).toMatch(/^\(\* Some allocations [\s\S]*\nPrint Assumptions main\.\n$/);
  const saved = await cli(['export', fixture('cycle-forced'), '--out', file('my-proof.v'), '--json']);
  expect([saved.json.files, read(file('my-proof.v'))]).toEqual([['my-proof.v'], printed.stdout]);
  expect(saved.stderr).toContain('coqc refuses the name my-proof.v');
});

test('names are made safe for a shell and for coqc, and kept apart', async () => {
  const text = read(fixture('fair-allocation'));
  const paths = ['a/x-y.cert.json', 'b/X_y.json', '8 goods; $(ls).json', '-', '__proto__'];
  const { certificates } = await exportCertificates(paths.map((path) => ({ path, text })));
  expect(certificates.map(({ file, coq }) => `${file} ${coq}`)).toEqual([
    'x-y.cert.json x_y.v',
    'X_y-2.cert.json X_y_2.v',
    'proof-8-goods-ls.cert.json proof_8_goods_ls.v',
    'fair-allocation.cert.json fair_allocation.v',
    'proof-__proto__.cert.json proof___proto__.v',
  ]);
});

test('what cannot become a Coq file is bad input', async () => {
  const inCoq = (certificates) => exportCertificates(certificates, { to: 'coq' });
  const text = read(fixture('always-acyclic'));
  await expect(inCoq(text)).rejects.toThrow(/no Coq file, because only statements about one instance/);
  await expect(inCoq([text, text])).rejects.toThrow(/holds one certificate/);
  await expect(inCoq([])).rejects.toThrow(InputError);
  const { certificate } = await solve({ values: Array(51).fill([1]) }, { certificate: true });
  await expect(inCoq(certificate)).rejects.toThrow(/more than 50 agents/);
  expect((await cli(['export', fixture('family')])).code).toBe(2);
});

test('verify.mjs ties a certificate to an instance file', async () => {
  const { file } = scratch();
  const instance = {
    delta: '1/2',
    values: [
      [1, '2/3', 3],
      [4, 5, 6],
    ],
  };
  const certificate = file('a.json', (await solve(instance, { certificate: true })).certificate);
  const exitCode = (changes, path = certificate) => {
    const args = [builtFile('bundles/verify.mjs'), path, '--instance', file('table.json', { ...instance, ...changes })];
    return spawnSync(process.execPath, args).status;
  };
  expect(exitCode({ agents: ['Ann', 'Bo'], delta: '2/4', weights: [3, 3] })).toBe(0);
  const others = [
    { delta: 1 },
    { kind: 'chores' },
    { batches: [2, 1] },
    { weights: [1, 2] },
    { values: instance.values.toReversed() },
  ];
  expect(others.map((changes) => exitCode(changes))).toEqual([1, 1, 1, 1, 1]);
  expect([exitCode({ values: 3 }), exitCode({}, fixture('family'))]).toEqual([2, 1]);
  const pattern = JSON.parse(read(fixture('family'))).instance;
  expect([exitCode(pattern, fixture('family')), exitCode({}, fixture('always-acyclic'))]).toEqual([0, 1]);
});

test('the folder takes the kinds of certificate that have no Coq file, and says so', async () => {
  const { folder, file } = scratch();
  const questions = [
    'prove --claim fair-exists --agents 2 --batches 1x4 --jobs 1',
    'prove --claim implies --given ef1 --require prop1 --agents 2 --batches 3 --jobs 1',
    'prove --claim fair-exists --agents 3 --rounds all --values 0,1',
    'play --agents 2 --values 1,5 --rounds 5',
    'play --agents 3 --values 0,1 --rounds all',
    'solve eight-goods --require mms --best-alpha',
  ];
  const paths = questions.map((_, index) => file(`${index}.cert.json`));
  for (const [index, question] of questions.entries())
    await cli([...question.split(' '), '--certificate', paths[index]]);
  const { code, json } = await cli(['export', ...paths, '--out', folder, '--json']);
  expect([code, json.certificates.filter(({ whyNoCoq }) => whyNoCoq).length]).toEqual([0, questions.length]);
  const words = /^node (.*)$/m.exec(read(folder, 'README.md'))[1].split(' ');
  const { status, stdout } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  expect([status, stdout.match(/is valid/g).length]).toEqual([0, questions.length]);
});

test('a compressed certificate is copied as it is, and gets its Coq file', async () => {
  const { file } = scratch();
  const bytes = gzipSync(read(fixture('no-fair-allocation')));
  const exported = (path) => cli(['export', path, '--out', file('out'), '--json']);
  const { certificates } = (await exported(file('eight.cert.json', bytes))).json;
  expect(certificates).toMatchObject([{ file: 'eight.cert.json.gz', coq: 'eight.v' }]);
  expect(readFileSync(file('out/eight.cert.json.gz'))).toEqual(bytes);
  const exitCode = (path) => spawnSync(process.execPath, ['verify.mjs', path], { cwd: file('out') }).status;
  const broken = [file('cut.gz', bytes.subarray(0, 300)), file('damaged.gz', Buffer.from(bytes).fill(255, 10, 20))];
  expect(['eight.cert.json.gz', ...broken].map(exitCode)).toEqual([0, 1, 1]);
  const cut = await exportCertificates({ path: 'cut.gz', bytes: bytes.subarray(0, 300) });
  expect(cut).toMatchObject({ verdict: 'no', certificate: 'cut.gz', step: 'the file' });
});

test("users' names stay text in the folder's README", async () => {
  const { certificate } = await solve({ agents: ['<b>|*', 'Bo'], values: [[1], [2]] }, { certificate: true });
  expect((await exportCertificates(certificate)).contents['README.md']).toContain('| \\<b\\>\\|\\* | 1 |');
});

test('a definition that expands too far gets no Coq file, and the folder says why', async () => {
  const values = [Array(16).fill(1), Array(16).fill(2), Array(16).fill(3)];
  const { certificate } = await solve({ values, batches: [16] }, { pareto: true, certificate: true });
  const { files, certificates } = await exportCertificates(certificate);
  expect(files.filter((name) => name.endsWith('.v'))).toEqual([]);
  expect(certificates[0].whyNoCoq).toMatch(/formulas expand to more than/);
});

test("a warning about a released certificate reaches its author and the folder's readers", async () => {
  const { folder } = scratch();
  const source = packageFile('test/fixtures/certificates-v2/v2-always-fair-no-partition.json');
  const exported = await cli(['export', source, '--out', folder]);
  const words = /^node (.*)$/m.exec(read(folder, 'README.md'))[1].split(' ');
  const checked = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  for (const text of [exported.stdout, read(folder, 'README.md'), checked.stdout]) {
    expect(text).toMatch(/Warning:.* asks for 3\/2 parts/);
  }
});
