import { Certifier } from '../../certificate/one-instance.js';
import { PLAIN_EF1 } from '../../language/criterion.js';
import { isFair } from '../../language/fairness.js';
import { finalEnvyGraph, findCycle } from '../../model/envy-graph.js';
import { calendarRounds, type Instance } from '../../model/instance.js';
import { findFair } from '../../solve/decide.js';
import { counted } from '../../support/words.js';
import { certifyTheorem, withBlockingGood } from '../theorem.js';
import { no, type Statement, yes } from './statement.js';

/** The instance without its rounds before `round`. */
function from(instance: Instance, round: number): Instance {
  const { start } = calendarRounds(instance.batches)[round - 1];
  const values = instance.values.map((row) => row.slice(start));
  return { ...instance, items: instance.items.slice(start), batches: instance.batches.slice(round - 1), values };
}

const theorem1: Statement = {
  id: 'theorem-1',
  place: 'Theorem 1',
  statement: 'For n ≥ 3 agents and T ≥ 16 rounds, some instance has no allocation that is EF1 at every round.',
  status: 'certified',
  async examine(auditor) {
    const { batches } = await auditor.entry('family');
    auditor.expect(batches.length <= 16, 'the family needs no more than 16 rounds');
    let goods = 0;
    for await (const { instance } of certifyTheorem({ agents: 'all', rounds: batches.length }, auditor.budget)) {
      goods = instance.items.length - Math.max(...instance.batches);
    }
    return `It holds, and ${batches.length} rounds with n + ${goods} goods suffice. The verifier accepts a certificate for a family of ours, for every n ≥ 3 at δ = 1/2. Scaling carries it to any δ, and further rounds in front only add conditions.`;
  },
  reproduce: [yes('certify --agents all --rounds 6')],
};

const theorem6: Statement = {
  id: 'theorem-6',
  place: 'Theorem 6',
  statement: 'For 3 agents, some instance of 16 batches forces an envy cycle.',
  status: 'certified',
  async examine(auditor) {
    const { budget } = auditor;
    const instance = await auditor.entry('sixteen-batches');
    const leavesUnenvied = async (round: number): Promise<boolean> =>
      (await findFair(from(instance, round), PLAIN_EF1, budget, { ending: 'unblocked' })) !== undefined;
    const owners = await findFair(instance, PLAIN_EF1, budget);
    const forced = owners !== undefined && !(await leavesUnenvied(1));
    auditor.expect(forced && instance.batches.length === 16, 'the 16 batches leave every agent envied');
    if (forced) await new Certifier(instance, PLAIN_EF1, budget).alwaysBlocked(owners);
    for (let round = 2; round <= instance.batches.length; round++) {
      auditor.expect(await leavesUnenvied(round), `the rounds from ${round} on can leave someone unenvied`);
    }
    const fair = counted(await auditor.countFair(instance), 'fair allocation');
    return `The paper prints no values, and cites He, Procaccia, Psomas and Zeng, whose table we could not obtain. sixteen-batches is our own instance of that shape, with ${instance.items.length} goods. It has ${fair}, and each leaves every agent envied, which implies a cycle. Without its first round, or any more of them, someone can be left unenvied.`;
  },
  reproduce: [yes('cycles sixteen-batches'), yes('certify')],
};

const batchCount: Statement = {
  id: 'batch-count',
  place: 'Appendix A, the count',
  statement: 'Theorem 6 and Lemma 5 together give the impossibility at T = 16.',
  status: 'step-not-valid',
  repair: 'Read T ≥ 17 in this argument. Theorem 1 stands as stated, by the family.',
  async examine(auditor) {
    const instance = await auditor.entry('sixteen-batches');
    const blocked = withBlockingGood(instance);
    await auditor.expectSomeFair('sixteen-batches', instance);
    await auditor.expectNoneFair('sixteen-batches with the blocking good', blocked);
    return `The blocking good needs a round of its own. The ${instance.batches.length} batches of sixteen-batches have fair allocations, and the ${blocked.batches.length} with that good have none.`;
  },
  reproduce: [yes('solve sixteen-batches'), yes('certify')],
};

const merging: Statement = {
  id: 'merging',
  place: 'Appendix A, merging goods',
  statement: 'Consecutive goods can be merged into one batch, and the impossibility is kept.',
  status: 'step-not-valid',
  repair: 'Check the merged instance itself, as is done for sixteen-batches. The theorem stands.',
  async examine(auditor) {
    await auditor.expectNoneFair('eight-goods', await auditor.entry('eight-goods'));
    const count = await auditor.expectSomeFair('eight-goods-merged', await auditor.entry('eight-goods-merged'));
    return `Merging drops the checks between those goods. eight-goods has no fair allocation, and with three of its rounds merged it has ${count}. The step may well be right for the instance that the paper cites, which we could not test.`;
  },
  reproduce: [no('solve eight-goods'), yes('solve eight-goods-merged --count')],
};

const dummyAgents: Statement = {
  id: 'dummy-agents',
  place: 'Appendix A, dummy agents',
  statement: 'Adding dummy agents carries the impossibility to any number of agents.',
  status: 'step-not-valid',
  repair: 'Use the family, which is certified for every n ≥ 3.',
  async examine(auditor) {
    const idle = await auditor.expectSomeFair(
      'eight-goods-dummy-agent',
      await auditor.entry('eight-goods-dummy-agent'),
    );
    const instance = await auditor.entry('eight-goods');
    await auditor.expectNoneFair('eight-goods', instance);
    const copies = new Set<bigint>();
    for (const [agent, row] of instance.values.entries()) {
      const copied = { ...instance, agents: [...instance.agents, 'copy'], values: [...instance.values, row] };
      copies.add(await auditor.expectSomeFair(`eight-goods with a copy of ${instance.agents[agent]}`, copied));
    }
    return `The paper does not say what dummies value, and the two plain readings do not work for every instance. eight-goods has no fair allocation. A fourth agent who values nothing absorbs goods and leaves ${idle}, and a copy of any one agent leaves ${[...copies].join(' or ')}.`;
  },
  reproduce: [yes('solve eight-goods-dummy-agent --count'), yes('solve eight-goods-copied-agent --count')],
};

const negligibleGoods: Statement = {
  id: 'negligible-goods',
  place: 'Appendix A, negligible goods',
  statement: 'Goods of negligible value fill the batches to any size, and the impossibility is kept.',
  status: 'certified',
  async examine(auditor) {
    const padded = await auditor.entry('eight-goods-padded');
    await auditor.expectNoneFair('eight-goods-padded', padded);
    return `Certified for one instance: eight-goods-padded, filled to ${padded.items.length} goods with small positive ones, has no fair allocation. In general, each allocation of the original goods fails by some margin. Added goods never lower a bundle less its best good, so it still fails if together they are worth less than the least margin. Goods worth 0 always qualify.`;
  },
  reproduce: [no('solve eight-goods-padded')],
};

const scaling: Statement = {
  id: 'scaling',
  place: 'Appendix A, scaling',
  statement: 'Multiplying the values of round t by δ^−t carries the impossibility to any δ.',
  status: 'certified',
  async examine(auditor) {
    await auditor.expectNoneFair('eight-goods-future', await auditor.entry('eight-goods-future'));
    const count = await auditor.expectSomeFair('eight-goods-unscaled', await auditor.entry('eight-goods-unscaled'));
    return `Certified for one instance: at δ = 9/10 the scaled eight-goods-future has no fair allocation. In general, the scaling cancels the discount up to one factor a round, which changes no comparison. The step is also needed: unscaled, the same goods have ${counted(count, 'fair allocation')}.`;
  },
  reproduce: [no('solve eight-goods-future'), yes('solve eight-goods-unscaled --count')],
};

const CYCLES_THAT_TAKE_A_GOOD = [
  { name: 'three-cycle-takes-good', length: 3, receiver: 0, allocation: '{"a1":["g1","g2"],"a2":["g3"],"a3":["g4"]}' },
  { name: 'two-cycle-takes-good', length: 2, receiver: 2, allocation: '{"a1":["g2"],"a2":["g3"],"a3":["g1","g4"]}' },
];

const lemma5: Statement = {
  id: 'lemma-5',
  place: 'Lemma 5',
  statement: 'An always-fair mechanism makes no envy cycle, since a cycle would block any further positive good.',
  status: 'step-not-valid',
  repair:
    'Ask that every agent be envied, and that each value the new good at least as highly as any other. Whoever takes it is then still envied once it is removed.',
  async examine(auditor) {
    const later = [0, 1, 2];
    for (const { name, length, receiver } of CYCLES_THAT_TAKE_A_GOOD) {
      const instance = await auditor.entry(name);
      const cycle = findCycle(finalEnvyGraph(from(instance, 2), later));
      const positive = instance.values.every(([first]) => first.n > 0n);
      auditor.expect(cycle?.length === length, `${name} has a cycle of ${length} at round 2`);
      const fits = await auditor.budget.run(isFair(instance, [receiver, ...later], PLAIN_EF1));
      auditor.expect(positive && fits, `${name} takes one more positive good`);
    }
    return 'The lemma is true, though vacuously: by Theorem 1 there is no such mechanism. But a cycle need not block a good. In three-cycle-takes-good all three agents are on a cycle, and a small good fits. In two-cycle-takes-good two are, and the third can take a huge one.';
  },
  reproduce: CYCLES_THAT_TAKE_A_GOOD.map(({ name, allocation }) => ({
    command: `echo '${allocation}' | envyproof check ${name} -`,
    verdict: 'yes',
  })),
};

export const IMPOSSIBILITY_STATEMENTS: readonly Statement[] = [
  theorem1,
  theorem6,
  batchCount,
  merging,
  dummyAgents,
  negligibleGoods,
  scaling,
  lemma5,
];
