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

test.each([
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
