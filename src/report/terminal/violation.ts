import { comparisonInWords, neededInWords, shownMember, tellingComparisons } from '../../language/comparison-words.js';
import type { Comparison } from '../../language/explain.js';
import type { AnyViolation, FormulaViolation } from '../../language/fairness.js';
import { formatAmong } from '../../model/decimal.js';
import type { Kind } from '../../model/instance.js';
import { parseRational } from '../../model/rational.js';
import type { Violation } from '../../model/removal-check.js';
import { safe } from '../../support/words.js';
import { type Terminal, wrap } from './terminal.js';

const SCOPES = { window: '', batch: 'within the batch alone, ', overall: 'overall, ', expected: 'in expectation, ' };

/** One failure as a sentence. Names are not yet made safe. */
export function describeViolation(violation: AnyViolation, kind: Kind): string {
  const what = 'comparisons' in violation ? describeFormula(violation, kind) : describeRemoval(violation, kind);
  const which = violation.draw === undefined ? '' : `in allocation ${violation.draw} of the lottery, `;
  return `${which}${SCOPES[violation.scope]}${what}`;
}

export function violationLines(terminal: Terminal, violations: readonly AnyViolation[], kind: Kind): string[] {
  return violations.flatMap((violation) =>
    wrap(terminal, safe(`Round ${violation.round}: ${describeViolation(violation, kind)}.`), 2, 4),
  );
}

/** Short exact numbers as the table of values shows them: 1200.5 for 2401/2. Anything else stays as it is. */
function readable(texts: string[]): string[] {
  if (!texts.every((text) => /^-?\d{1,30}(\/[1-9]\d{0,6})?$/.test(text))) return texts;
  const numbers = texts.map(parseRational);
  return numbers.map(formatAmong(numbers));
}

function describeRemoval(violation: Violation & { requirement?: string }, kind: Kind): string {
  const { requirement, agent, other, removed } = violation;
  const [ownValue, otherValue, removedValue, shortfall] = readable([
    violation.ownValue,
    violation.otherValue,
    violation.removedValue,
    violation.shortfall,
  ]);
  const measure = kind === 'goods' ? 'value' : 'cost';
  const who = other === null ? `${agent} misses its share` : `${agent} envies ${other}`;
  const rival = other === null ? 'the share' : `${other}'s bundle`;
  const change = other === null && kind === 'goods' ? 'adding' : 'removing';
  const aside = removed.length > 0 ? `after ${change} ${removed.join(' and ')} (${removedValue}), ` : '';
  const which = requirement === undefined ? '' : `${requirement} fails, as `;
  return `${which}${who}: own ${measure} ${ownValue}, ${rival} ${otherValue}; ${aside}short by ${shortfall}`;
}

function describeFormula({ requirement, comparisons }: FormulaViolation, kind: Kind): string {
  const name = requirement.replace(/@.*/, '');
  return `${name} fails: ${comparisonsInWords(comparisons, kind, name.split(':')[1] ?? '1')}`;
}

export function comparisonsInWords(comparisons: Comparison[], kind: Kind, factor: string): string {
  const said = new Map<string, string>();
  const sentence = (comparison: Comparison): string => {
    const { formula, where, left, right } = comparison;
    if (comparison.withUnknowns) return neededInWords(comparison);
    // What the sentence puts in by name needs no introduction.
    const words = left === null ? [] : formula.split(/\W+/);
    const fresh = Object.entries(where).filter(([name, named]) => said.get(name) !== shownMember(named));
    for (const [name, named] of fresh) said.set(name, shownMember(named));
    const unsaid = fresh.filter(([name]) => !words.includes(name) || formula.includes(`${name}(`));
    const bound = unsaid.map(([name, named]) => `${name} = ${shownMember(named)}`).join(', ');
    const outcome =
      left === null || right === null
        ? `there is no ${formula.includes(' in numbers(') ? 'fitting ' : ''}${formula.replace(/^some /, '')}`
        : comparisonInWords(
            comparison,
            readable([left, right].map(shownMember)),
            kind === 'chores' ? 'cost' : 'value',
            factor,
          );
    return bound === '' ? outcome : `for ${bound}, ${outcome}`;
  };
  return tellingComparisons(comparisons).map(sentence).join('; ');
}
