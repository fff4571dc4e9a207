import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCriterion } from '../../src/language/criterion.js';
import { checkByFormula, checkFairness } from '../../src/language/fairness.js';
import { judgeByRunningSums } from '../../src/language/running/windows.js';
import { allows } from '../../src/language/shortcuts.js';
import { windowRounds } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { finish } from '../../src/support/budget.js';
import { InputError } from '../../src/support/errors.js';
import { Random } from '../../src/support/random.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import * as brute from '../support/brute.js';
import { libraryRequirements, notionTexts } from '../support/random-definitions.js';
import { REWORDED, reworded, seeds, withSlip } from '../support/rewordings.js';

const PAIRS = 'all i, j in agents:';
const OWN = 'v(i, bundle(i))';
const EFL = `${PAIRS} size({g in bundle(j): v(i, g) > 0}) <= 1 or some g in bundle(j): ${OWN} >= v(i, bundle(j) - {g}) and ${OWN} >= v(i, g)`;
const TRANSFER = `${PAIRS} size(bundle(j)) = 0 or some g in bundle(j): v(i, bundle(i) + {g}) >= v(i, bundle(j) - {g})`;
const level = (holder, side) => `size({h in ${holder}: v(i, h) ${side} v(i, g)})`;
/** Each has items that decide it somewhere in the middle of a bundle. */
const OTHERS = [
  EFL,
  TRANSFER,
  `${PAIRS} some g in items - bundle(i): 3 * v(i, g) >= ${OWN} and 2 * v(i, g) <= v(i, bundle(j))`,
  `${PAIRS} all g in bundle(j): 4 * v(i, g) != ${OWN}`,
  `${PAIRS} all g in bundle(i): some h in bundle(j) - {g}: v(j, h) <= v(j, g) and 2 * v(j, h) > v(j, g)`,
  `${PAIRS} i = j or some g in bundle(i), h in bundle(j): v(i, bundle(i) - {g} + {h}) >= v(i, bundle(j) - {h} + {g})`,
  `${PAIRS} all g, h, e in bundle(j): g = h or h = e or g = e or v(i, g) - v(i, h) + 2 * v(i, e) <= ${OWN}`,
  `${PAIRS} size({g in items: 5 * v(i, g) > v(i, bundle(j)) or v(i, g) < 0}) <= size(bundle(i))`,
  `${PAIRS} all g in bundle(j): ${level('bundle(j)', '>')} <= ${level('bundle(i)', '>')} + 1`,
  `${PAIRS} some g in items: ${level('bundle(j)', '<')} + ${level('bundle(i)', '>=')} > size(items) / 2`,
  `${PAIRS} i = j or all g in items - bundle(j): ${level('items', '<=')} - ${level('bundle(i)', '>')} >= 0`,
];

/** Items mostly go round in turn, so that many formulas hold in some windows and fail in others. */
function outputFor(instance, random) {
  const agents = instance.agents.length;
  const owners = instance.items.map((_, item) => (random.below(5) ? item % agents : random.below(agents)));
  if (random.below(4)) return { owners };
  const counting = [];
  const schedule = windowRounds(instance).map(({ start, end }) => {
    const moved = counting.filter(() => agents > 1 && random.below(6) === 0);
    for (const item of moved) owners[item] = (owners[item] + 1) % agents;
    const fresh = owners.slice(start, end).map((_, offset) => start + offset);
    counting.push(...fresh);
    return [...moved, ...fresh].map((item) => ({ item, owner: owners[item] }));
  });
  return { schedule };
}

function* questions(count, items) {
  const drawn = fc.tuple(generalInstances({ agents: [1, 3], items }), seeds, notionTexts);
  for (const [index, [instance, seed, anyNotion]] of fc.sample(drawn, runs(count)).entries()) {
    const random = new Random(seed);
    const formula =
      index % 2 ? OTHERS[seed % OTHERS.length] : reworded(REWORDED[seed % REWORDED.length], instance.kind, seed);
    const own = `notion mine "Mine": ${random.below(2) ? formula : withSlip(formula, seed)}`;
    const scope = ['', '', '', '@overall', '@each-batch'][random.below(5)];
    const [ofLibrary] = fc.sample(libraryRequirements(instance.kind, 1), { seed, numRuns: 1 });
    const options = index % 7 === 0 ? ofLibrary : { define: index % 3 ? own : anyNotion, require: `mine${scope}` };
    try {
      const criterion = parseCriterion(options);
      if (allows(criterion, instance.kind, 'running-sums'))
        yield { instance, options, criterion, output: outputFor(instance, random) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function failuresOf(instance, output, requirement) {
  const failures = [];
  for (const failing of judgeByRunningSums(instance, output, requirement)) {
    if (failing) failures.push({ round: failing.round, explanations: [...failing.explanations()] });
  }
  return failures;
}

describe('running sums', () => {
  test('find the failures that adding up each window finds', () => {
    let mixed = 0;
    for (const { instance, options, criterion, output } of questions(300, [3, 16])) {
      const [requirement] = criterion.requirements;
      const plain = finish(checkByFormula(instance, output, requirement));
      const failures = failuresOf(instance, output, requirement);
      const found = failures.flatMap(({ round, explanations }) =>
        explanations.map(({ agents }) => [round, agents[0] ?? null, agents[1] ?? null]),
      );
      expect(found, JSON.stringify(options)).toEqual(
        plain.violations.map(({ round, agent, other }) => [round, agent, other]),
      );
      expect(failures.map(({ round }) => round)).toEqual(plain.failingRounds);
      mixed += Number(failures.length > 1 && failures.length < instance.batches.length);
    }
    expect(mixed).toBeGreaterThan(30);
  });

  test('find the rounds that brute force finds', () => {
    for (const { instance, options, criterion, output } of questions(100, [2, 6])) {
      if (!output.owners) continue;
      const rounds = failuresOf(instance, output, criterion.requirements[0]).map(({ round }) => round);
      expect(rounds, JSON.stringify(options)).toEqual(brute.failingRounds(instance, output.owners, criterion));
    }
  });

  test.each([{ model: 'cumulative' }, {}, { delta: '2/3' }])(
    'explain a long horizon with the same exact numbers: %o',
    (time) => {
      const random = new Random(7);
      const values = [0, 1, 2].map(() => Array.from({ length: 30 }, () => `${random.below(1000)}/7`));
      const instance = instanceFromData({ ...time, values, weights: [1, 2, 3] });
      const owners = values[0].map(() => random.below(3));
      const define = `notion transfer "transfer": ${TRANSFER}`;
      for (const require of ['transfer', 'eq1', 'wef1:9/10', 'prop']) {
        const [on, off] = [[], 'running-sums'].map((withoutShortcut) =>
          finish(checkFairness(instance, owners, parseCriterion({ define, require, withoutShortcut }))),
        );
        expect(on.violations.length).toBeGreaterThan(0);
        expect(on).toEqual(off);
      }
    },
  );
});
