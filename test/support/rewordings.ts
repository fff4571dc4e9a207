// The library's notions in other words, drawn at random, and the same with one slip that may change their meaning.
import fc from 'fast-check';
import { Random } from '../../src/support/random.js';

export const REWORDED = ['ef', 'ef1', 'ef2', 'efx', 'efx0', 'prop', 'prop1', 'propx', 'mms', 'pmms', 'po', 'sd-ef1'];

export function reworded(name, kind, seed) {
  const random = new Random(seed);
  const pick = (...list) => list[random.below(list.length)];
  const [i, j, g, h] = pick(['i', 'j', 'g', 'h'], ['j', 'i', 'h', 'g'], ['me', 'you', 'x', 'y']);
  const goods = kind !== 'chores';
  const [mine, theirs] = [`bundle(${i})`, `bundle(${j})`];
  const v = (set) => `v(${i}, ${set})`;
  const atLeast = (a, b) =>
    pick(`${a} >= ${b}`, `${b} <= ${a}`, `(not ${a} < ${b})`, `${a} - (${b}) >= 0`, `2 * (${a}) >= (${b}) / 0.5`);
  const or = (a, b) =>
    pick(
      `((${a}) or (${b}))`,
      `((${b}) or (${a}))`,
      `((not (${a})) implies (${b}))`,
      `(not ((not (${a})) and not (${b})))`,
    );
  const all = (x, range, body) => pick(`(all ${x} in ${range}: ${body})`, `(not some ${x} in ${range}: not (${body}))`);
  const some = (x, range, body) =>
    pick(`(some ${x} in ${range}: ${body})`, `(not all ${x} in ${range}: not (${body}))`);
  const allOf = (x, set, body) => pick(all(x, set, body), all(x, 'items', `(${x} in ${set} implies ${body})`));
  const someOf = (x, set, body) => pick(some(x, set, body), some(x, 'items', `(${x} in ${set} and ${body})`));
  const times = pick(
    (a) => `alpha * (${a})`,
    (a) => `(${a}) * alpha`,
    (a) => a,
  );
  const enough = (own, rival) => (goods ? atLeast(own, times(rival)) : atLeast(rival, times(own)));
  const less = (set, x) => pick(v(`${set} - {${x}}`), `${v(set)} - ${v(x)}`);
  const isShare = name.startsWith('prop');
  const source = !goods ? mine : isShare ? `items - ${mine}` : theirs;
  const own = v(mine);
  const rival = isShare ? `${v('items')} / n` : v(theirs);
  const after = (x) => {
    if (!goods) return enough(less(mine, x), rival);
    if (isShare) return enough(pick(v(`${mine} + {${x}}`), `${own} + ${v(x)}`), rival);
    return pick(enough(own, less(theirs, x)), atLeast(`${own} + ${times(v(x))}`, times(rival)));
  };
  const guard = pick(
    `size(${source}) = 0`,
    `${source} = {}`,
    `size(${source}) < 1`,
    `${v(source)} = 0`,
    enough(own, rival),
  );
  const pairs = (body) => {
    const guarded = pick(body, or(`${i} = ${j}`, body));
    return pick(all(i, 'agents', all(j, 'agents', guarded)), all(j, 'agents', all(i, 'agents', guarded)));
  };
  const forAgents = (body) => (isShare ? all(i, 'agents', body) : pairs(body));
  const maximin = (pool, parts) => all('P', `partitions(${pool}, ${parts})`, some('S', 'P', enough(own, v('S'))));
  const [then, now] = goods ? [v(`B(${i})`), own] : [own, v(`B(${i})`)];
  const from = (set) => `size({${h} in ${set}: ${pick(`${v(h)} >= ${v(g)}`, `${v(g)} <= ${v(h)}`)}})`;
  const twoLess = (set) => v(pick(`${set} - {${g}, ${h}}`, `${set} - {${h}} - {${g}}`));
  const upToOne = () => forAgents(or(guard, someOf(g, source, after(g))));
  const upToAny = () => forAgents(allOf(g, source, after(g)));
  const formula = {
    ef: () => forAgents(enough(own, rival)),
    prop: () => forAgents(pick(enough(own, rival), enough(`n * ${own}`, v('items')))),
    ef1: upToOne,
    prop1: upToOne,
    efx0: upToAny,
    propx: upToAny,
    ef2: () =>
      pairs(
        or(
          guard,
          someOf(g, source, someOf(h, source, goods ? enough(own, twoLess(theirs)) : enough(twoLess(mine), rival))),
        ),
      ),
    efx: () =>
      pairs(pick(allOf(g, source, or(`${v(g)} = 0`, after(g))), all(g, `{${h} in ${source}: ${v(h)} > 0}`, after(g)))),
    mms: () =>
      pick(
        all(i, 'agents', maximin('items', 'n')),
        all('P', 'partitions(items, n)', all(i, 'agents', some('S', 'P', enough(own, v('S'))))),
      ),
    pmms: () => pairs(or(`${j} = ${i}`, maximin(pick(`${mine} + ${theirs}`, `${theirs} + ${mine}`), '2'))),
    po: () =>
      all(
        'B',
        'allocations',
        or(some(i, 'agents', `${then} < ${now}`), all(i, 'agents', pick(atLeast(now, then), `${now} = ${then}`))),
      ),
    'sd-ef1': () => pairs(all(g, 'items', atLeast(`${from(goods ? mine : theirs)} + 1`, from(goods ? theirs : mine)))),
  }[name]();
  return random.below(12) ? formula : `meets("${name}")`;
}

const SLIPS = [
  [/>=/g, '>'],
  [/<=/g, '<'],
  [/ < /g, ' <= '],
  [/ [<>] /g, ' != '],
  [/ = /g, ' != '],
  [/\ball\b/g, 'some'],
  [/\bsome\b/g, 'all'],
  [/ or /g, ' and '],
  [/ implies /g, ' or '],
  [/not /g, ''],
  [/alpha/g, '1'],
  [/alpha/g, '(1 / alpha)'],
  [/v\(/g, 'alpha * v('],
  [/ - /g, ' + '],
  [/ \+ /g, ' - '],
  [/bundle\(\w+\)/g, 'items'],
  [/\bn\b/g, '2'],
  [/\b[12]\b/g, '3'],
  [/(?<=\()(i|me)\b/g, (name) => (name === 'i' ? 'j' : 'you')],
  [/size\([^=<]*\) (= 0|< 1)/g, 'n = 0'],
];

/** The formula with one change. It may no longer be well formed. */
export function withSlip(formula, seed) {
  const random = new Random(seed);
  const places = SLIPS.flatMap(([pattern, instead]) =>
    [...formula.matchAll(pattern)].map((found) => ({ found, instead })),
  );
  if (places.length === 0) return formula;
  const { found, instead } = places[random.below(places.length)];
  const text = typeof instead === 'string' ? instead : instead(found[0]);
  return formula.slice(0, found.index) + text + formula.slice(found.index + found[0].length);
}

export const seeds = fc.noBias(fc.noShrink(fc.nat()));
