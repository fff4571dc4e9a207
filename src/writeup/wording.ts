// The symbols and units of one proof, and how it writes a failure.

import { tellingComparisons, trueRelation } from '../language/comparison-words.js';
import type { Comparison } from '../language/explain.js';
import type { ItemSet } from '../language/item-sets.js';
import { print } from '../language/print.js';
import { type Bindings, inside } from '../language/sorts.js';
import { type Application, childrenOf, type Expression, partsOf } from '../language/tree.js';
import { gcd, magnitude, parseRational, type Rational, rational } from '../model/rational.js';
import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import type { Failure, Judge } from './judge.js';
import type { Markup } from './markup.js';
import { bundle, FormulaWriter, member, numbers, RESERVED, subscript, variable } from './notation.js';
import { type Condition, isDiscounted } from './subject.js';

const RELATIONS = {
  '<': '<',
  '<=': '\\le',
  '=': '=',
  '!=': '\\ne',
  '>=': '\\ge',
  '>': '>',
  in: '\\in',
  'not in': '\\notin',
};

/** The notions whose failure is short enough for "1 envies 2". */
export const ENVY_NOTIONS: readonly unknown[] = ['ef', 'ef1', 'ef2', 'efx', 'efx0'];

export const IN_FULL_LEGEND =
  'A failure says what the variables of the definition stand for, and how its comparisons come out. Where every choice for a variable has to be tried, it shows a close one, and the others go the same way.';

function* placesIn(expression: Expression, bindings: Bindings): Generator<[Expression, Bindings]> {
  yield [expression, bindings];
  if ('range' in expression) yield* placesIn(expression.body, inside(expression, bindings));
  else for (const child of childrenOf(expression)) yield* placesIn(child, bindings);
}

export class Wording {
  /** The symbol of the item at each position. */
  readonly symbols: string[];
  /** Whether those are the items' own names. */
  readonly keepsNames: boolean;
  /** The judge's values are divided by this. Under a discount it leaves the smallest whole numbers. */
  readonly unit: bigint;

  /** The proof speaks of the first `used` positions only. */
  constructor(
    readonly judge: Judge,
    readonly markup: Markup,
    readonly used: number,
  ) {
    const { subject, reduction, rows } = judge;
    const binders = subject.conditions.flatMap(({ definition }) =>
      partsOf(definition.formula).filter((part) => 'range' in part),
    );
    const { items } = subject.instance;
    const taken = [...binders.map((each) => each.variable), 'i', 'j', 't'];
    // The bundles of an allocation B are written B_1, B_2 and so on.
    const letters = [...RESERVED, ...binders.flatMap((each) => (each.range.op === 'allocations' ? each.variable : []))];
    this.keepsNames = items.every(
      (name) => /^[A-Za-z]\d{0,3}$/.test(name) && !taken.includes(name) && !letters.includes(name[0]),
    );
    const spare = letters.includes('g') ? '\\gamma' : 'g';
    this.symbols = reduction.items.map((item) => {
      const [letter, number] = this.keepsNames ? [items[item][0], items[item].slice(1)] : [spare, String(item + 1)];
      return number === '' ? letter : letter + subscript(number);
    });
    const values = rows.flatMap((row) => row.slice(0, reduction.worth ? 2 ** used : used));
    const divisor = values.reduce((found, value) => gcd(found, magnitude(value)), 0n);
    this.unit = isDiscounted(subject) ? divisor || 1n : reduction.scale;
  }

  named(items: ItemSet): string[] {
    return items.map((item) => this.symbols[item]);
  }

  bundle(items: ItemSet): string {
    return bundle(this.named(items));
  }

  amount(value: bigint): Rational {
    return rational(value, this.unit);
  }

  /** "(R2) ", where there are several conditions. */
  label(condition: Condition): string {
    const { conditions } = this.judge.subject;
    return conditions.length > 1 ? `(R${conditions.indexOf(condition) + 1}) ` : '';
  }

  private comparisons(failure: Failure): Comparison[] {
    const names = { agents: range(failure.bundles.length).map((agent) => String(agent + 1)), items: this.symbols };
    return tellingComparisons(this.judge.explain(failure, names, this.unit));
  }

  /** As in "3 envies 1 (12 < 17)". */
  envy(failure: Failure): string {
    const { left, right, where } = this.comparisons(failure).at(-1) as Comparison;
    const [own, other] = numbers([left, right].map((side) => parseRational(side as string)));
    const [agent, envied] = failure.agents.map((each) => each + 1);
    const without = failure.test.condition.notion?.startsWith('efx') ? ` without $${where.g}$` : '';
    const relation = this.judge.subject.instance.kind === 'goods' ? '<' : '>';
    return `${agent} envies ${envied}${without} ($${own} ${relation} ${other}$)`;
  }

  /** What the variables stand for, and each comparison with the value of its sides. */
  inFull(failure: Failure): string {
    const said = new Map<string, string>();
    const clauses = this.comparisons(failure).map((comparison) => {
      const fresh = Object.entries(comparison.where).filter(([name, named]) => said.get(name) !== member(named));
      for (const [name, named] of fresh) said.set(name, member(named));
      const chosen = fresh.map(([name, named]) => `$${variable(name)} = ${member(named)}$`).join(', ');
      return `${chosen && `for ${chosen}: `}$${this.fact(comparison, failure.test.condition)}$`;
    });
    return clauses.join('; ');
  }

  private fact(comparison: Comparison, { definition, factor }: Condition): string {
    const { formula, where, left, right } = comparison;
    const textOf = (part: Expression): string =>
      'range' in part ? `some ${part.variable} in ${print(part.range)}` : print(part);
    const place = [...placesIn(definition.formula, [])].find(([part]) => textOf(part) === formula);
    ensure(place, 'a comparison is part of its definition');
    const [part, bindings] = place;
    const known = Object.entries(where).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
    const writer = new FormulaWriter(factor, new Map(known));
    if ('range' in part || left === null || right === null)
      return `${writer.write(childrenOf(part)[0], bindings)} = \\emptyset`;
    const [first, second] = (part as Application).args.map((side) => writer.write(side, bindings));
    const relation = RELATIONS[trueRelation(part.op, comparison.holds)];
    const areNumbers = [left, right].every((side) => typeof side === 'string' && /^-?\d+(\/\d+)?$/.test(side));
    if (!areNumbers) return `${first} ${relation} ${second}`;
    const [one, other] = numbers([left, right].map((side) => parseRational(side as string)));
    return `${first === one ? '' : `${first} = `}${one} ${relation} ${other}${second === other ? '' : ` = ${second}`}`;
  }
}
