// The tree of a definition. It is plain JSON, and certificates carry it as it is.

export type Comparator = '<' | '<=' | '=' | '!=' | '>=' | '>';

/**
 * What an operator takes:
 *
 * | operator                          | arguments                                                        |
 * | implies, or, and                  | two formulas                                                     |
 * | not                               | a formula                                                        |
 * | < <= >= >                         | two numbers                                                      |
 * | = !=                              | two numbers, two agents, two items or two sets                   |
 * | in                                | an item and a set                                                |
 * | + -                               | two numbers or two sets                                          |
 * | * /                               | two numbers; x / 0 is 0                                          |
 * | negative                          | a number                                                         |
 * | floor, ceil                       | a number that is no value                                        |
 * | n, alpha, agents, items           | nothing                                                          |
 * | allocations                       | nothing                                                          |
 * | set                               | any number of items: `{}`, `{g}`, `{g, h}`                       |
 * | bundle, weight                    | an agent                                                         |
 * | bundle-in                         | an allocation and an agent: `B(i)`                               |
 * | numbers                           | `agents` or `items`                                              |
 * | entry                             | a variable over numbers, and an agent or an item: `w(i)`         |
 * | round                             | an item                                                          |
 * | size, subsets                     | a set                                                            |
 * | partitions                        | a set and a number, which must be whole and ≥ 0                  |
 * | v                                 | an agent, and an item or a set                                   |
 */
export type Operator =
  | Comparator
  | ('implies' | 'or' | 'and' | 'not' | 'in')
  | ('+' | '-' | '*' | '/' | 'negative' | 'floor' | 'ceil')
  | ('numbers' | 'entry')
  | ('n' | 'alpha' | 'agents' | 'items' | 'allocations')
  | ('set' | 'bundle' | 'bundle-in' | 'weight' | 'round' | 'size' | 'subsets' | 'partitions' | 'v');

export interface Application {
  op: Operator;
  args: Expression[];
  /** Set on `allocations` where they may leave items unallocated. */
  partial?: true;
}

/** A number that the instance gives. Its arguments are one or two variables, each an agent or an item. */
export interface Lookup {
  op: 'data';
  name: string;
  args: Expression[];
}

/** `filter` is `{variable in range: body}`, and the body of `sum` is a number. An inner variable hides an outer one of its name. */
export interface Binder {
  op: 'all' | 'some' | 'filter' | 'sum';
  variable: string;
  range: Expression;
  body: Expression;
}

export type Expression =
  | Application
  | Binder
  | Lookup
  /** Whole or "p/q", and not negative. */
  | { op: 'number'; value: string }
  | { op: 'variable'; name: string }
  /** `body` is the other definition's formula for the kind at hand. It has no free variable, and shares `alpha`. */
  | { op: 'meets'; name: string; body: Expression };

/** A notion or a class, as it stands for one kind of item. */
export interface Definition {
  name: string;
  title: string;
  /** In a certificate it may have `meets`. For the engines those are filled in, and `written` keeps them. */
  formula: Expression;
  written?: Expression;
}

export function isComparator(op: string): op is Comparator {
  return ['<', '<=', '=', '!=', '>=', '>'].includes(op);
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if ('args' in expression) return expression.args;
  if ('range' in expression) return [expression.range, expression.body];
  return expression.op === 'meets' ? [expression.body] : [];
}

export function withChildren(expression: Expression, change: (child: Expression) => Expression): Expression {
  if ('args' in expression) return { ...expression, args: expression.args.map(change) };
  if ('range' in expression) return { ...expression, range: change(expression.range), body: change(expression.body) };
  return expression.op === 'meets' ? { ...expression, body: change(expression.body) } : expression;
}

/** What `unallocated` is short for: `{left in items: all holder in agents: not left in bundle(holder)}`. */
export function unallocatedItems(): Expression {
  const [item, agent] = ['left', 'holder'].map((name): Expression => ({ op: 'variable', name }));
  const body: Expression = { op: 'not', args: [{ op: 'in', args: [item, { op: 'bundle', args: [agent] }] }] };
  return {
    op: 'filter',
    variable: 'left',
    range: { op: 'items', args: [] },
    body: { op: 'all', variable: 'holder', range: { op: 'agents', args: [] }, body },
  };
}

export const isUnallocated = (expression: Expression): boolean =>
  expression.op === 'filter' && JSON.stringify(expression) === JSON.stringify(unallocatedItems());

/** Each `meets` is replaced by the formula that it stands for. Parts that have none are kept as they are. */
export function withoutMeets(expression: Expression): Expression {
  if (!mentions(expression, 'meets')) return expression;
  return expression.op === 'meets' ? withoutMeets(expression.body) : withChildren(expression, withoutMeets);
}

/** The definition as its author wrote it, and as certificates carry it. */
export const asWritten = ({ name, title, formula, written = formula }: Definition): Definition => ({
  name,
  title,
  formula: written,
});

/** The expression and all that is inside it. */
export const partsOf = (expression: Expression): Expression[] => [
  expression,
  ...childrenOf(expression).flatMap(partsOf),
];

/** Whether the operator occurs anywhere in the expression. */
export function mentions(expression: Expression, op: Expression['op']): boolean {
  return expression.op === op || childrenOf(expression).some((child) => mentions(child, op));
}

/** Whether a variable of this name occurs anywhere in the expression. */
export function usesVariable(expression: Expression, name: string): boolean {
  if (expression.op === 'variable') return expression.name === name;
  return childrenOf(expression).some((child) => usesVariable(child, name));
}

/** For `not`, `and`, `or` and `implies`: each operand, with the truth value of it that speaks for `truth`. */
export function operandsOf(formula: Expression, truth: boolean): [operand: Expression, truth: boolean][] | undefined {
  const { op } = formula;
  if (op !== 'not' && op !== 'and' && op !== 'or' && op !== 'implies') return undefined;
  return formula.args.map((operand, place) => [operand, truth !== (place === 0 && (op === 'not' || op === 'implies'))]);
}
