// Definitions, bundles and numbers in TeX's mathematics, which Markdown takes too. No user's text gets in unchecked.

import type { Named } from '../language/explain.js';
import { type Bindings, inside, sortOf } from '../language/sorts.js';
import { type Application, type Binder, type Expression, isUnallocated } from '../language/tree.js';
import { formatAmong } from '../model/decimal.js';
import { formatRational, ONE, parseRational, type Rational } from '../model/rational.js';
import { MOST_DIGITS, tooLong } from './limits.js';

/** Each with how tightly it binds. */
const INFIX: Record<string, [level: number, symbol: string]> = {
  implies: [1, '\\Rightarrow'],
  or: [2, '\\text{ or }\\allowbreak'],
  and: [3, '\\text{ and }\\allowbreak'],
  '<': [5, '<'],
  '<=': [5, '\\le'],
  '=': [5, '='],
  '!=': [5, '\\ne'],
  '>=': [5, '\\ge'],
  '>': [5, '>'],
  in: [5, '\\in'],
  '+': [6, '+'],
  '-': [6, '-'],
  '*': [7, '\\cdot'],
  '/': [7, '/'],
};
const TIGHTEST = 9;

export const subscript = (text: string | number): string => (String(text).length === 1 ? `_${text}` : `_{${text}}`);

const APPLIED: Record<string, (args: string[]) => string> = {
  n: () => 'n',
  agents: () => 'N',
  items: () => 'M',
  allocations: () => '\\mathcal{A}',
  set: (items) => (items.length === 0 ? '\\emptyset' : `\\{${items.join(', ')}\\}`),
  bundle: ([agent]) => `A${subscript(agent)}`,
  'bundle-in': ([allocation, agent]) => `${allocation}${subscript(agent)}`,
  weight: ([agent]) => `w${subscript(agent)}`,
  round: ([item]) => `\\mathrm{round}(${item})`,
  size: ([set]) => `\\lvert ${set}\\rvert`,
  subsets: ([set]) => `2^{${set}}`,
  partitions: ([set, parts]) => `\\Pi${subscript(parts)}(${set})`,
  floor: ([number]) => `\\lfloor ${number}\\rfloor`,
  ceil: ([number]) => `\\lceil ${number}\\rceil`,
  v: ([agent, valued]) => `v${subscript(agent)}(${valued})`,
};

/** All that a written proof can have in a definition. */
export const OPERATORS: readonly string[] = [
  ...Object.keys({ ...INFIX, ...APPLIED }),
  ...['all', 'some', 'filter', 'sum', 'data', 'number', 'variable', 'alpha', 'not', 'negative'],
];

/** Letters that the notation itself uses. */
export const RESERVED: readonly string[] = ['A', 'M', 'N', 'n', 'v', 'w'];

const plain = (name: string): string =>
  name.replace(/[^A-Za-z\d]/gu, (mark) => (mark === '_' ? '\\_' : `.${mark.codePointAt(0)}.`));

export function variable(name: string): string {
  if (/^[A-Za-z]$/.test(name)) return RESERVED.includes(name) ? `\\hat{${name}}` : name;
  return `\\mathit{${plain(name)}}`;
}

export const dataName = (name: string): string => `\\mathrm{${plain(name)}}`;

/** Numbers that stand together, all as decimals or all as fractions. */
export function numbers(values: readonly Rational[]): string[] {
  const texts = values.map(formatAmong(values));
  if (texts.some((text) => text.length > MOST_DIGITS)) throw tooLong(`numbers of more than ${MOST_DIGITS} digits`);
  return texts;
}

const ITEMS_UNBROKEN = 6;

/** As in g_1g_4. */
export function bundle(symbols: readonly string[]): string {
  const broken = symbols.map(
    (symbol, place) => (place > 0 && place % ITEMS_UNBROKEN === 0 ? '\\allowbreak ' : '') + symbol,
  );
  return broken.join('') || '\\emptyset';
}

export const tuple = (bundles: readonly (readonly string[])[]): string =>
  `(${bundles.map(bundle).join(',\\allowbreak ')})`;

/** What a variable stands for, given in symbols. */
export function member(named: Named): string {
  if (typeof named === 'string') return named;
  return named.some(Array.isArray) ? tuple(named as string[][]) : bundle(named as string[]);
}

/** Writes formulas with the factor, and any of the variables in `known`, put in. */
export class FormulaWriter {
  constructor(
    private readonly factor: Rational,
    private readonly known: ReadonlyMap<string, string> = new Map(),
  ) {}

  write(expression: Expression, bindings: Bindings, least = 0): string {
    const [level, text] = this.bare(expression, bindings);
    return level < least ? `(${text})` : text;
  }

  private bare(expression: Expression, bindings: Bindings): [level: number, text: string] {
    if (isUnallocated(expression)) return [TIGHTEST, '\\mathrm{unallocated}'];
    if (expression.op === 'data') {
      const args = expression.args.map((argument) => this.write(argument, bindings));
      return [TIGHTEST, `${dataName(expression.name)}(${args.join(', ')})`];
    }
    if ('range' in expression) return this.binder(expression, bindings);
    if (expression.op === 'variable') return [TIGHTEST, this.known.get(expression.name) ?? variable(expression.name)];
    if (expression.op === 'number' || expression.op === 'alpha') {
      const text = formatRational(expression.op === 'number' ? parseRational(expression.value) : this.factor);
      return [TIGHTEST, text.replace(/(\d+)\/(\d+)/, '\\tfrac{$1}{$2}')];
    }
    const { op, args } = expression as Application;
    if (op === 'not') return [4, `\\text{not }${this.write(args[0], bindings, TIGHTEST)}`];
    if (op === 'negative') return [6, `-${this.write(args[0], bindings, TIGHTEST)}`];
    if (op === '*' && args[0].op === 'alpha' && this.factor.equals(ONE)) return this.bare(args[1], bindings);
    if (op in APPLIED) return [TIGHTEST, APPLIED[op](args.map((argument) => this.write(argument, bindings)))];
    const [level, symbol] = INFIX[op];
    // Readers do not agree on how these group, so each operand that is not a single term gets brackets.
    if (sortOf(expression, bindings) === 'set') {
      const sets = args.map((argument) => this.write(argument, bindings, level + 1));
      return [level, sets.join(op === '+' ? ' \\cup ' : ' \\setminus ')];
    }
    const isLogical = level <= INFIX.and[0];
    const [left, right] = args.map((argument, place) => {
      const isChain = argument.op === op && op !== 'implies';
      return this.write(argument, bindings, isLogical && !isChain ? 4 : level + (level > INFIX['<'][0] ? place : 0));
    });
    return [level, `${left} ${symbol} ${right}`];
  }

  private binder(binder: Binder, bindings: Bindings): [level: number, text: string] {
    const hidden = new Map(this.known);
    hidden.delete(binder.variable);
    const least = binder.op === 'sum' ? INFIX['*'][0] : 0;
    const body = new FormulaWriter(this.factor, hidden).write(binder.body, inside(binder, bindings), least);
    const head = `${variable(binder.variable)} \\in ${this.write(binder.range, bindings)}`;
    if (binder.op === 'sum') return [INFIX['<'][0], `\\sum_{${head}} ${body}`];
    if (binder.op === 'filter') return [TIGHTEST, `\\{${head} : ${body}\\}`];
    return [0, `${binder.op === 'all' ? '\\forall' : '\\exists'} ${head}\\colon\\allowbreak ${body}`];
  }
}
