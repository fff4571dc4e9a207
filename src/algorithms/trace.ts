import type { Instance } from '../model/instance.js';

/** One thing that an algorithm did, in the order in which it did them. */
export interface Step {
  /** The calendar round, from 1, that it was working on. */
  round: number;
  text: string;
}

const LONGEST_LIST = 20;

/** Collects steps for `--explain`. Algorithms write `trace?.say(...)`, which builds no text when there is no trace. */
export class Trace {
  readonly steps: Step[] = [];

  constructor(private readonly names: Pick<Instance, 'agents' | 'items'>) {}

  say(round: number, text: string): void {
    this.steps.push({ round, text });
  }

  agent(agent: number): string {
    return this.names.agents[agent];
  }

  item(item: number): string {
    return this.names.items[item];
  }

  /** "{g1, g2}". */
  items(items: readonly number[]): string {
    return `{${this.list(items, (item) => this.item(item))}}`;
  }

  /** "a1 takes g2, a2 takes g1". */
  picks(picked: readonly number[], picker: (turn: number) => number): string {
    return this.list(picked, (item, turn) => `${this.agent(picker(turn))} takes ${this.item(item)}`);
  }

  list(entries: readonly number[], word: (entry: number, index: number) => string): string {
    const rest = entries.length > LONGEST_LIST ? [`and ${entries.length - LONGEST_LIST} more`] : [];
    return [...entries.slice(0, LONGEST_LIST).map(word), ...rest].join(', ');
  }
}
