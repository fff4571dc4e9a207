import type { Expression } from './tree.js';

export type Sort =
  | ('formula' | 'number' | 'agent' | 'item' | 'set' | 'partition' | 'allocation')
  // These can only be ranged over.
  | ('agents' | 'subsets' | 'partitions' | 'allocations');

/** The variables bound around an expression, the innermost last. */
export type Bindings = readonly { name: string; sort: Sort }[];

export const MEMBER_SORTS: Partial<Record<Sort, Sort>> = {
  agents: 'agent',
  set: 'item',
  subsets: 'set',
  partitions: 'partition',
  partition: 'set',
  allocations: 'allocation',
};

/** The position in `bindings` of the variable that the name means. */
export function slotOf(name: string, bindings: Bindings): number {
  return bindings.findLastIndex((binding) => binding.name === name);
}

/** The sort of an expression whose parts have the sorts that they should. */
export function sortOf(expression: Expression, bindings: Bindings): Sort {
  switch (expression.op) {
    case 'variable':
      return bindings[slotOf(expression.name, bindings)].sort;
    case '+':
    case '-':
      return sortOf(expression.args[0], bindings);
    case 'agents':
    case 'subsets':
    case 'partitions':
    case 'allocations':
      return expression.op;
    case 'items':
    case 'set':
    case 'filter':
    case 'bundle':
    case 'bundle-in':
      return 'set';
    case 'number':
    case 'n':
    case 'alpha':
    case '*':
    case '/':
    case 'negative':
    case 'floor':
    case 'ceil':
    case 'weight':
    case 'round':
    case 'size':
    case 'v':
      return 'number';
    default:
      return 'formula';
  }
}

/** The bindings inside a binder's body. */
export function inside({ variable, range }: { variable: string; range: Expression }, bindings: Bindings): Bindings {
  return [...bindings, { name: variable, sort: MEMBER_SORTS[sortOf(range, bindings)] as Sort }];
}
