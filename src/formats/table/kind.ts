import type { Kind } from '../../model/instance.js';
import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { type Line, type Reading, withRole } from './reading.js';
import type { Table } from './table.js';

const COSTS = /(?<![a-z])(chores?|costs?|disutilit(y|ies)|bads)(?![a-z])/i;
const BENEFITS = /(?<![a-z])goods?(?![a-z])/i;
/** A function that papers use for costs: c_1(·), d_i(e), or a negated valuation. */
const COST_FUNCTION = /^([-−] ?[vu](\d+|_\w+)?( ?\(.*\))?|[cd](\^?\d+|_[\w,]+)? ?\(.*\))$/i;
const WEAK_SIGN = /(?<![a-z])(tasks?|dut(y|ies)|efforts?|burdens?|negat(ed|ive)|penalt(y|ies))(?![a-z])|^[cd]_?i?j?$/i;

/** Chores where the table says so outright. At a weaker sign, such as a word in its title, the user must say. */
export function kindOf(reading: Reading, { captions = [], typeset }: Table, options: ReadOptions): Kind | undefined {
  if (reading.written || (options.kind !== undefined && options.kind !== 'mixed')) return options.kind;
  const textsOf = (lines: Line[]): string[] => withRole(lines, 'values').map(({ heading }) => heading?.text ?? '');
  const [agents, items] = [textsOf(reading.agent), textsOf(reading.item)];
  const shared = (texts: string[], pattern: RegExp): string | undefined =>
    texts.every((text) => pattern.test(text)) ? texts[0] : undefined;
  const outright =
    reading.headings.find((text) => COSTS.test(text)) ??
    [...reading.headings, ...captions].find((text) => COST_FUNCTION.test(text)) ??
    shared(agents, COST_FUNCTION) ??
    shared(items, COST_FUNCTION) ??
    shared(items, /^chore[ _]?\d+$/i);
  if (options.kind === 'mixed') {
    if (outright) options.onWarning?.(`${quoted(outright)} suggests costs, but a positive number was read as a gain`);
    return 'mixed';
  }
  if (outright !== undefined && !reading.headings.some((text) => BENEFITS.test(text))) {
    options.onWarning?.(`the items were read as chores, as ${quoted(outright)} says (--kind goods overrules it)`);
    return 'chores';
  }
  const sign =
    outright ??
    captions.find((text) => COSTS.test(text)) ??
    [...reading.headings, ...captions].find((text) => WEAK_SIGN.test(text)) ??
    agents.find((text) => COST_FUNCTION.test(text)) ??
    shared(agents, COSTS) ??
    shared(items, COSTS) ??
    shared(items, /^task/i) ??
    shared(agents, /^[cd](\^?\d+|_\w+)$|^\|.*\|$/) ??
    (typeset ? shared(agents, /^[CD]\d+$/) : undefined) ??
    (typeset ? shared(items, /^c\d+$/) : undefined);
  if (sign === undefined) return undefined;
  throw new InputError(`${quoted(sign)} suggests that the numbers are costs. Choose --kind chores or --kind goods`);
}
