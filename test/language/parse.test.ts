import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { criterionToData, definitionOf, describeCriterion, parseCriterion } from '../../src/language/criterion.js';
import { Definitions } from '../../src/language/definitions.js';
import { print } from '../../src/language/print.js';
import { InputError } from '../../src/support/errors.js';
import { runs } from '../support/arbitraries.js';
import { notionTexts } from '../support/random-definitions.js';

const treeOf = (formula) =>
  Definitions.of({ define: `notion mine "Mine": ${formula}` })
    .named('mine')
    .definitionFor('goods').formula;

describe('the parser', () => {
  test.each([
    [
      'n = 1 or n = 2 and not n = 3 implies n = 4 implies n = 5',
      '((n = 1) or ((n = 2) and (not (n = 3)))) implies ((n = 4) implies (n = 5))',
    ],
    ['n = 1 or some i in agents: n = 2 and n = 3', 'n = 1 or (some i in agents: (n = 2 and n = 3))'],
    ['not all i in agents: n = 2 or n = 3', 'not (all i in agents: (n = 2 or n = 3))'],
    ['n-1-2*n/3 > -n', '((n - 1) - ((2 * n) / 3)) > (-n)'],
    ['all i, j in agents, g in bundle(j): i = j', 'all i in agents: all j in agents: all g in bundle(j): i = j'],
    ['n = # a comment\r\n 0.50', 'n = 0.5'],
  ])('reads %s', (text, bracketed) => expect(treeOf(text)).toEqual(treeOf(bracketed)));

  test('reads back what is printed', () => {
    const same = (define) => {
      const printed = print(Definitions.of({ define }).named('mine').definitionFor('goods').formula);
      expect(print(treeOf(printed))).toBe(printed);
    };
    fc.assert(fc.property(notionTexts, same), runs(200));
  });

  test('takes a long run of conditions', () => expect(treeOf(Array(200).fill('n > 0').join(' and ')).op).toBe('and'));

  test('shows the line, a caret and a likely fix', () => {
    const text = 'notion mine "Mine":\n  all i in agents: v(i, bundel(i)) >= 0\n';
    expect(() => Definitions.of({ define: { name: 'mine.fair', text } })).toThrow(
      'mine.fair, line 2, column 25: "bundel" is not known here. Did you mean "bundle"?\n' +
        '    all i in agents: v(i, bundel(i)) >= 0\n' +
        '                          ^',
    );
  });

  test.each(
    [
      ['forall i in agents: n = 1', 'Did you mean "all"?'],
      ['all i in agents v(i, items) >= 0', '":" is expected'],
      ['all i in agents: v(i, items) ≥ 0', 'Write: >='],
      ['all i in agents: v(j, items) >= 0', 'Bind it first'],
      ['all i in agents: bundle(i) >= 0', 'Write v(i, S) for its value'],
      ['all i in agents, g in items: size(items - g) > 0', 'Write {g}'],
      ['all i in agents: v(i) > 0', 'v takes 2 arguments'],
      ['all i in agents: v(i, items) >= 1', 'only against values or 0'],
      ['all i in agents: v(i, items) + size(items) >= 0', 'only against values or 0'],
      ['all i in agents: v(i, items) * v(i, items) >= 0', 'multiplies two values'],
      ['all i in agents: v(i, bundle(i)) / v(i, items) >= alpha', 'divides by a value'],
      ['n / 0 = 1', 'divides by 0'],
      ['all i in n: n = 1', 'cannot range over a number'],
      ['all n in agents: n = 1', 'cannot name a variable'],
      ['0 < n < 3', 'cannot be chained'],
      ['all S in subsets(items): all S, T in subsets(S): S = T', 'its own range'],
      ['n', 'a formula is expected'],
      ['(n = 1', 'the text ends'],
      ['meets("mine")', 'in terms of itself'],
      ['meets("ef11")', 'Did you mean "ef1"?'],
      ['meets("binary")', 'can meet only another notion'],
      ['constructor(n)', 'not known here'],
      [`${'('.repeat(20_000)}n`, 'at most 40 operations deep'],
      [`${'not '.repeat(20_000)}n`, 'at most 40 operations deep'],
      [`n${' + n'.repeat(20_000)} > 0`, 'at most 40 operations deep'],
      [`all ${Array.from({ length: 9000 }, (_, k) => `x${k}`)} in agents: n > 0`, 'at most 40 operations deep'],
    ].map(([formula, cause]) => [cause, formula]),
  )('refuses, saying: %s', (cause, formula) => expect(() => treeOf(formula)).toThrow(cause));

  test.each(
    [
      ['notion ef1 "Mine": n = 1', 'a name of the library'],
      ['notion mine "ef-1": n = 1', "the title of the library's ef1"],
      ['notion a "A": n = 1 notion a "A" for goods: n = 2', 'already defined for goods'],
      ['class a "A": all i in agents: bundle(i) = {}', 'has no bundle'],
      ['notion a "A" for mixed: meets("mms")', 'mms is not defined for mixed'],
      ['notion a for goods: n = 1', 'a title in double quotes'],
      ['# nothing', 'begins with "notion" or "class"'],
      ['mine.fair', 'not its path'],
      [
        Array.from(
          { length: 15 },
          (_, k) => `notion a${k} "A": ${k ? `meets("a${k - 1}") and meets("a${k - 1}")` : 'n = 1'}`,
        ).join('\n'),
        'at most 2000 parts',
      ],
    ].map(([text, cause]) => [cause, text]),
  )('refuses a file, saying: %s', (cause, define) => expect(() => Definitions.of({ define })).toThrow(cause));

  test('answers any damaged text with a definition or a complaint that has a caret', () => {
    const pieces = fc.constantFrom(
      '',
      '(',
      ')',
      '{',
      '}',
      ',',
      ':',
      '"',
      '-',
      '*',
      ' in ',
      ' all ',
      ' not ',
      ' i ',
      ' g1 ',
      '0',
      'v',
      'items',
      '\n',
      '\0',
      '😀',
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), pieces), { minLength: 1, maxLength: 3 });
    const survives = (original, changes) => {
      const define = changes.reduce(
        (text, [place, cut, piece]) =>
          text.slice(0, place % (text.length + 1)) + piece + text.slice((place % (text.length + 1)) + cut),
        original,
      );
      try {
        expect(Definitions.of({ define }).all().length).toBeGreaterThan(22);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^define, line \d+, column \d+: .+\n.*\n +\^$/);
      }
    };
    fc.assert(fc.property(notionTexts, fc.noBias(edits), survives), runs(1500));
  });
});

describe('requirements', () => {
  test.each([
    [{}, 'EF1 at every round'],
    [{ require: 'MMS:0.75' }, '3/4-MMS at every round'],
    [
      { require: ['ef1@each-batch', 'ef@overall', 'po@overall'] },
      'EF1 within each batch, EF overall and Pareto-optimal overall',
    ],
    [
      { notion: 'efx', alpha: '1/2', require: ['po@overall'], eachBatch: true },
      '1/2-EFX at every round, Pareto-optimal overall and EF1 within each batch',
    ],
  ])('%j are written back as they were read', (options, words) => {
    expect(describeCriterion(parseCriterion(criterionToData(parseCriterion(options))))).toBe(words);
  });

  test('give a factor for chores both ways', () => {
    expect(describeCriterion(parseCriterion({ require: 'mms:2/3' }), 'chores')).toBe(
      '2/3-MMS (1/α = 3/2) at every round',
    );
  });

  test.each([
    [{ require: 'mmz' }, 'Did you mean "mms"?'],
    [{ require: 'binary' }, 'it goes with --assume'],
    [{ require: 'ef1:2' }, 'at most 1'],
    [{ require: 'ef1@always' }, 'the scope must be one of'],
    [{ require: 'ef1,po' }, 'one to a flag'],
    [{ require: 'ef1:1/2', alpha: '1/3' }, 'has a factor already'],
    [{ require: 'po:1/2' }, 'po takes no factor'],
    [{ require: 'wpropx' }, 'not defined for goods, only for chores'],
  ])('%j is refused', (options, cause) => {
    expect(() => definitionOf(parseCriterion(options).requirements[0], 'goods')).toThrow(cause);
  });
});
