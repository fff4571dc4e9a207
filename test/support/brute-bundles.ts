// Bundle values by the textbook, with sets as lists and values as fractions. It shares no code with src/.

import fc from 'fast-check';
import Fraction from 'fraction.js';

const upTo = (count) => [...Array(count).keys()];
const numberOf = (set) => set.reduce((bundle, item) => bundle + 2 ** item, 0);
const without = (set, ...items) => set.filter((item) => !items.includes(item));
export const subsets = (set) => set.reduce((all, item) => all.concat(all.map((part) => [...part, item])), [[]]);
const ownerLists = (length, count) =>
  upTo(length).reduce((lists) => lists.flatMap((list) => upTo(count).map((owner) => [...list, owner])), [[]]);
const deals = (set, count) =>
  ownerLists(set.length, count).map((owners) => upTo(count).map((i) => set.filter((_, k) => owners[k] === i)));

const roundsOf = ({ batches }) => batches.flatMap((size, round) => Array(size).fill(round + 1));
export const allOwners = (data) => ownerLists(roundsOf(data).length, data.bundleValues.length);
export const named = (data, owners) =>
  Object.fromEntries(
    data.bundleValues.map((_, i) => [`a${i + 1}`, owners.flatMap((owner, k) => (owner === i ? `g${k + 1}` : []))]),
  );

/** Agent i's value of a set, seen from round t. */
export function valueAt(data, t, delta = data.delta ?? 1) {
  const rounds = roundsOf(data);
  const entry = (i, set) => new Fraction(data.bundleValues[i][numberOf(set)]);
  if (data.model === 'cumulative') return entry;
  return (i, set) =>
    data.batches.reduce(
      (sum, _, s) =>
        sum.add(
          entry(
            i,
            set.filter((item) => rounds[item] === s + 1),
          ).mul(new Fraction(delta).pow(s + 1 - t)),
        ),
      new Fraction(0),
    );
}

function meets(name, alpha, { kind, weights }, v, items, A) {
  const agents = upTo(A.length);
  const chores = kind === 'chores';
  const w = (i) => weights?.[i] ?? 1;
  const fine = (own, rival) => (chores ? own.mul(alpha).lte(rival) : own.gte(rival.mul(alpha)));
  const pairs = (test) => agents.every((i) => agents.every((j) => i === j || test(i, j)));
  const pool = (i, j) => (chores ? A[i] : A[j]);
  const sides = (i, j, ...gone) => (chores ? [without(A[i], ...gone), A[j]] : [A[i], without(A[j], ...gone)]);
  const after = (i, j, ...gone) => fine(...sides(i, j, ...gone).map((set) => v(i, set)));
  const equitable = (i, j, ...gone) => fine(v(i, sides(i, j, ...gone)[0]), v(j, sides(i, j, ...gone)[1]));
  const weighted = (i, j, ...gone) =>
    fine(v(i, sides(i, j, ...gone)[0]).div(w(i)), v(i, sides(i, j, ...gone)[1]).div(w(j)));
  const upToOne = (test) => pairs((i, j) => test(i, j) || pool(i, j).some((g) => test(i, j, g)));
  const share = (i) => v(i, items).div(agents.length);
  const changed = (i) =>
    chores ? A[i].map((g) => without(A[i], g)) : without(items, ...A[i]).map((g) => [...A[i], g]);
  const maximin = (i, set, count) =>
    deals(set, count)
      .map((parts) => parts.map((part) => v(i, part)).reduce((a, b) => (a.lt(b) !== chores ? a : b)))
      .reduce((a, b) => (a.gt(b) !== chores ? a : b));
  const gain = (i, B) => v(i, B[i]).compare(v(i, A[i])) * (chores ? -1 : 1);
  return {
    ef: () => pairs(after),
    ef1: () =>
      kind === 'mixed'
        ? pairs((i, j) => [-1, ...A[i], ...A[j]].some((g) => v(i, without(A[i], g)).gte(v(i, without(A[j], g)))))
        : upToOne(after),
    ef2: () => pairs((i, j) => after(i, j) || pool(i, j).some((g) => pool(i, j).some((h) => after(i, j, g, h)))),
    efx0: () => pairs((i, j) => pool(i, j).every((g) => after(i, j, g))),
    efx: () =>
      pairs((i, j) => pool(i, j).every((g) => v(i, pool(i, j)).equals(v(i, without(pool(i, j), g))) || after(i, j, g))),
    eq1: () => upToOne(equitable),
    eqx: () => pairs((i, j) => pool(i, j).every((g) => equitable(i, j, g))),
    wef1: () => upToOne(weighted),
    prop: () => agents.every((i) => fine(v(i, A[i]), share(i))),
    prop1: () => agents.every((i) => [A[i], ...changed(i)].some((set) => fine(v(i, set), share(i)))),
    propx: () => agents.every((i) => changed(i).every((set) => fine(v(i, set), share(i)))),
    mms: () => agents.every((i) => fine(v(i, A[i]), maximin(i, items, agents.length))),
    pmms: () => pairs((i, j) => fine(v(i, A[i]), maximin(i, [...A[i], ...A[j]], 2))),
    po: () =>
      !deals(items, agents.length).some(
        (B) => agents.every((i) => gain(i, B) >= 0) && agents.some((i) => gain(i, B) > 0),
      ),
  }[name]();
}

/** Whether the owners meet `NOTION[:FACTOR][@SCOPE]` at round t. */
export function isFairAt(data, owners, requirement, t) {
  const [, name, alpha = 1, scope] = /^([^:@]+)(?::([^@]+))?(?:@(.+))?$/.exec(requirement);
  const future = data.model === 'future';
  if (scope === 'overall' && t !== (future ? 1 : data.batches.length)) return true;
  const counts = (round) => round === t || (scope !== 'each-batch' && round > t === future);
  const items = roundsOf(data).flatMap((round, item) => (counts(round) ? item : []));
  const bundles = data.bundleValues.map((_, i) => items.filter((item) => owners[item] === i));
  return meets(name, alpha, data, valueAt(data, t), items, bundles);
}

export const failingRounds = (data, owners, requirements) =>
  data.batches
    .map((_, index) => index + 1)
    .filter((t) => !requirements.every((each) => isFairAt(data, owners, each, t)));

export const fairOwners = (data, requirements) =>
  allOwners(data).filter((owners) => failingRounds(data, owners, requirements).length === 0);

export const bundleIn = (owners, i) => upTo(owners.length).filter((item) => owners[item] === i);

export function classesOf(data) {
  const v = valueAt(data, 1, 1);
  const sets = subsets(upTo(roundsOf(data).length));
  const always = (test) =>
    data.bundleValues.every((_, i) => sets.every((S) => sets.every((T) => test((set) => v(i, set), S, T))));
  const common = (S, T) => S.filter((item) => T.includes(item));
  const excess = (of, S, T) =>
    of(S)
      .add(of(T))
      .compare(of([...S, ...without(T, ...S)]).add(of(common(S, T))));
  const disjoint = (test) => always((of, S, T) => common(S, T).length > 0 || test(excess(of, S, T)));
  const classes = {
    monotone: always((of, S, T) => of(common(S, T)).lte(of(S))),
    additive: disjoint((sign) => sign === 0),
    submodular: always((of, S, T) => excess(of, S, T) >= 0),
    supermodular: always((of, S, T) => excess(of, S, T) <= 0),
    subadditive: disjoint((sign) => sign >= 0),
    superadditive: disjoint((sign) => sign <= 0),
  };
  return Object.keys(classes).filter((name) => classes[name]);
}

export const asTable = ({ values, ...rest }) => ({
  ...rest,
  bundleValues: values.map((row) => subsets(row).map((set) => set.reduce((sum, value) => sum + value, 0))),
});

/** Each bundle is worth its best subset of one item less, and a step more. */
const climbing = (steps) =>
  steps.reduce((row, step, bundle) => {
    const below = upTo(5).flatMap((item) => ((bundle >> item) & 1 ? row[bundle - 2 ** item] : []));
    return row.concat(bundle === 0 ? 0 : Math.max(...below) + step);
  }, []);

export const bundleInstances = ({ kinds = ['goods', 'chores'], monotone = true } = {}) =>
  fc
    .record({
      agents: fc.integer({ min: 2, max: 3 }),
      batches: fc.constantFrom([2], [3], [4], [2, 1], [1, 2], [2, 2], [1, 1, 2], [3, 1]),
      time: fc.constantFrom({ model: 'cumulative' }, { model: 'future' }, { model: 'future', delta: '2/3' }),
      kind: fc.constantFrom(...kinds),
      steps: fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 48, maxLength: 48 }),
      twins: fc.boolean(),
      weighted: fc.boolean(),
    })
    .map(({ agents, batches, time, kind, steps, twins, weighted }) => {
      const size = 2 ** batches.reduce((sum, each) => sum + each);
      const rows = upTo(agents).map((i) => steps.slice(twins && i === 1 ? 0 : 16 * i).slice(0, size));
      const anyRow = (row) => row.map((step, bundle) => (bundle === 0 ? 0 : step - (kind === 'mixed' ? 1 : 0)));
      const weights = weighted && { weights: [1, 2, 1].slice(0, agents) };
      return { ...time, kind, batches, ...weights, bundleValues: rows.map(monotone ? climbing : anyRow) };
    });
