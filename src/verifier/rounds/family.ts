import { fields, list, need, upTo, whole } from '../core/input.js';
import { describeTime, type Instance, readInstance } from '../core/instance.js';
import { roomFor, within } from '../core/limits.js';
import { proofOf, type Reader } from '../core/theorem.js';
import { checkNoneFair } from './cases.js';
import { describeRule, readRule } from './fairness.js';

/**
 * A family has one instance for each n. The certificate's instance is its pattern: the last agent is repeated until
 * there are n agents, and the last good of the first batch to count, x, until that batch has n goods.
 *
 * The cut-off. That batch has n goods, all positive to all, so in an EF1 allocation each agent gets exactly one:
 * otherwise someone has none and envies someone with two. Say that k agents are not repeated, f goods of the batch
 * are not x, and the refutations use L later goods. At most f + L agents ever hold anything but one x. So if
 * n > k + f + L, a repeated agent holds just one x. Removing both changes nobody else's comparisons, which leaves an
 * allocation for n − 1 that is fair in those rounds. Refuting every n up to k + f + L therefore refutes all n.
 */
export const family: Reader = (certificate) => {
  const pattern = readInstance(certificate.instance, certificate.version);
  need(fields(certificate.instance, 'instance').weights === undefined, 'instance.weights', 'a family has none');
  const rule = readRule(certificate.fairness);
  const proof = proofOf(certificate, ['from', 'members']);
  const [first, ...later] = pattern.rounds;
  const [k, f] = [pattern.agents.length - 1, first.length - 1];
  const from = whole(proof.from, 'proof.from', Math.max(k, f, 1), k + f + 100);

  const member = (n: number): Instance => {
    within('the instance', n);
    roomFor(n * (n + later.flat().length), pattern.bytes);
    const row = (agent: number): number => Math.min(agent, k);
    const batch = upTo(n).map((place) =>
      place < f ? first[place] : { ...first[f], name: `${first[f].name}#${place - f + 1}` },
    );
    return {
      ...pattern,
      agents: upTo(n).map((agent) => `agent ${agent + 1}`),
      rounds: [batch, ...later].map((items) =>
        items.map(({ name, values }) => ({ name, values: upTo(n).map((agent) => values[row(agent)]) })),
      ),
    };
  };

  return {
    statement:
      `For every n ≥ ${from}, no allocation is ${describeRule(rule)} in the instance for n agents made from this pattern ` +
      `(goods, ${describeTime(pattern.calendar)}, fingerprint ${pattern.fingerprint}) by repeating its last agent until there are n, ` +
      `and the last good of its ${pattern.calendar.future ? 'last' : 'first'} round until that round has n goods (each may occur 0 times).`,
    *check() {
      const plain = rule.notion === 'ef1' && rule.alpha[0] === rule.alpha[1];
      need(pattern.goods && plain, 'the cut-off', 'it holds for goods under EF1 with the factor 1');
      need(
        first.every(({ values }) => values.every((value) => value > 0n)),
        'the cut-off',
        'a good of the repeated batch is worth 0',
      );
      const members = list(proof.members, 'proof.members');
      let rounds = 1;
      for (const [index, cases] of members.entries()) {
        rounds = Math.max(
          rounds,
          yield* checkNoneFair(member(from + index), rule, cases, `proof.members, n = ${from + index}`),
        );
      }
      const cutOff = Math.max(from, k + f + later.slice(0, rounds - 1).flat().length);
      need(from + members.length > cutOff, 'the cut-off', `every n up to ${cutOff} needs its cases`);
    },
  };
};
