import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { trustedFiles } from '../../src/certificate/trusted.js';
import { prove, solve } from '../../src/index.js';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';

/** Prints, for each certificate in a file, the files of the verifier in which some function runs as it is checked. */
const WATCHER = `
  import { readFileSync } from 'node:fs';
  import { Session } from 'node:inspector/promises';
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true });
  const { StreamVerifier } = await import(process.argv[1]);
  await session.post('Profiler.takePreciseCoverage');
  for (const certificate of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
    const verifier = new StreamVerifier();
    for (const _ of verifier.take(JSON.stringify(certificate)));
    for (const _ of verifier.end());
    const { result } = await session.post('Profiler.takePreciseCoverage');
    const ran = result.filter(({ functions }) => functions.some(({ ranges }) => ranges[0].count > 0));
    console.log(ran.flatMap(({ url }) => /src\\/verifier\\/.*(?=\\.js)/.exec(url) ?? []).join(' '));
  }`;

const released = ['certificates', 'certificates-v2'].flatMap((folder) =>
  readdirSync(packageFile(`test/fixtures/${folder}`))
    .filter((name) => !name.includes('long'))
    .map((name) => readFileSync(packageFile(`test/fixtures/${folder}/${name}`)))
    .map((bytes) => JSON.parse(bytes[0] === 0x1f ? gunzipSync(bytes) : bytes)),
);
const proved = (options) => prove({ claim: 'fair-exists', agents: 2, jobs: 1, certificate: true, ...options });
const solved = (name, options) =>
  solve(JSON.parse(readFileSync(packageFile(`counterexamples/${name}.json`), 'utf8')), {
    certificate: true,
    ...options,
  });
const answers = [
  await proved({ batches: '1x4' }),
  await proved({ batches: '4', require: 'mms' }),
  await solved('eight-goods', { minAdjustments: true }),
  await solved('no-lottery', { require: ['ef1', 'fpo', 'ef@expected'] }),
  await solved('no-lottery', { minSubsidy: true }),
];
const certificates = [...released, ...answers.map(({ certificate }) => certificate)];

test('no code runs in the check of a certificate but that of the files which it is said to trust', () => {
  const path = scratch().file('all.json');
  writeFileSync(path, JSON.stringify(certificates));
  const verifier = pathToFileURL(packageFile('dist/src/verifier/stream.js')).href;
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', WATCHER, verifier, path]);
  const lines = String(output).trim().split('\n');
  expect(lines).toHaveLength(certificates.length);
  for (const [index, line] of lines.entries()) {
    const trusted = trustedFiles(certificates[index]);
    const unlisted = line.split(' ').filter((file) => !trusted.includes(`${file}.ts`));
    expect(unlisted, certificates[index].claim).toEqual([]);
  }
});

test('every file of the verifier serves some certificate, and a new proof about EF1 trusts no frozen one', () => {
  const files = readdirSync(packageFile('src/verifier'), { recursive: true })
    .map((file) => `src/verifier/${file.replaceAll('\\', '/')}`)
    .filter((file) => file.endsWith('.ts') && !file.includes('/files/'));
  expect([...new Set(certificates.flatMap(trustedFiles))].sort()).toEqual(files.sort());
  expect(trustedFiles(answers[0].certificate).join()).not.toContain('frozen');
});

test('verify --trusted lists them', async () => {
  const { stdout } = await cli(['verify', packageFile('test/fixtures/certificates/v1-family.json'), '--trusted']);
  expect(stdout).toContain('src/verifier/rounds/family.ts');
});
