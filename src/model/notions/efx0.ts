import type { Notion } from './notion.js';

/** Envy-free up to any item, even one worth 0. */
export const efx0: Notion = {
  name: 'efx0',
  title: 'EFX0',
  against: 'each-agent',
  removes: 'smallest',
  count: 1,
  allows: { positiveValues: true, distinctFirstItems: true, unenviedTakesLast: false },
};
