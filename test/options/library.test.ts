import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { cli, scratch } from '../support/cli.js';

const { allocate, check, convert, cycles, exhaust, generate, merge, play, prove, readInstance, search, shrink, solve } =
  library;

const TABLE = {
  values: [
    [2, 1, 1],
    [2, 1, 1],
  ],
};
const OWNERS = { a1: ['g1'], a2: ['g2', 'g3'] };
const SHAPE = { claim: 'fair-exists', agents: 2, batches: '1x3', jobs: 1 };
const GAME = { agents: 2, values: '0,1', rounds: 2 };

const CALLS = {
  check: (options) => check(TABLE, OWNERS, options),
  solve: (options) => solve(TABLE, options),
  cycles: (options) => cycles(TABLE, options),
  allocate: (options) => allocate(TABLE, options),
  shrink: (options) => shrink(TABLE, { claim: 'fair-exists', ...options }),
  convert: (options) => convert(TABLE, options),
  search: (options) => search({ ...SHAPE, require: 'efx', ...options }),
  exhaust: (options) => exhaust({ ...SHAPE, values: '0..2', ...options }),
  prove: (options) => prove({ ...SHAPE, ...options }),
  threshold: (options) => library.threshold({ claim: 'fair-exists', agents: 2, require: 'efx', jobs: 1, ...options }),
  play: (options) => play({ ...GAME, ...options }),
  generate: (options) => generate({ agents: 2, batches: '3', ...options }),
  certify: (options) => library.certify(options),
  audit: (options) => library.audit(options),
  verify: (options) => library.verify('{}', options),
  export: (options) => library.exportCertificates('{}', options),
  merge: (options) => merge([], options),
  notions: (options) => library.notions(options),
  readInstance: (options) => readInstance('eight-goods', options),
  readAllocation: (options) => library.readAllocation('owners.json', TABLE, options),
};

describe('the keys', () => {
  test.each(Object.keys(CALLS))('%s refuses one that it does not know', async (name) => {
    const refusal = CALLS[name]({ onWarnings: () => {} });
    await expect(refusal).rejects.toBeInstanceOf(library.InputError);
    await expect(refusal).rejects.toThrow(`${name} does not take the option "onWarnings". Did you mean "onWarning"?`);
  });

  test.each([
    ['prove', { requires: 'efx' }, 'Did you mean "require"?'],
    ['prove', { 'max-value': 3 }, 'Did you mean "maxValue"?'],
    ['prove', { constructor: 3 }, 'does not take the option "constructor"'],
    ['prove', { own: { command: 'true', scriptChecksum: '' } }, 'does not take the option "own"'],
    ['prove', { tight: true }, 'does not take the option "tight": search does'],
    ['prove', { out: 'found.json' }, 'under instance'],
    ['prove', { tolerance: '1/10' }, 'tolerance goes with bestAlpha'],
    ['prove', { bestAlpha: true, alpha: '1/2' }, 'alpha does not go with bestAlpha'],
    ['prove', { items: 3 }, 'batches does not go with items'],
    ['prove', { static: true }, 'static goes with items'],
    ['prove', { batches: undefined }, 'the required option batches is missing (items or rounds can take its place)'],
    [
      'prove',
      { batches: undefined, rounds: 'all', values: '1,2', checkpoint: 'c.json' },
      'checkpoint does not go with rounds',
    ],
    ['play', { assume: 'same-order' }, 'play does not take the option "assume": the adversary'],
    ['threshold', { items: 4 }, '--max-rounds'],
    ['solve', { layout: 'long' }, 'give it to readInstance'],
    ['solve', { report: 'page.html' }, 'only the command line'],
    [
      'solve',
      { certificate: 'proof.json' },
      'certificate must be true or false, not "proof.json". The library writes no file',
    ],
    ['solve', { count: 'false' }, 'count must be true or false'],
    ['solve', { require: [1] }, 'require must be text, or a list of texts'],
    ['solve', { delta: [1] }, 'delta must be a number, not a list'],
    ['solve', { batches: 3 }, 'batches must be a list of numbers'],
    ['solve', { onProgress: true }, 'onProgress must be a function'],
    ['solve', { signal: new AbortController() }, 'signal must be an AbortSignal'],
    ['solve', 'efx', 'the options of solve must be an object'],
    ['solve', Object.create({ cuont: true }), 'Did you mean "count"?'],
    ['verify', { delta: '1/2' }, 'delta goes with instance'],
  ])('%s refuses %j', async (name, options, message) => {
    await expect(CALLS[name](options)).rejects.toThrow(message);
  });

  test('one that asks for nothing is absent', async () => {
    const { question } = await CALLS.prove({ anything: undefined, delta: null, tight: false, assume: [] });
    expect(question).toEqual((await CALLS.prove({})).question);
  });

  test('a refusal says what was asked', async () => {
    const error = await CALLS.solve({ delta: '0.5', require: 'no-such-notion' }).catch((error) => error);
    expect(error).toMatchObject({ notices: [], question: { command: 'solve', delta: '1/2', batches: [1, 1, 1] } });
    expect(error.question).not.toHaveProperty('require');
  });
});

describe('the options that override an instance', () => {
  const OVERRIDES = [
    [{ static: true }, { batches: [3] }],
    [{ batches: '1,2' }, { batches: [1, 2] }],
    [{ delta: '1/3' }, { delta: '1/3' }],
    [{ model: 'cumulative' }, { model: 'cumulative' }],
    [{ kind: 'chores' }, { kind: 'chores' }],
    [{ weights: [1, 3] }, { weights: [1, 3] }],
  ];
  test.each(['check', 'solve', 'cycles', 'allocate', 'shrink'])(
    '%s applies them as if the instance said so',
    async (name) => {
      const more = { require: ['efx', 'wef1'], ...(name === 'shrink' && { claim: 'fair-exists' }) };
      const call = (data, options) =>
        Reflect.get(library, name)(data, ...(name === 'check' ? [OWNERS] : []), { ...more, ...options });
      const plain = { ...TABLE, batches: [1, 1, 1] };
      for (const [options, data] of OVERRIDES) {
        const result = await call(plain, options);
        expect(result).toEqual(await call({ ...plain, ...data }));
        expect(result.question).not.toEqual((await call(plain)).question);
      }
    },
  );

  test('they change the verdict', async () => {
    const verdictWith = async (options) => (await solve(TABLE, { require: 'efx', ...options })).verdict;
    expect(await Promise.all([{}, { static: true }, { model: 'cumulative' }, { drop: 'g1' }].map(verdictWith))).toEqual(
      ['no', 'yes', 'yes', 'yes'],
    );
  });
});

describe('the question', () => {
  test('writes out the short forms and the defaults', async () => {
    const { question } = await solve(TABLE, { notion: 'efx', alpha: 0.5, eachBatch: true, drop: ['g2'] });
    expect(question).toEqual({
      command: 'solve',
      instance: {
        agents: ['a1', 'a2'],
        items: ['g1', 'g3'],
        values: [
          [2, 1],
          [2, 1],
        ],
      },
      ...{ batches: [1, 1], model: 'future', delta: '1', kind: 'goods', weights: null },
      ...{ require: ['efx:1/2@every-round', 'ef1@each-batch'], define: [], withoutShortcut: [], engine: 'native' },
      ...{ partial: false, feasible: [], data: null },
      ...{ list: false, minSubsidy: false },
      ...{ count: false, bestAlpha: false, pareto: false, maximize: null, adjustments: null, minAdjustments: false },
    });
  });

  // A default that the question stated wrongly would give another answer here.
  test.each([
    ['solve', { notion: 'efx', count: true }],
    ['cycles', { count: true }],
    ['allocate', {}],
    ['shrink', { require: 'efx' }],
    ['convert', { toModel: 'future', delta: '1/2' }],
    ['search', {}],
    ['exhaust', { require: 'efx', positive: true }],
    ['prove', { claim: 'implies', given: 'ef1', require: 'efx' }],
    ['prove', { batches: undefined, items: 3, static: true }],
    [
      'prove',
      {
        batches: undefined,
        agents: undefined,
        rounds: 'all',
        types: {
          values: [
            [1, 2],
            [2, 1],
          ],
          model: 'cumulative',
        },
      },
    ],
    ['threshold', { maxRounds: 2 }],
    ['play', { values: undefined, maxValue: 2, positive: true }],
    ['generate', { distribution: 'binary' }],
    ['generate', { batches: undefined, items: 9 }],
  ])('of %s with %j can be asked again', async (name, options) => {
    const { notices: _first, evaluations: _tried, ...first } = await CALLS[name](options);
    const { command, instance, ...stated } = first.question;
    const again = await Reflect.get(library, command)(...(instance ? [instance] : []), { ...stated, jobs: 1 });
    // generate and convert also return the text of a format that is named.
    expect(again).toMatchObject(first);
  });

  test('is there when time runs out, and holds no password', async () => {
    const stopped = await CALLS.solve({ signal: AbortSignal.abort(), count: true, static: true });
    expect(stopped).toMatchObject({ verdict: 'unknown', notices: [], question: { count: true, batches: [3] } });
    const refused = await CALLS.prove({ queue: 'redis://me:secret@localhost' }).catch((error) => error);
    expect(refused.question.agents).toBe(2);
    expect(JSON.stringify([refused.question, refused.notices])).not.toContain('secret');
  });

  test('of merge is that of the run, and merge makes its certificate', async () => {
    const { file } = scratch();
    const options = { notion: 'ef2', delta: '1/2', certificate: true };
    const { question } = await CALLS.prove({ ...options, checkpoint: file('all.json') });
    const merged = await merge([file('all.json')], { certificate: true });
    expect(merged.question).toEqual(question);
    expect((await library.verify(merged.certificate)).verdict).toBe('yes');
  });
});

describe('the notices', () => {
  const namesStatic = ({ notices }) => notices.some((notice) => notice.includes('--static'));

  test.each([
    [TABLE, {}, true],
    [TABLE, { require: 'efx@each-batch' }, true],
    [TABLE, { require: 'efx@overall' }, false],
    [TABLE, { require: 'efx@overall', delta: '1/2' }, true],
    [TABLE, { static: true }, false],
    [TABLE, { batches: '1x3' }, false],
    [{ ...TABLE, batches: [1, 1, 1] }, {}, false],
    [{ values: [[1], [2]] }, {}, false],
  ])('of %j with %j: one on the rounds is %s', async (data, options, expected) => {
    const heard = [];
    const result = await solve(data, { ...options, onWarning: (sentence) => heard.push(sentence) });
    expect([namesStatic(result), heard]).toEqual([expected, result.notices]);
  });

  test('of a file reach the answer about it, as on the command line', async () => {
    const path = scratch().file('table.json', TABLE);
    const data = await readInstance(path, { decimal: 'comma' });
    const result = await solve({ ...data }, { require: 'efx' });
    expect(result.notices).toEqual([
      expect.stringContaining('--decimal has no effect'),
      expect.stringContaining('--static'),
    ]);
    const args = ['solve', path, '--decimal', 'comma', '--require', 'efx'];
    expect((await cli([...args, '--json'])).json).toEqual(result);
    expect((await cli(args)).stdout).toMatch(/--static.*\nNo: /);
    expect(namesStatic(await solve({ ...data, batches: [1, 1, 1] }))).toBe(false);
  });

  test.each([
    ['solve', { jobs: 4 }, 'Only one thread'],
    ['solve', { weights: '1,2' }, 'No requirement uses the weights'],
    ['prove', { engine: 'z3', certificate: true }, 'The native engine is used'],
  ])('of %s with %j say what was not used', async (name, options, notice) => {
    expect((await CALLS[name](options)).notices).toContainEqual(expect.stringContaining(notice));
  });

  test('say nothing of weights that are used', async () => {
    expect((await CALLS.solve({ weights: '1,2', require: 'wef1', static: true })).notices).toEqual([]);
  });

  test('no catalogue entry leaves its rounds to be assumed', async () => {
    for (const { name } of await library.catalogue()) {
      expect(JSON.parse(readFileSync(`counterexamples/${name}.json`, 'utf8')), name).toHaveProperty('batches');
    }
  });
});
