import type { Kind } from '../../model/instance.js';
import { TESTS } from '../evaluate.js';
import { type Application, type Comparator, type Expression, isComparator } from '../tree.js';
import { formOf, quantity } from './linear-form.js';

/** The signs that the agents' gains can have together. */
const SIGNS = [[-1], [0], [1], [-1, 0], [-1, 1], [0, 1], [-1, 0, 1]];

/**
 * Whether the formula says that no allocation dominates. It must speak of all allocations, and ask of each only whether
 * an agent gains or loses by it. Its truth then depends on which signs occur among the gains, and all cases are tried.
 */
export function isParetoOptimality(formula: Expression, kind: Kind, truth = true): boolean {
  if (formula.op === 'not') return isParetoOptimality(formula.args[0], kind, !truth);
  if (!('range' in formula) || formula.range.op !== 'allocations' || (formula.op === 'all') !== truth) return false;
  const better = kind === 'chores' ? -1 : 1;
  return SIGNS.every((signs) => {
    const dominates = signs.includes(better) && !signs.includes(-better);
    return truthAt(formula.body, signs, new Map()) === (truth !== dominates);
  });
}

/** Undefined if the formula asks anything else. */
function truthAt(formula: Expression, signs: number[], gains: ReadonlyMap<string, number>): boolean | undefined {
  if (isComparator(formula.op)) return comparisonAt(formula as Application, gains);
  const { op } = formula;
  let parts: (boolean | undefined)[] = [undefined];
  if ('range' in formula) {
    if (formula.range.op !== 'agents' || gains.size >= 3 || gains.has(formula.variable)) return undefined;
    parts = signs.map((sign) => truthAt(formula.body, signs, new Map(gains).set(formula.variable, sign)));
  } else if (op === 'not' || op === 'and' || op === 'or' || op === 'implies') {
    parts = formula.args.map((part) => truthAt(part, signs, gains));
  }
  if (parts.includes(undefined)) return undefined;
  if (op === 'not' || op === 'implies') return !parts[0] || parts[1] === true;
  return op === 'and' || op === 'all' ? parts.every(Boolean) : parts.some(Boolean);
}

function comparisonAt({ op, args }: Application, gains: ReadonlyMap<string, number>): boolean | undefined {
  const agents = new Set<string>();
  const excess = formOf({ op: '-', args }, (leaf) => {
    if (leaf.op !== 'v' || (leaf.args[1].op !== 'bundle' && leaf.args[1].op !== 'bundle-in')) return undefined;
    for (const agent of [leaf.args[0], leaf.args[1].args.at(-1)]) agents.add((agent as { name: string }).name);
    return quantity(leaf.args[1].op);
  });
  if (excess?.length !== 2 || agents.size !== 1) return undefined;
  const [now, then] = ['bundle', 'bundle-in'].map((name) => excess.find((term) => term.quantity === name));
  if (!now || !then || !now.scale.equals(then.scale.neg()) || now.n !== then.n) return undefined;
  if (now.alpha > 0 || then.alpha > 0) return undefined;
  const [agent] = agents;
  return TESTS[op as Comparator](Number(then.scale.s) * (gains.get(agent) as number));
}
