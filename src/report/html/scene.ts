import { findCycle } from '../../model/envy-graph.js';
import type { Instance } from '../../model/instance.js';
import type { Violation } from '../../model/removal-check.js';
import { EF1_RULE, type RemovalRule } from '../../model/removal-rule.js';
import { Tally } from '../../model/tally.js';
import { range } from '../../support/lists.js';
import { counted } from '../../support/words.js';
import { describeViolation } from '../terminal/violation.js';
import { ENVIES, FAILS, FLAG_STATES, type Scene } from './data.js';
import { displayText } from './display.js';
import type { Excerpt } from './excerpt.js';
import { isolated } from './text.js';

/** Past this, a graph cannot be read. */
export const MOST_AGENTS_DRAWN = 150;
/** Past this, neither can a table of every bundle's worth to every agent. */
export const MOST_AGENTS_COMPARED = 40;
const FAILURES_LISTED = 3;

/** Who holds the item at a position of the excerpt. */
export type HolderAt = (position: number) => number;

/** Reads scenes off the plain definition. Rounds go by their index in the excerpt. */
export class Observer {
  readonly agents: number;

  constructor(
    readonly instance: Instance,
    readonly rule: RemovalRule,
    readonly excerpt: Excerpt,
  ) {
    this.agents = instance.agents.length;
  }

  name(agent: number): string {
    return isolated(displayText(this.instance.agents[agent]));
  }

  batchStart(index: number): number {
    return index === 0 ? 0 : this.excerpt.ends[index - 1];
  }

  emptyTally({ notion } = this.rule): Tally {
    return new Tally(this.agents, this.instance.kind, notion);
  }

  /** Adds the items at positions `start` to `end` − 1. */
  fill(tally: Tally, start: number, end: number, holderAt: HolderAt): Tally {
    const { items, values } = this.excerpt;
    for (let position = start; position < end; position++) {
      const holder = holderAt(position);
      for (let viewer = 0; viewer < this.agents; viewer++) {
        tally.add(viewer, holder, items[position], values[viewer][position]);
      }
    }
    return tally;
  }

  flagsOf(tally: Tally, agent: number, other: number, { notion, alpha } = this.rule): number {
    const { own, rival, has, needs } = tally.compare(agent, other);
    const envies = agent !== other && (this.instance.kind === 'goods' ? own < rival : own > rival);
    const applies = (agent === other) === (notion.against === 'share');
    const fails = applies && (alpha.n === alpha.d ? has < needs : has * alpha.d < needs * alpha.n);
    return (envies ? ENVIES : 0) | (fails ? FAILS : 0);
  }

  allFlags(tally: Tally, rule = this.rule): Uint8Array {
    const { agents } = this;
    return new Uint8Array(agents * agents).map((_, pair) =>
      this.flagsOf(tally, Math.floor(pair / agents), pair % agents, rule),
    );
  }

  /** The graph of a scene, as changes to the flags `before`. */
  graph(flags: Uint8Array, before: Uint8Array): Pick<Scene, 'changes' | 'cycle'> {
    const changes: number[] = [];
    const envied = range(this.agents).map((): number[] => []);
    for (let pair = 0; pair < flags.length; pair++) {
      if (flags[pair] !== before[pair]) changes.push(pair * FLAG_STATES + flags[pair]);
      if (flags[pair] & ENVIES) envied[Math.floor(pair / this.agents)].push(pair % this.agents);
    }
    return { changes, cycle: findCycle(envied) };
  }

  worth(tally: Tally, index: number): string[] {
    const display = this.excerpt.displayAt(index);
    return range(this.agents).flatMap((agent) =>
      range(this.agents).map((other) => display(tally.compare(agent, other)[agent === other ? 'own' : 'rival'])),
    );
  }

  /** Sentences on the first comparisons that fail, and a count of the rest. */
  failures(tally: Tally, flags: Uint8Array, index: number, scope: Violation['scope'] = 'window'): string[] {
    const pairs: number[] = [];
    for (let pair = 0; pair < flags.length; pair++) if (flags[pair] & FAILS) pairs.push(pair);
    const listed = pairs
      .slice(0, FAILURES_LISTED)
      .map((pair) => `${this.failure(tally, Math.floor(pair / this.agents), pair % this.agents, index, scope)}.`);
    const rest = pairs.length - listed.length;
    return rest > 0 ? [...listed, `… and ${counted(rest, 'more comparison')}.`] : listed;
  }

  /** The same for a round's batch on its own, where the rule asks for that. */
  batchFailures(index: number, holderAt: HolderAt): string[] {
    const [start, end] = [this.batchStart(index), this.excerpt.ends[index]];
    if (!this.rule.eachBatch || end - start === 1) return [];
    const tally = this.fill(this.emptyTally(EF1_RULE), start, end, holderAt);
    return this.failures(tally, this.allFlags(tally, EF1_RULE), index, 'batch');
  }

  failure(tally: Tally, agent: number, other: number, index: number, scope: Violation['scope']): string {
    const { alpha } = scope === 'window' ? this.rule : EF1_RULE;
    const { own, rival, aside, asideSum, has, needs, parts } = tally.compare(agent, other);
    const display = this.excerpt.displayAt(index);
    const violation: Violation = {
      round: this.excerpt.rounds[index],
      scope,
      agent: this.name(agent),
      other: agent === other ? null : this.name(other),
      ownValue: display(own),
      otherValue: display(rival, parts),
      removed: aside.map(({ item }) => isolated(displayText(this.instance.items[item]))),
      removedValue: display(asideSum),
      shortfall: display(needs * alpha.n - has * alpha.d, parts * alpha.d),
    };
    return describeViolation(violation, this.instance.kind);
  }
}
