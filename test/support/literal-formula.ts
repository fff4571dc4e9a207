// A definition's tree, read as literally as can be. Sets are lists, and partitions are listed in every order.
import Fraction from 'fraction.js';
import { deals, total } from './literal-notions.js';

const equal = (a, b) =>
  a instanceof Fraction ? a.equals(b) : Array.isArray(a) ? a.toSorted().join() === b.toSorted().join() : a === b;

export function literally(tree, scene, bound = new Map()) {
  const of = (part) => literally(part, scene, bound);
  if (tree.op === 'number') return new Fraction(tree.value);
  if (tree.op === 'variable') return bound.get(tree.name);
  if (tree.op === 'meets') return literally(tree.body, scene);
  if (tree.range) {
    const test = (member) => literally(tree.body, scene, new Map(bound).set(tree.variable, member));
    if (tree.op === 'sum') return total(of(tree.range).map(test));
    return of(tree.range)[tree.op === 'all' ? 'every' : tree.op](test);
  }
  const args = tree.args.map(of);
  const [a, b] = args;
  const operators = {
    implies: () => !a || b,
    or: () => a || b,
    and: () => a && b,
    not: () => !a,
    '<': () => a.lt(b),
    '<=': () => a.lte(b),
    '>': () => a.gt(b),
    '>=': () => a.gte(b),
    '=': () => equal(a, b),
    '!=': () => !equal(a, b),
    in: () => b.includes(a),
    '+': () => (Array.isArray(a) ? [...new Set([...a, ...b])] : a.add(b)),
    '-': () => (Array.isArray(a) ? a.filter((item) => !b.includes(item)) : a.sub(b)),
    '*': () => a.mul(b),
    '/': () => (b.equals(0) ? b : a.div(b)),
    negative: () => a.neg(),
    floor: () => a.floor(),
    ceil: () => a.ceil(),
    data: () => scene.data.get(tree.name).rows[args.at(-2) ?? 0][args.at(-1)],
    n: () => new Fraction(scene.values.length),
    alpha: () => scene.alpha,
    agents: () => [...scene.values.keys()],
    items: () => scene.items,
    allocations: () => deals(scene.items, scene.values.length + (tree.partial ? 1 : 0)),
    set: () => [...new Set(args)],
    bundle: () => scene.held[a],
    'bundle-in': () => a[b],
    weight: () => scene.weights[a],
    round: () => new Fraction(scene.rounds[a]),
    size: () => new Fraction(a.length),
    subsets: () => deals(a, 2).map(([subset]) => subset),
    partitions: () => (b.d === 1n && b.gte(0) ? deals(a, b.valueOf()) : []),
    v: () => scene.worth?.(a, [b].flat()) ?? total([b].flat().map((item) => scene.values[a][item])),
  };
  return operators[tree.op]();
}
