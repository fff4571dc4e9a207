// What can be read off a definition's tree. Every symmetry or shortcut that is used for a user's notion rests on these.
//
// Two hold of every definition, since the language cannot name an agent or an item: agents with equal weights can be
// renamed, and so can the items of one batch, where no data tells them apart.

import { type Bindings, inside, slotOf, sortOf } from './sorts.js';
import { type Application, childrenOf, type Definition, type Expression, isComparator, mentions } from './tree.js';

export interface Traits {
  usesFactor: boolean;
  /** If not, all agents can be renamed. */
  usesWeights: boolean;
  /** If not, the items of a window can be renamed across rounds, and the calendar can be reversed. */
  usesRounds: boolean;
  usesData: boolean;
  usesSums: boolean;
  /** It ranges over numbers. Its comparisons are then tied together, and nothing is read off them one by one. */
  usesUnknowns: boolean;
  /** It ranges over subsets, partitions or allocations. */
  usesSplits: boolean;
  /** Multiplying all values by one positive number changes nothing. This is so of every notion. */
  scalingAll: boolean;
  /** Some comparison may weigh the values of two agents. */
  comparesAgents: boolean;
  /** Multiplying one agent's values changes nothing. */
  scalingOneAgent: boolean;
  /** The formula is `all i in agents: ...`, and only i's values occur in the rest. */
  agentByAgent: boolean;
  /** `bundle` occurs only as in `v(i, bundle(i))`, where i is the outermost variable. */
  readsOwnValueOnly: boolean;
  /** Apart from `alpha`, each comparison of values sets one set's value against another's, or against 0. */
  ordinal: boolean;
  /** The values at which it holds form a closed set, and those at which it fails an open one. */
  closed: boolean;
}

const known = new WeakMap<Definition, Traits>();

export function traitsOf(definition: Definition): Traits {
  const traits = known.get(definition) ?? readTraits(definition);
  known.set(definition, traits);
  return traits;
}

function readTraits({ formula, written = formula }: Definition): Traits {
  const comparisons = [...valueComparisons(formula, [])];
  const scalingAll = comparisons.every(({ comparison }) => comparison.args.every(isHomogeneous));
  const comparesAgents = comparisons.some(({ viewers }) => viewers.size > 1);
  // Released checkpoints of `exhaust` count their units by this, so a leading `meets` is not looked into.
  const startsWithAgent = written.op === 'all' && written.range.op === 'agents';
  const usesUnknowns = mentions(formula, 'numbers');
  return {
    usesUnknowns,
    usesFactor: mentions(formula, 'alpha'),
    usesWeights: mentions(formula, 'weight'),
    usesRounds: mentions(formula, 'round'),
    usesData: mentions(formula, 'data'),
    usesSums: mentions(formula, 'sum'),
    usesSplits: (['subsets', 'partitions', 'allocations'] as const).some((op) => mentions(formula, op)),
    scalingAll,
    comparesAgents,
    scalingOneAgent: scalingAll && !comparesAgents,
    agentByAgent: startsWithAgent && comparisons.every(({ viewers }) => viewers.size === 1 && viewers.has(0)),
    readsOwnValueOnly: readsOwnValueOnly(formula, []),
    ordinal: !comparesAgents && comparisons.every(({ comparison }) => comparison.args.every(isOneValue)),
    closed: isClosed(formula, true),
    ...(usesUnknowns && WITH_UNKNOWNS),
  };
}

const WITH_UNKNOWNS: Partial<Traits> = {
  ...{ scalingAll: true, comparesAgents: true, scalingOneAgent: false, agentByAgent: false },
  ...{ readsOwnValueOnly: false, ordinal: false, closed: false },
};

/** Stands for the many agents of a sum over agents. */
const SEVERAL = [-1, -2];

/** The slots of the agents whose values are terms of the number. Those inside the condition of a set are not. */
export function viewersIn(number: Expression, bindings: Bindings): number[] {
  if (number.op === 'v') return [slotOf((number.args[0] as { name: string }).name, bindings)];
  if (number.op === 'sum') {
    return viewersIn(number.body, inside(number, bindings)).flatMap((slot) =>
      slot < bindings.length ? slot : SEVERAL,
    );
  }
  const isLinear = ['+', '-', '*', '/', 'negative'].includes(number.op);
  return isLinear ? childrenOf(number).flatMap((child) => viewersIn(child, bindings)) : [];
}

/** Each comparison of values, with the slots of the variables whose values it weighs. */
function* valueComparisons(
  expression: Expression,
  bindings: Bindings,
): Generator<{ comparison: Application; viewers: Set<number> }> {
  if ('range' in expression) {
    yield* valueComparisons(expression.range, bindings);
    yield* valueComparisons(expression.body, inside(expression, bindings));
    return;
  }
  if (
    'args' in expression &&
    expression.op !== 'data' &&
    isComparator(expression.op) &&
    sortOf(expression.args[0], bindings) === 'number'
  ) {
    const viewers = new Set(expression.args.flatMap((side) => viewersIn(side, bindings)));
    if (viewers.size > 0) yield { comparison: expression, viewers };
  }
  for (const child of childrenOf(expression)) yield* valueComparisons(child, bindings);
}

function readsOwnValueOnly(expression: Expression, bindings: Bindings): boolean {
  if ('range' in expression)
    return (
      readsOwnValueOnly(expression.range, bindings) && readsOwnValueOnly(expression.body, inside(expression, bindings))
    );
  const isFirst = (agent: Expression): boolean => agent.op === 'variable' && slotOf(agent.name, bindings) === 0;
  const children = childrenOf(expression);
  if (expression.op === 'v' && children[1].op === 'bundle') return isFirst(children[0]) && isFirst(children[1].args[0]);
  return expression.op !== 'bundle' && children.every((child) => readsOwnValueOnly(child, bindings));
}

function isOneValue(expression: Expression): boolean {
  if (expression.op === 'number') return expression.value === '0';
  if (expression.op === '*')
    return expression.args.some(({ op }) => op === 'alpha') && expression.args.some(isOneValue);
  return expression.op === 'v';
}

function isHomogeneous(expression: Expression): boolean {
  if (expression.op === 'number') return expression.value === '0';
  if (expression.op === 'sum') return isHomogeneous(expression.body);
  if (expression.op === '*' || expression.op === '/') return expression.args.some(isHomogeneous);
  if (['+', '-', 'negative'].includes(expression.op)) return childrenOf(expression).every(isHomogeneous);
  return expression.op === 'v';
}

/** Whether some set in the expression is chosen by values. */
function selectsByValue(expression: Expression): boolean {
  return expression.op === 'filter' ? mentions(expression, 'v') : childrenOf(expression).some(selectsByValue);
}

function isClosed(expression: Expression, positive: boolean): boolean {
  if (!mentions(expression, 'v')) return true;
  if ('range' in expression) return !mentions(expression.range, 'v') && isClosed(expression.body, positive);
  const { op, args } = expression as Application;
  if (op === 'not') return isClosed(args[0], !positive);
  if (op === 'and' || op === 'or' || op === 'implies') {
    return isClosed(args[0], positive !== (op === 'implies')) && isClosed(args[1], positive);
  }
  return !selectsByValue(expression) && ['<=', '=', '>='].includes(op) === positive;
}
