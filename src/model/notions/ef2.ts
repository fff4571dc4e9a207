import type { Notion } from './notion.js';

/** Envy-free up to two items. */
export const ef2: Notion = {
  name: 'ef2',
  title: 'EF2',
  against: 'each-agent',
  removes: 'largest',
  count: 2,
  allows: { positiveValues: true, distinctFirstItems: false, unenviedTakesLast: false },
};
