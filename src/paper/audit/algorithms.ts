import { makeInstance } from '../../model/instance.js';
import { formatRational, ONE, rational } from '../../model/rational.js';
import { type AuditGrid, type Auditor, gridCommands } from './auditor.js';
import { no, type Statement, yes } from './statement.js';

const ENVY_BALANCING: AuditGrid = { claim: 'envy-balancing', agents: 2, items: 4, values: '0..2' };
const DOUBLE_ROUND_ROBIN: AuditGrid = { claim: 'double-round-robin', agents: 3, items: 4, values: '1,3' };
// Small as it is, picking by raw value fails on this one.
const DOUBLE_ROUND_ROBIN_FOR_TWO: AuditGrid = { ...DOUBLE_ROUND_ROBIN, agents: 2, values: '0..2' };
const BALANCED_LIKE: AuditGrid = { claim: 'balanced-like', agents: 3, items: 4, values: '0,1' };

const theorem2: Statement = {
  id: 'theorem-2',
  place: 'Theorem 2',
  statement: 'For 2 agents, Algorithm 1 is EF1 at every round.',
  status: 'refuted',
  repair:
    'Feed each batch in one good at a time. The conclusion, that two agents always have a fair allocation, stands.',
  async examine(auditor) {
    const failing = await auditor.expectFailure('envy-balancing-swap', 'envy-balancing-as-printed', 'envy-balancing');
    return `Once a batch has two goods, a later swap can spoil a round already passed. On envy-balancing-swap the printed algorithm fails at ${failing}. The repaired one holds on ${await auditor.expectOnGrid(ENVY_BALANCING)}.`;
  },
  reproduce: [
    no('allocate envy-balancing-swap --algorithm envy-balancing-as-printed --explain'),
    ...gridCommands(ENVY_BALANCING),
  ],
};

/** Whether the owner of round 1's good changes with nothing but the value of round 2's. */
async function readsTheFuture(auditor: Auditor): Promise<boolean> {
  const receivers = new Set<boolean | undefined>();
  for (const later of [0, 2]) {
    const row = [ONE, rational(later)];
    const { allocation } = await auditor.allocate('double-round-robin', makeInstance([row, row]));
    receivers.add(allocation?.a1.includes('g1'));
  }
  return receivers.size > 1;
}

const theorem3: Statement = {
  id: 'theorem-3',
  place: 'Theorem 3',
  statement: 'Algorithm 2 is EF1 at every round, with O(m^1.5/√k) adjustments for m goods.',
  status: 'holds-on-grid',
  repair:
    'Have agents pick by discounted value. Read k as the size of a batch, as the loop and the bound do, where the text calls it the number of batches.',
  async examine(auditor) {
    const grids = [
      await auditor.expectOnGrid(DOUBLE_ROUND_ROBIN),
      await auditor.expectOnGrid(DOUBLE_ROUND_ROBIN_FOR_TWO),
    ];
    const failing = await auditor.expectFailure(
      'raw-value-picks',
      'double-round-robin-undiscounted',
      'double-round-robin',
    );
    auditor.expect(await readsTheFuture(auditor), "round 1's allocation depends on later values");
    return `With picks by discounted value, it is fair on ${grids.join(' and on ')}. The grids test fairness only; docs/algorithms.md derives the bound. Two remarks in section 5 need a qualification. δ does matter: picking by raw value fails on raw-value-picks at ${failing}. And in the paper's model the algorithm does need to know the future, since it starts from the last batch.`;
  },
  reproduce: [
    ...[DOUBLE_ROUND_ROBIN, DOUBLE_ROUND_ROBIN_FOR_TWO].flatMap(gridCommands),
    no('allocate raw-value-picks --algorithm double-round-robin-undiscounted'),
    yes('allocate raw-value-picks --algorithm double-round-robin'),
  ],
};

const BINARY_SETTINGS = [3, 4].flatMap((agents) => ['1', '1/2', '3/4', '9/10'].map((delta) => ({ agents, delta })));

/** Whether a fair allocation exists, whatever finds it: with the values 0 and 1, and with 1 and 2. */
async function examineExistence(auditor: Auditor): Promise<string> {
  for (const { agents, delta } of BINARY_SETTINGS) {
    await auditor.expectForAllRounds(`${agents} agents with binary values at δ = ${delta}`, {
      agents,
      delta,
      values: '0,1',
    });
  }
  const instance = await auditor.entry('two-values-discounted');
  const twoValued = instance.values.flat().every((value) => value.equals(1) || value.equals(2));
  auditor.expect(twoValued, 'two-values-discounted has only the values 1 and 2');
  await auditor.expectNoneFair('two-values-discounted', instance);
  const witness = `${instance.agents.length} agents and ${instance.items.length} such goods at δ = ${formatRational(instance.delta)}`;
  return `That a fair allocation exists is certified for every number of rounds, for 3 and for 4 agents: at δ = 1 with any batches, and at δ = 1/2, 3/4 and 9/10 with one good a round. That does not extend to the values 1 and 2: two-values-discounted has ${witness}, and no fair allocation.`;
}

const theorem4: Statement = {
  id: 'theorem-4',
  place: 'Theorem 4',
  statement: 'With binary values, Algorithm 3 is EF1 at every round.',
  status: 'refuted',
  repair:
    "Count the batch at hand in line 6, as the paper's proof in effect does, and give a good that nobody values to the first agent. The conclusion stands.",
  async examine(auditor) {
    const failing = await auditor.expectFailure('balanced-like-batch', 'balanced-like-as-printed', 'balanced-like');
    return `Line 6 leaves out the batch at hand, so on balanced-like-batch one agent takes both goods, which fails at ${failing}. It also names no owner for a good that nobody values. The repaired algorithm holds on ${await auditor.expectOnGrid(BALANCED_LIKE)}. ${await examineExistence(auditor)}`;
  },
  reproduce: [
    no('allocate balanced-like-batch --algorithm balanced-like-as-printed --explain'),
    ...gridCommands(BALANCED_LIKE),
    ...BINARY_SETTINGS.map(({ agents, delta }) =>
      yes(`prove --claim fair-exists --agents ${agents} --rounds all --values 0,1 --delta ${delta}`),
    ),
    no('solve two-values-discounted'),
  ],
};

export const ALGORITHM_STATEMENTS: readonly Statement[] = [theorem2, theorem3, theorem4];
