import type { Notion } from './notion.js';

/** Envy-free up to any item that the agent values above 0. */
export const efx: Notion = {
  name: 'efx',
  title: 'EFX',
  against: 'each-agent',
  removes: 'smallest-positive',
  count: 1,
  allows: { positiveValues: true, distinctFirstItems: true, unenviedTakesLast: false },
};
