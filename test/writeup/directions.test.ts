import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { Definitions } from '../../src/language/definitions.js';
import { inside } from '../../src/language/sorts.js';
import { Random } from '../../src/support/random.js';
import { helpedBy } from '../../src/writeup/directions.js';
import { runs } from '../support/arbitraries.js';
import { literally } from '../support/literal-formula.js';
import { deals } from '../support/literal-notions.js';
import { notionTexts } from '../support/random-definitions.js';

function read(define, name = 'mine', kind = 'goods') {
  let [body, leading] = [Definitions.of({ define }).named(name).definitionFor(kind).formula, []];
  while (body.op === 'all' && body.range.op === 'agents') [body, leading] = [body.body, inside(body, leading)];
  return { body, leading, helped: helpedBy(body, leading, { monotoneValues: true, nonNegativeData: [] }) };
}

test.each([
  ['ef1', 'goods', 0],
  ['wef1', 'chores', 1],
  ['efx', 'chores', 1],
  ['wpropx', 'chores', 'nobody'],
  ['po', 'goods', undefined],
])('the formula of %s for %s shows whose bundle helps', (name, kind, helped) => {
  expect(read(undefined, name, kind).helped).toBe(helped);
});

test('what fails with an item where it helps most fails wherever that item goes', () => {
  const [random, items] = [new Random(1), [0, 1, 2]];
  const found = fc
    .sample(notionTexts, runs(200))
    .map((define) => ({ define, ...read(define) }))
    .filter(({ helped, leading }) => helped !== undefined && leading.length <= 3);
  expect(found.length).toBeGreaterThan(10);
  for (const { define, body, leading, helped } of found) {
    const values = items.map(() => items.map(() => new Fraction(random.below(4))));
    const weights = [0.2, 0.3, 0.5].map((weight) => new Fraction(weight));
    const scene = { values, items, weights, alpha: new Fraction(1), rounds: [1, 1, 2] };
    const agents = new Map(leading.map(({ name }, place) => [name, place]));
    const holds = (held) => literally(body, { ...scene, held }, agents);
    for (const held of deals([0, 1], 3)) {
      const after = (agent) => held.with(agent, [...held[agent], 2]);
      if (holds(helped === 'nobody' ? held : after(helped))) continue;
      expect([held, ...items.map(after)].some(holds), define).toBe(false);
    }
  }
});
