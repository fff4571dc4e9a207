import type { BundleWorth } from '../../model/bundle-values.js';

/** What a `Tally` is to a figure, for bundle values: each agent's bundle so far, in everyone's eyes. */
export class BundleTally {
  private readonly held: number[];

  constructor(private readonly worth: BundleWorth) {
    this.held = worth.map(() => 0);
  }

  give(position: number, holder: number): void {
    this.held[holder] |= 1 << position;
  }

  compare(agent: number, other: number): { own: bigint; rival: bigint } {
    return { own: this.worth[agent][this.held[agent]], rival: this.worth[agent][this.held[other]] };
  }
}
