import type { Kind } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational, parseRational } from '../../model/rational.js';
import type { BestFactorResult, Bracket } from '../../series/best-factor.js';
import { withBasis } from './basis.js';
import { bundleLines, valueTable } from './instance.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

/** The widths are fixed, since the lines are printed one at a time. */
function factorColumns(factor: string, answer: string, rest: string): string {
  return `  ${factor.padEnd(11)}  ${answer.padEnd(9)}  ${rest}`;
}

export const BRACKET_HEADING = factorColumns('factor', 'the claim', 'the best factor is from');

export function factorLine(factor: string, holds: boolean | undefined, { alphaAtLeast, alphaAtMost }: Bracket): string {
  return factorColumns(
    factor,
    holds === undefined ? 'put off' : holds ? 'holds' : 'fails',
    `${alphaAtLeast} to ${alphaAtMost}`,
  );
}

/** "12/17 ≈ 0.705882", and for chores also 1/α, as papers quote it. */
function describeFactor(text: string, kind: Kind): string {
  const factor = parseRational(text);
  if (factor.d === 1n) return text;
  const inverse = kind === 'chores' ? `, or 1/α = ${formatRational(factor.inverse())}` : '';
  const decimal = factor.round(6);
  return `${text} ${decimal.equals(factor) ? '=' : '≈'} ${decimal}${inverse}`;
}

function sentenceOf({ verdict, reason, alphaAtLeast, alphaAtMost, tolerance }: BestFactorResult): string {
  if (verdict === 'unknown') return `${reason}. These are the bounds that were reached.`;
  if (alphaAtMost === '0') return 'the claim holds at no factor above 0.';
  if (alphaAtLeast === alphaAtMost) return `the best factor is exactly ${alphaAtLeast}.`;
  return `the best factor is bracketed within ${tolerance}.`;
}

function instanceLines(terminal: Terminal, { instance, instanceAlpha, allocation }: Bracket): string[] {
  if (!instance) return [];
  return [
    `On this instance the claim fails at every factor above ${instanceAlpha}:`,
    ...valueTable(terminal, instanceFromData(instance)),
    ...(instance.source ? [`Source: ${instance.source}`] : []),
    ...(allocation ? ['This allocation falls short:', ...bundleLines(terminal, allocation)] : []),
  ];
}

function remarkOn({ guess, alphaAtLeast, alphaAtMost, instanceAlpha }: Bracket): string | undefined {
  if (alphaAtLeast === alphaAtMost) return undefined;
  if (alphaAtLeast === instanceAlpha) {
    return `It is exactly ${alphaAtLeast}, by the instance below. Its certificate states only that the claim fails at ${alphaAtMost}.`;
  }
  return guess && `A guess, which is not proved: it may be ${guess}.`;
}

export function bestFactorLines(terminal: Terminal, result: BestFactorResult, kind: Kind): string[] {
  const remark = remarkOn(result);
  return [
    verdictLine(terminal, result.verdict, sentenceOf(result)),
    `  at least ${withBasis(describeFactor(result.alphaAtLeast, kind), result.atLeastBasis)}`,
    `  at most  ${withBasis(describeFactor(result.alphaAtMost, kind), result.atMostBasis)}`,
    ...(remark ? wrap(terminal, remark) : []),
    ...instanceLines(terminal, result),
  ];
}
