// A written proof's argument from least acceptable bundles, as plain text with the user's names.

import { shownMember } from '../../language/comparison-words.js';
import { formatAmong } from '../../model/decimal.js';
import { formatRational, ONE, rational } from '../../model/rational.js';
import { shareParagraphs } from '../../writeup/share-text.js';
import type { ShortArgument } from '../../writeup/write.js';
import { comparisonsInWords } from './violation.js';

/** Names are not yet made safe. */
export function sharesInWords({ argument, judge }: ShortArgument): string[] {
  const { agents, items, kind } = judge.subject.instance;
  const { scale, items: order } = judge.reduction;
  const names = { agents, items: order.map((item) => items[item]) };
  return shareParagraphs(argument, kind, {
    math: (text) => text,
    strong: (text) => text,
    agent: (agent) => agents[agent],
    bundle: (positions) => shownMember(positions.map((position) => names.items[position])),
    amounts(values) {
      const amounts = values.map((value) => rational(value, scale));
      return amounts.map(formatAmong(amounts));
    },
    bound: (_, amount) => `${kind === 'goods' ? 'a value of at least' : 'a cost of at most'} ${amount}`,
    failure(failure) {
      const { definition, factor } = failure.test.condition;
      const alpha = formatRational(factor);
      const why = comparisonsInWords(judge.explain(failure, names, scale), kind, alpha);
      return `${factor.equals(ONE) ? '' : `${alpha}-`}${definition.title}: ${why}`;
    },
  });
}
