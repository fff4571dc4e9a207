// The rows of list.mjs that are about every number of rounds, and about the online game.
import { formatRational } from '../../dist/src/model/rational.js';
import { parseValueList } from '../../dist/src/model/value-list.js';

const worth = (agents, kind, values) =>
  `with ${agents} agents and ${kind} that are worth ${parseValueList(values, kind).map(formatRational).join(' or ')} to each agent`;

function always({ agents = 3, values, kind = 'goods', delta, notion, ending = 'is EF1 at every round.' }) {
  const flags = [
    `--agents ${agents} --rounds all --values ${values}`,
    delta ? `--delta ${delta}` : '--model cumulative',
    kind !== 'goods' && `--kind ${kind}`,
    notion && `--require ${notion}`,
  ];
  const setting = delta ? `one item a round, future model, δ = ${delta}` : 'any batches, cumulative model';
  return {
    command: `prove --claim fair-exists ${flags.filter(Boolean).join(' ')}`,
    verdict: 'yes',
    states: [`For every number of rounds, every instance ${worth(agents, kind, values)} (${setting})`, ending],
  };
}

const anyTwoValues = (question) =>
  always({
    ...question,
    values: '1,2',
    notion: 'sd-ef1',
    ending: 'each agent may have any 2 values of its own, and the allocation is then also EF1 at every round.',
  });

const fails = (name, size, allowed) => ({
  command: `solve ${name}`,
  verdict: 'no',
  states: [`No allocation of this instance (${size}`, 'is EF1 at every round.'],
  instance: ({ values }) => values.flat().every((value) => allowed.includes(Number(value))),
});

const played = (flags, verdict, ...states) => ({ command: `play ${flags}`, verdict, states });
const [NO_SIGHT, KEEPS_EF1] = ['sees no later item', 'can make sure that the allocation is EF1 at every round.'];
const THREE_TYPES = 'with 3 agents and goods whose values to the agents are (0, 1, 2) or (0, 2, 1) or (1, 2, 2)';
const winsInSeven = 'the adversary can make it false within 7 rounds that the allocation is EF1 at every round.';

export const ALL_ROUNDS_ROWS = [
  {
    heading: 'Every number of rounds',
    name: 'binary-values',
    question: 'Do the values 0 and 1 allow a fair allocation for every number of rounds?',
    answer: 'yes, for three agents and for four',
    argument:
      'This is the existence claim of Theorem 4 of the paper. Without discounting it covers any batches. In the `future` model with δ = 1/2, 3/4 or 9/10, it covers one good a round.',
    checks: [3, 4].flatMap((agents) =>
      [undefined, '1/2', '3/4', '9/10'].map((delta) => always({ agents, values: '0,1', delta })),
    ),
  },
  {
    name: 'two-values',
    question: 'Do any two values, without discounting?',
    answer: 'yes, at every ratio, for goods and for chores',
    argument:
      'SD-EF1 depends only on the order of the values, and implies EF1. So one certificate covers every ratio of two values, even if each agent has a pair of its own, for every number of rounds and any batches.',
    checks: [anyTwoValues({}), anyTwoValues({ kind: 'chores' })],
  },
  {
    name: 'discounted-values',
    question: 'Do the values 1 and 2, with discounting?',
    answer: 'yes at δ = 1/2, and no at 0.501, 3/4 and 0.999',
    argument:
      'The instance `two-values-discounted` has 10 goods in the `future` model at δ = 3/4, and no fair allocation. So Theorem 4 does not extend to these values. Five more instances fail at the δ in their files, and [between them](#the-values-1-and-2-at-every-discount) at nearly every δ above 1/2.',
    checks: [
      always({ values: '1,2', delta: '1/2' }),
      fails('two-values-discounted', '3 agents, 10 goods, 10 rounds, future model, δ = 3/4', [1, 2]),
      ...[
        ['near-half', 31, '501/1000'],
        ['low-delta', 31, '51/100'],
        ['middle-delta', 31, '3/5'],
        ['high-delta', 19, '3/4'],
        ['near-one', 12, '999/1000'],
      ].map(([name, goods, delta]) =>
        fails(`two-values-${name}`, `3 agents, ${goods} goods, ${goods} rounds, future model, δ = ${delta}`, [1, 2]),
      ),
    ],
  },
  {
    name: 'few-values',
    question: 'Which other small sets of values always allow one, without discounting?',
    answer: '0, 1, 2 and 0, 2, 3; for two agents, 0 to 6',
    argument:
      'Each holds for every number of rounds and any batches. Some pairs of values are also proved for EF1 directly.',
    checks: [
      ...['1,2', '1,3', '2,3', '1,10', '0,1,2', '0,2,3'].map((values) => always({ values })),
      ...['1,2', '1,3', '0,1,2'].map((values) => always({ values, kind: 'chores' })),
      always({ agents: 2, values: '0..6' }),
    ],
  },
  {
    name: 'values-up-to-three',
    question: 'Do all whole values from 0 to 3?',
    answer: 'yes, for goods and for chores',
    argument:
      'It holds for every number of rounds and any batches, without discounting. The invariant for goods has some 26,000 positions.',
    slow: true,
    checks: ['goods', 'chores'].map((kind) => always({ values: '0..3', kind })),
  },
  {
    name: 'four-agents-two-values',
    question: 'Do the values 1 and 2 for four agents?',
    answer: 'yes, for goods and for chores',
    argument: 'It holds for every number of rounds and any batches, without discounting.',
    slow: true,
    checks: ['goods', 'chores'].map((kind) => always({ agents: 4, values: '1,2', kind })),
  },
  {
    name: 'value-range',
    question: 'How small can whole values be with no fair allocation, in any number of rounds?',
    answer: '1 to 8 are enough',
    argument:
      'The instance `values-one-to-eight` has 11 goods with values from 1 to 8, no discount, and no fair allocation. With a value of 0 allowed, `nine-goods-small` needs only 9 goods.',
    checks: [
      fails('values-one-to-eight', '3 agents, 11 goods, 11 rounds, cumulative model', [1, 2, 3, 4, 5, 6, 7, 8]),
      fails('nine-goods-small', '3 agents, 9 goods, 9 rounds, cumulative model', [0, 1, 2, 3, 4, 5, 6, 7, 8]),
    ],
  },
  {
    name: 'online-three-agents',
    question: 'Can an allocator who does not know the future keep three agents fair?',
    answer: 'with the values 0 and 1, but not with 1 and 2',
    argument:
      'In the [online game](search.md#the-online-game), the allocator lasts for ever with the values 0 and 1. With the values 1 and 2, and also with the three types of good in `three-types`, it lasts 6 rounds and loses in 7.',
    checks: [
      played(
        '--agents 3 --values 0,1 --rounds all',
        'yes',
        `without end ${worth(3, 'goods', '0,1')}`,
        NO_SIGHT,
        KEEPS_EF1,
      ),
      ...[
        ['--agents 3 --values 1,2', worth(3, 'goods', '1,2')],
        ['--types three-types', THREE_TYPES],
      ].flatMap(([flags, items]) => [
        played(`${flags} --rounds 6`, 'yes', `of 6 rounds ${items}`, NO_SIGHT, KEEPS_EF1),
        played(`${flags} --rounds 7`, 'no', `of 7 rounds ${items}`, NO_SIGHT, winsInSeven),
      ]),
    ],
  },
  {
    name: 'online-factor',
    question: 'Which factor of EF1 can it keep for two agents with the values 1 and 5?',
    answer: 'exactly 1/2',
    argument:
      'The allocator can keep 1/2 for ever, and the adversary defeats every higher factor in 5 rounds. For 4 rounds, the allocator can keep the factor 1.',
    checks: [
      played(
        '--agents 2 --values 1,5 --rounds all --best-alpha',
        'no',
        `without end ${worth(2, 'goods', '1,5')}`,
        NO_SIGHT,
        'is 1/2-EF1 at every round, and the adversary can defeat within 5 rounds every factor above 1/2.',
      ),
      played(
        '--agents 2 --values 1,5 --rounds 4',
        'yes',
        `of 4 rounds ${worth(2, 'goods', '1,5')}`,
        NO_SIGHT,
        KEEPS_EF1,
      ),
    ],
  },
];
