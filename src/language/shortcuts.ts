// The one table from the traits of a formula to the shortcuts that they allow. No shortcut changes a verdict.

import type { Kind } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import type { Criterion, Requirement } from './criterion.js';
import { type Structure, structureOf } from './structure/structure.js';
import { type Traits, traitsOf } from './traits.js';

interface Shortcut {
  /** What must be true for it to be sound, as the manual says it. */
  needs: string;
  /** It adds up single items' values, or takes items of equal value for equal items. */
  needsAdditiveValues?: true;
  /** It takes it that every item goes to some agent. */
  needsCompleteAllocations?: true;
  /** Whether a formula with these traits allows it. */
  allowedBy(traits: Traits, structure: () => Structure): boolean;
}

const anyFormula = (): boolean => true;

export const SHORTCUTS = {
  'items-set-aside': {
    needs:
      'The formula sets a bundle against each other one, or the share, after its largest or smallest items are set aside.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: (_, structure) => structure().removal !== undefined,
  },
  'weaker-notion': {
    needs: 'The formula implies one of that form.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: (_, structure) => structure().implied !== undefined,
  },
  'maximin-share': {
    needs: "The formula is the maximin share, of all items or of each pair's.",
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: (_, structure) => structure().maximin !== undefined,
  },
  'pareto-test': {
    needs: 'The formula says that no allocation dominates.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: (_, structure) => structure().pareto === true,
  },
  'feasible-frontier': {
    needs: 'The formula says that no allocation dominates, and no feasibility notion ranges over allocations.',
    allowedBy: (_, structure) => structure().pareto === true,
  },
  'lasting-failures': {
    needs: 'No further item can mend a failure of the formula, as with a cap on bundles.',
    needsAdditiveValues: true,
    allowedBy: anyFormula,
  },
  'deciding-splits': {
    needs: "The notion is the library's maximin share or Pareto-optimality, asked of bundle values.",
    allowedBy: anyFormula,
  },
  'running-sums': {
    needs: 'The formula ranges over no subsets, partitions or allocations, and has no sum, no data and no unknown.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: ({ usesSplits, usesSums, usesData, usesUnknowns }) =>
      !usesSplits && !usesSums && !usesData && !usesUnknowns,
  },
  'remaining-items': {
    needs: 'Envy, or what is asked in expectation, adds up item by item.',
    needsAdditiveValues: true,
    allowedBy: anyFormula,
  },
  'equal-states': {
    needs: 'Nothing in the formula tells two partial allocations apart.',
    needsAdditiveValues: true,
    allowedBy: anyFormula,
  },
  'local-checks': { needs: 'A comparison reads only the bundles and the values that it names.', allowedBy: anyFormula },
  'whole-bundles': {
    needs: 'A requirement can fail on the bundles that are already dealt, and none reads data.',
    needsCompleteAllocations: true,
    allowedBy: ({ usesData }) => !usesData,
  },
  'drawn-witnesses': {
    needs: 'A failure names a subset, a partition or an allocation, and no formula reads data.',
    allowedBy: ({ usesData }) => !usesData,
  },
  'general-position': {
    needs: 'The values at which a requirement fails form an open set.',
    allowedBy: ({ closed }) => closed,
  },
  'agent-symmetry': { needs: 'Nothing in the question tells the agents apart.', allowedBy: anyFormula },
  'item-symmetry': { needs: 'Nothing in the question tells the items of a batch apart.', allowedBy: anyFormula },
  'first-items-apart': {
    needs: 'A way to share the first items that is fair on them all is fair in any order, and there is no data.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: anyFormula,
  },
  'last-item': {
    needs: 'The last item can only make a comparison worse for those who do not get it.',
    needsAdditiveValues: true,
    needsCompleteAllocations: true,
    allowedBy: anyFormula,
  },
  'unknown-shares': {
    needs: "The formula ranges over splits of the items, and reads of an allocation only each agent's own value.",
    needsAdditiveValues: true,
    allowedBy: ({ usesSplits, readsOwnValueOnly }) => usesSplits && readsOwnValueOnly,
  },
  'ordered-instances': {
    needs: "Every requirement has such a share, of all items at once, and in the agent's own eyes.",
    needsAdditiveValues: true,
    allowedBy: ({ agentByAgent }) => agentByAgent,
  },
  'long-failures': {
    needs: 'The formula ranges over subsets, partitions or allocations, and so can fail in many ways.',
    allowedBy: ({ usesSplits }) => usesSplits,
  },
  'bundle-order': {
    needs: "Bundle values have no ties, and each comparison weighs two bundles in one agent's eyes.",
    allowedBy: ({ ordinal }) => ordinal,
  },
  'implied-inequalities': {
    needs: 'One inequality follows from another, as no value is negative.',
    needsAdditiveValues: true,
    allowedBy: anyFormula,
  },
  'summed-inequalities': {
    needs: 'The formula ranges over subsets, partitions or allocations, and values have no ties.',
    needsAdditiveValues: true,
    allowedBy: ({ usesSplits }) => usesSplits,
  },
} satisfies Record<string, Shortcut>;

export type ShortcutName = keyof typeof SHORTCUTS;
export const SHORTCUT_NAMES = Object.keys(SHORTCUTS) as ShortcutName[];

/** Whether the shortcut is switched on, and the formula of every requirement allows it. */
export function allows(
  { requirements, withoutShortcut = [] }: Pick<Criterion, 'requirements' | 'withoutShortcut'>,
  kind: Kind,
  name: ShortcutName,
): boolean {
  if (withoutShortcut.includes(name) || withoutShortcut.includes('all')) return false;
  const shortcut: Shortcut = SHORTCUTS[name];
  return requirements.every(({ notion, partial }) => {
    if (partial && shortcut.needsCompleteAllocations) return false;
    if (notion.ofBundles && shortcut.needsAdditiveValues) return false;
    const definition = notion.definitionFor(kind);
    return shortcut.allowedBy(traitsOf(definition), () => structureOf(definition, kind));
  });
}

/** What the requirement's formula is known to say at its factor, as far as the shortcuts that use it are switched on. */
export function usableStructure(
  { withoutShortcut }: Pick<Criterion, 'withoutShortcut'>,
  requirement: Requirement,
  kind: Kind,
): Structure {
  const { notion, factor } = requirement;
  if (withoutShortcut?.includes('all') || !notion.kinds().includes(kind)) return {};
  const definition = notion.definitionFor(kind);
  if (!factor.equals(ONE) && !traitsOf(definition).usesFactor) return {};
  const { removal, implied, maximin, pareto } = structureOf(definition, kind);
  const may = (name: ShortcutName): boolean => allows({ requirements: [requirement], withoutShortcut }, kind, name);
  return {
    ...(removal && may('items-set-aside') && { removal }),
    ...(implied && may('weaker-notion') && (factor.equals(ONE) || !implied.onlyAtOne) && { implied }),
    ...(maximin && may('maximin-share') && { maximin }),
    ...(pareto && may('pareto-test') && { pareto }),
  };
}
