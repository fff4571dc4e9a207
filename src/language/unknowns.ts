// `some w in numbers(agents): ...`. Once the values are known it is a linear system, which is solved exactly.

import { type Inequality, type Solution, solveSystem } from '../model/linear-system.js';
import type { Compiled, Evaluator, Frame, Member } from './evaluate.js';
import { inWholeNumbers, negated, plus, type Quotient, reciprocal, times, whole } from './quotient.js';
import { type Bindings, inside, slotOf } from './sorts.js';
import { compileSystem, isFalse, type Sense } from './systems.js';
import { type Application, type Binder, childrenOf, type Expression } from './tree.js';

export const bindsNumbers = (expression: Expression): boolean =>
  'range' in expression && expression.range.op === 'numbers';

/** Whether it depends on unknowns that are bound around it. */
export function readsUnknown(expression: Expression): boolean {
  return expression.op === 'entry' || (!bindsNumbers(expression) && childrenOf(expression).some(readsUnknown));
}

/** The quantifiers of `some w in numbers(agents), p in numbers(items): body`, which are solved as one. */
export function chainOf(first: Binder): { binders: Binder[]; body: Expression } {
  if (first.body.op !== first.op || !bindsNumbers(first.body)) return { binders: [first], body: first.body };
  const { binders, body } = chainOf(first.body as Binder);
  return { binders: [first, ...binders], body };
}

/** An unknown: its variable, and the agent or item that it belongs to. */
export interface Unknown {
  variable: string;
  of: 'agents' | 'items';
  index: number;
}

/** A number's coefficients by unknown, with its constant last. */
export type LinearNumber = Quotient[];

export interface TracedInequality extends Inequality {
  comparison: Application;
  sense: Sense;
  bindings: Bindings;
  slots: readonly Member[];
  sides: LinearNumber[];
}

export interface Solved {
  unknowns: Unknown[];
  /** Absent if the formula fails whatever the unknowns are. */
  solution?: Solution<TracedInequality>;
}

/** Looks for numbers that make the body of `some` true, or that of `all` false. */
export function compileUnknowns(first: Binder, outer: Bindings, evaluator: Evaluator): Compiled<Solved> {
  const { binders, body } = chainOf(first);
  const inner = binders.reduce((bindings, binder) => inside(binder, bindings), outer);
  let count = 0;
  const row = (comparison: Application, bindings: Bindings, sense: Sense): Compiled<TracedInequality> => {
    const terms = comparison.args.map((side) => compileTerms(side, bindings, evaluator));
    return (frame) => {
      const sides = terms.map((addTerms) => {
        const side: LinearNumber = new Array(count + 1).fill(NOTHING);
        addTerms(frame, UNIT, side);
        return side;
      });
      const [larger, smaller] = sense.sign > 0 ? sides : sides.toReversed();
      const form = inWholeNumbers(larger.map((entry, place) => plus(entry, negated(smaller[place]))));
      const [constant, slots] = [form.pop() as bigint, frame.slots.slice(0, bindings.length)];
      return { form, constant, strict: sense.strict, comparison, sense, bindings, slots, sides };
    };
  };
  const systemIn = compileSystem(body, inner, first.op === 'some', { evaluator, isOpen: readsUnknown, row });
  return (frame) => {
    const unknowns: Unknown[] = [];
    for (const [place, { variable, range }] of binders.entries()) {
      const of = (range as Application).args[0].op as Unknown['of'];
      // A variable over numbers stands for the place of its first unknown.
      frame.slots[outer.length + place] = unknowns.length;
      for (const index of frame.window[of]) unknowns.push({ variable, of, index });
    }
    count = unknowns.length;
    const system = systemIn(frame);
    return { unknowns, solution: isFalse(system) ? undefined : solveSystem(system, count) };
  };
}

const [NOTHING, UNIT] = [whole(0), whole(1)];

/** Adds `scale` times a number to `total`. */
type Terms = (frame: Frame, scale: Quotient, total: LinearNumber) => void;

function compileTerms(expression: Expression, bindings: Bindings, evaluator: Evaluator): Terms {
  if (!readsUnknown(expression)) {
    const known = evaluator.number(expression, bindings);
    return (frame, scale, total) => {
      total[total.length - 1] = plus(total[total.length - 1], times(scale, known(frame)));
    };
  }
  if ('range' in expression) {
    const members = evaluator.range(expression.range, bindings);
    const term = compileTerms(expression.body, inside(expression, bindings), evaluator);
    return (frame, scale, total) => {
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        term(frame, scale, total);
      }
    };
  }
  const { op, args } = expression as Application;
  if (op === 'entry') {
    const [vector, member] = args.map((argument) => slotOf((argument as { name: string }).name, bindings));
    const ofItems = bindings[member].sort === 'item';
    return ({ slots, window }, scale, total) => {
      const index = slots[member] as number;
      const place = (slots[vector] as number) + (ofItems ? window.items.indexOf(index) : index);
      total[place] = plus(total[place], scale);
    };
  }
  if (op === '*' || op === '/') {
    const [linear, known] = readsUnknown(args[0]) ? args : args.toReversed();
    const [terms, factor] = [compileTerms(linear, bindings, evaluator), evaluator.number(known, bindings)];
    return (frame, scale, total) =>
      terms(frame, times(scale, op === '/' ? reciprocal(factor(frame)) : factor(frame)), total);
  }
  const [left, right] = args.map((argument) => compileTerms(argument, bindings, evaluator));
  if (op === 'negative') return (frame, scale, total) => left(frame, negated(scale), total);
  return (frame, scale, total) => {
    left(frame, scale, total);
    right(frame, op === '-' ? negated(scale) : scale, total);
  };
}
