import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { play, prove, readInstance, verify } from '../../src/index.js';
import { parseCriterion } from '../../src/language/criterion.js';
import { parseRational } from '../../src/model/rational.js';
import { packageFile } from '../../src/support/paths.js';
import { Random } from '../../src/support/random.js';
import { runs } from '../support/arbitraries.js';
import { fairAllocations } from '../support/brute.js';
import { instanceOfColumns, lasts, sequencesOf } from '../support/item-types.js';
import { judge, mutate, resigned } from './mutants.js';

const ALL = { claim: 'fair-exists', rounds: 'all', certificate: true };

/** The verdict on a changed copy, whose statement is reworded to fit, so that only the proof can be at fault. */
async function changed(certificate, change) {
  const copy = structuredClone(certificate);
  change(copy);
  return verify(JSON.stringify(resigned(copy)));
}

const rejects = async (certificate, change, reason) =>
  expect(await changed(certificate, change)).toMatchObject({ verdict: 'no', reason: expect.stringMatching(reason) });

const { certificate: twoValues } = await prove({ ...ALL, agents: 3, values: '1,2' });

/** EF1 for 3 agents, goods, δ = 1, with no use of the links: does every item lead to a listed position? */
function isInvariant({ shape, proof }) {
  const pairs = [0, 1, 2].flatMap((i) => [0, 1, 2].filter((j) => j !== i).map((j) => [i, j]));
  const entry = (i, j) => 2 * pairs.findIndex((pair) => `${pair}` === `${[i, j]}`);
  const columns = shape.values.flatMap((a) => shape.values.flatMap((b) => shape.values.map((c) => [a, b, c])));
  const give = (state, column, receiver) =>
    pairs.flatMap(([i, j]) => {
      const [envy, lessOne] = state.slice(entry(i, j));
      if (receiver === j) return [envy + column[i], Math.min(lessOne + column[i], envy)];
      return receiver === i ? [envy - column[i], lessOne - column[i]] : [envy, lessOne];
    });
  const listed = proof.positions.flatMap(({ states }) =>
    proof.renamings.map((order) =>
      states.map((state) => pairs.flatMap(([i, j]) => state.slice(entry(order[i] - 1, order[j] - 1)).slice(0, 2))),
    ),
  );
  const covered = (reached) =>
    listed.some((states) => states.every((state) => reached.some((other) => other.every((x, k) => x <= state[k]))));
  return (
    listed.every(
      (states) => states.length > 0 && states.every((state) => state.every((x, k) => k % 2 === 0 || x <= 0)),
    ) &&
    covered([new Array(12).fill(0)]) &&
    proof.positions.every(({ states }) =>
      columns.every((column) => covered(states.flatMap((state) => [0, 1, 2].map((to) => give(state, column, to))))),
    )
  );
}

describe('an invariant', () => {
  test('is one by a plain reading', () => expect(isInvariant(twoValues)).toBe(true));

  test('with a position removed or changed is accepted only if it is still an invariant', async () => {
    let rejected = 0;
    const mutation = fc.tuple(
      fc.constantFrom('remove', 'drop', 'add', 'raise', 'lower'),
      fc.nat(),
      fc.nat(),
      fc.nat(11),
    );
    await fc.assert(
      fc.asyncProperty(mutation, async ([how, a, b, entry]) => {
        let mutant = twoValues;
        const { verdict } = await changed(twoValues, (copy) => {
          mutant = copy;
          const { positions } = copy.proof;
          const [index, other] = [a % positions.length, b % positions.length];
          const { states } = positions[index];
          if (how === 'drop') states.splice(b % states.length, 1);
          else if (how === 'add') states.push(positions[other].states[0]);
          else if (how !== 'remove') states[b % states.length][entry] += how === 'raise' ? 1 : -1;
          else {
            positions.splice(index, 1);
            for (const link of positions.flatMap(({ next }) => next)) if (link[0] > Math.max(index, 1)) link[0]--;
          }
        });
        if (verdict === 'yes') expect(isInvariant(mutant)).toBe(true);
        else rejected++;
      }),
      runs(120),
    );
    expect(rejected).toBeGreaterThan(80);
  });

  test.each([
    [
      'another δ, for which the claim is false',
      (c) => Object.assign(c.shape, { delta: '3/4' }),
      /nothing that follows matches/,
    ],
    ['other values', (c) => Object.assign(c.shape, { values: [1, 3] }), /nothing that follows matches/],
    ['more values', (c) => c.shape.values.push(3), /27 entries are expected/],
    ['a scale that rounds', (c) => Object.assign(c.proof, { scale: '1/2' }), /every value whole/],
    ['a scale of 0', (c) => Object.assign(c.proof, { scale: '0' }), /above 0/],
    ['no position', (c) => Object.assign(c.proof, { positions: [] }), /as hard as the start/],
    ['an easier start', (c) => c.proof.positions[0].states[0].fill(-9), /as hard as the start/],
    ['an empty position', (c) => c.proof.positions[1].states.splice(0), /no state/],
    ['an unfair state', (c) => c.proof.positions[1].states[0].fill(9), /not fair/],
    ['a renaming that merges agents', (c) => c.proof.renamings[1].fill(1), /each agent is expected once/],
    ['a renaming across weights', (c) => Object.assign(c.shape, { weights: [1, 1, 2] }), /changes a weight/],
    ['items that wait', (c) => Object.assign(c.proof.positions[1], { waiting: [1] }), /too many items are waiting/],
    ['version 1', (c) => Object.assign(c, { version: 1 }), /needs version 2/],
  ])('with %s is rejected', (_, change, reason) => rejects(twoValues, change, reason));

  test('is tied to the very formula and scope', async () => {
    const { certificate } = await prove({ ...ALL, agents: 2, values: '1,2', require: 'eq1' });
    const requirement = (c) => c.fairness.requirements[0];
    await rejects(certificate, (c) => Object.assign(requirement(c), { scope: 'overall' }), /no invariant is known/);
    const stricter = (c) =>
      Object.assign(requirement(c), JSON.parse(JSON.stringify(requirement(c)).replace('">="', '">"')));
    await rejects(certificate, stricter, /no invariant is known/);
  });

  test('may rename only agents who are alike', async () => {
    const { certificate } = await prove({
      ...ALL,
      types: {
        values: [
          [1, 2],
          [1, 3],
        ],
      },
    });
    await rejects(certificate, (c) => c.proof.renamings.push([2, 1]), /not listed/);
  });

  test('past a limit is refused, and gets no verdict', async () => {
    await expect(changed(twoValues, (c) => Object.assign(c.proof, { scale: '100000000000000' }))).rejects.toThrow(
      /a deficit/,
    );
    const crowded = { ...twoValues, shape: { ...twoValues.shape, agents: 50 } };
    await expect(verify(JSON.stringify(crowded))).rejects.toThrow(/item types/);
  });
});

describe('a game', async () => {
  const game = { types: await readInstance('three-types'), certificate: true };
  const [{ certificate: won }, { certificate: lost }] = [
    await play({ ...game, rounds: 6 }),
    await play({ ...game, rounds: 7 }),
  ];

  test('cannot be won online by an offline invariant', async () => {
    const online = (c) =>
      Object.assign(c, {
        claim: 'allocator-wins',
        shape: { ...c.shape, model: 'cumulative', rounds: 'all', lookahead: 0 },
        proof: { allocator: c.proof },
      });
    await rejects(twoValues, online, /1 entries are expected/);
  });

  test('that is won with lookahead is not won without', async () => {
    const { certificate } = await play({ agents: 2, values: '1,2', rounds: 'all', lookahead: 1, certificate: true });
    await rejects(certificate, (c) => Object.assign(c.shape, { lookahead: 0 }), /too many items are waiting/);
    const misled = ({ proof }) => {
      for (const position of proof.allocator.positions.slice(1)) position.waiting = [1];
    };
    await rejects(certificate, misled, /other items are waiting/);
  });

  test.each([
    ['a longer game', won, (c) => Object.assign(c.shape, { rounds: 7 }), /not over/],
    ['a game without end', won, (c) => Object.assign(c.shape, { rounds: 'all' }), /needs an invariant/],
    ['an item left out', won, (c) => c.proof.allocator.turns[0].pop(), /3 entries are expected/],
    ['an item answered twice', won, ({ proof }) => proof.allocator.turns[0].fill([1, 2]), /each choice is expected/],
    ['unlike cases merged', won, ({ proof }) => proof.allocator.turns[0][1].fill(2, 1), /other items or owners/],
    [
      'an unfair placement',
      won,
      ({ proof }) => proof.allocator.turns.at(-1)[0].fill((proof.allocator.turns.at(-1)[0][0] % 3) + 1),
      /not fair/,
    ],
    ['a shorter tree', lost, (c) => Object.assign(c.proof.adversary, { rounds: 6 }), /goes past round 6/],
    ['a shorter game', lost, (c) => Object.assign(c.shape, { rounds: 6 }), /from 1 to 6/],
    ['a receiver left out', lost, (c) => c.proof.adversary.turns[1].pop(), /3 entries are expected/],
    ['a branch cut short', lost, (c) => c.proof.adversary.turns[1][0].pop(), /does not fail/],
    ['a loop', lost, (c) => c.proof.adversary.turns[1][0].fill(1), /from 3 to/],
    ['a better informed allocator', lost, (c) => Object.assign(c.shape, { lookahead: 1 }), /entries are expected/],
  ])('with %s is rejected', (_, certificate, change, reason) => rejects(certificate, change, reason));

  test('has one best factor', async () => {
    const { certificate } = await play({ agents: 2, values: '1,5', rounds: 5, bestAlpha: true, certificate: true });
    const claiming = (factor) => (c) =>
      Object.assign(c, { fairness: { requirements: [{ ...c.fairness.requirements[0], factor }] } });
    expect((await changed(certificate, claiming('1/2'))).verdict).toBe('yes');
    await rejects(certificate, claiming('499/1000'), /does not fail/);
    await rejects(certificate, claiming('501/1000'), /not fair/);
  });
});

/** By brute force: whether the statement is true or, if it has no last round, true of the first five. */
function isTrue({ claim, fairness: { notion, alpha, eachBatch }, shape, proof }) {
  const { agents, kind, weights, model, delta, lookahead } = shape;
  const columns = shape.types ?? sequencesOf(shape.values, agents);
  const types = { kind, weights, values: columns[0].map((_, agent) => columns.map((column) => column[agent])) };
  if (claim === 'fair-for-all-rounds') {
    const criterion = parseCriterion({ notion, alpha, eachBatch });
    const isSolvable = (sequence) =>
      fairAllocations(instanceOfColumns(types, sequence, { model, delta }), criterion).length > 0;
    return sequencesOf(columns, 5).every(isSolvable);
  }
  const game = { types, notion, alpha, eachBatch, lookahead, rounds: shape.rounds === 'all' ? 5 : shape.rounds };
  if (claim === 'allocator-wins') return lasts(game);
  if (claim === 'adversary-wins') return !lasts(game, proof.adversary.rounds);
  return (
    lasts(game) && !lasts({ ...game, alpha: parseRational(alpha).add(1, 10_000).toFraction() }, proof.adversary.rounds)
  );
}

const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(readFileSync(packageFile('schemas/certificate.schema.json'), 'utf8')),
);
const SMALL = {
  types: {
    values: [
      [1, 2],
      [1, 2],
    ],
  },
  notion: 'efx',
  certificate: true,
};

test.each([
  ['fair-for-all-rounds', () => prove({ ...ALL, ...SMALL, alpha: '1/2' })],
  ['allocator-wins', () => play({ ...SMALL, alpha: '1/2', rounds: 3 })],
  ['allocator-wins', () => play({ ...SMALL, alpha: '1/2', rounds: 'all', lookahead: 1 })],
  ['adversary-wins', () => play({ ...SMALL, rounds: 4 })],
  ['online-best-alpha', () => play({ ...SMALL, rounds: 4, bestAlpha: true })],
])('a certificate of %s fits the schema, and no false mutant of it is accepted', async (claim, answer) => {
  const { certificate } = await answer();
  expect([certificate.claim, isTrue(certificate)]).toEqual([claim, true]);
  expect(fitsSchema(certificate), JSON.stringify(fitsSchema.errors)).toBe(true);
  expect(fitsSchema({ ...certificate, shape: { ...certificate.shape, batches: [1] } })).toBe(false);
  const random = new Random(1);
  const accepted = new Set();
  for (let count = 0; count < runs(250).numRuns; count++) {
    const mutant = mutate(certificate, random);
    if (typeof judge(mutant) !== 'string' || accepted.has(mutant.statement)) continue;
    expect(isTrue(mutant), JSON.stringify(mutant)).toBe(true);
    accepted.add(mutant.statement);
  }
  expect(accepted.size).toBeGreaterThan(1);
});
