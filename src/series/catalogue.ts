import { anyEntryInstance, listings } from '../catalogue/entries.js';
import type { Instance } from '../model/instance.js';
import type { Rational } from '../model/rational.js';
import { factorOfCounterexample } from '../prove/threshold/bracket.js';
import { embedded } from '../question/embed.js';
import { refutes, type Target } from '../question/target.js';
import type { Budget } from '../support/budget.js';
import { orUnknown } from '../support/verdict.js';

/** An entry that takes longer to decide is passed over. */
const SECONDS_AN_ENTRY = 3;

/**
 * Of the entries that fit into the shape and refute the claim there, the one with the lowest factor.
 * Nothing that the catalogue says of an entry is used: it is decided here, under the target's own requirements.
 */
export async function lowestInCatalogue(target: Target, budget: Budget): Promise<Instance | undefined> {
  let lowest: { instance: Instance; factor: Rational } | undefined;
  for (const { name } of await listings()) {
    const entry = await anyEntryInstance(name);
    const instance = entry.bundleValues ? undefined : embedded(entry, target.shape);
    if (!instance) continue;
    const time = budget.limitedTo(SECONDS_AN_ENTRY);
    await orUnknown(async () => {
      if (!(await refutes(target, instance, time))) return;
      const factor = await factorOfCounterexample(target, instance, time);
      if (lowest?.factor.lte(factor)) return;
      lowest = { instance: { ...instance, source: `The catalogue's entry ${name}.` }, factor };
    });
  }
  return lowest?.instance;
}
