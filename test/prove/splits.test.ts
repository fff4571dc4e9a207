import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { proveKind } from '../../src/api/prove-shape.js';
import { merge, prove, verify } from '../../src/index.js';
import { runnerFor } from '../../src/jobs/options.js';
import { byFavourites } from '../../src/prove/all-values/cases.js';
import { plansFor } from '../../src/prove/all-values/plans.js';
import { coreForm } from '../../src/prove/all-values/statement.js';
import { unitsOf } from '../../src/prove/all-values/units.js';
import { jobOf, proveSpec } from '../../src/prove/prove.js';
import { parseTarget } from '../../src/question/target.js';
import { Budget, finish } from '../../src/support/budget.js';
import { permutations, range } from '../../src/support/lists.js';
import { packageFile } from '../../src/support/paths.js';
import { readJson, rewrite } from '../jobs/support.js';
import { scratch } from '../support/cli.js';
import { judge, resigned, restate } from '../verifier/mutants.js';

/** A short proof whose cases are split as soon as a long one's would be. `onPart` hears of each part that is run. */
async function proveInParts(question, mostWork, options = {}, budget = new Budget(), onPart = () => {}) {
  const spec = proveSpec({ claim: 'fair-exists', model: 'cumulative', ...question }, true);
  const target = parseTarget(spec.target);
  const units = unitsOf(target, spec, mostWork);
  const run = (index, time, part) => {
    if (part) onPart(part);
    return units.run(index, time, part);
  };
  const job = jobOf(spec, target, { count: units.count, cases: units.cases, run });
  return proveKind.conclude(spec, await runnerFor({ jobs: 1, ...options })(job, budget), new Budget());
}

function formOf(question) {
  const target = parseTarget({ claim: 'fair-exists', model: 'cumulative', ...question });
  return coreForm(target, plansFor(target, { engine: 'native', shortcuts: true })[0]);
}

const EFX = [{ agents: 3, batches: '5', notion: 'efx0' }, 8000];
const ROUNDS = [{ agents: 2, batches: '1x6' }, 1000];
const byRanking = await (await proveInParts(...EFX)).certify();
const bySign = await (await proveInParts(...ROUNDS)).certify();
const signed = (certificate) => certificate.proof.cases.find(({ steps }) => steps.some(({ by }) => by === 'split'));

test('a case is split by rankings and then by signs, and the verifier accepts the whole', async () => {
  expect(byRanking.proof.cases.some(({ path }) => path.filter(({ next }) => next).length > 2)).toBe(true);
  expect(signed(bySign)).toBeDefined();
  for (const certificate of [byRanking, bySign]) expect((await verify(certificate)).verdict).toBe('yes');
});

test.each([
  ['rankings', byRanking, EFX[0]],
  ['signs', bySign, ROUNDS[0]],
])('no case of a split by %s can be left out', (_, certificate, question) => {
  const { cases } = certificate.proof;
  for (const index of cases.keys()) {
    const without = cases.toSpliced(index, 1);
    expect(() => finish(formOf(question).checkCover(without))).toThrow(/split \d+ of a path lacks a branch/);
  }
});

test.each([
  ['a sign that the path does not assume', bySign, (c) => signed(c).path.splice(1), /the path does not assume this/],
  ['an order that the path does not assume', byRanking, (c) => c.proof.cases[0].path.splice(0), /not what is supposed/],
  ['an item ranked twice', byRanking, (c) => c.proof.cases[0].path.push(c.proof.cases[0].path[0]), /cannot come next/],
  ['a ranking for agent 1', byRanking, (c) => c.proof.cases[0].path.push({ agent: 1, next: 2 }), /cannot come next/],
  [
    'sorting across rounds',
    bySign,
    (c) => c.proof.groups.push([1, 2, 3, 4, 5, 6].filter((item) => !c.proof.groups[0].includes(item))),
    /tells these items apart/,
  ],
  ['an item in two groups', byRanking, (c) => c.proof.groups.push([1, 2]), /listed twice/],
  ['a symmetry that the notion lacks', bySign, (c) => restate(c, { notion: 'ef' }), /its items cannot be renamed/],
  ['no case at all', bySign, (c) => c.proof.cases.splice(0), /there is none/],
])('%s is rejected', (_, certificate, change, message) => {
  const copy = structuredClone(certificate);
  change(copy);
  expect(judge(resigned(copy)).message).toMatch(message);
});

test.each([
  [2, 4],
  [3, 3],
  [3, 5],
  [4, 2],
  [4, 4],
  [5, 3],
])('all favourites of %i agents among %i items are those of a first case, after renaming', (agents, items) => {
  const paths = byFavourites({ items: range(items).map((item) => item + 1), agents, agentsAlike: true });
  const cases = new Set(paths.map((path) => [1, ...path.map(({ next }) => next)].join()));
  const reached = new Set();
  for (let number = 0; number < items ** agents; number++) {
    const favourites = range(agents).map((agent) => Math.floor(number / items ** agent) % items);
    const times = (item) => favourites.filter((each) => each === item).length;
    const [first] = favourites.toSorted((left, right) => times(right) - times(left));
    // Agent 1 ranks the other items in any order, and every order is met as `number` varies.
    const ranking = [first, ...range(items).filter((item) => item !== first)];
    reached.add(
      favourites
        .map((item) => ranking.indexOf(item) + 1)
        .sort()
        .join(),
    );
  }
  expect(reached).toEqual(cases);
  const verifier = formOf({ agents, batches: [items] });
  const outlines = paths.map((path) => ({ path }));
  finish(verifier.checkCover(outlines));
  for (const index of outlines.keys())
    expect(() => finish(verifier.checkCover(outlines.toSpliced(index, 1)))).toThrow('lacks a branch');
});

test.each([
  [3, 4, [2, 3]],
  [3, 4, [3, 2]],
  [4, 3, [2, 3, 4]],
  [4, 3, [2, 4, 3]],
  [4, 3, [3, 2, 4]],
  [5, 2, [2, 3, 4, 5]],
  [5, 2, [4, 2, 3, 5]],
])(
  'of %i agents and %i items, split in the order %j, the verifier lets no rankings be left out',
  (agents, items, order) => {
    const verifier = formOf({ agents, batches: [items] });
    const isCover = (cases) => {
      try {
        finish(verifier.checkCover(cases.map((path) => ({ path }))));
        return true;
      } catch (error) {
        expect(error.message).toContain('lacks a branch');
        return false;
      }
    };
    const extended = (lists, entries) => lists.flatMap((list) => entries.map((entry) => [...list, entry]));
    const all = order.map((agent) => range(items).map((item) => ({ agent, next: item + 1 }))).reduce(extended, [[]]);
    const needed = all.filter((path) => !isCover(all.filter((other) => other !== path)));
    expect(isCover(needed)).toBe(true);
    expect(needed.length).toBeLessThan(all.length);
    const cases = new Set(needed.map((path) => path.map(({ next }) => next).join()));
    const rankings = permutations(range(items));
    const renamings = permutations(range(agents));
    const isInSomeCase = (profile) =>
      renamings.some((names) =>
        cases.has(order.map((agent) => profile[names[0]].indexOf(profile[names[agent - 1]][0]) + 1).join()),
      );
    const profiles = order.map(() => rankings).reduce(extended, [[rankings[0]]]);
    expect(profiles.filter((profile) => !isInSomeCase(profile))).toEqual([]);
  },
);

test.each([
  [{ agents: 2, batches: '3', kind: 'mixed' }, 300],
  [{ agents: 2, batches: '4', claim: 'cycle-avoidable', require: 'sd-ef1' }, 300],
  [{ agents: 3, batches: '3', claim: 'cycle-avoidable', require: 'prop' }, 150],
])('%o is proved in parts, of which none can be left out or turned round', async (question, mostWork) => {
  const certificate = await (await proveInParts(question, mostWork)).certify();
  const { cases } = certificate.proof;
  const withCases = (changed) => judge({ ...certificate, proof: { ...certificate.proof, cases: changed } });
  expect(withCases(cases)).toBe(certificate.statement);
  expect(withCases(cases.filter((each) => each !== signed(certificate))).message).toMatch(/lacks a branch/);
  const turned = (branch) => (branch.form ? { ...branch, holds: !branch.holds } : branch);
  const allTurned = cases.map(({ path, ...rest }) => ({ ...rest, path: path?.map(turned) }));
  expect(withCases(allTurned).message).toMatch(/the path does not assume this/);
});

test('the parts of one case do not stand for another', () => {
  const verifier = formOf({ claim: 'implies', given: 'efx0', agents: 2, batches: '2' });
  const branch = (agent, holds) => ({ agent, form: [1, -1, 0], holds });
  const whole = { owners: [1, 2], path: [branch(1, true)] };
  const parts = [true, false].map((holds) => ({ ...whole, path: [...whole.path, branch(2, holds)] }));
  finish(verifier.checkSplit(whole, parts));
  for (const other of [{ owners: [1, 1] }, { path: [branch(1, false)] }])
    expect(() => finish(verifier.checkSplit({ ...whole, ...other }, parts))).toThrow('belongs to another case');
});

test('a counterexample is found inside a part', async () => {
  const spec = proveSpec({ claim: 'implies', given: 'ef1', require: 'mms:3/5', agents: 2, batches: '4' }, false);
  const units = unitsOf(parseTarget(spec.target), spec);
  const path = [{ agent: 1, form: [1, 0, 0, 0, 0], holds: false }];
  const { counterexample } = await units.run(0, new Budget(), {
    plan: 'discounted premise',
    owners: [1, 2, 2, 1],
    path,
  });
  expect(counterexample.values[0][0]).toBe(0);
});

test('a run that is stopped inside a split case shows its fraction, and resumes at the open parts', async () => {
  const checkpoint = scratch().file('run.json');
  const [stopping, fractions, first, second, whole] = [new AbortController(), [], [], [], []];
  const budget = new Budget({ signal: stopping.signal, onProgress: ({ fraction }) => fractions.push(fraction) });
  const stopped = await proveInParts(
    ...ROUNDS,
    { checkpoint },
    budget,
    (part) => first.push(part) === 3 && stopping.abort(),
  );
  expect(stopped.result).toMatchObject({ verdict: 'unknown', cubesClosed: '0' });
  expect(fractions.at(-1)).toBeGreaterThan(0);
  expect(readJson(checkpoint).splitUnits).toHaveLength(1);
  const resumed = await proveInParts(...ROUNDS, { checkpoint }, new Budget(), (part) => second.push(part));
  await proveInParts(...ROUNDS, {}, new Budget(), (part) => whole.push(part));
  expect([...first.slice(0, 2), ...second]).toEqual(whole);
  expect(resumed.result).toMatchObject({ verdict: 'yes', basis: 'verifier' });
  expect(await resumed.certify()).toEqual(bySign);
});

test('a recorded split that leaves values out proves nothing, and one that is no path is refused', async () => {
  const question = { claim: 'fair-exists', agents: 2, batches: '1x5', certificate: true, jobs: 1 };
  const resumeAt = async (part) => {
    const checkpoint = scratch().file('run.json');
    await prove({ ...question, checkpoint, signal: AbortSignal.abort() });
    const open = [{ part, route: [[0, 2]] }];
    rewrite(checkpoint, (data) => Object.assign(data, { splitUnits: [{ unit: 0, work: '1', open, payloads: [] }] }));
    return prove({ ...question, checkpoint });
  };
  const plan = 'general-position apart';
  const half = { plan, path: [{ agent: 1, form: [1, 0, -1, 0, 0], holds: true }] };
  expect(await resumeAt(half)).toMatchObject({ verdict: 'unknown', reason: expect.stringContaining('lacks a branch') });
  await expect(resumeAt({ plan, path: [{ agent: 9 }] })).rejects.toThrow('a recorded subcase is not valid');
});

test('an unfinished checkpoint of release 0.1.0 goes on with its own cases', async () => {
  const released = (name) => packageFile(`test/fixtures/checkpoints/0.1.0-prove-${name}.json`);
  const checkpoint = scratch().file('run.json');
  copyFileSync(released(1), checkpoint);
  rewrite(checkpoint, (data) => data.done.splice(2));
  await prove({ claim: 'fair-exists', agents: 3, batches: '1x6', shard: '1/2', checkpoint, jobs: 1 });
  expect(await merge([checkpoint, released(2)])).toMatchObject({ verdict: 'yes', cubesClosed: '10' });
});
