import type { EnvyGraph } from '../../model/envy-graph.js';
import { EF1_RULE, type PrunedRule } from '../../model/removal-rule.js';
import type { Amount, Amounts, Arithmetic } from '../../support/amounts.js';
import { range } from '../../support/lists.js';
import { FairnessPruner, type Obstacle } from './fairness-pruner.js';
import type { IntegerInstance } from './integer-instance.js';

type Packer = ReturnType<Arithmetic['packer']>;

/**
 * The state of a partial allocation: one column of cells for each holder. The cells decide everything that
 * can happen later, so equal states are merged, and so are states that differ by swapping agents of one type.
 */
export class PartialAllocation {
  readonly cells: Amounts;
  readonly window: FairnessPruner;
  private readonly batch?: FairnessPruner;
  private readonly stride: number;
  private readonly packer: Packer;
  private readonly sorted: Amounts;
  private readonly sortedPacker: Packer;
  private trail?: Amounts;
  private readonly beforeBatch: string[] = [];

  constructor(
    readonly integers: IntegerInstance,
    rule: PrunedRule,
  ) {
    const { agents, types, arithmetic } = integers;
    const windowCells = types * (1 + rule.notion.count);
    this.stride = windowCells + (rule.eachBatch ? types * 2 : 0);
    this.cells = arithmetic.array(agents * this.stride);
    this.sorted = arithmetic.array(this.cells.length);
    this.packer = arithmetic.packer(this.cells);
    this.sortedPacker = arithmetic.packer(this.sorted);
    this.window = new FairnessPruner(integers, this.cells, this.stride, 0, rule, 'window');
    if (rule.eachBatch)
      this.batch = new FairnessPruner(integers, this.cells, this.stride, windowCells, EF1_RULE, 'batch');
  }

  /** Gives the item at `position`, and says what then stops the round from ending fairly, if anything. */
  give(position: number, agent: number): Obstacle | undefined {
    const { cells, stride, batch } = this;
    this.trail ??= this.integers.arithmetic.array(this.integers.length * stride);
    const trail = this.trail;
    for (let cell = 0; cell < stride; cell++) trail[position * stride + cell] = cells[agent * stride + cell];
    if (batch && this.followsBatch(position)) {
      this.beforeBatch[position] = this.save();
      for (let holder = 0; holder < this.integers.agents; holder++) {
        for (let cell = batch.pile(holder, 0); cell < (holder + 1) * stride; cell++)
          cells[cell] = this.integers.arithmetic.zero;
      }
    }
    this.window.add(position, agent);
    if (!batch || !this.inBatch(position)) return this.window.obstacle(position, agent);
    batch.add(position, agent);
    return this.window.obstacle(position, agent) ?? batch.obstacle(position, agent);
  }

  /** Undoes the latest `give`. */
  takeBack(position: number, agent: number): void {
    const { cells, stride, trail = cells } = this;
    if (this.batch && this.followsBatch(position)) this.load(this.beforeBatch[position]);
    for (let cell = 0; cell < stride; cell++) cells[agent * stride + cell] = trail[position * stride + cell];
  }

  private inBatch(position: number): boolean {
    return this.integers.batchEnd[position] - this.integers.batchStart[position] > 1;
  }

  private followsBatch(position: number): boolean {
    return position > 0 && this.integers.batchStart[position] === position && this.inBatch(position - 1);
  }

  save(): string {
    return this.packer.pack();
  }

  load(saved: string): void {
    this.packer.unpack(saved);
  }

  /** The same text for any two states that differ only by swapping agents of one type. */
  key(): string {
    const { cells, sorted, stride, integers } = this;
    if (integers.types === integers.agents) return this.save();
    let next = 0;
    for (const members of integers.members) {
      for (const holder of members.length > 1 ? members.toSorted((a, b) => this.compareColumns(a, b)) : members) {
        for (let cell = 0; cell < stride; cell++) sorted[next++] = cells[holder * stride + cell];
      }
    }
    return this.sortedPacker.pack();
  }

  private compareColumns(left: number, right: number): number {
    const { cells, stride } = this;
    for (let cell = 0; cell < stride; cell++) {
      const a = cells[left * stride + cell];
      const b = cells[right * stride + cell];
      if (a !== b) return a < b ? -1 : 1;
    }
    return 0;
  }

  /** The first agent with the same values and an equal column. Giving an item to either comes to the same. */
  firstTwin(agent: number): number {
    for (const member of this.integers.members[this.integers.typeOf[agent]]) {
      if (member === agent || this.compareColumns(member, agent) === 0) return member;
    }
    return agent;
  }

  /** What `holder`'s bundle is worth to `viewer`. */
  worth(viewer: number, holder: number): Amount {
    return this.cells[this.window.pile(holder, this.integers.typeOf[viewer])];
  }

  envyGraph(): EnvyGraph {
    const agents = range(this.integers.agents);
    return agents.map((agent) => {
      const own = this.worth(agent, agent);
      return agents.filter((other) =>
        this.integers.goods ? own < this.worth(agent, other) : own > this.worth(agent, other),
      );
    });
  }
}
