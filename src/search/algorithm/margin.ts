// How close an algorithm's output comes to failing. Margins only steer a search: a failure is decided again exactly.

import { type Criterion, definitionOf } from '../../language/criterion.js';
import {
  type Compiled,
  compileFormula,
  compileNumber,
  compileRange,
  type Frame,
  TESTS,
} from '../../language/evaluate.js';
import { heldWindows } from '../../language/fairness.js';
import { compare, type Quotient, quotientOf } from '../../language/quotient.js';
import { type Bindings, inside } from '../../language/sorts.js';
import { type Application, type Comparator, type Definition, type Expression, mentions } from '../../language/tree.js';
import { bindsNumbers } from '../../language/unknowns.js';
import type { Instance } from '../../model/instance.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import { stopIfSpent } from '../../support/budget.js';
import { underAgents } from '../score/local-test.js';

/** A margin is from −1 to 1, never 0, and positive exactly where its formula holds. */
type Margin = Compiled<number>;

const approximately = ({ above, below }: Quotient): number =>
  below === 1n ? Number(above) : Number(above) / Number(below);

/** The difference of the two sides, relative to their size. A tie counts as half a unit, so small ties attract less. */
function compileComparison(op: Comparator, args: Expression[], bindings: Bindings, positive: boolean): Margin {
  const [left, right] = args.map((argument) => compileNumber(argument, bindings));
  const test = TESTS[op];
  return (frame) => {
    const first = left(frame);
    const second = right(frame);
    const one = approximately(first);
    const other = approximately(second);
    const [gap, size] = [Math.abs(one - other), Math.abs(one) + Math.abs(other)];
    if (test(compare(first, second)) === positive) return (gap + 0.5) / (size + 1) || 1;
    return -(gap / size || Number.MIN_VALUE);
  };
}

/** A conjunction has the least margin of its parts, and a disjunction the greatest. */
function compileMargin(expression: Expression, bindings: Bindings, positive: boolean): Margin {
  if (!mentions(expression, 'v') || bindsNumbers(expression) || ['=', '!=', 'in'].includes(expression.op)) {
    const formula = compileFormula(expression, bindings);
    return (frame) => (formula(frame) === positive ? 1 : -1);
  }
  if ('range' in expression) {
    const members = compileRange(expression.range, bindings);
    const body = compileMargin(expression.body, inside(expression, bindings), positive);
    const side = (expression.op === 'all') === positive ? -1 : 1;
    return (frame) => {
      stopIfSpent();
      let most = -1;
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        most = Math.max(most, side * body(frame));
        if (most === 1) break;
      }
      return side * most;
    };
  }
  const { op, args } = expression as Application;
  if (op === 'not') return compileMargin(args[0], bindings, !positive);
  if (op !== 'and' && op !== 'or' && op !== 'implies')
    return compileComparison(op as Comparator, args, bindings, positive);
  const left = compileMargin(args[0], bindings, positive !== (op === 'implies'));
  const right = compileMargin(args[1], bindings, positive);
  const side = (op === 'and') === positive ? -1 : 1;
  return (frame) => {
    const first = left(frame);
    return first === side ? first : side * Math.max(side * first, side * right(frame));
  };
}

/** A definition without its leading `all i, j in agents`, and how many agents that names. */
interface Opened {
  agents: number;
  margin: Margin;
  holds: Compiled<boolean>;
}

const opened = new WeakMap<Definition, Opened>();

function open(formula: Expression): Opened {
  const { body, bindings } = underAgents(formula);
  return {
    agents: bindings.length,
    margin: compileMargin(body, bindings, true),
    holds: compileFormula(body, bindings),
  };
}

/**
 * One margin for each requirement, round, and agent or pair of agents, in an order that depends on the shape alone.
 * The output is fair exactly if all are positive.
 */
export function marginsOf(instance: Instance, output: AllocationOrSchedule, criterion: Criterion): number[] {
  const margins: number[] = [];
  const count = instance.agents.length;
  for (const requirement of criterion.requirements) {
    const definition = definitionOf(requirement, instance.kind);
    if (!opened.has(definition)) opened.set(definition, open(definition.formula));
    const { agents, margin, holds } = opened.get(definition) as Opened;
    const alpha = quotientOf(requirement.factor);
    for (const { window, bundles } of heldWindows(instance, output, requirement)) {
      const frame: Frame = { window, bundles, alpha, slots: [0, 0] };
      for (let first = 0; first < (agents > 0 ? count : 1); first++) {
        for (let second = 0; second < (agents > 1 ? count : 1); second++) {
          frame.slots[0] = first;
          frame.slots[1] = second;
          // An agent can come as close as it likes to envying itself, and never does.
          margins.push(agents > 1 && first === second && holds(frame) ? 1 : margin(frame));
        }
      }
    }
  }
  return margins;
}
