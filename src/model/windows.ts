import type { Owners } from './allocation.js';
import { type Instance, type Round, windowRounds } from './instance.js';
import { commonDenominator, numeratorOf } from './rational.js';
import type { RemovalNotion } from './removal-rule.js';
import { Tally } from './tally.js';

/** The items that count at one round. Agent i's sums in `tally`, divided by `weight` · `units[i]`, are the user's. */
export interface Window {
  round: Round;
  tally: Tally;
  /** Who received an item of this round's batch. */
  receivers: ReadonlySet<number>;
  weight: bigint;
  units: readonly bigint[];
}

/**
 * Each round's window in turn. A round weighs δ times the round before it, and all weights are whole.
 * The tally is updated in place. With `alone`, each window is one batch on its own.
 */
export function* windows(instance: Instance, owners: Owners, notion: RemovalNotion, alone = false): Generator<Window> {
  const { n: p, d: q } = instance.delta;
  const units = instance.values.map((row) => commonDenominator(row));
  const empty = (): Tally => new Tally(instance.agents.length, instance.kind, notion);
  let tally = empty();
  let weight = alone ? 1n : p ** BigInt(instance.batches.length - 1);
  for (const round of windowRounds(instance)) {
    if (alone && round.end - round.start === 1) continue;
    if (alone) tally = empty();
    const receivers = new Set<number>();
    for (let item = round.start; item < round.end; item++) {
      if (owners[item] === units.length) continue;
      receivers.add(owners[item]);
      for (let viewer = 0; viewer < units.length; viewer++) {
        const n = numeratorOf(instance.values[viewer][item]);
        const { d } = instance.values[viewer][item];
        const whole = units[viewer] === d ? n : n * (units[viewer] / d);
        tally.add(viewer, owners[item], item, weight === 1n ? whole : whole * weight);
      }
    }
    yield { round, tally, receivers, weight, units };
    if (!alone && p !== q) weight = (weight / p) * q;
  }
}
