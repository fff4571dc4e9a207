import type { Axis } from '../model/data.js';
import { KINDS, type Kind } from '../model/instance.js';
import { formatRational, parseRational } from '../model/rational.js';
import { LIMITS } from '../support/limits.js';
import { counted, quoted, suggestion } from '../support/words.js';
import { Scanner, type Token } from './scanner.js';
import type { Source } from './source.js';
import {
  type Definition,
  type Expression,
  isComparator,
  type Operator,
  partsOf,
  unallocatedItems,
  usesVariable,
} from './tree.js';

/** A definition as it was written. The bodies of its `meets` are still to be filled in. */
export interface Declaration extends Definition {
  role: 'notion' | 'class';
  kinds: readonly Kind[];
  source: Source;
  /** Where the name stands in the source, and where each part of the formula does. */
  offset: number;
  offsets: ReadonlyMap<Expression, number>;
  data: ReadonlyMap<string, readonly Axis[]>;
}

/** The data that has been declared so far, each with the sorts of its arguments. */
export type DeclaredData = Map<string, readonly Axis[]>;

const CONSTANTS: readonly string[] = ['n', 'alpha', 'agents', 'items', 'allocations'];
/** Each function, with a use of it that has the right number of arguments. */
const FUNCTIONS = new Map([
  ['v', ['i', 'S']],
  ['bundle', ['i']],
  ['weight', ['i']],
  ['round', ['g']],
  ['size', ['S']],
  ['subsets', ['S']],
  ['partitions', ['S', 'k']],
  ['floor', ['x']],
  ['ceil', ['x']],
  ['numbers', ['agents']],
]);
const KEYWORDS = ['all', 'some', 'in', 'implies', 'or', 'and', 'not', 'meets', 'notion', 'class'];
const WORDS = [...KEYWORDS, ...CONSTANTS, ...FUNCTIONS.keys()];
/** Released files may have variables named `floor`, `ceil` or `numbers`. Such a variable hides the function. */
const RESERVED = WORDS.filter((word) => !['floor', 'ceil', 'numbers'].includes(word));
const SYNONYMS = new Map([
  ...['forall', 'for', 'every', 'each'].map((word) => [word, 'all'] as const),
  ...['exists', 'exist', 'any'].map((word) => [word, 'some'] as const),
  ...['value', 'u', 'c', 'cost'].map((word) => [word, 'v'] as const),
  ...['goods', 'chores', 'M'].map((word) => [word, 'items'] as const),
  ...['len', 'count', 'card'].map((word) => [word, 'size'] as const),
  ['ceiling', 'ceil'],
  ['A', 'bundle'],
  ['N', 'agents'],
]);
/** A longer run of `and` or `or` is split in halves, so that its tree stays shallow. */
const LONGEST_RUN = 6;

export function parseDeclarations(source: Source, data: DeclaredData = new Map()): Declaration[] {
  const scanner = new Scanner(source);
  if (source.text.length > LIMITS.definitionCharacters) {
    throw scanner.error({ offset: 0 }, `definitions may have at most ${LIMITS.definitionCharacters} characters`);
  }
  const declarations: Declaration[] = [];
  do {
    if (scanner.accept('data')) declareData(scanner, data);
    else declarations.push(parseDeclaration(scanner, data));
  } while (scanner.peek().type !== 'end');
  return declarations;
}

function declareData(scanner: Scanner, data: DeclaredData): void {
  const example = 'as in data shelf(item)';
  if (scanner.peek().type !== 'word') throw scanner.unexpected(`a name is expected, ${example}`);
  const token = scanner.next();
  if ([...WORDS, 'data', 'sum', 'unallocated'].includes(token.text)) {
    throw scanner.error(token, `${quoted(token.text)} is a word of the language, so it cannot name data`);
  }
  scanner.expect('(', example);
  const axes: Axis[] = [];
  do {
    const axis = (['agent', 'item'] as const).find((each) => scanner.accept(each));
    if (!axis) throw scanner.unexpected(`"agent" or "item" is expected, ${example}`);
    axes.push(axis);
  } while (axes.length < 2 && scanner.accept(','));
  scanner.expect(')', 'after one or two arguments');
  const earlier = data.get(token.text)?.join(', ');
  if (earlier !== undefined && earlier !== axes.join(', ')) {
    throw scanner.error(token, `${token.text} is already declared as ${token.text}(${earlier})`);
  }
  data.set(token.text, axes);
}

function parseDeclaration(scanner: Scanner, data: DeclaredData): Declaration {
  const role = scanner.peek().text;
  if (role !== 'notion' && role !== 'class') {
    throw scanner.unexpected('a definition begins with "notion" or "class"', suggestion(role, ['notion', 'class'], 2));
  }
  scanner.next();
  const { text: name, offset } = scanner.definitionName();
  if (scanner.peek().type !== 'title') {
    throw scanner.unexpected(`a title in double quotes is expected, as in ${role} ${name} "${name.toUpperCase()}"`);
  }
  const titleToken = scanner.next();
  const title = titleToken.text.slice(1, -1).trim();
  if (title === '' || [...title].length > LIMITS.titleCharacters || /[\p{C}\p{Zl}\p{Zp}]/u.test(title)) {
    throw scanner.error(titleToken, `a title has 1 to ${LIMITS.titleCharacters} characters, all of them visible`);
  }
  if (name.length > LIMITS.nameCharacters) {
    throw scanner.error({ offset }, `a name has at most ${LIMITS.nameCharacters} characters`);
  }
  const kinds = scanner.accept('for') ? parseKinds(scanner) : KINDS;
  scanner.expect(':', 'before the formula');
  const parser = new FormulaParser(scanner, data);
  const formula = parser.formula();
  const { type, text } = scanner.peek();
  if (type !== 'end' && !['notion', 'class', 'data'].includes(text)) {
    const hint = text === ')' ? ' This bracket closes nothing.' : suggestion(text, ['and', 'or', 'implies'], 2);
    throw scanner.unexpected('an operator or the next definition is expected', hint);
  }
  const { source } = scanner;
  return { role, name: name.toLowerCase(), title, kinds, formula, source, offset, offsets: parser.offsets, data };
}

function parseKinds(scanner: Scanner): Kind[] {
  const kinds = new Set<Kind>();
  do {
    const { text } = scanner.peek();
    const kind = KINDS.find((each) => each === text);
    if (!kind) throw scanner.unexpected(`one of ${KINDS.join(', ')} is expected`, suggestion(text, KINDS, 2));
    scanner.next();
    kinds.add(kind);
  } while (scanner.accept(','));
  return [...kinds];
}

/** One method for each level of precedence, from the loosest. */
class FormulaParser {
  readonly offsets = new Map<Expression, number>();
  private readonly bound: string[] = [];
  /** The range of each variable in `bound`. */
  private readonly ranges: Expression[] = [];
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly data: DeclaredData,
  ) {}

  formula(): Expression {
    return this.nested(() => {
      const premise = this.run('or', () => this.run('and', () => this.negation()));
      if (this.scanner.peek().text !== 'implies') return premise;
      return this.apply(this.scanner.next(), 'implies', premise, this.formula());
    });
  }

  private run(op: 'and' | 'or', part: () => Expression): Expression {
    const parts = [part()];
    const joint = this.scanner.peek();
    while (this.scanner.accept(op)) parts.push(part());
    const join = (some: Expression[]): Expression => {
      if (some.length === 1) return some[0];
      const cut = some.length > LONGEST_RUN ? some.length >> 1 : some.length - 1;
      return this.apply(joint, op, join(some.slice(0, cut)), join(some.slice(cut)));
    };
    return join(parts);
  }

  private negation(): Expression {
    const { scanner } = this;
    const { text } = scanner.peek();
    if (text === 'not') return this.nested(() => this.apply(scanner.next(), 'not', this.negation()));
    if (text === 'all' || text === 'some') return this.binders(scanner.next(), text);
    const left = this.arithmetic();
    const token = scanner.peek();
    if (token.text === 'not') throw scanner.error(token, '"not" stands before the whole formula, as in not g in S');
    if (!isComparator(token.text) && token.text !== 'in') return left;
    const comparison = this.apply(scanner.next(), token.text as Operator, left, this.arithmetic());
    if (!isComparator(scanner.peek().text)) return comparison;
    throw scanner.error(scanner.peek(), 'comparisons cannot be chained. Write: a <= b and b <= c');
  }

  /** `i, j in agents, g in bundle(j): body` is three binders, one inside the other. */
  private binders(token: Token, op: 'all' | 'some' | 'sum'): Expression {
    const { scanner } = this;
    const names = [this.newVariable()];
    while (scanner.accept(',')) names.push(this.newVariable());
    if (names.length > LIMITS.definitionDepth) throw this.tooDeep();
    scanner.expect('in', `after the variables, as in ${op} i, j in agents`);
    const range = this.arithmetic();
    const hiding = names.slice(0, -1).find(({ text }) => usesVariable(range, text));
    if (hiding) throw scanner.error(hiding, `${hiding.text} also stands in its own range. Give it another name`);
    for (const { text } of names) this.bind(text, range);
    const more = scanner.accept(',');
    if (!more) scanner.expect(':', `before the ${op === 'sum' ? 'number' : 'formula'}, as in ${op} i in agents: ...`);
    const body = (): Expression => (op === 'sum' ? this.nested(() => this.arithmetic()) : this.formula());
    const innermost = more ? this.nested(() => this.binders(token, op)) : body();
    this.bound.length -= names.length;
    return names.reduceRight<Expression>(
      (body, { text: variable }) => this.placed(token, { op, variable, range, body }),
      innermost,
    );
  }

  private bind(name: string, range: Expression): void {
    this.ranges[this.bound.length] = range;
    this.bound.push(name);
  }

  private newVariable(): Token {
    const { scanner } = this;
    const token = scanner.peek();
    if (token.type !== 'word') throw scanner.unexpected('the name of a variable is expected');
    if (RESERVED.includes(token.text)) {
      throw scanner.error(token, `${quoted(token.text)} is a word of the language, so it cannot name a variable`);
    }
    if (token.text.length > LIMITS.nameCharacters) {
      throw scanner.error(token, `a name has at most ${LIMITS.nameCharacters} characters`);
    }
    return scanner.next();
  }

  private arithmetic(): Expression {
    return this.leftToRight(['+', '-'], () => this.leftToRight(['*', '/'], () => this.primary()));
  }

  private leftToRight(operators: readonly Operator[], part: () => Expression): Expression {
    let left = part();
    for (let length = 1; ; length++) {
      const op = operators.find((each) => each === this.scanner.peek().text);
      if (!op) return left;
      if (length > LIMITS.definitionDepth) throw this.tooDeep();
      left = this.apply(this.scanner.next(), op, left, part());
    }
  }

  private primary(): Expression {
    const { scanner } = this;
    const token = scanner.peek();
    if (token.type === 'number') {
      if (token.text.length > LIMITS.nameCharacters) throw scanner.error(token, 'this number has too many digits');
      scanner.next();
      this.refuseAfterNumber(token);
      return this.placed(token, { op: 'number', value: formatRational(parseRational(token.text)) });
    }
    if (scanner.accept('-')) return this.nested(() => this.apply(token, 'negative', this.primary()));
    if (scanner.accept('{')) return this.set(token);
    if (scanner.accept('meets')) return this.meets();
    if (scanner.accept('(')) {
      const inner = this.formula();
      scanner.expect(')', 'to close the bracket');
      return inner;
    }
    if (token.type === 'word' && !KEYWORDS.includes(token.text)) return this.named(scanner.next());
    throw scanner.unexpected('a formula, a number or a set is expected');
  }

  /** A decimal comma, an exponent, or a product with no sign, as in a paper. */
  private refuseAfterNumber(number: Token): void {
    const { scanner } = this;
    const rest = scanner.source.text.slice(number.offset + number.text.length);
    const decimals = /^,(\d+)/.exec(rest)?.[1];
    if (decimals) throw scanner.error(number, `a decimal is written with a point, as in ${number.text}.${decimals}`);
    if (/^e[-+]?\d/i.test(rest)) throw scanner.error(number, 'a number has no exponent. Write out its digits');
    this.refuseUnwrittenProduct(number);
  }

  private refuseUnwrittenProduct({ text: factor }: Token): void {
    const next = this.scanner.peek();
    if (next.text !== '(' && !FUNCTIONS.has(next.text) && next.text !== 'n' && next.text !== 'alpha') return;
    throw this.scanner.error(next, `a product needs its sign. Write: ${factor} * ${next.text}...`);
  }

  private set(brace: Token): Expression {
    const { scanner } = this;
    if (scanner.accept('}')) return this.apply(brace, 'set');
    if (scanner.peekSecond().text !== 'in') return this.apply(brace, 'set', ...this.list('}'));
    const { text: variable } = this.newVariable();
    scanner.next();
    const range = this.nested(() => this.arithmetic());
    scanner.expect(':', 'before the condition, as in {g in S: v(i, g) > 0}');
    this.bind(variable, range);
    const body = this.formula();
    this.bound.pop();
    scanner.expect('}', 'to close the set');
    return this.placed(brace, { op: 'filter', variable, range, body });
  }

  private meets(): Expression {
    const { scanner } = this;
    scanner.expect('(', 'as in meets("ef1")');
    if (scanner.peek().type !== 'title') throw scanner.unexpected('a name in quotes is expected, as in meets("ef1")');
    const token = scanner.next();
    scanner.expect(')', 'after the name');
    return this.placed(token, { op: 'meets', name: token.text.slice(1, -1), body: { op: 'set', args: [] } });
  }

  private named(token: Token): Expression {
    const { scanner } = this;
    const name = token.text;
    if (name === 'n' || name === 'alpha') this.refuseUnwrittenProduct(token);
    if (CONSTANTS.includes(name)) return this.apply(token, name as Operator);
    if (this.bound.includes(name)) {
      const variable = this.placed(token, { op: 'variable', name });
      if (!scanner.accept('(')) return variable;
      const op = this.ranges[this.bound.lastIndexOf(name)].op === 'numbers' ? 'entry' : 'bundle-in';
      return this.apply(token, op, variable, ...this.arguments(token, ['i']));
    }
    // Released files may have variables of these names, so they are no keywords.
    if (name === 'sum') return this.binders(token, 'sum');
    if (name === 'unallocated') return partsOf(unallocatedItems()).map((part) => this.placed(token, part))[0];
    const axes = this.data.get(name);
    const parameters = axes ?? FUNCTIONS.get(name);
    if (!parameters) throw scanner.error(token, `${quoted(name)} is not known here.${this.hintFor(name)}`);
    scanner.expect('(', `as in ${name}(${parameters.join(', ')})`);
    const args = this.arguments(token, parameters);
    return axes ? this.placed(token, { op: 'data', name, args }) : this.apply(token, name as Operator, ...args);
  }

  private hintFor(name: string): string {
    const synonym = SYNONYMS.get(name);
    const asData = ` If it is data, declare it first, as in data ${name}(item)`;
    if (synonym) return ` Did you mean ${quoted(synonym)}?${name === 'cost' ? asData : ''}`;
    if (name === 'max' || name === 'min') return ' Say it with "all" or "some", as in some g in S: ...';
    const near =
      name.length > 2 ? suggestion(name, [...this.bound, ...this.data.keys(), ...WORDS, 'unallocated'], 2) : '';
    if (!near && this.scanner.peek().text === '(') return asData;
    return near || ` Bind it first, as in all ${name} in ...: or name another definition with meets("...")`;
  }

  private arguments(token: Token, parameters: readonly string[]): Expression[] {
    const args = this.list(')');
    if (args.length === parameters.length) return args;
    const use = `${token.text}(${parameters.join(', ')})`;
    throw this.scanner.error(token, `${token.text} takes ${counted(parameters.length, 'argument')}, as in ${use}`);
  }

  private list(closing: string): Expression[] {
    const entries = [this.formula()];
    while (this.scanner.accept(',')) entries.push(this.formula());
    this.scanner.expect(closing, 'to close the bracket');
    return entries;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > LIMITS.definitionDepth) throw this.tooDeep();
    const expression = parse();
    this.depth--;
    return expression;
  }

  private tooDeep(): Error {
    return this.scanner.error(this.scanner.peek(), TOO_DEEP);
  }

  private apply(token: Token, op: Operator, ...args: Expression[]): Expression {
    return this.placed(token, { op, args });
  }

  private placed({ offset }: Token, expression: Expression): Expression {
    this.offsets.set(expression, offset);
    return expression;
  }
}

export const TOO_DEEP = `a formula may be at most ${LIMITS.definitionDepth} operations deep`;
