import type { Axis } from '../model/data.js';
import { childrenOf, type Expression, type Lookup } from './tree.js';

export type Sort =
  | ('formula' | 'number' | 'agent' | 'item' | 'set' | 'partition' | 'allocation')
  | ('agent numbers' | 'item numbers')
  // These can only be ranged over.
  | ('all agent numbers' | 'all item numbers')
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
  'all agent numbers': 'agent numbers',
  'all item numbers': 'item numbers',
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
    case 'numbers':
      return expression.args[0].op === 'agents' ? 'all agent numbers' : 'all item numbers';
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
    case 'entry':
    case 'sum':
    case 'data':
      return 'number';
    default:
      return 'formula';
  }
}

/** The bindings inside a binder's body. */
export function inside({ variable, range }: { variable: string; range: Expression }, bindings: Bindings): Bindings {
  return [...bindings, { name: variable, sort: MEMBER_SORTS[sortOf(range, bindings)] as Sort }];
}

/** The axes of the table that a lookup reads, and the slots of the variables along them. */
export function axesOf({ args }: Lookup, bindings: Bindings): { axes: Axis[]; slots: number[] } {
  const slots = args.map((argument) => slotOf((argument as { name: string }).name, bindings));
  if (bindings[slots[0]].sort === 'item' && bindings[slots[slots.length - 1]].sort === 'agent') slots.reverse();
  return { axes: slots.map((slot) => bindings[slot].sort as Axis), slots };
}

/** Each lookup in the expression, with the axes of its table. */
export function lookupsIn(expression: Expression, bindings: Bindings = []): { name: string; axes: Axis[] }[] {
  if (expression.op === 'data') return [{ name: expression.name, axes: axesOf(expression, bindings).axes }];
  if (!('range' in expression)) return childrenOf(expression).flatMap((child) => lookupsIn(child, bindings));
  return [...lookupsIn(expression.range, bindings), ...lookupsIn(expression.body, inside(expression, bindings))];
}
