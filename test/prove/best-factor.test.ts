import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runProve } from '../../src/api/prove-shape.js';
import { runSearch } from '../../src/api/search.js';
import { prove, solve, verify } from '../../src/index.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { formatRational, parseRational, rational, simplestBetween } from '../../src/model/rational.js';
import { factorAtTop, factorBetween, factorInGap } from '../../src/prove/threshold/bracket.js';
import { counterexampleNear } from '../../src/prove/threshold/nearby.js';
import { guessBetween } from '../../src/prove/threshold/simple-numbers.js';
import { meetsRestrictions } from '../../src/question/restrictions.js';
import { hasShape, parseTarget } from '../../src/question/target.js';
import { lowestInCatalogue } from '../../src/series/catalogue.js';
import { ProofSeries } from '../../src/series/proof-series.js';
import { Budget } from '../../src/support/budget.js';
import { Random } from '../../src/support/random.js';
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

test('the upper end starts from the catalogue, where an entry fits the shape and the restrictions', async () => {
  const factorIn = async (options) => {
    const target = parseTarget({ claim: 'fair-exists', agents: 3, ...options });
    const instance = await lowestInCatalogue(target, new Budget());
    if (!instance) return undefined;
    expect([hasShape(instance, target.shape), meetsRestrictions(instance, target.restrictions)]).toEqual([true, true]);
    return (await solve(instanceToData(instance), { require: options.require, bestAlpha: true })).alpha;
  };
  expect(await factorIn({ batches: '1x8' })).toBe('7594/10739');
  expect(await factorIn({ batches: '2,1x8', delta: '1/2' })).toBe('7594/10739');
  expect(await factorIn({ batches: '10', require: 'mms' })).toBe('39/40');
  expect(Number(parseRational(await factorIn({ batches: '1x8', maxValue: 100 })))).toBeGreaterThan(0.71);
  for (const options of [{ batches: '1x7' }, { batches: '9' }, { batches: '10', require: 'mms', positive: true }]) {
    expect(await factorIn(options)).toBeUndefined();
  }
});

test('near a counterexample with the factor 17/24 lies one just above 1/√2, and none below', async () => {
  const values = [
    [89, 89, 51, 24, 17, 17, 0, 24],
    [25, 12, 5, 25, 4, 1, 2, 4],
    [34, 9, 34, 22, 4, 3, 1, 2],
  ];
  const near = (alpha) => {
    const target = parseTarget({ claim: 'fair-exists', agents: 3, batches: '1x8', alpha });
    return counterexampleNear(target, instanceFromData({ values }), new Random(1), new Budget());
  };
  const { alpha } = await solve(instanceToData(await near('29/41')), { bestAlpha: true });
  expect(parseRational(alpha).lt('29/41')).toBe(true);
  expect(await near('7/10')).toBeUndefined();
});

test('a step that is not decided in its time is put off', async () => {
  const series = new ProofSeries({ prove: runProve, search: runSearch }, new Budget(), 0);
  const options = { claim: 'fair-exists', agents: 3, batches: '1x10', alpha: '1/2', jobs: 1 };
  expect(await series.decide({ name: 'hard', title: 'hard', options, seconds: 0.05 })).toMatchObject({ putOff: true });
});

test('factors close to the answer, which are never decided, do not hold up the bracket', () => {
  const tolerance = rational(1, 100);
  const property = fc.property(fc.integer({ min: 1, max: 999 }), (thousandths) => {
    const answer = rational(thousandths, 1000);
    const ends = { low: rational(0), ceiling: rational(1), high: rational(1), undecided: [] };
    for (let turn = 0; turn < 60 && ends.high.sub(ends.low).gt(tolerance); turn++) {
      const factor = (turn % 2 === 0 ? factorInGap : factorAtTop)(ends, tolerance);
      expect(factor.gt(ends.low) && factor.lte(ends.ceiling)).toBe(true);
      if (factor.sub(answer).abs().lt(tolerance.div(10))) ends.undecided.push(factor);
      else if (factor.lt(answer)) ends.low = factor;
      else ends.ceiling = ends.high = factor.sub(tolerance.div(50));
    }
    expect(ends.high.sub(ends.low).lte(tolerance)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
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
  const resumed = await prove({ ...options, checkpoint, certificate: true });
  expect(resumed).toMatchObject({ ...CERTIFIED, verdict: 'yes' });
  const warnings = [];
  const again = await prove({ ...options, checkpoint, certificate: true, onWarning: (line) => warnings.push(line) });
  expect(again).toMatchObject({ ...CERTIFIED, alphaAtLeast: resumed.alphaAtLeast });
  expect(warnings.join()).toContain(
    `alpha-${resumed.alphaAtLeast.replace('/', '-')}.proof.json holds the finished run`,
  );
});

test.each([
  [{ claim: 'cycle-avoidable' }, 'may have no best factor'],
  [{ require: 'po' }, 'po has no factor'],
  [
    { require: 'near', define: 'notion near "near": all i in agents: v(i, bundle(i)) <= alpha * v(i, items)' },
    'may have no best',
  ],
  [{ alpha: '1/2' }, 'alpha does not go with bestAlpha'],
  [{ tolerance: '0' }, 'tolerance must be above 0'],
  [{ bestAlpha: false, tolerance: '1/10' }, 'tolerance goes with bestAlpha'],
  [{ shard: '1/2' }, 'shard does not go with bestAlpha'],
])('%j is refused', async (change, cause) => {
  await expect(prove({ ...BEST, batches: '1x2', ...change })).rejects.toThrow(cause);
});
