import { expect, test } from 'vitest';
import { readDefinitions } from '../../src/formats/definitions.js';
import { prove } from '../../src/index.js';
import { Definitions } from '../../src/language/definitions.js';
import { scratch } from '../support/cli.js';

test.each([
  ['2 v(i, g) >= 0', 'column 46: a product needs its sign. Write: 2 * v'],
  ['2v(i, g) >= 0', 'Write: 2 * v'],
  ['alpha v(i, g) >= 0', 'Write: alpha * v'],
  ['n (v(i, g)) >= 0', 'Write: n * ('],
  ['0,5 * v(i, g) >= 0', 'column 44: a decimal is written with a point, as in 0.5'],
  ['v(i, g) >= 1e-3 * v(i, items)', 'a number has no exponent'],
  ['⌊n / 2⌋ = 1', 'Write: floor(x)'],
])('%s is met with the way to write it', (formula, message) => {
  expect(() => Definitions.of({ define: `notion x "X": all i in agents, g in items: ${formula}` })).toThrow(message);
});

test('a file in Latin-1 is said not to be UTF-8, unless only its comments differ', () => {
  const { file } = scratch();
  const read = (text) => Definitions.of({ define: readDefinitions(file('x.fair', Buffer.from(text, 'latin1'))) });
  expect(() => read('notion x "équité": n = 2')).toThrow(/line 1, column 11: .*Save it as UTF-8/);
  expect(() => read('notion x "X": n × 2 = 4')).toThrow(/column 17: .*Save it as UTF-8/);
  expect(read('# équité\nnotion x "X": n = 2').named('x').title).toBe('X');
});

test('standard input is refused by name', () => {
  expect(() => readDefinitions('-')).toThrow('--define cannot read standard input');
});

test('definitions that are not used change nothing', async () => {
  const define = 'notion no-envy "no envy": all i, j in agents: v(i, bundle(i)) >= v(i, bundle(j))';
  expect((await prove({ claim: 'fair-exists', agents: 2, batches: '3', define, jobs: 1 })).verdict).toBe('yes');
});
