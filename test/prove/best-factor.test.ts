import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prove, solve, verify } from '../../src/index.js';
import { formatRational, parseRational, rational } from '../../src/model/rational.js';
import { factorBetween } from '../../src/prove/threshold/bracket.js';
import { guessBetween, simplestBetween } from '../../src/prove/threshold/simple-numbers.js';
import { cli, scratch } from '../support/cli.js';

const BEST = { claim: 'fair-exists', bestAlpha: true, agents: 2, jobs: 1 };
const CERTIFIED = { verdict: 'yes', atLeastBasis: 'verifier', atMostBasis: 'verifier' };

describe('simple numbers', () => {
  const fraction = fc.tuple(fc.nat(60), fc.integer({ min: 1, max: 60 })).map(([n, d]) => rational(n, d));
  const bracket = fc.tuple(fraction, fraction).map((ends) => ends.sort((left, right) => left.compare(right)));

  test('the simplest fraction is the first that a count through the denominators meets', () => {
    const property = fc.property(bracket, ([low, high]) => {
      let denominator = 1;
      const first = () => low.mul(denominator).ceil().div(denominator);
      while (first().gt(high)) denominator++;
      expect(formatRational(simplestBetween(low, high))).toBe(formatRational(first()));
    });
    fc.assert(property, { seed: 1 });
  });

  test('either answer about the next factor takes a third off the bracket, or ends the work', () => {
    const property = fc.property(bracket, fraction, ([low, high], tolerance) => {
      fc.pre(tolerance.gt(0) && high.sub(low).gt(tolerance));
      const factor = factorBetween(low, high, tolerance);
      for (const left of [factor.sub(low), high.sub(factor)]) {
        expect(left.gt(0) && (left.lte(tolerance) || left.lte(high.sub(low).mul(2).div(3)))).toBe(true);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    [Math.SQRT1_2, '1/√2'],
    [(Math.sqrt(5) - 1) / 2, '(√5 − 1)/2'],
    [(3 - Math.sqrt(5)) / 2, '(3 − √5)/2'],
    [Math.sqrt(3) - 1, '√3 − 1'],
    [2 - Math.SQRT2, '2 − √2'],
    [2 * Math.SQRT2 - 2, '2√2 − 2'],
    [Math.sqrt(3) / 2, '√3/2'],
    [Math.sqrt(2 / 3), '√6/3'],
    [7 / 9, '7/9'],
    [Math.PI / 4 + 0.002, undefined],
  ])('a bracket around %f is guessed to be %s', (number, name) => {
    const ends = [-0.0003, 0.0004].map((offset) => parseRational((number + offset).toFixed(6)));
    expect(guessBetween(...ends)).toBe(name);
  });

  test('a wide bracket suggests nothing', () => {
    expect(guessBetween(rational(1, 2), rational(3, 4))).toBeUndefined();
  });
});

test('EFX0 for two agents and three identical batches of 3 is bracketed around 1/√2', async () => {
  const { file } = scratch();
  const question = '--claim fair-exists --agents 2 --batches 3x3 --identical-batches --require efx0 --jobs 1';
  const outputs = ['--certificate', file('best.cert.json'), '--out', file('tight.json'), '--json'];
  const { code, json } = await cli(['prove', '--best-alpha', ...question.split(' '), ...outputs]);
  expect([code, json]).toMatchObject([0, { ...CERTIFIED, guess: '1/√2' }]);
  const [low, high] = [json.alphaAtLeast, json.alphaAtMost].map(parseRational);
  expect([low.mul(low).lt(0.5), high.mul(high).gt(0.5), high.sub(low).lte(0.001)]).toEqual([true, true, true]);
  const text = (name) => readFileSync(file(name), 'utf8');
  expect((await verify(text('best.at-least.cert.json'))).statement).toContain(`is ${json.alphaAtLeast}-EFX0`);
  const { statement } = await verify(text('best.at-most.cert.json'), { instance: JSON.parse(text('tight.json')) });
  expect(statement).toContain(`none reaches a factor above ${json.alphaAtMost}.`);
});

test.each([
  { require: 'efx0', model: 'cumulative' },
  { require: 'mms', kind: 'chores', delta: '1/2' },
  { require: ['ef@overall', 'ef1'] },
])('on a grid the best factor is the least of its instances, for %j', async ({ require, ...setting }) => {
  const values = [2, 5];
  let least = rational(1);
  for (let code = 0; code < 64; code++) {
    const rows = [0, 3].map((first) => [0, 1, 2].map((item) => values[(code >> (first + item)) & 1]));
    const alpha = parseRational((await solve({ values: rows, ...setting }, { require, bestAlpha: true })).alpha);
    if (alpha.lt(least)) least = alpha;
  }
  const result = await prove({ ...BEST, batches: '1x3', values, require, ...setting });
  expect(least.lt(1)).toBe(true);
  expect(result).toMatchObject({ ...CERTIFIED, alphaAtMost: formatRational(least) });
  expect(least.sub(result.alphaAtLeast).valueOf()).toSatisfy((gap) => gap >= 0 && gap <= 0.001);
});

test('a claim that holds outright has the factor 1, and needs one certificate', async () => {
  const result = await prove({ ...BEST, batches: '1x3', certificate: true });
  expect(result).toMatchObject({ verdict: 'yes', alphaAtLeast: '1', alphaAtMost: '1', atLeastBasis: 'verifier' });
  expect(Object.keys(result.certificates)).toEqual(['atLeast']);
});

test.each([[['ef']], [['ef1', 'ef']]])('%j holds at no factor', async (require) => {
  const result = await prove({ ...BEST, batches: '1x1', require, certificate: true });
  expect(result).toMatchObject({ verdict: 'yes', alphaAtLeast: '0', alphaAtMost: '0', atMostBasis: 'verifier' });
  expect(result.atLeastBasis).toBeUndefined();
  expect((await verify(result.certificates.atMost)).statement).toMatch(/ 0-"?EF/);
});

test('EF1 implies half the maximin share of two agents, and no more', async () => {
  const implication = { claim: 'implies', given: 'ef1', require: 'mms', batches: '3' };
  const result = await prove({ ...BEST, ...implication, certificate: true });
  expect(result).toMatchObject({ ...CERTIFIED, alphaAtLeast: '1/2', instanceAlpha: '1/2', guess: '1/2' });
  expect(parseRational(result.alphaAtMost).sub('1/2').valueOf()).toSatisfy((gap) => gap > 0 && gap <= 0.001);
  expect((await verify(result.certificates.atMost)).statement).toContain(`false that it is ${result.alphaAtMost}-`);
});

test('round robin gives two agents half their maximin share, which is not called certified', async () => {
  expect(await prove({ ...BEST, claim: 'round-robin', require: 'mms', batches: '3' })).toMatchObject({
    verdict: 'yes',
    alphaAtLeast: '1/2',
    alphaAtMost: '1/2',
    atLeastBasis: 'z3',
    atMostBasis: 'exact',
  });
});

test('an algorithm whose output fails a second requirement has the factor 0', async () => {
  const result = await prove({ ...BEST, claim: 'round-robin', require: ['ef1', 'ef'], batches: '1' });
  expect(result).toMatchObject({ verdict: 'yes', alphaAtMost: '0', allocation: { a1: ['g1'], a2: [] } });
});

test('a run that is stopped keeps its ends, and its checkpoint leads to the same bracket', async () => {
  const options = { ...BEST, batches: '3x3', identicalBatches: true, require: 'efx0', tolerance: '1/20' };
  const [checkpoint, stop] = [scratch().folder, new AbortController()];
  const tried = new Set();
  const onProgress = ({ message }) => {
    const [factor] = message.split(':');
    if (tried.add(factor).has('α = 1/2') && factor !== 'α = 1/2') stop.abort();
  };
  const stopped = await prove({ ...options, checkpoint, signal: stop.signal, onProgress, certificate: true });
  expect(stopped).toMatchObject({ ...CERTIFIED, verdict: 'unknown', alphaAtLeast: '1/2' });
  expect(Object.keys(stopped.certificates)).toEqual(['atLeast', 'atMost']);
  const warnings = [];
  const resumed = await prove({ ...options, checkpoint, certificate: true, onWarning: (line) => warnings.push(line) });
  expect(resumed).toMatchObject(CERTIFIED);
  expect(warnings.join()).toContain('alpha-1-2.proof.json holds the finished run');
});

test.each([
  [{ claim: 'cycle-avoidable' }, 'may have no best factor'],
  [{ require: 'po' }, 'po has no factor'],
  [
    { require: 'near', define: 'notion near "near": all i in agents: v(i, bundle(i)) <= alpha * v(i, items)' },
    'may have no best',
  ],
  [{ alpha: '1/2' }, 'must be given with none'],
  [{ tolerance: '0' }, 'tolerance must be above 0'],
  [{ bestAlpha: false, tolerance: '1/10' }, 'tolerance goes with best-alpha'],
  [{ shard: '1/2' }, 'shards'],
])('%j is refused', async (change, cause) => {
  await expect(prove({ ...BEST, batches: '1x2', ...change })).rejects.toThrow(cause);
});
