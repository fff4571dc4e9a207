/** A small seeded generator (sfc32), so that every run can be replayed on any machine. */
export class Random {
  private readonly state = new Int32Array(4);

  /** Each `stream` of one seed is an independent sequence. Seeds are whole numbers below 2^53. */
  constructor(seed: number, stream = 0) {
    this.state.set([seed, Math.floor(seed / 2 ** 32), stream, 1]);
    for (let round = 0; round < 16; round++) this.fraction();
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    const state = this.state;
    const sum = (state[0] + state[1] + state[3]) | 0;
    state[3] += 1;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  }

  /** Uniform in 0 .. bound − 1. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }
}

/** A seed for a run that was given none. It is always shown, so the run can be replayed. */
export function freshSeed(): number {
  return Math.floor(Math.random() * 1_000_000);
}
