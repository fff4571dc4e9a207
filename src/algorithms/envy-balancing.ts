import type { Round } from '../model/instance.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import type { Shape } from '../model/shape.js';
import type { Task } from '../support/budget.js';
import { type Algorithm, type Input, refuseChores, refuseMixed } from './algorithm.js';
import { balanceBundles } from './envy-balancing-bundles.js';
import { byRawValue, itemsOf, pickInTurns } from './picking.js';
import type { Trace } from './trace.js';

/** The two temporary baskets. Items that have left them are in the permanent ones. */
class Baskets<N> {
  readonly owners: number[];
  private contents: number[][] = [[], []];
  /** Each basket in the first agent's eyes, then each in the second's. */
  private readonly worth: N[];
  /** The weight of the round at hand, which grows in place of dividing older sums by δ's denominator. */
  private weight = 1n;
  private firstEnvies = false;
  private secondEnvies = false;

  constructor(
    private readonly input: Input<N>,
    private readonly trace?: Trace,
  ) {
    this.owners = new Array<number>(input.items).fill(0);
    this.worth = new Array<N>(4).fill(input.zero);
  }

  /** Who is served next: the first agent if it is unenvied (for chores, if it envies nobody). */
  get next(): number {
    return (this.input.kind === 'goods' ? this.secondEnvies : this.firstEnvies) ? 1 : 0;
  }

  put(item: number, basket: number): void {
    const { add, times, value } = this.input;
    this.contents[basket].push(item);
    this.worth[basket] = add(this.worth[basket], times(value(0, item), this.weight));
    this.worth[2 + basket] = add(this.worth[2 + basket], times(value(1, item), this.weight));
  }

  /** Lines 8 to 14: swap if both envy, and make envy-free baskets permanent. */
  settle({ number }: Round): void {
    const { worth, trace } = this;
    this.firstEnvies = this.envies(worth[0], worth[1]);
    this.secondEnvies = this.envies(worth[3], worth[2]);
    if (this.firstEnvies !== this.secondEnvies) {
      trace?.say(
        number,
        `Only ${trace.agent(this.firstEnvies ? 0 : 1)} envies, so ${this.shown(trace)} stay temporary.`,
      );
      return;
    }
    if (this.firstEnvies) {
      trace?.say(number, `Each envies the other, so they swap the baskets ${this.shown(trace)}.`);
      this.contents.reverse();
    }
    trace?.say(number, `Nobody envies, so the baskets ${this.shown(trace)} become permanent.`);
    this.empty();
  }

  empty(): void {
    for (let agent = 0; agent < 2; agent++) for (const item of this.contents[agent]) this.owners[item] = agent;
    this.contents = [[], []];
    this.worth.fill(this.input.zero);
    this.weight = 1n;
    this.firstEnvies = this.secondEnvies = false;
  }

  /** Moves on by one round, which multiplies what the baskets hold by δ. */
  discount(): void {
    const { delta, times } = this.input;
    if (delta.n === delta.d || this.firstEnvies === this.secondEnvies) return;
    for (let index = 0; index < 4; index++) this.worth[index] = times(this.worth[index], delta.n);
    this.weight *= delta.d;
  }

  private envies(own: N, other: N): boolean {
    return this.input.kind === 'goods' ? this.input.less(own, other) : this.input.less(other, own);
  }

  private shown(trace: Trace): string {
    return this.contents.map((items, agent) => `${trace.agent(agent)} ${trace.items(items)}`).join(' and ');
  }
}

function* oneAtATime<N>(input: Input<N>, trace?: Trace): Task<AllocationOrSchedule> {
  const baskets = new Baskets(input, trace);
  const reason = input.kind === 'goods' ? 'is unenvied' : 'envies nobody';
  for (const round of input.rounds) {
    for (let item = round.start; item < round.end; item++) {
      trace?.say(round.number, `${trace.agent(baskets.next)} ${reason}, and takes ${trace.item(item)}.`);
      baskets.put(item, baskets.next);
      baskets.settle(round);
      if (item % 64 === 63) yield;
    }
    baskets.discount();
  }
  baskets.empty();
  return { owners: baskets.owners };
}

function* batchAtATime<N>(input: Input<N>, trace?: Trace): Task<AllocationOrSchedule> {
  const baskets = new Baskets(input, trace);
  const prefers = byRawValue(input);
  for (const round of input.rounds) {
    const first = baskets.next;
    const picker = (turn: number): number => (first + turn) % 2;
    const picked = yield* pickInTurns(itemsOf(round), picker, prefers);
    trace?.say(round.number, `${trace.agent(first)} is unenvied, and picks first: ${trace.picks(picked, picker)}.`);
    for (const [turn, item] of picked.entries()) baskets.put(item, picker(turn));
    baskets.settle(round);
    baskets.discount();
    if (round.number % 64 === 0) yield;
  }
  baskets.empty();
  return { owners: baskets.owners };
}

function refuseUnlessTwo(name: string, { agents, kind }: Shape): string | undefined {
  if (kind === 'mixed') return refuseMixed(name);
  if (agents === 2) return undefined;
  const instead = kind === 'goods' ? 'double-round-robin (which makes adjustments)' : 'round-robin';
  return `${name} is for 2 agents, not ${agents}; use ${instead}, or auto in allocate`;
}

/** Algorithm 1, repaired: each batch is fed in one item at a time. */
export const envyBalancing: Algorithm = {
  name: 'envy-balancing',
  refusal: (shape) => refuseUnlessTwo(envyBalancing.name, shape),
  guarantee: () => 'there are 2 agents, for whom it is EF1 at every round',
  run: oneAtATime,
  runOnBundles: balanceBundles,
};

/** Algorithm 1 as the paper prints it. A later swap can spoil a round whose batch has two goods. */
export const envyBalancingAsPrinted: Algorithm = {
  name: 'envy-balancing-as-printed',
  refusal: (shape) =>
    refuseUnlessTwo(envyBalancingAsPrinted.name, shape) ?? refuseChores(envyBalancingAsPrinted.name, shape),
  run: batchAtATime,
};
