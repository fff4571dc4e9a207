// The one table from the traits of a formula to the shortcuts that they allow. No shortcut changes a verdict.

import type { Kind } from '../model/instance.js';
import type { Criterion } from './criterion.js';
import { type Traits, traitsOf } from './traits.js';

interface Shortcut {
  /** What must be true for it to be sound, as the manual says it. */
  needs: string;
  /** Whether a formula with these traits allows it. */
  allowedBy(traits: Traits): boolean;
}

const anyFormula = (): boolean => true;

export const SHORTCUTS = {
  'general-position': {
    needs: 'The values at which a requirement fails form an open set.',
    allowedBy: ({ closed }) => closed,
  },
  'agent-symmetry': { needs: 'Nothing in the question tells the agents apart.', allowedBy: anyFormula },
  'item-symmetry': { needs: 'Nothing in the question tells the items of a batch apart.', allowedBy: anyFormula },
  'first-items-apart': {
    needs: 'Every fair allocation gives the first items to distinct agents.',
    allowedBy: anyFormula,
  },
  'last-item': { needs: 'Some agent can take any single last item.', allowedBy: anyFormula },
  'bundle-order': { needs: "Comparisons weigh two bundles in one agent's eyes.", allowedBy: anyFormula },
  'implied-inequalities': {
    needs: 'One inequality follows from another, as no value is negative.',
    allowedBy: anyFormula,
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
  return requirements.every(({ notion }) => shortcut.allowedBy(traitsOf(notion.definitionFor(kind))));
}
