import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCriterion } from '../../src/language/criterion.js';
import { parseItemTypes } from '../../src/prove/all-rounds/item-types.js';
import { allocatorTable } from '../../src/prove/online/allocator-table.js';
import { playGame } from '../../src/prove/online/play.js';
import { Budget } from '../../src/support/budget.js';
import { range } from '../../src/support/lists.js';
import { runs } from '../support/arbitraries.js';
import { fairAt } from '../support/brute.js';
import { instanceOfColumns, questions, sequencesOf } from '../support/item-types.js';

/** Follows the table as its legend says. Who gets each item? */
function follow({ agents, items, rows }, sequence) {
  let [position, actual] = [1, range(agents.length)];
  return sequence.flatMap((column) => {
    const type = items.findIndex((values) => values.every((value, agent) => value === column[actual[agent]]));
    const { to, next, reading = {} } = rows[position - 1][type];
    const receivers = to.map((name) => actual[agents.indexOf(name)]);
    [position, actual] = [next, agents.map((name) => actual[agents.indexOf(reading[name] ?? name)])];
    return receivers;
  });
}

/** The allocator's table, if it wins, after every sequence of `length` items has been played by it. */
async function checkedTable({ rounds, lookahead, ...question }, length = rounds) {
  const types = parseItemTypes({ ...question, model: 'cumulative' });
  const criterion = parseCriterion(question);
  const outcome = await playGame({ types, criterion, rounds, lookahead }, new Budget());
  if (outcome.winner !== 'allocator') return undefined;
  const table = await allocatorTable(outcome);
  for (const sequence of sequencesOf(table.items, length)) {
    const owners = follow(table, sequence);
    expect(owners).toHaveLength(rounds === 'all' ? length - lookahead : length);
    for (const round of range(owners.length).map((index) => index + 1)) {
      const instance = instanceOfColumns(question.types, sequence.slice(0, round));
      expect(fairAt(instance, owners.slice(0, round), round, criterion), `${sequence.join(' ')}`).toBe(true);
    }
  }
  return table;
}

test("the allocator's table keeps a game of a few rounds fair, whatever arrives", async () => {
  let wins = 0;
  const games = fc.tuple(questions(), fc.integer({ min: 2, max: 4 }), fc.constantFrom(0, 1, 2));
  await fc.assert(
    fc.asyncProperty(games, async ([question, rounds, lookahead]) => {
      if (await checkedTable({ ...question, rounds, lookahead })) wins++;
    }),
    runs(25),
  );
  expect(wins).toBeGreaterThan(5);
});

test.each([0, 1])(
  'so does that of a game without end, with renamed agents and a lookahead of %i',
  async (lookahead) => {
    const values = [
      [1, 1, 0],
      [1, 0, 1],
      [0, 1, 1],
    ];
    const table = await checkedTable({ types: { values }, rounds: 'all', lookahead }, 6);
    // A cycle of three names tells a renaming from its inverse.
    expect(table.rows.flat().some(({ reading = {} }) => Object.keys(reading).length === 3)).toBe(true);
  },
);
