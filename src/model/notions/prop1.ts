import type { Notion } from './notion.js';

/** Proportional up to one item. */
export const prop1: Notion = {
  name: 'prop1',
  title: 'PROP1',
  against: 'share',
  removes: 'largest',
  count: 1,
  allows: { positiveValues: true, distinctFirstItems: false, unenviedTakesLast: false },
};
