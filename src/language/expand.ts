// A formula about one allocation of unknown values, as a condition on those values.

import { gcd, type Rational } from '../model/rational.js';
import { stopIfSpent } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { type Condition, type Conditions, FALSE, not, TRUE } from './conditions.js';
import { compileFormula, compileNumber, compileRange, compileSet, compileVariable, type Frame } from './evaluate.js';
import { countPartitions, type ItemSet } from './item-sets.js';
import { holdersOf } from './outcomes.js';
import { placesOfPartitions, wholeParts } from './parts.js';
import { negated, type Quotient, quotientOf, reciprocal, times, whole } from './quotient.js';
import { type Bindings, inside, sortOf } from './sorts.js';
import { type Application, type Binder, type Definition, type Expression, mentions } from './tree.js';
import type { WindowShape } from './window.js';

/** A window whose values are unknown. */
export interface OpenWindow extends WindowShape {
  conditions: Conditions;
  /** Adds this multiple of the agent's value for the set to a form. */
  addValue(form: bigint[], multiple: bigint, agent: number, set: ItemSet): void;
}

interface OpenFrame extends Frame {
  open: OpenWindow;
  /** Refuses the definition if it has this many more comparisons. */
  check(comparisons: number): void;
  /** How many have been made, and how often the ranges around repeat the part at hand. */
  comparisons: number;
  repeats: number;
}

type Expansion = (frame: OpenFrame) => Condition;

const compiled = new WeakMap<Definition, Expansion>();

/** When the bundles meet the definition. `agents` stand for any free variables. One that is too large to write out is bad input. */
export function expand(
  definition: Definition & { variables?: readonly string[] },
  open: OpenWindow,
  bundles: readonly ItemSet[],
  factor: Rational,
  agents: readonly number[] = [],
): Condition {
  let expansion = compiled.get(definition);
  if (!expansion) {
    if (mentions(definition.formula, 'numbers')) {
      throw new InputError(
        `${definition.name} has unknown numbers, so it needs known values, as in search and exhaust`,
      );
    }
    expansion = compileExpansion(
      definition.formula,
      definition.variables?.map((name) => ({ name, sort: 'agent' })) ?? [],
    );
    compiled.set(definition, expansion);
  }
  const check = (comparisons: number): void => {
    if (comparisons <= LIMITS.expansion) return;
    const size = comparisons < 1e15 ? comparisons.toLocaleString('en') : comparisons.toExponential(1);
    throw new InputError(
      `${definition.name} is too large to expand for ${open.agents.length} agents and ${open.items.length} items: ` +
        `one allocation takes some ${size} comparisons, and the limit is ${LIMITS.expansion.toLocaleString('en')}`,
    );
  };
  const window = { ...open, values: [], unit: 1n };
  return expansion({
    window,
    bundles,
    alpha: quotientOf(factor),
    slots: [...agents],
    open,
    check,
    comparisons: 0,
    repeats: 1,
  });
}

function compileExpansion(expression: Expression, bindings: Bindings): Expansion {
  if (!mentions(expression, 'v')) {
    const formula = compileFormula(expression, bindings);
    return (frame) => (formula(frame) ? TRUE : FALSE);
  }
  const { op } = expression;
  if (op === 'not' || op === 'and' || op === 'or' || op === 'implies') {
    const [first, second] = expression.args.map((argument) => compileExpansion(argument, bindings));
    if (op === 'not') return (frame) => not(first(frame));
    return (frame) => {
      const left = op === 'implies' ? not(first(frame)) : first(frame);
      if (left === (op === 'and' ? FALSE : TRUE)) return left;
      return frame.open.conditions[op === 'and' ? 'all' : 'any']([left, second(frame)]);
    };
  }
  const chosen = takeFilter(expression, `set ${bindings.length}`);
  if (chosen) return compileCases(chosen.filter, chosen.rest, bindings);
  return 'range' in expression
    ? compileQuantifier(expression, bindings)
    : compileComparison(expression as Application, bindings);
}

/** The first set that is chosen by values, from the inside out, and the expression with a variable in its place. */
function takeFilter(expression: Expression, name: string): { filter: Binder; rest: Expression } | undefined {
  if ('range' in expression) {
    const inner = takeFilter(expression.range, name);
    if (inner) return { ...inner, rest: { ...expression, range: inner.rest } };
    const byValues = expression.op === 'filter' && mentions(expression.body, 'v');
    return byValues ? { filter: expression, rest: { op: 'variable', name } } : undefined;
  }
  if (!('args' in expression)) return undefined;
  for (const [place, argument] of expression.args.entries()) {
    const inner = takeFilter(argument, name);
    if (!inner) continue;
    const rest = { ...expression, args: expression.args.with(place, inner.rest) };
    const written = placesOfPartitions.get(expression);
    if (written) placesOfPartitions.set(rest, written);
    return { ...inner, rest };
  }
  return undefined;
}

/** Runs `work` as one of `count` repetitions. */
function repeated<T>(frame: OpenFrame, count: number, work: () => T): T {
  const { repeats } = frame;
  frame.repeats *= count;
  frame.check(frame.repeats);
  const result = work();
  frame.repeats = repeats;
  return result;
}

/** Expands `rest` once for each set that the filter may turn out to be. */
function compileCases(filter: Binder, rest: Expression, bindings: Bindings): Expansion {
  const slot = bindings.length;
  const candidates = compileSet(filter.range, bindings);
  const test = compileExpansion(filter.body, inside(filter, bindings));
  const goOn = compileExpansion(rest, [...bindings, { name: `set ${slot}`, sort: 'set' }]);
  return (frame) => {
    const items = candidates(frame);
    const tests = items.map((item) => {
      frame.slots[slot] = item;
      return test(frame);
    });
    const from = (place: number, chosen: ItemSet): Condition => {
      if (place === items.length) {
        frame.slots[slot] = chosen;
        return goOn(frame);
      }
      if (tests[place] === FALSE) return from(place + 1, chosen);
      const withItem = from(place + 1, [...chosen, items[place]]);
      return tests[place] === TRUE
        ? withItem
        : ifElse(frame.open.conditions, tests[place], withItem, from(place + 1, chosen));
    };
    return repeated(frame, 2 ** tests.filter((each) => each !== TRUE && each !== FALSE).length, () => from(0, []));
  };
}

function ifElse(conditions: Conditions, test: Condition, yes: Condition, no: Condition): Condition {
  if (yes === no) return yes;
  if (yes === TRUE || no === TRUE) return conditions.any(yes === TRUE ? [test, no] : [not(test), yes]);
  return conditions.any([conditions.all([test, yes]), conditions.all([not(test), no])]);
}

function compileQuantifier(binder: Binder, bindings: Bindings): Expansion {
  const members = compileRange(binder.range, bindings);
  const count = compileCount(binder.range, bindings);
  const body = compileExpansion(binder.body, inside(binder, bindings));
  const [slot, decisive] = [bindings.length, binder.op === 'some' ? TRUE : FALSE];
  return (frame) =>
    repeated(frame, count(frame), () => {
      const parts: Condition[] = [];
      for (const member of members(frame)) {
        frame.slots[slot] = member;
        const part = body(frame);
        if (part === decisive) return part;
        parts.push(part);
      }
      return frame.open.conditions[binder.op === 'some' ? 'any' : 'all'](parts);
    });
}

function compileCount(range: Expression, bindings: Bindings): (frame: Frame) => number {
  if (range.op === 'allocations') return ({ window }) => holdersOf(range, window.agents.length) ** window.items.length;
  if (range.op !== 'subsets' && range.op !== 'partitions') {
    const members = compileRange(range, bindings);
    return (frame) => [...members(frame)].length;
  }
  const set = compileSet(range.args[0], bindings);
  if (range.op === 'subsets') return (frame) => 2 ** set(frame).length;
  const parts = compileNumber(range.args[1], bindings);
  return (frame) => countPartitions(set(frame).length, wholeParts(range, parts(frame)));
}

/** `scale` times the agent's value for the set or, with no agent, `scale` itself. */
interface Term {
  scale: Quotient;
  agent: number | undefined;
  set: ItemSet;
}

const ONE = whole(1);

function compileComparison({ op, args }: Application, bindings: Bindings): Expansion {
  const terms = compileTerms({ op: '-', args: op === '<' || op === '>=' ? args.toReversed() : args }, bindings);
  const isEquation = op === '=' || op === '!=';
  const isDenied = op === '<=' || op === '>=' || op === '!=';
  return (frame) => {
    stopIfSpent();
    frame.check(++frame.comparisons);
    const { conditions, addValue } = frame.open;
    const all: Term[] = [];
    terms(frame, ONE, all);
    let common = 1n;
    for (const { scale } of all) if (scale.below !== common) common *= scale.below / gcd(common, scale.below);
    const form = new Array<bigint>(conditions.unknowns).fill(0n);
    let constant = 0n;
    for (const { scale, agent, set } of all) {
      const multiple = common === 1n ? scale.above : scale.above * (common / scale.below);
      if (agent === undefined) constant += multiple;
      else addValue(form, multiple, agent, set);
    }
    return (isEquation ? conditions.zero(form, constant) : conditions.positive(form, constant)) ^ Number(isDenied);
  };
}

/** The result adds the terms of the number, times `scale`, to a list. */
function compileTerms(
  expression: Expression,
  bindings: Bindings,
): (frame: Frame, scale: Quotient, terms: Term[]) => void {
  if (!mentions(expression, 'v')) {
    const number = compileNumber(expression, bindings);
    return (frame, scale, terms) => terms.push({ scale: times(scale, number(frame)), agent: undefined, set: [] });
  }
  if (expression.op === 'sum') {
    const members = compileRange(expression.range, bindings);
    const body = compileTerms(expression.body, inside(expression, bindings));
    return (frame, scale, terms) => {
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        body(frame, scale, terms);
      }
    };
  }
  const { op, args } = expression as Application;
  if (op === 'v') {
    const agent = compileVariable<number>(args[0], bindings);
    const set = compileSet(sortOf(args[1], bindings) === 'item' ? { op: 'set', args: [args[1]] } : args[1], bindings);
    return (frame, scale, terms) => terms.push({ scale, agent: agent(frame), set: set(frame) });
  }
  if (op === '*' || op === '/') {
    const [linear, known] = mentions(args[0], 'v') ? args : args.toReversed();
    const [inner, number] = [compileTerms(linear, bindings), compileNumber(known, bindings)];
    return (frame, scale, terms) =>
      inner(frame, times(scale, op === '/' ? reciprocal(number(frame)) : number(frame)), terms);
  }
  const [left, right] = args.map((argument) => compileTerms(argument, bindings));
  if (op === 'negative') return (frame, scale, terms) => left(frame, negated(scale), terms);
  return (frame, scale, terms) => {
    left(frame, scale, terms);
    right(frame, op === '-' ? negated(scale) : scale, terms);
  };
}
