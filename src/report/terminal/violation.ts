import type { Comparison, Named } from '../../language/explain.js';
import type { AnyViolation, FormulaViolation } from '../../language/fairness.js';
import type { Kind } from '../../model/instance.js';
import type { Violation } from '../../model/removal-check.js';
import { safe } from '../../support/words.js';
import { type Terminal, wrap } from './terminal.js';

const SCOPES = { window: '', batch: 'within the batch alone, ', overall: 'overall, ' };

/** One failure as a sentence. Names are not yet made safe. */
export function describeViolation(violation: AnyViolation, kind: Kind): string {
  const what = 'comparisons' in violation ? describeFormula(violation) : describeRemoval(violation, kind);
  return `${SCOPES[violation.scope]}${what}`;
}

export function violationLines(terminal: Terminal, violations: readonly AnyViolation[], kind: Kind): string[] {
  return violations.flatMap((violation) =>
    wrap(terminal, safe(`Round ${violation.round}: ${describeViolation(violation, kind)}.`), 2, 4),
  );
}

function describeRemoval(violation: Violation & { requirement?: string }, kind: Kind): string {
  const { requirement, agent, other, ownValue, otherValue, removed, removedValue, shortfall } = violation;
  const measure = kind === 'goods' ? 'value' : 'cost';
  const who = other === null ? `${agent} misses its share` : `${agent} envies ${other}`;
  const rival = other === null ? 'the share' : `${other}'s bundle`;
  const change = other === null && kind === 'goods' ? 'adding' : 'removing';
  const aside = removed.length > 0 ? `after ${change} ${removed.join(' and ')} (${removedValue}), ` : '';
  const which = requirement === undefined ? '' : `${requirement} fails, as `;
  return `${which}${who}: own ${measure} ${ownValue}, ${rival} ${otherValue}; ${aside}short by ${shortfall}`;
}

function shown(named: Named | string[][]): string {
  if (typeof named === 'string') return named;
  const inner = named.map(shown).join(', ');
  return named.some(Array.isArray) ? `(${inner})` : `{${inner}}`;
}

/** Such as `i = j` and `size(bundle(j)) = 0`: they only say which cases a definition leaves out. */
const GUARD = /^(\w+ !?= \w+|size\(bundle\(\w+\)\) = 0)$/;

function describeFormula({ requirement, comparisons }: FormulaViolation): string {
  const said = new Map<string, string>();
  const sentence = ({ formula, where, left, right, holds }: Comparison): string => {
    const fresh = Object.entries(where).filter(([name, named]) => said.get(name) !== shown(named));
    for (const [name, named] of fresh) said.set(name, shown(named));
    const bound = fresh.map(([name, named]) => `${name} = ${shown(named)}`).join(', ');
    const outcome =
      left === null || right === null
        ? `there is no ${formula.replace(/^some /, '')}`
        : `${formula} is ${holds} (left ${shown(left)}, right ${shown(right)})`;
    return bound === '' ? outcome : `for ${bound}, ${outcome}`;
  };
  const telling = comparisons.filter(({ formula }) => !GUARD.test(formula));
  return `${requirement.replace(/@.*/, '')} fails: ${(telling.length > 0 ? telling : comparisons).map(sentence).join('; ')}`;
}
