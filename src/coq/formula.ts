// A definition's tree as a Coq term, in the words of coq/statement/language.v.

import { type Bindings, inside, slotOf, sortOf } from '../language/sorts.js';
import type { Application, Binder, Definition, Expression, Operator } from '../language/tree.js';
import { NoCoqProof } from './method.js';
import { comment, identifierPart } from './text.js';

/** Coq's own levels: the higher, the more loosely a term binds. */
const LEVELS = { atom: 0, call: 10, product: 40, sum: 50, comparison: 70, and: 80, or: 85, implies: 90, binder: 200 };

interface Term {
  text: string;
  level: number;
}

const INFIX: Partial<Record<Operator, [symbol: string, level: number]>> = {
  implies: ['implies', LEVELS.implies],
  or: ['\\/', LEVELS.or],
  and: ['/\\', LEVELS.and],
  '!=': ['<>', LEVELS.comparison],
  '=': ['=', LEVELS.comparison],
  '<': ['<', LEVELS.comparison],
  '<=': ['<=', LEVELS.comparison],
  '>=': ['>=', LEVELS.comparison],
  '>': ['>', LEVELS.comparison],
  '+': ['+', LEVELS.sum],
  '-': ['-', LEVELS.sum],
  '*': ['*', LEVELS.product],
  '/': ['/', LEVELS.product],
};

/** The other operators are functions of their own name. */
const FUNCTIONS: Partial<Record<Operator, string>> = { in: 'is_in', 'bundle-in': 'bundle_in' };

const atom = (text: string): Term => ({ text, level: LEVELS.atom });
const upTo = (most: number, { text, level }: Term): string => (level > most ? `(${text})` : text);
const negation = (term: Term): Term => ({ text: `~ ${upTo(LEVELS.call, term)}`, level: 75 });

function call(name: string, args: readonly Term[]): Term {
  const text = [name, ...args.map((argument) => upTo(LEVELS.atom, argument))].join(' ');
  return { text, level: args.length > 0 ? LEVELS.call : LEVELS.atom };
}

/** A single letter stays. Any other name gets a prime and its depth, which no word of Coq or of ours has. */
function variableName(name: string, bindings: Bindings): string {
  if (/^[A-Za-z]$/.test(name) && name !== 'n' && name !== 'v') return name;
  return `${identifierPart(name).replace(/^(?![A-Za-z])/, 'x')}'${slotOf(name, bindings)}`;
}

/** Collects definitions, each once and after those that it meets. */
export class CoqDefinitions {
  private readonly names = new Map<string, string>();
  private readonly texts: string[] = [];

  /** The name by which the rest of the file knows the definition. */
  add(definition: Definition): string {
    return `Defs.${this.define(definition)}`;
  }

  get isEmpty(): boolean {
    return this.texts.length === 0;
  }

  module(): string {
    return `Module Defs.\n  Import Language.\n  Local Open Scope formula_scope.\n\n${this.texts.join('\n\n')}\nEnd Defs.`;
  }

  private define({ name, title, formula }: Definition): string {
    const body = this.term(formula, []).text;
    const key = JSON.stringify([name, body]);
    const known = this.names.get(key);
    if (known) return known;
    const stem = `meets_${identifierPart(name)}`;
    let identifier = stem;
    for (let copy = 2; [...this.names.values()].includes(identifier); copy++) identifier = `${stem}_${copy}`;
    this.names.set(key, identifier);
    const text = `${comment(title)}\nDefinition ${identifier} (this_scope : scope) : bool :=\n  ${body}.`;
    this.texts.push(text.replace(/^/gm, '  '));
    return identifier;
  }

  private term(expression: Expression, bindings: Bindings): Term {
    if (expression.op === 'data' || expression.op === 'sum') {
      throw new NoCoqProof(`a formula has ${expression.op === 'sum' ? 'a sum' : 'data'}, which the Coq language lacks`);
    }
    if ('range' in expression) return this.binder(expression, bindings);
    if ('args' in expression) return this.application(expression, bindings);
    if (expression.op === 'variable') return atom(variableName(expression.name, bindings));
    if (expression.op === 'number') {
      const text = String(expression.value);
      return { text, level: text.includes('/') ? LEVELS.product : LEVELS.atom };
    }
    const { name, body } = expression;
    return call(this.define({ name, title: name, formula: body }), [atom('this_scope')]);
  }

  private binder(binder: Binder, bindings: Bindings): Term {
    const inner = inside(binder, bindings);
    const range = upTo(LEVELS.call, this.term(binder.range, bindings));
    const head = `${binder.op === 'filter' ? 'those' : binder.op} ${variableName(binder.variable, inner)} in ${range},`;
    const gap = binder.op === 'filter' || 'range' in binder.body ? ' ' : '\n    ';
    return { text: `${head}${gap}${this.term(binder.body, inner).text}`, level: LEVELS.binder };
  }

  private application({ op, args }: Application, bindings: Bindings): Term {
    const terms = args.map((argument) => this.term(argument, bindings));
    const [left, right] = terms;
    const sorts = args.map((argument) => sortOf(argument, bindings));
    const single = (item: Term): Term => atom(`[${item.text}]`);
    if (op === 'not') return negation(left);
    if (op === 'negative') return { text: `- ${upTo(LEVELS.call, left)}`, level: LEVELS.sum };
    if (op === 'set')
      return terms.length === 0 ? atom('no_items') : terms.map(single).reduce((a, b) => call('union', [a, b]));
    if (op === 'v' && sorts[1] === 'item') return call('v', [left, single(right)]);
    if ((op === '+' || op === '-') && sorts[0] === 'set') return call(op === '+' ? 'union' : 'difference', terms);
    if ((op === '=' || op === '!=') && sorts[0] !== 'number') {
      const same = call(sorts[0] === 'set' ? 'same_set' : 'Nat.eqb', terms);
      return op === '=' ? same : negation(same);
    }
    const infix = INFIX[op];
    if (!infix) return call(FUNCTIONS[op] ?? op, terms);
    const [symbol, level] = infix;
    const toTheLeft = level <= LEVELS.sum;
    return { text: `${upTo(toTheLeft ? level : level - 1, left)} ${symbol} ${upTo(level - 1, right)}`, level };
  }
}
