// The rows about monotone bundle values.

function proved(agents, batches, ...flags) {
  return {
    command: ['prove --claim fair-exists --valuations monotone --agents', agents, '--batches', batches, ...flags].join(
      ' ',
    ),
    verdict: 'yes',
    states: [`For all monotone non-negative real values of ${agents} agents for the bundles of`, 'some allocation is'],
  };
}

const isMonotone = ({ bundleValues, items }) =>
  bundleValues.every((row) =>
    row.every((value, bundle) => items.every((_, item) => Number(row[bundle & ~(1 << item)]) <= Number(value))),
  );

function unsolvable(name, size, ...flags) {
  const states = ['No allocation of this instance (', size];
  return { command: ['solve', name, ...flags].join(' '), verdict: 'no', states, instance: isMonotone };
}

export const MONOTONE_ROWS = [
  {
    heading: 'Values for bundles',
    name: 'monotone-efx0',
    question: 'With monotone values, how few items of one batch can leave three agents with no EFX0 allocation?',
    answer: '7 or 8 goods, and exactly 6 chores',
    slow: true,
    argument:
      'Six goods, or five chores, always have one. The instances `monotone-efx-goods` and `monotone-efx-chores` have none. That seven goods have one is published, and not certified here.',
    checks: [
      proved(3, '6', '--require efx0'),
      unsolvable('monotone-efx-goods', '8 goods', '--require efx0'),
      proved(3, '5', '--require efx0 --kind chores'),
      unsolvable('monotone-efx-chores', '6 chores', '--require efx0'),
    ],
  },
  {
    name: 'monotone-cumulative',
    question: 'With monotone values in the cumulative model, how few items can leave no fair allocation?',
    answer: 'exactly 5 goods or chores for two agents, and 6 goods for three',
    argument: 'Here a bundle has a value of its own even where it spans rounds, so this is not the model of the paper.',
    checks: [
      proved(2, '1x4', '--model cumulative'),
      unsolvable('monotone-five-goods', '5 goods, 5 rounds'),
      proved(2, '1x4', '--model cumulative --kind chores'),
      unsolvable('monotone-five-chores', '5 chores, 5 rounds'),
      proved(3, '1x5', '--model cumulative'),
      unsolvable('monotone-six-goods', '6 goods, 6 rounds'),
    ],
  },
  {
    name: 'monotone-pareto',
    question: 'With monotone values, can two agents be left with no allocation that is EF1 and Pareto-optimal?',
    answer: 'yes, with 8 goods of which none is ever worthless',
    slow: true,
    argument:
      'In `monotone-ef1-po` each good adds something to any bundle. Without that condition, three goods are enough.',
    checks: [unsolvable('monotone-ef1-po', '8 goods', '--require ef1 --require po')],
  },
  {
    name: 'monotone-two-agents',
    question: "Does the paper's Theorem 2 hold for monotone values inside each batch?",
    answer: 'yes, on three shapes',
    slow: true,
    argument:
      'Two agents have a fair allocation with the batches `2x6`, `3x4` and `4x3`. [An argument](algorithms.md#with-bundle-values) covers every shape, but has no certificate.',
    checks: ['2x6', '3x4', '4x3'].map((batches) => proved(2, batches)),
  },
];
