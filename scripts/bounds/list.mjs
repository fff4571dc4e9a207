// The certified rows of docs/bounds.md. To add one, write its entry here and run `npm run bounds -- --write-page`.
//
// A row has a `name`, a `question`, an `answer`, the `argument` that leads from its certificates to that answer, and
// `checks`. It is `slow` if they take more than about ten seconds together. A `heading` starts a section of the page.
// A check has:
//
//   command      what follows `envyproof`; `--certificate FILE` is added to it
//   verdict      what that command must answer
//   states       phrases that the verifier's statement of the theorem must contain
//   certificate  for a command that saves its certificate by itself: where it does
//   instance     a test of the certificate's instance, for what the statement does not say

import { formatBatches, parseBatches } from '../../dist/src/model/shape.js';
import { ALL_ROUNDS_ROWS } from './all-rounds.mjs';
import { MONOTONE_ROWS } from './monotone.mjs';
import { PAYMENT_ROWS } from './payments.mjs';

const FAIR = 'some allocation is EF1 at every round.';

/** A proof for all real values. */
function proved({ agents = 3, batches, kind = 'goods', claim = 'fair-exists', flags = [], ending = FAIR }) {
  const sizes = parseBatches(batches);
  const items = sizes.reduce((sum, size) => sum + size);
  const question = [`--claim ${claim} --agents ${agents} --batches ${batches} --model cumulative`, ...flags];
  return {
    command: `prove ${question.join(' ')}${kind === 'goods' ? '' : ` --kind ${kind}`}`,
    verdict: 'yes',
    states: [`For all non-negative real values of ${agents} agents for ${items} ${kind} (batches ${sizes};`, ending],
  };
}

const noneFair = (size) => [`No allocation of this instance (${size}`, 'is EF1 at every round.'];
const unsolvable = (name, size) => ({ command: `solve ${name}`, verdict: 'no', states: noneFair(size) });

const valuesUpTo = (most) => (instance) =>
  instance.values.flat().every((value) => /^\d+$/.test(value) && Number(value) <= most);

/** All ways to split the items into batches. */
function shapes(items) {
  if (items === 0) return [[]];
  return Array.from({ length: items }, (_, index) => index + 1).flatMap((first) =>
    shapes(items - first).map((rest) => [first, ...rest]),
  );
}

const isRising = (batches) => batches.every((size, index) => index === 0 || size >= batches[index - 1]);
const hasAtMostOneSingle = (batches) => batches.filter((size) => size === 1).length <= 1;

const ONE_LEFT = '--partial --feasible one-left';
const WITH_ONE_LEFT =
  'is EF1 at every round and "at most one item left" overall. Here an allocation may leave items unallocated.';

const withCharity = (agents, batches) =>
  proved({
    agents,
    batches,
    flags: ['--partial --require efx0 --require charity'],
    ending: 'is EFX0 at every round and "bounded charity" at every round.',
  });

function withinCategories(agents, category, limit, requirements) {
  const data = JSON.stringify({ category: { items: category }, limit: { items: limit } });
  const flags = [
    ...requirements.map((name) => `--require ${name}`),
    `--feasible categories --data '${data}' --define examples/definitions/6-outcomes.fair`,
  ];
  return proved({ agents, batches: `${category.length}`, flags, ending: '"within the limits on categories" overall.' });
}

export const ROWS = [
  {
    heading: 'The smallest counterexamples',
    name: 'goods',
    question: 'How few goods can leave three agents with no fair allocation?',
    answer: 'exactly 8',
    argument: 'Any seven goods have a fair allocation, and the instance `eight-goods` has none.',
    checks: [proved({ batches: '1x7' }), unsolvable('eight-goods', '3 agents, 8 goods, 8 rounds')],
  },
  {
    name: 'chores',
    question: 'How few chores can leave three agents with no fair allocation?',
    answer: 'exactly 9',
    argument:
      "Any eight chores have a fair allocation. Teh's instance `nine-chores` has none, and nor has `nine-chores-found`, which our search found.",
    checks: [
      proved({ batches: '1x8', kind: 'chores' }),
      unsolvable('nine-chores', '3 agents, 9 chores, 9 rounds'),
      unsolvable('nine-chores-found', '3 agents, 9 chores, 9 rounds'),
    ],
  },
  {
    name: 'four-agents',
    question: 'How few goods can leave four agents with no fair allocation?',
    answer: 'exactly 9',
    argument: 'Any eight goods have a fair allocation, and the instance `four-agents` has none.',
    slow: true,
    checks: [proved({ agents: 4, batches: '1x8' }), unsolvable('four-agents', '4 agents, 9 goods, 9 rounds')],
  },
  {
    name: 'four-agents-chores',
    question: 'How few chores can leave four agents with no fair allocation?',
    answer: '10 or 11',
    argument: 'Any nine chores have a fair allocation, and the instance `four-agents-eleven-chores` has none.',
    slow: true,
    checks: [
      proved({ agents: 4, batches: '1x9', kind: 'chores' }),
      unsolvable('four-agents-eleven-chores', '4 agents, 11 chores, 11 rounds'),
    ],
  },
  {
    name: 'five-agents',
    question: 'How few goods can leave five agents with no fair allocation?',
    answer: '9 or 10',
    argument: 'Any eight goods have a fair allocation, and the instance `five-agents` has none.',
    slow: true,
    checks: [proved({ agents: 5, batches: '1x8' }), unsolvable('five-agents', '5 agents, 10 goods, 10 rounds')],
  },
  {
    name: 'any-agents',
    question: 'How few goods, and how few rounds, can do so for any n ≥ 3 agents?',
    answer: 'at most n + 5 goods, in at most 6 rounds',
    argument:
      'The catalogue entry `family` is a pattern for every n: one batch of n goods, and five batches of one good. A single certificate covers all its members.',
    checks: [
      {
        command: 'certify --agents all --rounds 6 --out family-proof',
        certificate: 'family-proof/family.cert.json',
        verdict: 'yes',
        states: ['For every n ≥ 3, no allocation is EF1 at every round', '(goods, 6 rounds,'],
        instance: ({ batches }) => batches.slice(0, -1).every((size) => size === 1),
      },
    ],
  },
  {
    name: 'rounds',
    question: 'How few rounds can eight goods take, if three agents are to have no fair allocation?',
    answer: 'exactly 6',
    argument:
      "The family's member for three agents has eight goods in six rounds, and no fair allocation. There are 35 ways to split eight goods into five batches, and each has a proof of its own. Fewer rounds follow by merging batches.",
    slow: true,
    checks: [
      {
        command: 'certify --agents 3 --rounds 6 --out member-proof',
        certificate: 'member-proof/impossible-3-agents.cert.json',
        verdict: 'yes',
        states: noneFair('3 agents, 8 goods, 6 rounds'),
      },
      ...shapes(8)
        .filter((batches) => batches.length === 5)
        .map((batches) => proved({ batches: formatBatches(batches) })),
    ],
  },
  {
    name: 'cycle',
    question: 'How few goods can force every fair allocation to end in an envy cycle?',
    answer: 'exactly 7',
    argument:
      'Any six goods have a fair allocation with no envy cycle. The instance `seven-goods-cycle` has fair allocations, and each ends in one.',
    checks: [
      proved({
        claim: 'cycle-avoidable',
        batches: '1x6',
        ending: 'some allocation is EF1 at every round and ends with no envy cycle.',
      }),
      {
        command: 'cycles seven-goods-cycle',
        verdict: 'yes',
        states: ['(3 agents, 7 goods, 7 rounds', 'are EF1 at every round, and each of them ends in an envy cycle'],
      },
    ],
  },
  {
    name: 'sixteen-batches',
    question: "Can the paper's 16 batches force every agent to end up envied?",
    answer: 'yes, with whole values up to 12',
    argument: 'The instance `sixteen-batches` has fair allocations, and each of them leaves all three agents envied.',
    checks: [
      {
        command: 'certify --out theorem-proof',
        certificate: 'theorem-proof/sixteen-batches.cert.json',
        verdict: 'yes',
        states: ['(3 agents, 22 goods, 16 rounds', 'are EF1 at every round', 'with every agent envied'],
        instance: valuesUpTo(12),
      },
    ],
  },
  {
    name: 'small-values',
    question: 'How small can whole values be in eight goods with no fair allocation?',
    answer: 'up to 10 is enough',
    argument: 'The instance `eight-goods-small` has whole values from 0 to 10, no discount, and no fair allocation.',
    checks: [
      {
        ...unsolvable('eight-goods-small', '3 agents, 8 goods, 8 rounds, cumulative model'),
        instance: valuesUpTo(10),
      },
    ],
  },
  {
    heading: 'Factors and other notions',
    name: 'ef1-factor',
    question: 'For which factor α do three agents always have an α-EF1 allocation?',
    answer: 'none above 7594/10739, about 0.70714',
    argument: 'The instance `eight-goods-factor` has 8 goods, and its best allocation reaches exactly that factor.',
    checks: [
      {
        command: 'solve eight-goods-factor --best-alpha',
        verdict: 'no',
        states: ['(3 agents, 8 goods', 'is 7594/10739-EF1 at every round, and none reaches a factor above 7594/10739.'],
      },
    ],
  },
  {
    name: 'ef1-factor-eight-goods',
    question: 'Which factor of EF1 can always be reached with eight goods?',
    answer: 'at least 70/99, about 0.70707',
    argument:
      'With the last result, this puts the best factor for eight goods between 0.70707 and 0.70715. That suggests 1/√2, which is not proved.',
    slow: true,
    checks: [
      proved({ batches: '1x8', flags: ['--alpha 70/99'], ending: 'some allocation is 70/99-EF1 at every round.' }),
    ],
  },
  {
    name: 'ef1-factor-nine-goods',
    question: 'And with nine goods?',
    answer: 'at least 7/10',
    argument:
      'A ninth good that is worth nothing changes no factor of `eight-goods-factor`. So the best factor for nine goods is between 0.7 and 0.70715.',
    slow: true,
    checks: [
      proved({ batches: '1x9', flags: ['--alpha 7/10'], ending: 'some allocation is 7/10-EF1 at every round.' }),
    ],
  },
  {
    name: 'efx0-factor',
    question: 'Which factor of EFX0 can two agents always reach, if the same three goods come in each of three rounds?',
    answer: 'between 0.7071 and 0.7072',
    argument: 'The claim holds at the first factor, and fails at the second.',
    checks: [
      proved({
        agents: 2,
        batches: '3x3',
        flags: ['--identical-batches --require efx0:0.7071'],
        ending: 'with the same batch in every round, some allocation is 7071/10000-EFX0 at every round.',
      }),
      {
        command:
          'prove --claim fair-exists --agents 2 --batches 3x3 --model cumulative --identical-batches --require efx0:0.7072',
        verdict: 'no',
        states: ['No allocation of this instance (2 agents, 9 goods, 3 rounds', 'is 442/625-EFX0 at every round.'],
        instance: ({ values }) => values.every((row) => row.every((value, item) => value === row[item % 3])),
      },
    ],
  },
  {
    name: 'each-batch-and-overall',
    question: 'Can three agents be left with no allocation that is EF1 in each batch and EF1 overall?',
    answer: 'not with 9 goods or fewer',
    argument:
      'Without discounting, the order of the batches does not matter to either condition. A batch of one good is always EF1, so merging two such batches only adds a condition. That leaves 15 ways to split nine goods, and each has a proof of its own.',
    slow: true,
    checks: shapes(9)
      .filter(isRising)
      .filter(hasAtMostOneSingle)
      .map((batches) =>
        proved({
          batches: batches.join(),
          flags: ['--require ef1@each-batch --require ef1@overall'],
          ending: 'some allocation is EF1 within each batch and EF1 overall.',
        }),
      ),
  },
  {
    name: 'efx0-one-batch',
    question: 'Do three agents always have an EFX0 allocation of one batch of seven items?',
    answer: 'yes, for goods and for chores',
    argument: 'This is ordinary fair division, with no rounds.',
    slow: true,
    checks: ['goods', 'chores'].map((kind) =>
      proved({ batches: '7', kind, flags: ['--notion efx0'], ending: 'some allocation is EFX0 at every round.' }),
    ),
  },
  {
    name: 'maximin-shares',
    question: 'How few goods of one batch can leave three agents without their maximin shares?',
    answer: 'exactly 9',
    argument:
      'Any eight goods, or chores, allow them, and `mms-nine-goods` does not. Feige, Sapir and Tauber prove this for goods by hand.',
    slow: true,
    checks: [
      ...['goods', 'chores'].map((kind) =>
        proved({ batches: '8', kind, flags: ['--require mms'], ending: 'some allocation is "MMS" at every round.' }),
      ),
      { command: 'solve mms-nine-goods --require mms', verdict: 'no', states: ['9 goods', 'is "MMS" at every round.'] },
    ],
  },
  {
    name: 'pairwise-shares',
    question: 'And without their pairwise maximin shares?',
    answer: '8 or 9',
    argument: 'Any seven goods allow them, and `pmms-nine-goods` does not.',
    slow: true,
    checks: [
      proved({ batches: '7', flags: ['--require pmms'], ending: 'some allocation is "PMMS" at every round.' }),
      {
        command: 'solve pmms-nine-goods --require pmms',
        verdict: 'no',
        states: ['9 goods', 'is "PMMS" at every round.'],
      },
    ],
  },
  {
    name: 'ef2',
    question: 'Can three agents be left with no EF2 allocation?',
    answer: 'not with 9 goods or fewer',
    argument: 'Any nine goods have an allocation that is EF2 at every round.',
    checks: [proved({ batches: '1x9', flags: ['--notion ef2'], ending: 'some allocation is EF2 at every round.' })],
  },
  ...MONOTONE_ROWS,
  {
    heading: 'Other outcomes',
    name: 'two-adjustments',
    question: 'How few goods can make three agents need two adjustments?',
    answer: 'from 10 to 14',
    slow: true,
    argument:
      'One [adjustment](notions.md#adjustments) is enough for any nine goods. The 14 goods of `two-adjustments` need two.',
    checks: [
      proved({
        batches: '1x9',
        flags: ['--adjustments 1'],
        ending: 'some schedule with at most 1 adjustment is EF1 at every round.',
      }),
      {
        command: 'solve two-adjustments --min-adjustments',
        verdict: 'no',
        states: ['3 agents, 14 goods', 'with at most 2 adjustments is EF1 at every round, and none with fewer is.'],
      },
    ],
  },
  {
    name: 'unallocated',
    question: 'How few goods can make three agents leave two unallocated?',
    answer: 'from 9 to 15',
    slow: true,
    argument:
      'Leaving [one good unallocated](notions.md#unallocated-items) rescues `eight-goods`, and any eight goods. It does not rescue the 15 goods of `two-unallocated`. Nor is `eight-goods` rescued if at every round fewer than three goods are left and nobody may envy them.',
    checks: [
      { command: `solve eight-goods ${ONE_LEFT}`, verdict: 'yes', states: ['Some allocation', WITH_ONE_LEFT] },
      proved({ batches: '1x8', flags: [ONE_LEFT], ending: WITH_ONE_LEFT }),
      {
        command: `solve two-unallocated ${ONE_LEFT}`,
        verdict: 'no',
        states: ['No allocation of this instance (3 agents, 15 goods', WITH_ONE_LEFT],
      },
      {
        command: 'solve eight-goods --partial --require ef1 --require charity',
        verdict: 'no',
        states: ['No allocation', 'is EF1 at every round and "bounded charity" at every round.'],
      },
    ],
  },
  {
    name: 'charity',
    question: 'In one batch, is some partial allocation EFX0, with fewer than n goods left that nobody envies?',
    answer: 'yes, on small shapes',
    argument:
      'Chaudhury, Kavitha, Mehlhorn and Sgouritsa show it for all sizes. The certificates are for 2 and 3 agents with 6 goods.',
    checks: [withCharity(2, '6'), withCharity(3, '6')],
  },
  {
    name: 'categories',
    question:
      'In one batch, is some allocation EF1 within limits on categories, and for two agents Pareto-optimal among those?',
    answer: 'yes, on small shapes',
    argument:
      'Biswas and Barman show the first for all sizes, and Shoshan, Hazon and Segal-Halevi the second. The certificates are for 6 goods in two categories, with the tightest limits.',
    checks: [
      withinCategories(3, [1, 1, 1, 2, 2, 2], [1, 1, 1, 1, 1, 1], ['ef1']),
      withinCategories(2, [1, 1, 1, 1, 2, 2], [2, 2, 2, 2, 1, 1], ['ef1', 'po']),
    ],
  },
  ...PAYMENT_ROWS,
  ...ALL_ROUNDS_ROWS,
];
