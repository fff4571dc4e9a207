// Why a formula fails: the comparisons to blame, with what each variable stood for and the value of each side.

import type { Instance } from '../model/instance.js';
import { formatRational, type Rational } from '../model/rational.js';
import { sum } from '../support/lists.js';
import {
  type Compiled,
  compileFormula,
  compileNumber,
  compileRange,
  compileSet,
  compileVariable,
  type Frame,
  type Member,
} from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import { print } from './print.js';
import { minus, quotientOf, toRational } from './quotient.js';
import { type Bindings, inside, type Sort, sortOf } from './sorts.js';
import { type Application, type Binder, type Definition, type Expression, isComparator } from './tree.js';
import type { Window } from './window.js';

/** An agent or an item by name, a set as a list of names, and a partition or an allocation as a list of those. */
export type Named = string | string[] | string[][];

export interface Comparison {
  /** As it is written in the definition. */
  formula: string;
  /** What each variable stands for. */
  where: Record<string, Named>;
  /** The two sides: exact numbers in the user's units, or names. For a range with no member, both are null. */
  left: Named | null;
  right: Named | null;
  /** A true comparison is to blame where the definition denies it. */
  holds: boolean;
}

export interface Explanation {
  /** The agents for which the formula's leading `all` fails. */
  agents: string[];
  /** The same agents by number. */
  chosen: readonly number[];
  comparisons: Comparison[];
}

export type Names = Pick<Instance, 'agents' | 'items'>;
/** `gap` is how far a comparison is from going the other way. It only chooses which one to show. */
type Blamed = Comparison & { gap: number };

/** Where every member of a range is to blame, the nearest miss among this many is shown. */
const MOST_CONSIDERED = 200;

/** One explanation for each choice of agents, in the formula's leading `all`, for which it fails. */
export function explainFailure(
  { formula }: Definition,
  names: Names,
  window: Window,
  bundles: readonly ItemSet[],
  factor: Rational,
): Iterable<Explanation> {
  const frame: Frame = { window, bundles, alpha: quotientOf(factor), slots: [] };
  let [body, bindings]: [Expression, Bindings] = [formula, []];
  while (body.op === 'all' && body.range.op === 'agents') [body, bindings] = [body.body, inside(body, bindings)];
  const holds = compileFormula(body, bindings);
  const blame = new Explainer(names).compile(body, bindings, false);

  function* choose(chosen: readonly number[]): Generator<Explanation> {
    if (chosen.length < bindings.length) {
      for (const agent of window.agents) yield* choose([...chosen, agent]);
      return;
    }
    frame.slots = [...chosen];
    if (holds(frame)) return;
    const comparisons = blame(frame).map(({ gap: _gap, ...comparison }) => comparison);
    yield { agents: chosen.map((agent) => names.agents[agent]), chosen, comparisons };
  }
  return choose([]);
}

class Explainer {
  constructor(private readonly names: Names) {}

  /** Why the formula has the given truth value, in a frame in which it has. */
  compile(expression: Expression, bindings: Bindings, truth: boolean): Compiled<Blamed[]> {
    if ('range' in expression) return this.quantifier(expression, bindings, truth);
    const { op, args } = expression as Application;
    if (isComparator(op) || op === 'in') return this.comparison(expression as Application, bindings, truth);
    if (op === 'not') return this.compile(args[0], bindings, !truth);
    const parts = args.map((argument, place) => {
      const wanted = op === 'implies' && place === 0 ? !truth : truth;
      return { wanted, holds: compileFormula(argument, bindings), blame: this.compile(argument, bindings, wanted) };
    });
    const oneIsEnough = (op === 'and') !== truth;
    return (frame) => {
      if (!oneIsEnough) return parts.flatMap(({ blame }) => blame(frame));
      return parts[parts[0].holds(frame) === parts[0].wanted ? 0 : 1].blame(frame);
    };
  }

  private quantifier(binder: Binder, bindings: Bindings, truth: boolean): Compiled<Blamed[]> {
    const inner = inside(binder, bindings);
    const members = compileRange(binder.range, bindings);
    const [holds, blame] = [compileFormula(binder.body, inner), this.compile(binder.body, inner, truth)];
    const oneIsEnough = (binder.op === 'some') === truth;
    const gapOf = (blamed: Blamed[]): number => sum(blamed.map(({ gap }) => gap));
    return (frame) => {
      let nearest: Blamed[] | undefined;
      let considered = 0;
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        if (holds(frame) !== truth) continue;
        const blamed = blame(frame);
        if (!nearest || gapOf(blamed) < gapOf(nearest)) nearest = blamed;
        if (oneIsEnough || ++considered === MOST_CONSIDERED) break;
      }
      const formula = `some ${binder.variable} in ${print(binder.range)}`;
      return (
        nearest ?? [{ formula, where: this.where(frame, bindings), left: null, right: null, holds: false, gap: 0 }]
      );
    };
  }

  private comparison(expression: Application, bindings: Bindings, holds: boolean): Compiled<Blamed[]> {
    const [left, right] = expression.args.map((side) => this.side(side, bindings));
    const numeric = sortOf(expression.args[0], bindings) === 'number';
    const [first, second] = numeric ? expression.args.map((side) => compileNumber(side, bindings)) : [];
    const formula = print(expression);
    return (frame) => {
      const gap = numeric ? Math.abs(toRational(minus(first(frame), second(frame))).valueOf()) : 0;
      return [{ formula, where: this.where(frame, bindings), left: left(frame), right: right(frame), holds, gap }];
    };
  }

  private side(expression: Expression, bindings: Bindings): Compiled<Named> {
    const sort = sortOf(expression, bindings);
    if (sort === 'number') {
      const number = compileNumber(expression, bindings);
      return (frame) => formatRational(toRational(number(frame)));
    }
    const member = sort === 'set' ? compileSet(expression, bindings) : compileVariable(expression, bindings);
    return (frame) => this.named(member(frame), sort);
  }

  private where({ slots }: Frame, bindings: Bindings): Record<string, Named> {
    return Object.fromEntries(bindings.map(({ name, sort }, slot) => [name, this.named(slots[slot], sort)]));
  }

  private named(member: Member, sort: Sort): Named {
    const { agents, items } = this.names;
    const listed = (set: ItemSet): string[] => set.map((item) => items[item]);
    if (typeof member === 'number') return (sort === 'agent' ? agents : items)[member];
    return sort === 'set' ? listed(member as ItemSet) : (member as readonly ItemSet[]).map(listed);
  }
}
