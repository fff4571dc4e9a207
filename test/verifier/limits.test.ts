import { expect, test } from 'vitest';
import { InputError, verify } from '../../src/index.js';
import { range } from '../../src/support/lists.js';
import { verify as check } from '../../src/verifier/verify.js';

const EF1 = { notion: 'ef1', alpha: '1', eachBatch: false };
const file = (claim, rest) =>
  JSON.stringify({ format: 'envyproof-certificate', version: 1, statement: '', claim, fairness: EF1, ...rest });
const shape = (agents, batches) => ({ agents, batches, model: 'cumulative', kind: 'goods' });
const instance = (agents, items, rest = {}, value = () => 1) => ({
  model: 'cumulative',
  kind: 'goods',
  agents: range(agents).map((agent) => `a${agent}`),
  items: range(items).map((item) => `g${item}`),
  batches: [items],
  values: range(agents).map(() => range(items).map(value)),
  ...rest,
});
const oneBundle = { cubes: [{ fair: new Array(100).fill(1), variables: [], steps: [] }] };

/** An implication between two formulas that weigh a value by α^32, where α has 1,000 digits. */
function withLongPowers() {
  const apply = (op, ...args) => ({ op, args });
  const some = (variable, range, body) => ({ op: 'some', variable, range: apply(range), body });
  const value = (item) => apply('v', ...['i', item].map((name) => ({ op: 'variable', name })));
  const power = range(5).reduce((part) => apply('*', part, part), apply('alpha'));
  const comparison = apply('>', apply('*', power, value('g')), value('h'));
  const formula = some('i', 'agents', some('g', 'items', some('h', 'items', comparison)));
  const factor = `${3n ** 2000n}/${10n ** 1000n + 7n}`;
  const requirements = [{ definition: { name: 'a', title: 'A', formula }, factor, scope: 'overall' }];
  return file('implication-holds', {
    version: 2,
    fairness: { requirements, given: requirements },
    shape: shape(1, [3]),
    proof: { blocks: 1, cases: [{ owners: [1, 1, 1], variables: [], steps: [] }] },
  });
}

test.each([
  ['a coefficient', withLongPowers()],
  [
    'the list of ways for one allocation to fail',
    file('acyclic-if-fair', { fairness: { ...EF1, notion: 'ef2' }, shape: shape(100, [100]), proof: oneBundle }),
  ],
  ['the shape', file('always-fair', { shape: shape(10 ** 9, [1]), proof: { ranked: 1, cubes: [] } })],
  ['the instance', file('fair-allocation', { instance: instance(2001, 1), proof: {} })],
  ['a number', file('fair-allocation', { instance: instance(1, 1, {}, () => '9'.repeat(100_001)), proof: {} })],
  [
    'the memory for exact numbers',
    file('fair-allocation', {
      instance: instance(2, 3000, { model: 'future', delta: `1/${'9'.repeat(999)}`, batches: new Array(3000).fill(1) }),
      proof: {},
    }),
  ],
  ['nesting', `${'['.repeat(100_000)}${']'.repeat(100_000)}`],
  ['nesting', '{"a":'.repeat(101)],
])('a short file that would make %s huge is refused, and gets no verdict', async (what, text) => {
  const refusal = await verify(text).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain(`the certificate was not checked: ${what} goes past the limit of`);
});

test('brackets in a name do not count as nesting', async () => {
  const result = await verify(
    file('fair-allocation', { instance: instance(1, 1, { note: '['.repeat(200) }), proof: {} }),
  );
  expect(result).toMatchObject({ verdict: 'no', step: 'proof.allocation' });
});

test('missing cases are noticed before any case is expanded', async () => {
  const result = await verify(file('acyclic-if-fair', { shape: shape(100, [100]), proof: oneBundle }));
  expect(result.reason).toMatch(/^they cover 1 of the/);
});

test('the check of one large allocation pauses for every agent in every round', () => {
  const allocation = Object.fromEntries(range(50).map((agent) => [`a${agent}`, [`g${agent}`]]));
  const body = { instance: instance(50, 50, { batches: new Array(50).fill(1) }), proof: { allocation } };
  const task = check(file('fair-allocation', body));
  for (const _ of range(2500)) expect(task.next().done).toBe(false);
});
