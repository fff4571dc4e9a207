import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { Definitions } from '../../src/language/definitions.js';
import { helpedBy, lastingPartOf } from '../../src/language/directions.js';
import { inside } from '../../src/language/sorts.js';
import { Random } from '../../src/support/random.js';
import { runs } from '../support/arbitraries.js';
import { literally } from '../support/literal-formula.js';
import { deals } from '../support/literal-notions.js';
import { notionTexts } from '../support/random-definitions.js';

function read(define, name = 'mine', kind = 'goods') {
  let [body, leading] = [Definitions.of({ define }).named(name).definitionFor(kind).formula, []];
  while (body.op === 'all' && body.range.op === 'agents') [body, leading] = [body.body, inside(body, leading)];
  return { body, leading, helped: helpedBy(body, leading, { monotoneValues: true }) };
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

const formulaOf = (define, name = 'mine') => Definitions.of({ define }).named(name).definitionFor('goods').formula;

test.each([
  ['one-left', true],
  ['agent-capacities', true],
  ['item-conflicts', true],
  ['ef1', false],
  ['po', false],
])('whether a failure of %s lasts', (name, lasts) => {
  expect(lastingPartOf(formulaOf(undefined, name), 'goods') !== undefined).toBe(lasts);
});

test.each(['goods', 'mixed'])('no further item mends a failure that lasts, for %s', (kind) => {
  const random = new Random(2);
  const found = fc
    .sample(notionTexts, runs(600))
    .map((define) => ({ define, part: lastingPartOf(formulaOf(define), kind) }))
    .filter(({ part }) => part);
  expect(found.length).toBeGreaterThan(10);
  for (const { define, part } of found) {
    const values = [0, 1].map(() => [0, 1, 2].map(() => new Fraction(random.below(4) - (kind === 'mixed' ? 2 : 0))));
    const scene = {
      values,
      weights: [0.4, 0.6].map((weight) => new Fraction(weight)),
      alpha: new Fraction(1),
      rounds: [1, 1, 2],
    };
    // The third holder stands for nobody.
    for (const deal of deals([0, 1, 2], 3)) {
      const holds = (items) =>
        literally(part, {
          ...scene,
          items,
          held: deal.slice(0, 2).map((own) => own.filter((item) => items.includes(item))),
        });
      if (holds([0, 1, 2])) expect([[0], [0, 1]].every(holds), define).toBe(true);
    }
  }
});
