import { ENVIES, FAILS, FLAG_STATES, type Scene } from '../data.js';

/** An envy graph, ready to draw. */
export class Envy {
  private readonly flags: Uint8Array;
  /** For each agent, one bit for each agent that its envy leads to. */
  private readonly reach: bigint[];

  /** Each scene holds only its changes, so this takes all of them up to the one to draw. */
  constructor(
    readonly agents: number,
    scenes: readonly Scene[],
  ) {
    this.flags = new Uint8Array(agents * agents);
    for (const { changes } of scenes) {
      for (const change of changes) this.flags[Math.floor(change / FLAG_STATES)] = change % FLAG_STATES;
    }
    const reach = new Array<bigint>(agents).fill(0n);
    for (const [agent, other] of this.arrows()) reach[agent] |= 1n << BigInt(other);
    for (const via of reach.keys()) {
      for (const agent of reach.keys()) if ((reach[agent] >> BigInt(via)) & 1n) reach[agent] |= reach[via];
    }
    this.reach = reach;
  }

  envies(agent: number, other: number): boolean {
    return (this.flags[agent * this.agents + other] & ENVIES) > 0;
  }

  /** With `other` equal to `agent`, whether it misses its share, or fails a formula about one agent. */
  fails(agent: number, other: number): boolean {
    return (this.flags[agent * this.agents + other] & FAILS) > 0;
  }

  failsWithoutEnvy(agent: number, other: number): boolean {
    return this.fails(agent, other) && !this.envies(agent, other);
  }

  /** Whether envy leads from `other` back to `agent`, which puts an arrow between them on a cycle. */
  leadsBack(agent: number, other: number): boolean {
    return ((this.reach[other] >> BigInt(agent)) & 1n) > 0n;
  }

  arrows(): [agent: number, other: number][] {
    const arrows: [number, number][] = [];
    for (let pair = 0; pair < this.flags.length; pair++) {
      if (this.flags[pair] & ENVIES) arrows.push([Math.floor(pair / this.agents), pair % this.agents]);
    }
    return arrows;
  }
}
