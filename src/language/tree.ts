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
 * | round                             | an item                                                          |
 * | size, subsets                     | a set                                                            |
 * | partitions                        | a set and a number, which must be whole and ≥ 0                  |
 * | v                                 | an agent, and an item or a set                                   |
 */
export type Operator =
  | Comparator
  | ('implies' | 'or' | 'and' | 'not' | 'in')
  | ('+' | '-' | '*' | '/' | 'negative' | 'floor' | 'ceil')
  | ('n' | 'alpha' | 'agents' | 'items' | 'allocations')
  | ('set' | 'bundle' | 'bundle-in' | 'weight' | 'round' | 'size' | 'subsets' | 'partitions' | 'v');

export interface Application {
  op: Operator;
  args: Expression[];
}

/** `filter` is `{variable in range: body}`. An inner variable hides an outer one of its name. */
export interface Binder {
  op: 'all' | 'some' | 'filter';
  variable: string;
  range: Expression;
  body: Expression;
}

export type Expression =
  | Application
  | Binder
  /** Whole or "p/q", and not negative. */
  | { op: 'number'; value: string }
  | { op: 'variable'; name: string }
  /** `body` is the other definition's formula for the kind at hand. It has no free variable, and shares `alpha`. */
  | { op: 'meets'; name: string; body: Expression };

/** A notion or a class, as it stands for one kind of item. */
export interface Definition {
  name: string;
  title: string;
  formula: Expression;
}

export function isComparator(op: string): op is Comparator {
  return ['<', '<=', '=', '!=', '>=', '>'].includes(op);
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if ('args' in expression) return expression.args;
  if ('range' in expression) return [expression.range, expression.body];
  return expression.op === 'meets' ? [expression.body] : [];
}

/** The expression and all that is inside it. */
export const partsOf = (expression: Expression): Expression[] => [
  expression,
  ...childrenOf(expression).flatMap(partsOf),
];

/** Whether the operator occurs anywhere in the expression. */
export function mentions(expression: Expression, op: Expression['op']): boolean {
  return expression.op === op || childrenOf(expression).some((child) => mentions(child, op));
}
