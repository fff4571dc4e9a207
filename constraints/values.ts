import type { Failure, Inequality } from './failure.js';
import { allOf, anyOf, indices, sumOf, times } from './smt.js';

/** The unknown values of a shape, and the limits on them. */
export interface Unknowns {
  agents: number;
  /** What discounting multiplies each position by. */
  weights: readonly bigint[];
  positive: boolean;
  /** Whole values up to this. */
  maxValue?: bigint;
  /** Only these whole values. */
  values?: readonly bigint[];
  agentTypes?: number;
  itemTypes?: number;
  /** Position p repeats position p − period. */
  period?: number;
}

const value = (agent: number, position: number): string => `v_${agent + 1}_${position + 1}`;

/** The names of the unknowns, agent by agent. */
export function valueNames({ agents, weights }: Unknowns): string[][] {
  return indices(agents).map((agent) => weights.map((_, position) => value(agent, position)));
}

export function valuesScript(unknowns: Unknowns): string {
  const { positive, maxValue, values, agentTypes, itemTypes, period } = unknowns;
  const whole = maxValue !== undefined || values !== undefined;
  const rows = valueNames(unknowns);
  const lines = ['(set-option :produce-models true)', `(set-logic ${whole ? 'QF_LIA' : 'QF_LRA'})`];
  const conditions: string[] = [];
  for (const row of rows) {
    for (const [position, name] of row.entries()) {
      lines.push(`(declare-const ${name} ${whole ? 'Int' : 'Real'})`);
      conditions.push(`(${positive ? '>' : '>='} ${name} 0)`);
      if (values) conditions.push(anyOf(values.map((allowed) => `(= ${name} ${allowed})`)));
      else if (maxValue !== undefined) conditions.push(`(<= ${name} ${maxValue})`);
      if (period !== undefined && position >= period) conditions.push(`(= ${name} ${row[position - period]})`);
    }
  }
  const fewKinds = (prefix: string, vectors: string[][], most: number | undefined): void => {
    if (most === undefined || most >= vectors.length) return;
    const kinds = indices(most).map((kind) => vectors[0].map((_, place) => `${prefix}_${kind + 1}_${place + 1}`));
    for (const name of kinds.flat()) lines.push(`(declare-const ${name} ${whole ? 'Int' : 'Real'})`);
    for (const vector of vectors)
      conditions.push(anyOf(kinds.map((kind) => allOf(vector.map((name, place) => `(= ${name} ${kind[place]})`)))));
  };
  fewKinds('agent', rows, agentTypes);
  fewKinds(
    'item',
    rows[0].map((_, position) => rows.map((row) => row[position])),
    itemTypes,
  );
  return `${[...lines, ...conditions.map((condition) => `(assert ${condition})`)].join('\n')}\n`;
}

function inequalityTerm({ weights }: Unknowns, { agent, coefficients }: Inequality, relation: '>' | '>='): string {
  const side = (sign: bigint): string =>
    sumOf(
      coefficients.flatMap((coefficient, position) =>
        coefficient * sign > 0n ? [times(coefficient * sign * weights[position], value(agent, position))] : [],
      ),
    );
  return `(${relation} ${side(1n)} ${side(-1n)})`;
}

/** True when one of the failures happens. */
export function failsTerm(unknowns: Unknowns, failures: readonly Failure[]): string {
  return anyOf([
    ...new Set(
      failures.map((failure) => allOf(failure.map((inequality) => inequalityTerm(unknowns, inequality, '>')))),
    ),
  ]);
}

/** Asserts the inequalities with ties allowed. */
export function weakly(unknowns: Unknowns, inequalities: readonly Inequality[]): string {
  return inequalities.map((inequality) => `(assert ${inequalityTerm(unknowns, inequality, '>=')})\n`).join('');
}
