import type { BundleInstance, Instance } from '../../model/instance.js';
import { type Rational, ZERO } from '../../model/rational.js';
import { bundlesRead } from '../../question/bundle-unknowns.js';
import { refutes, type Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';

/** In absolute value. */
/** Of bundle values, only the entries that the model reads count. */
export function largestValue(instance: Pick<Instance, 'values' | 'bundleValues'> | BundleInstance): Rational {
  const values = instance.bundleValues
    ? bundlesRead(instance).flatMap((bundle) => instance.bundleValues.map((row) => row[bundle]))
    : instance.values.flat();
  return values.reduce((most, value) => (value.abs().gt(most) ? value.abs() : most), ZERO);
}

/** The smallest counterexample so far. Nothing replaces it without being confirmed exactly. */
export class SmallestCounterexample {
  constructor(
    readonly target: Target,
    public instance: Instance,
    readonly budget: Budget,
  ) {}

  /** Keeps the changed instance if it still refutes the claim. */
  async offer(changes: Partial<Instance>): Promise<boolean> {
    const candidate = { ...this.instance, ...changes };
    await this.budget.pause();
    if (this.target.claim.refusal?.({ ...candidate, agents: candidate.values.length })) return false;
    if (!(await refutes(this.target, candidate, this.budget))) return false;
    this.instance = candidate;
    this.budget.report({
      message: `shrinking: ${candidate.items.length} items, values up to ${largestValue(candidate).round().toFraction()}`,
    });
    return true;
  }
}
