import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exhaust, prove, verify } from '../../src/index.js';
import { plansFor, techniquesFor } from '../../src/prove/all-values/plans.js';
import { parseTarget } from '../../src/question/target.js';
import { InputError } from '../../src/support/errors.js';
import { runs } from '../support/arbitraries.js';
import { notionTexts } from '../support/random-definitions.js';
import { REWORDED, reworded, seeds, withSlip } from '../support/rewordings.js';
import { judge, resigned } from '../verifier/mutants.js';

const mine = (formula) => `notion mine "Mine": ${formula}`;
const certified = (options) => prove({ claim: 'fair-exists', agents: 2, jobs: 1, certificate: true, ...options });
const OF_PROVE = ['general-position', 'agent-symmetry', 'item-symmetry', 'first-items-apart', 'last-item'];
const MORE = ['unknown-shares', 'long-failures', 'implied-inequalities'];

test('a proof has the same verdict with all shortcuts, without each, and without any, and a grid agrees', async () => {
  const drawn = fc.record({
    seed: seeds,
    random: notionTexts,
    scope: fc.constantFrom('', '', '@overall', '@each-batch'),
    question: fc.record({
      claim: fc.constantFrom('fair-exists', 'fair-exists', 'cycle-avoidable'),
      kind: fc.constantFrom('goods', 'chores'),
      batches: fc.constantFrom('1x3', '3', '4', '1,2', '2,1'),
      model: fc.constantFrom('future', 'cumulative'),
    }),
    more: fc.constantFrom({}, {}, {}, { positive: true }, { delta: '1/2', maxValue: 2 }, { agents: 3, batches: '1x3' }),
  });
  const [verdicts, plans] = [new Set(), new Set()];
  for (const [index, { seed, random, scope, question, more }] of fc.sample(drawn, runs(40)).entries()) {
    const formula = reworded(index % 6 === 1 ? 'mms' : REWORDED[seed % REWORDED.length], question.kind, seed);
    const define = [mine(formula), mine(formula), random][index % 4] ?? mine(withSlip(formula, seed));
    const factor = define.includes('alpha') && index % 3 === 0 ? ':1/2' : '';
    const asked = { agents: 2, ...question, ...more, define, require: `mine${factor}${scope}`, jobs: 1 };
    const verdict = await prove(asked).then(
      (answer) => answer.verdict,
      (error) => expect(error).toBeInstanceOf(InputError) && undefined,
    );
    if (!verdict) continue;
    verdicts.add(verdict);
    const [{ name, shares }] = plansFor(parseTarget(asked), { engine: 'native', shortcuts: true });
    plans.add(shares.length > 0 ? 'shares' : name);
    const about = JSON.stringify(asked);
    for (const withoutShortcut of ['all', [...OF_PROVE, ...MORE][index % 8]])
      expect((await prove({ ...asked, withoutShortcut })).verdict, about).toBe(verdict);
    const values = more.positive ? '1,2' : '0..2';
    if (verdict === 'yes')
      expect((await exhaust({ ...asked, maxValue: undefined, values })).verdict, about).toBe('yes');
  }
  expect(verdicts).toEqual(new Set(['yes', 'no']));
  expect([...plans]).toEqual(
    expect.arrayContaining(['general-position', 'general-position apart', 'discounted', 'shares']),
  );
});

test('summed inequalities change no verdict on random formulas over splits, and their proofs are accepted', async () => {
  const term = fc.constantFrom('S', 'bundle(j) - S', 'bundle(i) + S', 'bundle(j)', 'bundle(i)', 'bundle(i) - S');
  const comparison = fc
    .tuple(
      fc.constantFrom('', '', '2 * '),
      fc.oneof(fc.constant('bundle(i)'), term),
      term,
      fc.integer({ min: 0, max: 7 }),
    )
    .map(([factor, left, right, seed]) => `${factor}v(i, ${left}) >= v(${seed === 0 ? 'j' : 'i'}, ${right})`);
  const drawn = fc.record({
    range: fc.constantFrom(
      'all S in subsets(bundle(j)):',
      'all S in subsets(bundle(i) + bundle(j)):',
      'all P in partitions(bundle(i) + bundle(j), 2): some S in P:',
      'some S in subsets(bundle(j)): size(S) >= size(bundle(j)) - 1 and',
    ),
    comparisons: fc.array(comparison, { minLength: 1, maxLength: 3 }),
    shape: fc.constantFrom([2, '3'], [2, '4'], [3, '4'], [2, '1,3'], [3, '2,2']),
    kind: fc.constantFrom('goods', 'goods', 'chores'),
  });
  const [verdicts, summed] = [new Set(), []];
  for (const { range, comparisons, shape, kind } of fc.sample(drawn, runs(40))) {
    const define = mine(`all i, j in agents: i = j or ${range} (${comparisons.join(' or ')})`);
    const asked = { claim: 'fair-exists', agents: shape[0], batches: shape[1], kind, define, require: 'mine', jobs: 1 };
    const { verdict, basis } = await prove(asked);
    expect((await prove({ ...asked, withoutShortcut: 'summed-inequalities' })).verdict, define).toBe(verdict);
    const [plan] = plansFor(parseTarget(asked), { engine: 'native', shortcuts: true });
    if (techniquesFor(plan).summed) summed.push(verdict);
    if (verdict === 'yes') expect(basis).toBe('verifier');
    verdicts.add(verdict);
  }
  expect([verdicts, new Set(summed)]).toEqual([new Set(['yes', 'no']), new Set(['yes', 'no'])]);
});

test('a proof in general position is no proof of a notion whose failure can hinge on a tie', async () => {
  const strict = mine('some i in agents: v(i, bundle(i)) > 0');
  const weak = mine('some i in agents: v(i, bundle(i)) >= 0');
  const [{ certificate }, refuted] = [
    await certified({ batches: '2', define: weak, require: 'mine' }),
    await certified({ batches: '2', define: strict, require: 'mine' }),
  ];
  expect([certificate.proof.unknowns, refuted.verdict]).toEqual(['general-position', 'no']);
  const forged = resigned({ ...certificate, fairness: refuted.certificate.fairness });
  expect(judge(forged).message).toMatch(/can hinge on a tie/);
});

test('shares stand only for a formula that reads nothing but own values', async () => {
  const { certificate } = await certified({ batches: '4', require: 'mms' });
  expect(certificate.proof.shares).toEqual([1]);
  const { fairness } = (await certified({ batches: '4', require: 'pmms' })).certificate;
  expect(judge(resigned({ ...certificate, fairness })).message).toMatch(/^proof.shares: the formula reads more/);
});

test('ranking the items alike changes no verdict on random shares, and a grid agrees', async () => {
  const share = fc.oneof(
    fc
      .tuple(
        fc.constantFrom('2', 'n', 'n + 1'),
        fc.constantFrom('1', '1', '3/4', '6/5'),
        fc.constantFrom('i', 'i', 'j'),
      )
      .map(([parts, factor, viewer]) => (sign) => {
        const due = `some S in P: v(i, bundle(i)) ${sign} ${factor} * v(${viewer}, S)`;
        return `all P in partitions(items, ${parts}): ${viewer === 'j' ? 'some j in agents: j != i and ' : ''}${due}`;
      }),
    fc
      .tuple(fc.integer({ min: 1, max: 2 }), fc.constantFrom('some', 'all'), fc.constantFrom('1', '1/2', 'weight(i)'))
      .map(([size, which, factor]) => (sign) => {
        const due = `v(i, bundle(i)) ${sign} ${factor} * v(i, S)`;
        return `${which} S in subsets(items): size(S) = ${size} ${which === 'some' ? 'and' : 'implies'} ${due}`;
      }),
  );
  const drawn = fc.record({
    share,
    kind: fc.constantFrom('goods', 'chores'),
    scope: fc.constantFrom('', '@overall'),
    shape: fc.constantFrom({ batches: '4' }, { batches: '3', weights: '1,2' }, { batches: '1,2', delta: '1/2' }),
    more: fc.constantFrom({}, {}, { partial: true }, { agents: 3, batches: '4', weights: undefined }),
  });
  const seen = new Set();
  for (const { share, kind, scope, shape, more } of fc.sample(drawn, runs(40))) {
    const define = mine(`all i in agents: ${share(kind === 'goods' ? '>=' : '<=')}`);
    const asked = {
      claim: 'fair-exists',
      agents: 2,
      kind,
      ...shape,
      ...more,
      define,
      require: `mine${scope}`,
      jobs: 1,
    };
    const [{ ordered }] = plansFor(parseTarget(asked), { engine: 'native', shortcuts: true });
    const { verdict } = await prove(asked);
    seen.add(`${ordered} ${verdict}`);
    expect((await prove({ ...asked, withoutShortcut: 'ordered-instances' })).verdict, define).toBe(verdict);
    if (ordered && verdict === 'yes') expect((await exhaust({ ...asked, values: '0..2' })).verdict, define).toBe('yes');
  }
  expect([...seen]).toEqual(expect.arrayContaining(['true yes', 'true no', 'false yes', 'false no']));
});

const ANOTHERS_SHARE = mine(
  'all i in agents: some j in agents: all P in partitions(items, n): some S in P: v(i, bundle(i)) >= v(j, S)',
);

test.each([
  [{ require: ['mms', 'ef1'] }, 'a share for each requirement'],
  [{ require: 'mms', batches: '1x2', model: 'cumulative', groups: [[1, 2]] }, 'all items in each window'],
  [{ require: 'mms', groups: [[1, 2]] }, 'all items in one group'],
  [{ require: 'mine', define: ANOTHERS_SHARE }, "depends on another agent's values"],
  [{ require: 'mms', claim: 'cycle-avoidable' }, 'only for the claim that a fair allocation exists'],
  [{ require: 'mms', withoutShortcut: 'general-position' }, 'in general position'],
])('the agents are not taken to rank the items alike with %j', async ({ groups, ...question }, reason) => {
  const { certificate } = await certified({ batches: '3', ...question });
  const proof = { ...certificate.proof, ordered: true, ...(groups && { groups }) };
  if (!groups) expect(certificate.proof.ordered).toBeUndefined();
  expect(judge({ ...certificate, proof }).message).toContain(reason);
});

test('a proof for agents who rank the items alike does not pass for one without that supposition', async () => {
  const { certificate } = await certified({ agents: 3, batches: '5', require: 'mms' });
  const { ordered, ...proof } = certificate.proof;
  expect(ordered).toBe(true);
  expect(judge({ ...certificate, proof }).message).toMatch(/not what is supposed/);
});

test('items of different rounds are not renamed under a formula that reads rounds', async () => {
  const define = mine('all i in agents, g in bundle(i): round(g) >= 1');
  const { certificate } = await certified({ batches: '1x2', define, require: 'mine@overall' });
  const forged = { ...certificate, proof: { ...certificate.proof, groups: [[1, 2]] } };
  expect(judge(forged).message).toMatch(/the rounds tell these items apart/);
});

test('a clause that a long failure gives cannot be emptied', async () => {
  const { certificate } = await certified({ batches: '3', require: ['ef1', 'po'] });
  const supposed = certificate.proof.cases[0].steps.filter(({ by }) => by === 'allocation');
  expect(supposed.length).toBeGreaterThan(1);
  for (const step of supposed) {
    const { clause } = step;
    step.clause = [];
    expect(judge(certificate).message).toMatch(/not what is supposed/);
    step.clause = clause;
  }
});

test('a set that is chosen by values is expanded alike by the prover and the verifier', async () => {
  const define = mine('all i in agents: all g in bundle(i): g in {h in items: v(i, h) > 0}');
  const { certificate } = await certified({ batches: '3', positive: true, define, require: 'mine' });
  expect((await verify(certificate)).verdict).toBe('yes');
});
