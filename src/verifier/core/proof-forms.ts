// The two forms that a proof about one instance can have. The claims in one-instance.ts work with either.

import { checkCases } from '../rounds/cases.js';
import { checkAllocation, type Rule, type State } from '../rounds/fairness.js';
import { checkTree } from './allocation-tree.js';
import { type Check, type Fields, type Fraction, fields, list, need, upTo } from './input.js';
import type { Outline, StatedInstance } from './instance.js';
import type { KnownValues } from './known-values.js';
import { evidenceIn } from './linear-unknowns.js';
import type { Requirement } from './requirements.js';
import { bundlesIn } from './windows.js';

/** What the viewer thinks of the holder's bundle at the end, in the instance's scale. */
export type Worth = (viewer: number, holder: number) => bigint;

export interface ProofForm {
  /** That of the first requirement. */
  factor: Fraction;
  /** Checks that `proof.allocation` is fair. */
  allocation(): Check<Worth>;
  /**
   * Checks `proof.cases`. Every fair allocation ends as one that is visited does, up to swapping equal agents.
   * With `above`, that holds of every allocation that is fair with a larger factor.
   */
  cases(visit: (worth: Worth, step: string) => Check, above?: boolean): Check;
}

/** The holder of each item, by the item's name. */
function readAllocation({ agents, items }: Outline, given: unknown, partial = false): Map<string, number> {
  const owners = new Map<string, number>();
  for (const [agent, bundle] of Object.entries(fields(given, 'proof.allocation', agents))) {
    const holder = agents.indexOf(agent);
    for (const item of list(bundle, `proof.allocation, ${agent}`)) {
      need(typeof item === 'string', 'proof.allocation', 'items go by name');
      need(!owners.has(item), 'proof.allocation', `${item} is given twice`);
      owners.set(item, holder);
    }
  }
  for (const name of partial ? items : []) if (!owners.has(name)) owners.set(name, agents.length);
  need(owners.size === items.length, 'proof.allocation', 'it must give out each item of the instance once');
  for (const name of items) need(owners.has(name), 'proof.allocation', `nobody holds ${name}`);
  return owners;
}

/** The holder of each item, in calendar order. */
export function readOwners({ instance, items, holders }: KnownValues, given: unknown): number[] {
  const owners = readAllocation(instance, given, holders > instance.agents.length);
  return items.map((name) => owners.get(name) as number);
}

/** For the EF1 family: allocations that leave the same sums and set the same values aside are one case. */
export function byStates(instance: StatedInstance, rule: Rule, proof: Fields): ProofForm {
  const worthIn =
    (state: State): Worth =>
    (viewer, holder) =>
      state[holder].window[viewer].sum;
  return {
    factor: rule.alpha,
    *allocation() {
      return worthIn(yield* checkAllocation(instance, rule, readAllocation(instance, proof.allocation)));
    },
    *cases(visit, strict) {
      const { finals } = yield* checkCases(instance, { ...rule, strict }, proof.cases);
      for (const [number, state] of finals.entries())
        yield* visit(worthIn(state), `proof.cases, final state ${number + 1}`);
    },
  };
}

/** For any requirements: their formulas are evaluated. */
export function byFormulas(values: KnownValues, requirements: Requirement[], proof: Fields): ProofForm {
  const worthIn = (owners: readonly number[]): Worth => {
    const bundles = bundlesIn(upTo(owners.length), owners, values.instance.agents.length);
    return (viewer, holder) => values.worth(viewer, bundles[holder]);
  };
  return {
    factor: requirements[0]?.factor ?? [1n, 1n],
    *allocation() {
      const owners = readOwners(values, proof.allocation);
      yield* values.checkMeets(requirements, owners, evidenceIn(proof));
      return worthIn(owners);
    },
    cases(visit, above) {
      const asked = requirements.map((requirement, index) => ({ ...requirement, above: above && index === 0 }));
      return checkTree(values, asked, proof.cases, (owners, step) => visit(worthIn(owners), step));
    },
  };
}
