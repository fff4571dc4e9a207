import type { Kind } from '../../model/instance.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import type { Matrix } from './matrix.js';

const COSTS = /(?<![a-z])(chores?|costs?|disutilit(y|ies)|bads)(?![a-z])/i;
const BENEFITS = /(?<![a-z])goods?(?![a-z])/i;

/** Chores if a heading says so. A title or a weaker sign only earns a warning. */
export function kindByHeadings(
  { headings, items = [] }: Matrix,
  captions: readonly string[],
  options: ReadOptions,
): Kind | undefined {
  const sharedBy = (pattern: RegExp): string[] =>
    items.length > 0 && items.every(({ text }) => pattern.test(text)) ? [items[0].text] : [];
  const heading = [...headings, ...sharedBy(/^chore[ _]?\d+$/i)].find((text) => COSTS.test(text));
  if (heading !== undefined && !headings.some((text) => BENEFITS.test(text))) {
    options.onWarning?.(`the items were read as chores, as ${quoted(heading)} says (--kind goods overrules it)`);
    return 'chores';
  }
  const sign =
    heading ??
    captions.find((text) => COSTS.test(text)) ??
    headings.find((text) => /^(task|job|dut(y|ie)|effort|burden)s?$/i.test(text)) ??
    [...sharedBy(COSTS), ...sharedBy(/^c_?\d+$/)].at(0);
  if (sign !== undefined)
    options.onWarning?.(`${quoted(sign)} suggests costs, but the items were read as goods (see --kind chores)`);
  return undefined;
}
