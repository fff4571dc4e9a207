import type { Rational } from '../../model/rational.js';

/** Discounts run to thousands of digits on long horizons, so only about this many bytes of them are kept. */
const KEPT_BYTES = 32_000_000;

/** For each calendar round δ^(round − 1), times one number that makes them all whole. */
export class Discounts {
  private readonly kept = new Map<number, bigint>();
  private readonly room: number;
  /** A new discount is worked out from the nearer of these: that of the round at hand, and the last one made. */
  private current: [round: number, discount: bigint];
  private last: [round: number, discount: bigint];

  constructor(
    readonly delta: Rational,
    rounds: number,
  ) {
    const first = delta.d ** BigInt(rounds - 1);
    this.current = [1, first];
    this.last = this.current;
    this.room = Math.max(64, (2 * KEPT_BYTES) / first.toString(16).length);
  }

  /** That of the round at hand. */
  get now(): bigint {
    return this.current[1];
  }

  moveTo(round: number): void {
    if (this.delta.d !== 1n) this.current = [round, this.of(round)];
  }

  of(round: number): bigint {
    const { kept, current, last, delta } = this;
    if (delta.d === 1n) return 1n;
    const known = kept.get(round);
    if (known !== undefined) return known;
    const [from, start] = Math.abs(round - current[0]) < Math.abs(round - last[0]) ? current : last;
    const gap = BigInt(Math.abs(round - from));
    const [above, below] = round > from ? [delta.n, delta.d] : [delta.d, delta.n];
    const discount = (start / below ** gap) * above ** gap;
    if (kept.size >= this.room) kept.clear();
    kept.set(round, discount);
    this.last = [round, discount];
    return discount;
  }
}
