import fc from 'fast-check';
import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { readInstance } from '../../src/formats/read.js';
import { PLAIN_EF1, parseCriterion, removalRuleOf } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { ENVIES, FAILS, FLAG_STATES } from '../../src/report/html/data.js';
import { displayNumber, displayRatio, displayText } from '../../src/report/html/display.js';
import { renderReport } from '../../src/report/html/page.js';
import { sectionsOf } from '../../src/report/html/sections.js';
import { firstWindows } from '../../src/solve/explain.js';
import { Budget } from '../../src/support/budget.js';
import { range } from '../../src/support/lists.js';
import { Random } from '../../src/support/random.js';
import { criteria, generalInstances, instances, ownersFor, runs } from '../support/arbitraries.js';
import { endsInCycle, fairAt, finalEnvy, survivorLists, utilities } from '../support/brute.js';
import { casePath } from '../support/cli.js';
import { anyRequirements } from '../support/random-definitions.js';

const subjectOf = (section, verdict = 'no') => ({
  title: 'A question?',
  verdict,
  summary: ['an answer.'],
  sections: [{ heading: 'A heading', criterion: PLAIN_EF1, ...section }],
});
const figuresOf = async (section, verdict, budget = new Budget()) =>
  (await sectionsOf(subjectOf(section, verdict), budget))[0];

function randomInstance(agents, items, form = {}) {
  const random = new Random(7);
  const values = range(agents).map(() => range(items).map(() => 1 + random.below(99)));
  return instanceFromData({ ...form, values });
}

/** Checks each frame against the definitions, applied to the window as an instance of its own. */
function expectFrames({ timeline }, instance, criterion, ownersAt) {
  const agents = range(instance.agents.length);
  const flags = agents.map(() => agents.map(() => 0));
  expect(timeline.frames).toHaveLength(instance.batches.length);
  for (const [index, { round, changes, cycle, worth, failures }] of timeline.frames.entries()) {
    for (const change of changes) {
      const pair = Math.floor(change / FLAG_STATES);
      flags[Math.floor(pair / agents.length)][pair % agents.length] = change % FLAG_STATES;
    }
    const part = firstWindows(instance, index + 1);
    const owners = part.items.map((item) => ownersAt(round)[instance.items.indexOf(item)]);
    expect(flags.map((row) => row.map((flag) => (flag & ENVIES) > 0))).toEqual(finalEnvy(part, owners));
    expect(cycle !== undefined).toBe(endsInCycle(part, owners));
    expect(failures.length === 0).toBe(fairAt(instance, ownersAt(round), round, criterion));
    const windowIsFair = fairAt(instance, ownersAt(round), round, { requirements: criterion.requirements.slice(0, 1) });
    const marked = flags.flat().some((flag) => flag & FAILS);
    if (removalRuleOf(criterion, instance.kind)) expect(marked).toBe(!windowIsFair);
    else expect(marked && failures.length === 0).toBe(false);
    for (const [agent, utility] of utilities(part, owners).entries()) {
      const shown = worth[agent * agents.length + agent];
      if (shown.startsWith('≈')) expect(Number(shown.slice(1)) / utility.valueOf()).toBeCloseTo(1, 4);
      else expect(new Fraction(shown).equals(utility)).toBe(true);
    }
  }
}

/** The labelled allocations that a tree's open cases stand for, after each round. */
function survivorsIn(cases, instance) {
  const weights = cases.map((_, id) => (id === 0 ? 1 : 0));
  const counts = new Map();
  for (const [id, { parent, twins, fate, sameAs, round, endsRound }] of cases.entries()) {
    if (id === 0 || fate === 'fails') continue;
    const weight = weights[parent] * (twins.length + 1);
    weights[sameAs ?? id] += weight;
    if (endsRound) counts.set(round, (counts.get(round) ?? 0) + weight);
  }
  return instance.batches.map((_, index) => [...counts.values()][index] ?? 0);
}

describe('the figures agree with the definitions', () => {
  it('for an allocation', async () => {
    const allocated = instances().chain((instance) => fc.tuple(fc.constant(instance), ownersFor(instance)));
    const property = fc.asyncProperty(allocated, criteria(), async ([instance, owners], criterion) => {
      const page = await figuresOf({ instance, criterion, owners });
      expectFrames(page, instance, criterion, () => owners);
      expect(page.table.columns.map(({ item, owner }) => [item, owner])).toEqual(
        instance.items.map((item, index) => [item, owners[index]]),
      );
    });
    await fc.assert(property, runs(200));
  });

  it('for a schedule', async () => {
    const scheduled = instances().chain((instance) =>
      fc.tuple(fc.constant(instance), fc.tuple(...instance.batches.map(() => ownersFor(instance)))),
    );
    const property = fc.asyncProperty(scheduled, criteria(), async ([instance, allocations], criterion) => {
      const arrivals = instance.batches.flatMap((size, index) => Array(size).fill(index + 1));
      const counts = (item, round) => (instance.model === 'future' ? arrivals[item] >= round : arrivals[item] <= round);
      const ownersAt = (round) => allocations[round - 1].map((owner, item) => (counts(item, round) ? owner : -1));
      const page = await figuresOf({ instance, criterion, ownersAt });
      expectFrames(page, instance, criterion, ownersAt);
      const held = instance.items.map(() => -1);
      for (const { round, moves } of page.timeline.frames) {
        for (const [item, owner] of moves) held[item] = owner;
        expect(held).toEqual(ownersAt(round));
      }
    });
    await fc.assert(property, runs(100));
  });

  it('for the survivors, and for the tree where nothing is fair', async () => {
    let trees = 0;
    const strict = fc.oneof(
      criteria(),
      fc.record({ notion: fc.constantFrom('efx', 'efx0'), eachBatch: fc.boolean() }).map(parseCriterion),
    );
    const property = fc.asyncProperty(
      instances({ agents: [2, 3], items: [3, 5] }),
      strict,
      async (instance, criterion) => {
        const counts = survivorLists(instance, criterion).map((list) => list.length);
        const { survivors, tree } = await figuresOf({ instance, criterion });
        expect(survivors.points.map(({ count }) => Number(count))).toEqual(counts);
        expect(tree !== undefined).toBe(counts.at(-1) === 0);
        if (!tree) return;
        trees++;
        expect(survivorsIn(tree.cases, instance)).toEqual(counts);
      },
    );
    await fc.assert(property, runs(200));
    expect(trees).toBeGreaterThan(10);
  });

  it('for any criterion', async () => {
    let trees = 0;
    const asked = generalInstances({ agents: [1, 3], items: [1, 4] }).chain((instance) =>
      fc.tuple(fc.constant(instance), anyRequirements(instance.kind).map(parseCriterion), ownersFor(instance)),
    );
    for (const [instance, criterion, owners] of fc.sample(asked, runs(150))) {
      expectFrames(await figuresOf({ instance, criterion, owners }), instance, criterion, () => owners);
      const counts = survivorLists(instance, criterion).map((list) => list.length);
      const { survivors, tree } = await figuresOf({ instance, criterion });
      expect(survivors.points.map(({ count }) => Number(count))).toEqual(counts);
      expect(tree && survivorsIn(tree.cases, instance)).toEqual(counts.at(-1) === 0 ? counts : undefined);
      if (tree) trees++;
    }
    expect(trees).toBeGreaterThan(10);
  });

  it('for a formula that fails with no envy, among values of either sign', async () => {
    const instance = instanceFromData({
      kind: 'mixed',
      batches: [2],
      values: [
        [-3, '-1/2'],
        [1, 1],
      ],
    });
    const { table, timeline } = await figuresOf({
      instance,
      criterion: parseCriterion({ require: 'prop' }),
      owners: [0, 1],
    });
    expect(table.columns.map(({ values }) => values[0])).toEqual(['-3', '-0.5']);
    expect(timeline.frames[0]).toMatchObject({
      changes: [FAILS, FLAG_STATES + ENVIES],
      worth: ['-3', '-0.5', '1', '1'],
    });
    expect(timeline.frames[0].failures).toEqual([
      "prop fails: a1's value for its own bundle (-3) is less than a1's value for all items divided by n (-1.75).",
    ]);
  });

  it.each([
    ['eight-goods-future', [3, 6, 6, 4, 4, 5, 5, 0]],
    ['family-5-agents', [120, 102, 96, 90, 78, 0]],
    ['nine-chores', [3, 6, 6, 6, 6, 5, 5, 3, 0]],
  ])('for the whole tree of %s', async (name, counts) => {
    const instance = await readInstance(casePath(name), {});
    const { tree } = await figuresOf({ instance });
    expect(tree.notes).toEqual([]);
    expect(survivorsIn(tree.cases, instance)).toEqual(counts);
    expect(tree.cases.every(({ fate, failures }) => (fate === 'fails') === failures.length > 0)).toBe(true);
  });
});

describe('what is cut short says so', () => {
  it('draws no tree for an open question', async () => {
    const instance = await readInstance(casePath('eight-goods'), {});
    expect((await figuresOf({ instance }, 'unknown')).tree).toBeUndefined();
  });

  it('keeps every round of a long discounted horizon, and no partial count', async () => {
    const instance = randomInstance(20, 1000, { delta: '9/10' });
    const page = await figuresOf({ instance, owners: range(1000).map((item) => item % 20) });
    expect(page.timeline.frames).toHaveLength(1000);
    expect(page.timeline.notes).toEqual([]);
    expect(page.survivors.points.slice(0, 2).map(({ count }) => count)).toEqual(['20', '380']);
    expect(page.survivors.conclusion).toBe('');
    expect(page.survivors.notes[0]).toMatch(/^Cut short: .* of 1,000 rounds/);
    expect(JSON.stringify(page).length).toBeLessThan(3_000_000);
  });

  it('keeps the calendar when only the last rounds fit', async () => {
    const instance = randomInstance(2, 4000, { delta: '999999999/1000000000' });
    const owners = range(4000).map((item) => Number(item < 3998));
    // A section's share of the room shrinks as sections are added.
    const subject = subjectOf({ instance, owners });
    const filler = { ...subject.sections[0], instance: randomInstance(1, 1), owners: [0] };
    const [page] = await sectionsOf(
      { ...subject, sections: [...subject.sections, ...Array(99).fill(filler)] },
      new Budget(),
    );
    expect(page.timeline.notes[0]).toMatch(/^Cut short: the graph covers only rounds [\d,]+ to 4,000 of 4,000/);
    expect(page.timeline.frames.slice(0, 2).map(({ round, failures }) => [round, failures.length])).toEqual([
      [4000, 0],
      [3999, 1],
    ]);
    expect(page.timeline.frames[1].failures[0]).toMatch(/^a2 envies a1: own value 0, .* removing g(3999|4000) /);
    expect(page.table.columns[0].item).toBe(`g${page.table.first + 1}`);
    expect(page.table.notes[0]).toMatch(/only the last [\d,]+ of 4,000 goods/);
  });

  it('never shows some of the children of a case as all of them', async () => {
    const { tree } = await figuresOf({ instance: randomInstance(7, 40) });
    expect(tree.notes[0]).toMatch(/does not rule out a fair allocation/);
    const covered = tree.cases.map(() => 0);
    for (const { parent, twins } of tree.cases.slice(1)) covered[parent] += twins.length + 1;
    expect(covered).toEqual(tree.cases.map(({ fate }) => (fate === 'split' ? 7 : 0)));
  });

  it('still writes a page when the budget is spent', async () => {
    const instance = randomInstance(20, 1000, { delta: '9/10' });
    const subject = subjectOf({ instance, owners: range(1000).map((item) => item % 20) }, 'yes');
    const page = await renderReport(subject, new Budget({ signal: AbortSignal.abort() }));
    expect(page).toContain('<strong>Yes:</strong> an answer.');
    expect(page).toContain('Cut short: the table has only the last');
  });
});

describe('numbers and names', () => {
  it.each([
    [9007199254740993n, 1n, '9007199254740993'],
    [1n, 3n, '1/3'],
    [-2401n, 2n, '-1200.5'],
    [10n ** 400n, 3n, '≈3.33333e399'],
    [2n, 3n * 10n ** 400n, '≈6.66667e-401'],
    [10n ** 30n - 1n, 10n ** 29n, '≈10'],
  ])('shows number %#', (numerator, denominator, text) => {
    expect(displayNumber(numerator, denominator)).toBe(text);
  });

  it('finds a short value inside a long fraction', () => {
    const long = 9n ** 999n;
    expect(displayRatio(27n * long, 10n * long, 1000n)).toBe('2.7');
    expect(displayRatio(27n * long + 1n, 10n * long, 1000n)).toBe('≈2.7');
  });

  it('spells out what would reorder text or spoil an SVG file', () => {
    expect(displayText('a\u202eb\u0000\ud800\uffff😀')).toBe('a\\u202eb\\u0000\\ud800\\uffff😀');
  });
});
