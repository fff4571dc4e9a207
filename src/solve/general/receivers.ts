import { magnitude } from '../../model/rational.js';
import type { TimedProblem } from '../../model/reduction.js';
import { bigMax, range, sum } from '../../support/lists.js';
import { strain } from '../native/ordering.js';

/** Lower goes first. `owners` holds the owners of the positions before. */
export type Rank = (position: number, owners: readonly number[]) => ArrayLike<number>;

/**
 * Ranks the receivers of an item by how much each would strain the envy graph, in which bundles count in proportion
 * to the weights. Rough doubles are safe here: they only choose the order.
 */
export function byEnvy({ kind, values, weights }: TimedProblem): Rank {
  const agents = range(values.length);
  const utility = values.map((row) => {
    const largest = bigMax([1n, ...row.map(magnitude)]);
    return row.map((value) => (Number((value << 40n) / largest) / 2 ** 40) * (kind === 'chores' ? -1 : 1));
  });
  const given = weights?.map((weight) => weight.div(weights[0]).valueOf()) ?? agents.map(() => 1);
  const scale = given.map((weight) => sum(given) / agents.length / weight);
  const worth = agents.map(() => new Float64Array(agents.length));
  const counted: number[] = [];
  const count = (position: number, holder: number, sign: number): void => {
    if (holder === agents.length) return;
    for (const viewer of agents) worth[viewer][holder] += sign * utility[viewer][position] * scale[holder];
  };
  return (position, owners) => {
    // A depth-first search changes only the last owner between two questions.
    while (counted.length > Math.max(0, position - 1)) count(counted.length - 1, counted.pop() as number, -1);
    if (position > 0) count(position - 1, owners[position - 1], 1);
    if (position > 0) counted.push(owners[position - 1]);
    const scores = new Array<number>(agents.length).fill(0);
    for (const agent of agents) {
      const step = utility[agent][position];
      for (const other of agents) {
        if (other === agent) continue;
        const envy = worth[agent][other] - worth[agent][agent];
        scores[other] += strain(envy + step * scale[other]) - strain(envy);
        scores[agent] += strain(envy - step * scale[agent]) - strain(envy);
      }
    }
    return scores;
  };
}
