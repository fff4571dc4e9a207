// The rows about payments and lotteries.

const PAID = 'solve eight-goods --define examples/definitions/7-payments.fair --require';
const IN_EXPECTATION = 'is, in expectation, "EF" overall.';

export const PAYMENT_ROWS = [
  {
    name: 'payments',
    question: 'How small a payment rescues `eight-goods`?',
    answer: '1, where the best goods are worth 16',
    argument:
      'No payment at the end can mend an earlier round, so `--min-subsidy` answers "no". Here the agents may instead be paid anew at each round, and each must then find its bundle and payment as good as any other, less one good. A total of 1 at a round is enough, and no smaller total is. The commands write it as the factor 1/2 of the first good, which is worth 2 to all. In the allocation that is found, only round 3 needs a payment.',
    checks: [
      { command: `${PAID} paid-ef1:1/2`, verdict: 'yes', states: ['Some allocation', '1/2-"EF1 with payments"'] },
      {
        command: `${PAID} cheaper-ef1:1/2`,
        verdict: 'no',
        states: ['No allocation', '1/2-"EF1 with smaller payments"'],
      },
    ],
  },
  {
    name: 'lotteries',
    question: 'Does a lottery rescue `eight-goods`?',
    answer: 'only together with a weaker notion',
    argument:
      'There is no allocation to draw that is EF1 at every round. A lottery is envy-free overall in expectation if its allocations need only be EF2 at every round and EF1 overall, or EF1 with those payments of 1. The best factor for one allocation, 18/19, is too much to ask of such a lottery.',
    checks: [
      {
        command: 'solve eight-goods --require ef2 --require ef1@overall --require ef@expected',
        verdict: 'yes',
        states: ['Some lottery', `EF2 at every round and EF1 overall ${IN_EXPECTATION}`],
      },
      {
        command: `${PAID} paid-ef1:1/2 --require ef@expected`,
        verdict: 'yes',
        states: ['Some lottery', `1/2-"EF1 with payments" at every round ${IN_EXPECTATION}`],
      },
      {
        command: 'solve eight-goods --require ef1:18/19 --require ef@expected',
        verdict: 'no',
        states: ['No lottery', `18/19-EF1 at every round ${IN_EXPECTATION}`],
      },
    ],
  },
  {
    name: 'lottery-goods',
    question: 'How few goods can leave three agents no lottery over fair allocations that is envy-free in expectation?',
    answer: '4 or 5',
    argument:
      'Three goods can be dealt to distinct agents at random. `five-goods-lottery` has fair allocations, and no such lottery. [Two agents](#a-lottery-for-two-agents) always have one.',
    checks: [
      {
        command: 'solve five-goods-lottery --require ef1 --require ef@expected',
        verdict: 'no',
        states: ['No lottery', '3 agents, 5 goods', `EF1 at every round ${IN_EXPECTATION}`],
      },
    ],
  },
  {
    name: 'efficient-lotteries',
    question: 'Is some lottery over EF1 and fractionally Pareto-optimal allocations always envy-free in expectation?',
    answer: 'no, even for two agents and two goods',
    argument: 'Freeman, Shah and Vaish show this. `search` finds `no-lottery` from nothing.',
    checks: [
      {
        command:
          'search --claim fair-exists --agents 2 --batches 2 --require ef1 --require fpo --require ef@expected --seed 1',
        verdict: 'yes',
        states: ['No lottery', '2 agents, 2 goods', `EF1 at every round and "fPO" at every round ${IN_EXPECTATION}`],
      },
    ],
  },
];
