import type { Notion } from './notion.js';

/** Envy-free up to one item. */
export const ef1: Notion = {
  name: 'ef1',
  title: 'EF1',
  against: 'each-agent',
  removes: 'largest',
  count: 1,
  allows: { positiveValues: true, distinctFirstItems: true, unenviedTakesLast: true },
};
