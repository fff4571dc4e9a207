// When allocations fail, as conditions on unknown values. Each conjunct of a formula is expanded once for the bundles
// that it reads, and serves every allocation and window with those bundles.

import { type Condition, FALSE, not } from '../../language/conditions.js';
import { type Conjunct, conjunctsOf } from '../../language/conjuncts.js';
import { type Criterion, definitionOf, type Requirement } from '../../language/criterion.js';
import { expand, type OpenWindow } from '../../language/expand.js';
import type { ItemSet } from '../../language/item-sets.js';
import type { Owners } from '../../model/allocation.js';
import { windowRounds } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import type { OpenShape } from '../../question/open-shape.js';
import { range } from '../../support/lists.js';

/** A set of items that were added in window order. Equal sets are one object. */
class Bundle {
  private readonly larger: Bundle[] = [];

  constructor(readonly items: readonly number[]) {}

  with(item: number): Bundle {
    this.larger[item] ??= new Bundle([...this.items, item].sort((left, right) => left - right));
    return this.larger[item];
  }
}

/** By each of the bundles that a conjunct reads, in turn. */
interface Known {
  failure?: Condition;
  by?: Map<Bundle, Known>;
}

/** One conjunct, for some agents, in one window. */
export interface Test {
  conjunct: Conjunct;
  factor: Rational;
  agents: readonly number[];
  holders: readonly number[];
  window: OpenWindow;
  /** Whether the window is one batch, and not all the items so far. */
  ofBatch: boolean;
  known: Known;
  /** The further item whose value is the agent's share, and when the formula fails for that. */
  share?: { item: number; failure: Condition };
}

/** An allocation that is made item by item in window order, and the ways in which it can fail. */
export class Failures {
  /** The items in window order. */
  readonly items: readonly number[];
  /** By position: the tests of the windows that its item completes. */
  readonly tests: Test[][];
  /** By position, and then by agent: the bundles before its item is given, and their parts in its batch. */
  private readonly held: Bundle[][];
  private readonly heldOfBatch: Bundle[][];
  private readonly startsBatch: boolean[];

  constructor(
    readonly open: OpenShape,
    { requirements }: Criterion,
    shares: readonly Requirement[] = [],
  ) {
    const { shape } = open;
    const rounds = windowRounds(shape);
    const everyone = range(shape.agents);
    const empty = new Bundle([]);
    this.items = rounds.flatMap(({ start, end }) => range(end).slice(start));
    this.startsBatch = this.items.map((item) => rounds.some(({ start }) => start === item));
    this.held = range(open.items + 1).map(() => everyone.map(() => empty));
    this.heldOfBatch = this.held.map((bundles) => [...bundles]);
    this.tests = this.items.map(() => []);
    let furtherItem = open.items;
    for (const requirement of requirements) {
      const { factor, scope } = requirement;
      const windows = open.windowsIn(scope).map(({ window }) => ({
        window,
        position: this.items.findLastIndex((item) => window.items.includes(item)),
        item: shares.includes(requirement) ? furtherItem++ : undefined,
      }));
      for (const conjunct of conjunctsOf(definitionOf(requirement, shape.kind))) {
        for (const agents of tuplesOf(everyone, conjunct.variables.length)) {
          const holders = conjunct.holders?.map((place) => agents[place]) ?? everyone;
          const common = { conjunct, factor, agents, holders, ofBatch: scope === 'each-batch', known: {} };
          for (const { window, position, item } of windows) {
            // Where items may stay unallocated, all the bundles do not tell which window it is.
            const known = requirement.partial && !conjunct.holders ? {} : common.known;
            const test = { ...common, known, window, share: undefined };
            this.tests[position].push(item === undefined ? test : withShare(test, item));
          }
        }
      }
    }
  }

  /** The items before this position must have been given. */
  give(position: number, receiver: number): void {
    const { held, heldOfBatch } = this;
    const item = this.items[position];
    const earlier = heldOfBatch[this.startsBatch[position] ? 0 : position];
    for (let agent = 0; agent < earlier.length; agent++) {
      held[position + 1][agent] = held[position][agent];
      heldOfBatch[position + 1][agent] = earlier[agent];
    }
    if (receiver === earlier.length) return;
    held[position + 1][receiver] = held[position][receiver].with(item);
    heldOfBatch[position + 1][receiver] = earlier[receiver].with(item);
  }

  /** When the items given up to this position fail one of its tests. */
  at(position: number, test: Test): Condition {
    const bundles = (test.ofBatch ? this.heldOfBatch : this.held)[position + 1];
    let { known } = test;
    for (const holder of test.holders) {
      known.by ??= new Map();
      let next = known.by.get(bundles[holder]);
      if (!next) {
        next = { failure: undefined, by: undefined };
        known.by.set(bundles[holder], next);
      }
      known = next;
    }
    known.failure ??= this.expanded(
      test,
      bundles.map(({ items }) => items),
    );
    return known.failure;
  }

  private expanded(test: Test, bundles: ItemSet[]): Condition {
    const { open } = this;
    const [agent] = test.agents;
    if (!test.share || bundles[agent].length === 0) return failureOf(test, bundles);
    const sign = open.shape.kind === 'chores' ? -1n : 1n;
    const own = bundles[agent].map((item) => [-sign, agent, item] as const);
    const missed = open.conditions.positive(open.formOf([sign, agent, test.share.item], ...own));
    return open.conditions.all([test.share.failure, missed]);
  }

  /** When the allocation is not fair. */
  of(owners: Owners): Condition {
    return this.open.conditions.any(this.waysOf(owners));
  }

  /** The same, test by test. With an agent, only the tests whose first variable it is. */
  waysOf(owners: Owners, agent?: number): Condition[] {
    const ways: Condition[] = [];
    for (const [position, item] of this.items.entries()) {
      this.give(position, owners[item]);
      for (const test of this.tests[position])
        if (agent === undefined || test.agents[0] === agent) ways.push(this.at(position, test));
    }
    return ways.filter((way) => way !== FALSE);
  }
}

function failureOf({ conjunct, window, factor, agents }: Test, bundles: ItemSet[]): Condition {
  return not(expand(conjunct, window, bundles, factor, agents));
}

function withShare(test: Test, item: number): Test {
  const failure = failureOf(
    test,
    test.window.agents.map(() => [item]),
  );
  return { ...test, holders: test.agents, known: {}, share: { item, failure } };
}

export function tuplesOf(members: readonly number[], length: number): number[][] {
  if (length === 0) return [[]];
  return tuplesOf(members, length - 1).flatMap((tuple) => members.map((member) => [...tuple, member]));
}
