// A formula as a system of inequalities. The parts that are not open are evaluated on the spot.

import type { System } from '../model/linear-system.js';
import { stopIfSpent } from '../support/budget.js';
import type { Compiled, Evaluator, Frame } from './evaluate.js';
import { type Bindings, inside } from './sorts.js';
import { type Application, type Comparator, type Expression, operandsOf } from './tree.js';

/** Says that the left side is above the right (`sign` 1) or below it (−1) or, unless it is strict, equal to it. */
export interface Sense {
  sign: 1 | -1;
  strict: boolean;
}

export interface OpenParts<Row> {
  evaluator: Evaluator;
  /** No range of a quantifier may be open, and no comparison but of numbers. */
  isOpen(expression: Expression): boolean;
  row(comparison: Application, bindings: Bindings, sense: Sense): Compiled<Row>;
}

/** Adds what a formula says to a system. */
type Builder<Row> = (frame: Frame, into: System<Row>) => void;

const DENIED: Record<Comparator, Comparator> = { '<': '>=', '<=': '>', '=': '!=', '!=': '=', '>=': '<', '>': '<=' };

export const comparatorOf = ({ op }: Expression, truth: boolean): Comparator =>
  truth ? (op as Comparator) : DENIED[op as Comparator];

/** Whether a connective or a quantifier has the truth value only if all of its parts have theirs. */
export const needsAllParts = ({ op }: Expression, truth: boolean): boolean =>
  op === 'not' || (op === 'and' || op === 'all') === truth;

export const isFalse = ({ choices }: System<unknown>): boolean => choices.at(-1)?.length === 0;

/** When the formula has the truth value. */
export function compileSystem<Row>(
  formula: Expression,
  bindings: Bindings,
  truth: boolean,
  open: OpenParts<Row>,
): Compiled<System<Row>> {
  const build = builderOf(formula, bindings, truth, open);
  return (frame) => built(build, frame);
}

function built<Row>(build: Builder<Row>, frame: Frame): System<Row> {
  const system: System<Row> = { rows: [], choices: [] };
  build(frame, system);
  return system;
}

function builderOf<Row>(formula: Expression, bindings: Bindings, truth: boolean, open: OpenParts<Row>): Builder<Row> {
  if (!open.isOpen(formula)) {
    const holds = open.evaluator.formula(formula, bindings);
    return (frame, into) => {
      if (holds(frame) !== truth) into.choices.push([]);
    };
  }
  const join = needsAllParts(formula, truth) ? addAll : addOne;
  if ('range' in formula) {
    const members = open.evaluator.range(formula.range, bindings);
    const body = builderOf(formula.body, inside(formula, bindings), truth, open);
    return (frame, into) => {
      stopIfSpent();
      function* parts(): Generator<Builder<Row>> {
        for (const member of members(frame)) {
          frame.slots[bindings.length] = member;
          yield body;
        }
      }
      join(parts(), frame, into);
    };
  }
  const parts = operandsOf(formula, truth)?.map(([part, wanted]) => builderOf(part, bindings, wanted, open));
  if (parts) return (frame, into) => join(parts, frame, into);
  const op = comparatorOf(formula, truth);
  const signs: Sense['sign'][] = op.startsWith('>') ? [1] : op.startsWith('<') ? [-1] : [-1, 1];
  const sides = signs.map((sign): Builder<Row> => {
    const row = open.row(formula as Application, bindings, { sign, strict: ['<', '>', '!='].includes(op) });
    return (frame, into) => into.rows.push(row(frame));
  });
  return (frame, into) => (op === '!=' ? addOne : addAll)(sides, frame, into);
}

function addAll<Row>(parts: Iterable<Builder<Row>>, frame: Frame, into: System<Row>): void {
  for (const part of parts) {
    part(frame, into);
    if (isFalse(into)) return;
  }
}

function addOne<Row>(parts: Iterable<Builder<Row>>, frame: Frame, into: System<Row>): void {
  const alternatives: System<Row>[] = [];
  for (const part of parts) {
    const alternative = built(part, frame);
    if (alternative.rows.length + alternative.choices.length === 0) return;
    if (!isFalse(alternative)) alternatives.push(alternative);
  }
  if (alternatives.length !== 1) {
    into.choices.push(alternatives);
    return;
  }
  for (const row of alternatives[0].rows) into.rows.push(row);
  for (const choice of alternatives[0].choices) into.choices.push(choice);
}
