import { allOf, anyOf, indices, sumOf, times } from './smt.js';

// Terms over the unknown values of one instance, for following an algorithm down each of its branches.

/** A linear form in the unknown values: one coefficient for each, agent by agent. */
export type Form = readonly bigint[];

/** `form` < 0, or its negation. */
export interface Sign {
  form: Form;
  negative: boolean;
}

/** A condition: some case holds in full. */
export type Cases = readonly (readonly Sign[])[];

export function unknownValues(agents: number, items: number): string[] {
  return indices(agents * items).map((index) => `v_${Math.floor(index / items) + 1}_${(index % items) + 1}`);
}

/** Non-negative reals. With `commonValues`, two agents who both value an item value it alike. */
export function executionPreamble(agents: number, items: number, commonValues: boolean): string {
  const names = unknownValues(agents, items);
  const lines = ['(set-option :produce-models true)', '(set-logic QF_LRA)'];
  for (const [index, name] of names.entries()) {
    lines.push(`(declare-const ${name} Real)`, `(assert (>= ${name} 0))`);
    if (!commonValues) continue;
    const common = `common_${(index % items) + 1}`;
    if (index < items) lines.push(`(declare-const ${common} Real)`);
    lines.push(`(assert ${anyOf([`(= ${name} 0)`, `(= ${name} ${common})`])})`);
  }
  return `${lines.join('\n')}\n`;
}

export function signTerm(names: readonly string[], { form, negative }: Sign): string {
  const terms = form.flatMap((factor, index) => (factor === 0n ? [] : [times(factor, names[index])]));
  return `(${negative ? '<' : '>='} ${sumOf(terms)} 0)`;
}

export function casesTerm(names: readonly string[], cases: Cases): string {
  return anyOf(cases.map((signs) => allOf(signs.map((sign) => signTerm(names, sign)))));
}
