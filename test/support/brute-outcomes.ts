// Partial and feasible allocations by brute force, with each notion in plain code. Values are small, so doubles are exact.

import fc from 'fast-check';

export const define = `
data room(agent)  data cost(item)  data edge(item, item)  data may(item, agent)  data knows(agent, agent)
notion room "Room": all i in agents: size(bundle(i)) <= room(i)
notion budget "Budget": all i in agents: sum g in bundle(i): cost(g) <= room(i)
notion apart "Apart": all i in agents, g, h in bundle(i): edge(g, h) = 0
notion may "May": all B in agents, g in bundle(B): may(g, B) = 1
notion shelves "Shelves": all i in agents: (sum g in bundle(i): size({h in bundle(i): cost(h) = cost(g)})) <= 3
notion few "Few left": size(unallocated) <= 1
notion charity "Charity": all i in agents: v(i, bundle(i)) >= alpha * v(i, unallocated)
notion local "Local EF": all i, j in agents: knows(i, j) = 0 or v(i, bundle(i)) >= alpha * v(i, bundle(j))
notion costly "Costly": all i, j in agents: (sum g in bundle(i): cost(g) * v(i, g)) >= alpha * v(i, bundle(j)) / 2
notion average "Average": all i in agents: 2 * n * v(i, bundle(i)) >= alpha * sum j in agents: v(j, bundle(j))
notion liked "Liked": all i in agents: (sum g in {h in bundle(i): v(i, h) > 0}: cost(g)) <= 2
`;

export const range = (length) => Array.from({ length }, (_, index) => index);
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const without = (set, item) => set.filter((each) => each !== item);
const everyPair = (A, test) => A.every((_, i) => A.every((_, j) => test(i, j)));

export const ownerLists = (items, holders) =>
  range(holders ** items).map((number) => range(items).map((item) => Math.floor(number / holders ** item) % holders));

/** Each is asked of the bundles `A` in a window `w`. */
const NOTIONS = {
  room: (A, w) => A.every((S, i) => S.length <= w.room[i]),
  budget: (A, w) => A.every((S, i) => total(S.map((g) => w.cost[g])) <= w.room[i]),
  apart: (A, w) => A.every((S) => S.every((g) => S.every((h) => w.edge[g][h] === 0))),
  may: (A, w) => A.every((S, i) => S.every((g) => w.may[i][g] === 1)),
  shelves: (A, w) => A.every((S) => total(S.map((g) => S.filter((h) => w.cost[h] === w.cost[g]).length)) <= 3),
  few: (A, w) => w.items.length - A.flat().length <= 1,
  charity: (A, w) =>
    A.every(
      (S, i) =>
        w.v(i, S) >=
        w.v(
          i,
          w.items.filter((g) => !A.flat().includes(g)),
        ),
    ),
  local: (A, w) => everyPair(A, (i, j) => w.knows[i][j] === 0 || w.v(i, A[i]) >= w.v(i, A[j])),
  costly: (A, w) => everyPair(A, (i, j) => total(A[i].map((g) => w.cost[g] * w.v(i, [g]))) >= w.v(i, A[j]) / 2),
  average: (A, w) => A.every((S, i) => 2 * A.length * w.v(i, S) >= total(A.map((T, j) => w.v(j, T)))),
  liked: (A, w) => A.every((S, i) => total(S.filter((g) => w.v(i, [g]) > 0).map((g) => w.cost[g])) <= 2),
  ef: (A, w) => everyPair(A, (i, j) => w.sign * w.v(i, A[i]) >= w.sign * w.v(i, A[j])),
  ef1: (A, w) =>
    everyPair(A, (i, j) =>
      w.sign > 0
        ? A[j].length === 0 || A[j].some((g) => w.v(i, A[i]) >= w.v(i, without(A[j], g)))
        : A[i].length === 0 || A[i].some((g) => w.v(i, without(A[i], g)) <= w.v(i, A[j])),
    ),
  prop: (A, w) => A.every((S, i) => w.sign * A.length * w.v(i, S) >= w.sign * w.v(i, w.items)),
  po: (A, w) =>
    !w.outcomes().some((B) => {
      const gains = A.map((S, i) => w.sign * (w.v(i, B[i]) - w.v(i, S)));
      return gains.every((gain) => gain >= 0) && gains.some((gain) => gain > 0);
    }),
};

export function bruteForce(instance, { require, feasible = [], partial = false }) {
  const { batches, model, kind, data, delta = 1 } = instance;
  const n = (instance.values ?? instance.bundleValues).length;
  const roundOf = batches.flatMap((size, round) => range(size).map(() => round));
  const all = range(roundOf.length);
  const entry = (i, S) =>
    instance.values
      ? total(S.map((g) => instance.values[i][g]))
      : instance.bundleValues[i][total(S.map((g) => 2 ** g))];
  const v = (i, S) =>
    model === 'cumulative'
      ? entry(i, S)
      : total(
          batches.map(
            (_, round) =>
              delta ** round *
              entry(
                i,
                S.filter((g) => roundOf[g] === round),
              ),
          ),
        );
  const tables = Object.fromEntries(Object.entries(data).map(([name, table]) => [name, Object.values(table)[0]]));
  const windowOf = (items) => {
    let known = null;
    const window = { ...tables, items, v, sign: kind === 'chores' ? -1 : 1 };
    window.outcomes = () => {
      known ??= ownerLists(items.length, n + Number(partial))
        .map((owners) => range(n).map((i) => items.filter((_, place) => owners[place] === i)))
        .filter((A) => feasible.every((name) => NOTIONS[name](A, window)));
      return known;
    };
    return window;
  };
  const byRound = (counts) => batches.map((_, round) => windowOf(all.filter((g) => counts(roundOf[g], round))));
  const whole = windowOf(all);
  const windows = {
    overall: [whole],
    'each-batch': byRound((own, round) => own === round),
    'every-round': byRound((own, round) => (model === 'future' ? own >= round : own <= round)),
  };
  const meets = (A, text) => {
    const [name, scope = 'every-round'] = text.split('@');
    return windows[scope].every((w) =>
      NOTIONS[name](
        A.map((S) => S.filter((g) => w.items.includes(g))),
        w,
      ),
    );
  };
  const outcomes = whole.outcomes();
  return {
    outcomes,
    meets,
    fair: outcomes.filter((A) => require.every((text) => meets(A, text))),
    welfare: (A) => total(A.map((S, i) => v(i, S))),
  };
}

/** A list of equal entries, or one with a single entry changed, so that symmetry is broken only slightly. */
const nearlyEqual = (length, usual, other) =>
  fc
    .tuple(usual, other, fc.nat(length + 1))
    .map(([most, one, place]) => range(length).map((at) => (at === place ? one : most)));
const table = (rows, columns, usual) =>
  nearlyEqual(rows * columns, fc.constant(usual), fc.constant(1 - usual)).map((cells) =>
    range(rows).map((row) => cells.slice(row * columns, (row + 1) * columns)),
  );

export const shapes = (agentCounts, batchLists) =>
  fc.tuple(fc.constantFrom(...agentCounts), fc.constantFrom(...batchLists)).chain(([agents, batches]) => {
    const items = total(batches);
    const small = (min, max) => fc.integer({ min, max });
    return fc.record({
      agents: fc.constant(agents),
      batches: fc.constant(batches),
      model: fc.constantFrom('future', 'cumulative'),
      kind: fc.constantFrom('goods', 'goods', 'chores'),
      data: fc.record({
        room: fc.record({ agents: nearlyEqual(agents, small(2, 3), small(0, 3)) }),
        cost: fc.record({ items: nearlyEqual(items, small(1, 1), small(0, 2)) }),
        edge: fc.record({ items: table(items, items, 0) }),
        may: fc.record({ agentsByItems: table(agents, items, 1) }),
        knows: fc.record({ agents: table(agents, agents, 1) }),
      }),
    });
  });

export const questions = fc.record({
  require: fc.array(
    fc
      .tuple(
        fc.constantFrom(
          'ef1',
          'ef1',
          'po',
          'po',
          'ef',
          'prop',
          'charity',
          'local',
          'costly',
          'average',
          'liked',
          'few',
        ),
        fc.constantFrom('', '', '@overall', '@each-batch'),
      )
      .map((parts) => parts.join('')),
    { minLength: 1, maxLength: 2 },
  ),
  feasible: fc.subarray(['room', 'budget', 'apart', 'may', 'shelves', 'few', 'liked'], { maxLength: 2 }),
  partial: fc.boolean(),
});
