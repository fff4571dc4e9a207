import type { Case, SectionData } from '../data.js';
import { clipped, isolated } from '../text.js';

/** The tree of cases, with ways to move through it and to name its parts. */
export class Cases {
  readonly children: number[][];
  /** Whether every branch below a case is known to fail. */
  readonly settled: boolean[];

  constructor(
    readonly section: SectionData,
    readonly all: readonly Case[],
  ) {
    this.children = all.map(() => []);
    for (const [id, { parent }] of all.entries()) this.children[parent]?.push(id);
    // Children stand after their parents, but a merged case stands after the one that it joins.
    const below = all.map(({ fate }) => fate === 'fails');
    const settled = (id: number): boolean => below[all[id].sameAs ?? id];
    for (let id = all.length - 1; id >= 0; id--) {
      if (all[id].fate === 'split') below[id] = this.children[id].every(settled);
    }
    this.settled = all.map((_, id) => settled(id));
  }

  /** From the start down to a case. */
  pathTo(id: number): number[] {
    const path: number[] = [];
    for (let step = id; step >= 0; step = this.all[step].parent) path.push(step);
    return path.reverse();
  }

  itemName(id: number, length = 40): string {
    const { columns, first } = this.section.table;
    const { item } = this.all[id];
    return isolated(clipped(columns[item - first]?.item ?? `item ${item + 1}`, length));
  }

  agentName(agent: number): string {
    return isolated(this.section.agents[agent] ?? 'nobody');
  }

  /** "g3 to a2". */
  placement(id: number): string {
    return `${this.itemName(id)} to ${this.agentName(this.all[id].receiver)}`;
  }
}
