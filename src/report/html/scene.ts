import { type Criterion, libraryRuleOf } from '../../language/criterion.js';
import { findCycle } from '../../model/envy-graph.js';
import type { AnyInstance } from '../../model/instance.js';
import type { Violation } from '../../model/removal-check.js';
import { EF1_RULE, type RemovalRule } from '../../model/removal-rule.js';
import { type Comparison, Tally } from '../../model/tally.js';
import { range } from '../../support/lists.js';
import { describeViolation } from '../terminal/violation.js';
import { BundleTally } from './bundle-tally.js';
import { ENVIES, FAILS, FLAG_STATES, type Scene } from './data.js';
import { displayText } from './display.js';
import type { Excerpt } from './excerpt.js';
import { FormulaObserver } from './formula-scene.js';
import { FAILURES_LISTED, isolated, withRest } from './text.js';

/** Past this, a graph cannot be read. */
export const MOST_AGENTS_DRAWN = 150;
/** Past this, neither can a table of every bundle's worth to every agent. */
export const MOST_AGENTS_COMPARED = 40;

/** Who holds the item at a position of the excerpt. */
export type HolderAt = (position: number) => number;

export type AnyTally = Tally | BundleTally;

/** Reads scenes off the plain definition. Rounds go by their index in the excerpt. */
export class Observer {
  readonly agents: number;
  /** The criterion, if it is of the EF1 family. Its failures are then read off the tallies, which is much quicker. */
  readonly rule?: RemovalRule;
  private readonly formulas?: FormulaObserver;

  constructor(
    readonly instance: AnyInstance,
    readonly criterion: Criterion,
    readonly excerpt: Excerpt,
  ) {
    this.agents = instance.agents.length;
    this.rule = libraryRuleOf(criterion, instance.kind);
    if (!this.rule) this.formulas = new FormulaObserver(instance, criterion);
  }

  name(agent: number): string {
    return isolated(displayText(this.instance.agents[agent]));
  }

  batchStart(index: number): number {
    return index === 0 ? 0 : this.excerpt.ends[index - 1];
  }

  /** With no rule, only its sums are read, which no notion changes. */
  emptyTally({ notion } = this.rule ?? EF1_RULE): AnyTally {
    if (this.excerpt.worth) return new BundleTally(this.excerpt.worth);
    return new Tally(this.agents, this.instance.kind, notion);
  }

  /** Adds the items at positions `start` to `end` − 1. */
  fill(tally: AnyTally, start: number, end: number, holderAt: HolderAt): AnyTally {
    const { excerpt } = this;
    for (let position = start; position < end; position++) {
      const holder = holderAt(position);
      if (holder === this.agents) continue;
      if (tally instanceof BundleTally) tally.give(position, holder);
      else if (!excerpt.worth) {
        for (const [viewer, row] of excerpt.values.entries())
          tally.add(viewer, holder, excerpt.items[position], row[position]);
      }
    }
    return tally;
  }

  flagsOf(tally: AnyTally, agent: number, other: number, rule = this.rule): number {
    const compared = tally.compare(agent, other);
    const { own, rival } = compared;
    const envies = agent !== other && (this.instance.kind === 'chores' ? own > rival : own < rival);
    if (!rule) return envies ? ENVIES : 0;
    const { has, needs } = compared as Comparison;
    const { notion, alpha } = rule;
    const applies = (agent === other) === (notion.against === 'share');
    const fails = applies && (alpha.n === alpha.d ? has < needs : has * alpha.d < needs * alpha.n);
    return (envies ? ENVIES : 0) | (fails ? FAILS : 0);
  }

  allFlags(tally: AnyTally, rule = this.rule): Uint8Array {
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

  worth(tally: AnyTally, index: number): string[] {
    const display = this.excerpt.displayAt(index);
    return range(this.agents).flatMap((agent) =>
      range(this.agents).map((other) => display(tally.compare(agent, other)[agent === other ? 'own' : 'rival'])),
    );
  }

  /** Sentences on what is unfair at the end of a round, and the flags with every failure marked. */
  failuresAt(
    tally: AnyTally,
    flags: Uint8Array,
    index: number,
    holderAt: HolderAt,
  ): { failures: string[]; flags: Uint8Array } {
    const { excerpt, formulas } = this;
    if (!formulas) {
      return {
        failures: [...this.failures(tally, flags, index, 'window'), ...this.batchFailures(index, holderAt)],
        flags,
      };
    }
    const owners = new Int32Array(this.instance.items.length);
    for (let position = 0; position < excerpt.ends[index]; position++)
      owners[excerpt.items[position]] = holderAt(position);
    const { sentences, pairs } = formulas.failuresAt(excerpt.rounds[index], owners);
    const marked = flags.slice();
    for (const [agent, other] of pairs) marked[agent * this.agents + other] |= FAILS;
    return { failures: sentences, flags: marked };
  }

  private failures(tally: AnyTally, flags: Uint8Array, index: number, scope: Violation['scope']): string[] {
    const pairs: number[] = [];
    for (let pair = 0; pair < flags.length; pair++) if (flags[pair] & FAILS) pairs.push(pair);
    const listed = pairs
      .slice(0, FAILURES_LISTED)
      .map((pair) => `${this.failure(tally, Math.floor(pair / this.agents), pair % this.agents, index, scope)}.`);
    return withRest(listed, pairs.length);
  }

  /** The same for a round's batch on its own, where the rule asks for that. */
  private batchFailures(index: number, holderAt: HolderAt): string[] {
    const [start, end] = [this.batchStart(index), this.excerpt.ends[index]];
    if (!this.rule?.eachBatch || end - start === 1) return [];
    const tally = this.fill(this.emptyTally(EF1_RULE), start, end, holderAt);
    return this.failures(tally, this.allFlags(tally, EF1_RULE), index, 'batch');
  }

  private failure(tally: AnyTally, agent: number, other: number, index: number, scope: Violation['scope']): string {
    const { alpha } = (scope === 'window' && this.rule) || EF1_RULE;
    const { own, rival, aside, asideSum, has, needs, parts } = tally.compare(agent, other) as Comparison;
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
