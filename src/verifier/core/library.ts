import type { Rule } from '../rounds/fairness.js';

/**
 * The formulas, as the verifier prints them, that fairness.ts and unknowns.ts are written for. A definition is taken
 * for one of these only if its name, title and formula all agree.
 */
export const EF1_FAMILY: Record<Rule['notion'], { goods: string; chores: string }> = {
  ef1: {
    goods:
      'all i, j in agents: size(bundle(j)) = 0 or (some g in bundle(j): v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g}))',
    chores:
      'all i, j in agents: size(bundle(i)) = 0 or (some g in bundle(i): alpha * v(i, bundle(i) - {g}) <= v(i, bundle(j)))',
  },
  ef2: {
    goods:
      'all i, j in agents: size(bundle(j)) = 0 or (some g in bundle(j), h in bundle(j): v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g} - {h}))',
    chores:
      'all i, j in agents: size(bundle(i)) = 0 or (some g in bundle(i), h in bundle(i): alpha * v(i, bundle(i) - {g} - {h}) <= v(i, bundle(j)))',
  },
  efx: {
    goods: 'all i, j in agents, g in bundle(j): v(i, g) > 0 implies v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})',
    chores: 'all i, j in agents, g in bundle(i): v(i, g) > 0 implies alpha * v(i, bundle(i) - {g}) <= v(i, bundle(j))',
  },
  efx0: {
    goods: 'all i, j in agents, g in bundle(j): v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})',
    chores: 'all i, j in agents, g in bundle(i): alpha * v(i, bundle(i) - {g}) <= v(i, bundle(j))',
  },
  prop1: {
    goods:
      'all i in agents: bundle(i) = items or (some g in items - bundle(i): v(i, bundle(i) + {g}) >= alpha * v(i, items) / n)',
    chores:
      'all i in agents: size(bundle(i)) = 0 or (some g in bundle(i): alpha * v(i, bundle(i) - {g}) <= v(i, items) / n)',
  },
};
