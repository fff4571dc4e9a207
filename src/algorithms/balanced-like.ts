import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Task } from '../support/budget.js';
import { type Algorithm, type Input, refuseChores } from './algorithm.js';
import type { Trace } from './trace.js';

function* giveToPoorest<N>(input: Input<N>, countsBatch: boolean, trace?: Trace): Task<AllocationOrSchedule> {
  const { agents, delta, zero, value, add, times, less } = input;
  const owners = new Array<number>(input.items).fill(0);
  const utilities = new Array<N>(agents).fill(zero);
  // The weight of the round at hand grows in place of dividing older sums by δ's denominator.
  let weight = 1n;
  for (const round of input.rounds) {
    const compared = countsBatch ? utilities : [...utilities];
    for (let item = round.start; item < round.end; item++) {
      let poorest = -1;
      for (let agent = 0; agent < agents; agent++) {
        if (less(zero, value(agent, item)) && (poorest < 0 || less(compared[agent], compared[poorest])))
          poorest = agent;
      }
      trace?.say(round.number, told(input, item, poorest, countsBatch, trace));
      if (poorest >= 0) {
        owners[item] = poorest;
        utilities[poorest] = add(utilities[poorest], times(value(poorest, item), weight));
      }
      if (item % 64 === 63) yield;
    }
    if (delta.n === delta.d) continue;
    for (let agent = 0; agent < agents; agent++) utilities[agent] = times(utilities[agent], delta.n);
    weight *= delta.d;
  }
  return { owners };
}

function told<N>(input: Input<N>, item: number, receiver: number, countsBatch: boolean, trace: Trace): string {
  if (receiver < 0) return `Nobody values ${trace.item(item)}, so it goes to ${trace.agent(0)}.`;
  const likers: number[] = [];
  for (let agent = 0; agent < input.agents; agent++) {
    if (input.less(input.zero, input.value(agent, item))) likers.push(agent);
  }
  if (likers.length === 1) return `Only ${trace.agent(receiver)} values ${trace.item(item)}, and takes it.`;
  const names = trace.list(likers, (agent) => trace.agent(agent));
  const measure = countsBatch ? 'so far' : 'without this batch';
  return `${names} value ${trace.item(item)}; none has less than ${trace.agent(receiver)} ${measure}, who takes it.`;
}

/** Algorithm 3, repaired: utilities count the batch at hand, and a good that nobody values goes to the first agent. */
export const balancedLike: Algorithm = {
  name: 'balanced-like',
  refusal: (shape) => refuseChores(balancedLike.name, shape),
  needsCommonValues: true,
  guarantee: () => 'each good is worth 0 or one common value, and then it is EF1 at every round',
  run: (input, trace) => giveToPoorest(input, true, trace),
};

/** Algorithm 3 as the paper prints it: line 6 leaves out the batch at hand. */
export const balancedLikeAsPrinted: Algorithm = {
  name: 'balanced-like-as-printed',
  refusal: (shape) => refuseChores(balancedLikeAsPrinted.name, shape),
  needsCommonValues: true,
  run: (input, trace) => giveToPoorest(input, false, trace),
};
