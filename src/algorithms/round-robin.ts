import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Task } from '../support/budget.js';
import type { Algorithm, Input } from './algorithm.js';
import { byRawValue, itemsOf, pickInTurns } from './picking.js';
import type { Trace } from './trace.js';

function* run<N>(input: Input<N>, trace?: Trace): Task<AllocationOrSchedule> {
  const owners = new Array<number>(input.items).fill(0);
  const picker = (turn: number): number => turn % input.agents;
  const prefers = byRawValue(input);
  for (const round of input.rounds) {
    const picked = yield* pickInTurns(itemsOf(round), picker, prefers);
    for (const [turn, item] of picked.entries()) owners[item] = picker(turn);
    trace?.say(round.number, `${trace.picks(picked, picker)}.`);
    if (round.number % 64 === 0) yield;
  }
  return { owners };
}

/** Each batch on its own, the first agent picking first: the baseline that fails over time. */
export const roundRobin: Algorithm = {
  name: 'round-robin',
  guarantee: ({ agents, batches }) => {
    if (agents === 1) return 'there is one agent, who has nobody to envy';
    return batches.length === 1 ? 'there is one round, and picking in turns is EF1 for a single batch' : undefined;
  },
  run,
};
