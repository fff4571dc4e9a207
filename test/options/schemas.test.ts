import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { answerSchemas } from '../../scripts/schemas.mjs';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';

const published = Object.fromEntries(
  readdirSync(packageFile('schemas/answers')).map((file) => [
    file.replace('.schema.json', ''),
    JSON.parse(readFileSync(packageFile(`schemas/answers/${file}`), 'utf8')),
  ]),
);
const validatorOf = (name) => new Ajv({ allowUnionTypes: true }).compile(published[name]);

test('the published schemas are current: if not, run "npm run schemas"', async () => {
  expect(published).toEqual(JSON.parse(JSON.stringify(await answerSchemas())));
});

const FAIR = '--claim fair-exists --agents 2';
const STOP = '--timeout 0.001';

/** For each command, lines with the exit code that each must have. Every command is also given a flag that it lacks. */
const LINES = {
  check: [
    [0, 't.json a.json'],
    [1, 't.json a.json --require efx --require mms:1/2 --require ef'],
    [1, 't.json a.json --notion efx'],
    [2, 't.json absent'],
  ],
  solve: [
    [0, 't.json --count --maximize nash'],
    [1, 'eight-goods --min-adjustments'],
    [1, 't.json --require ef'],
    [3, `sixteen-batches --count ${STOP}`],
    [2, 't.json --delta 2'],
  ],
  cycles: [
    [0, 'seven-goods-cycle --count'],
    [1, 't.json'],
  ],
  allocate: [
    [0, 't.json --algorithm double-round-robin --explain'],
    [1, 't.json --require efx'],
  ],
  shrink: [
    [0, 't.json --claim fair-exists --require efx'],
    [1, 't.json --claim fair-exists'],
  ],
  search: [
    [0, `${FAIR} --batches 1x3 --require efx`],
    [1, `${FAIR} --items 2 --engine z3 --certificate none.json`],
    [3, `${FAIR} --batches 3 --timeout 1`],
  ],
  exhaust: [
    [0, `${FAIR} --items 2 --max-value 2`],
    [1, `${FAIR} --batches 1x3 --values 1,2 --require efx`],
    [3, `${FAIR} --batches 2 --values 0,1 --shard 1/2 --checkpoint half.json`],
  ],
  prove: [
    [0, `${FAIR} --items 2`],
    [1, `${FAIR} --batches 1x3 --require efx`],
    [0, '--claim fair-exists --rounds all --types t.json'],
    [0, `${FAIR} --batches 1x3 --require efx --best-alpha --tolerance 1/4`],
    [2, `${FAIR} --batches nonsense`],
  ],
  threshold: [
    [0, `${FAIR} --require efx --jobs 1`],
    [3, `${FAIR} --max-rounds 2 --jobs 1`],
  ],
  play: [
    [0, '--agents 2 --values 0,1 --rounds all'],
    [1, '--agents 2 --values 1,5 --rounds 5 --best-alpha'],
  ],
  certify: [
    [0, '--agents 5 --rounds 6'],
    [3, '--rounds 2'],
  ],
  audit: [
    [0, 'merging'],
    [2, 'nonsense'],
  ],
  verify: [
    [0, 'c.json --instance t.json'],
    [1, 'c.json --instance eight-goods'],
  ],
  export: [
    [0, 'c.json --out folder'],
    [1, 'spoilt.json --out folder'],
  ],
  convert: [[0, 't.json --to csv']],
  generate: [[0, '--agents 2 --items 3 --to latex']],
  notions: [[0, '']],
  catalogue: [[0, 'eight-goods']],
  merge: [
    [0, 'run.json'],
    [2, 'absent.json'],
  ],
  worker: [[2, '--queue nonsense']],
};

test.each(Object.keys(published))('real answers of %s fit its schema', async (name) => {
  const { folder, file } = scratch();
  const run = (line) => cli(line.split(' ').filter(Boolean), { cwd: folder });
  file('t.json', {
    values: [
      [2, 1, 1],
      [2, 1, 1],
    ],
  });
  file('a.json', { a1: ['g1', 'g2'], a2: ['g3'] });
  if (name === 'merge') await run(`prove ${FAIR} --batches 2 --checkpoint run.json`);
  if (name === 'verify' || name === 'export') {
    await run('solve t.json --require efx --certificate c.json');
    file('spoilt.json', readFileSync(file('c.json'), 'utf8').replace('"statement": "', '"statement": "Not so: '));
  }
  const fits = validatorOf(name);
  for (const [code, line] of [...LINES[name], [2, '--nonsense']]) {
    const answer = await run(`${name} ${line} --json`);
    expect(answer.code, `${line}: ${answer.stderr}`).toBe(code);
    expect(fits(answer.json) || fits.errors, line).toBe(true);
  }
});

test('an answer with a key missing, added or of another type does not fit', async () => {
  const { json } = await cli(['solve', 'eight-goods', '--count', '--json']);
  const spoilt = [
    { notices: undefined },
    { extra: 1 },
    { count: 0 },
    { question: { ...json.question, model: 'past' } },
  ];
  expect([{}, ...spoilt].map((change) => validatorOf('solve')({ ...json, ...change }))).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});
