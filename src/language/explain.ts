// Why a formula fails: the comparisons to blame, with what each variable stood for and the value of each side.

import type { Instance } from '../model/instance.js';
import { rowsUsedIn } from '../model/linear-system.js';
import { formatRational, magnitude, type Rational } from '../model/rational.js';
import { type Compiled, compileVariable, type Evaluator, type Frame, type Member, PLAIN } from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import { print } from './print.js';
import { compare, minus, plus, type Quotient, quotientOf, toRational, whole } from './quotient.js';
import { type Bindings, inside, type Sort, sortOf } from './sorts.js';
import { viewersIn } from './traits.js';
import { type Application, type Binder, type Definition, type Expression, isComparator } from './tree.js';
import { bindsNumbers, compileUnknowns, type LinearNumber, type Unknown } from './unknowns.js';
import type { AnyWindow } from './window.js';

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
  /** It has unknowns, and the sides are linear in those. No numbers make all that are so marked go the other way. */
  withUnknowns?: true;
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
type Blamed = { gap: Quotient; describe(): Comparison };

const NO_GAP = whole(0);

/** Where every member of a range is to blame, the nearest miss among this many is shown. */
const MOST_CONSIDERED = 200;

/** One explanation for each choice of agents, in the formula's leading `all`, for which it fails. */
export function explainFailure(
  { formula }: Definition,
  names: Names,
  window: AnyWindow,
  bundles: readonly ItemSet[],
  factor: Rational,
): Iterable<Explanation> {
  return compileExplanations(formula, names, PLAIN)({ window, bundles, alpha: quotientOf(factor), slots: [] });
}

export function compileExplanations(
  formula: Expression,
  names: Names,
  evaluator: Evaluator,
): Compiled<Iterable<Explanation>> {
  let [body, bindings]: [Expression, Bindings] = [formula, []];
  while (body.op === 'all' && body.range.op === 'agents') [body, bindings] = [body.body, inside(body, bindings)];
  const holds = evaluator.formula(body, bindings);
  const blame = new Explainer(names, evaluator).compile(body, bindings, false);

  function* choose(frame: Frame, chosen: readonly number[]): Generator<Explanation> {
    if (chosen.length < bindings.length) {
      for (const agent of frame.window.agents) yield* choose(frame, [...chosen, agent]);
      return;
    }
    frame.slots = [...chosen];
    if (holds(frame)) return;
    const comparisons = blame(frame).map(({ describe }) => describe());
    yield { agents: chosen.map((agent) => names.agents[agent]), chosen, comparisons };
  }
  return (frame) => choose(frame, []);
}

class Explainer {
  constructor(
    private readonly names: Names,
    private readonly evaluator: Evaluator,
  ) {}

  /** Why the formula has the given truth value, in a frame in which it has. */
  compile(expression: Expression, bindings: Bindings, truth: boolean): Compiled<Blamed[]> {
    if ('range' in expression)
      return bindsNumbers(expression)
        ? this.unknowns(expression, bindings)
        : this.quantifier(expression, bindings, truth);
    const { op, args } = expression as Application;
    if (isComparator(op) || op === 'in') return this.comparison(expression as Application, bindings, truth);
    if (op === 'not') return this.compile(args[0], bindings, !truth);
    const parts = args.map((argument, place) => {
      const wanted = op === 'implies' && place === 0 ? !truth : truth;
      return {
        wanted,
        holds: this.evaluator.formula(argument, bindings),
        blame: this.compile(argument, bindings, wanted),
      };
    });
    const oneIsEnough = (op === 'and') !== truth;
    return (frame) => {
      if (!oneIsEnough) return parts.flatMap(({ blame }) => blame(frame));
      return parts[parts[0].holds(frame) === parts[0].wanted ? 0 : 1].blame(frame);
    };
  }

  private quantifier(binder: Binder, bindings: Bindings, truth: boolean): Compiled<Blamed[]> {
    const inner = inside(binder, bindings);
    const members = this.evaluator.members(binder, bindings);
    const [holds, blame] = [this.evaluator.formula(binder.body, inner), this.compile(binder.body, inner, truth)];
    const oneIsEnough = (binder.op === 'some') === truth;
    const gapOf = (blamed: Blamed[]): Quotient => blamed.map(({ gap }) => gap).reduce(plus);
    const formula = `some ${binder.variable} in ${print(binder.range)}`;
    return (frame) => {
      let nearest: Blamed[] | undefined;
      let considered = 0;
      for (const member of members(frame)) {
        frame.slots[bindings.length] = member;
        if (holds(frame) !== truth) continue;
        const blamed = blame(frame);
        if (!nearest || compare(gapOf(blamed), gapOf(nearest)) < 0) nearest = blamed;
        if (oneIsEnough || ++considered === MOST_CONSIDERED) break;
      }
      if (nearest) return nearest;
      const where = this.where(frame.slots, bindings);
      return [{ gap: NO_GAP, describe: () => ({ formula, where, left: null, right: null, holds: false }) }];
    };
  }

  /** The numbers that were found, or the comparisons that none can meet together. */
  private unknowns(binder: Binder, bindings: Bindings): Compiled<Blamed[]> {
    const solve = compileUnknowns(binder, bindings, this.evaluator);
    const formula = `some ${binder.variable} in ${print(binder.range)}`;
    return (frame) => {
      const { unknowns, solution } = solve(frame);
      const where = this.where(frame.slots, bindings);
      const names = unknowns.map(({ variable, of, index }: Unknown) => `${variable}(${this.names[of][index]})`);
      const found = solution?.numbers?.map((number, place): Comparison => {
        const right = formatRational(number);
        return { formula: `${names[place]} = ${right}`, where, left: names[place], right, holds: true };
      });
      const conflicting =
        solution?.refutation && [...new Set(rowsUsedIn(solution.refutation))].slice(0, MOST_CONSIDERED);
      const conflict = conflicting?.map(({ comparison, sense, slots, bindings: inner, sides }): Comparison => {
        const [left, right] = sides.map((side) => inWords(side, names));
        const holds =
          comparison.op !== `${sense.sign > 0 ? '>' : '<'}${sense.strict ? '' : '='}` &&
          comparison.op !== (sense.strict ? '!=' : '=');
        return { formula: print(comparison), where: this.where(slots, inner), left, right, holds, withUnknowns: true };
      });
      const comparisons = found ?? [{ formula, where, left: null, right: null, holds: false }, ...(conflict ?? [])];
      return comparisons.map((comparison) => ({ gap: NO_GAP, describe: () => comparison }));
    };
  }

  private comparison(expression: Application, bindings: Bindings, holds: boolean): Compiled<Blamed[]> {
    const formula = print(expression);
    const blamed = ({ slots }: Frame, gap: Quotient, left: () => Named, right: () => Named): Blamed[] => {
      const bound = slots.slice(0, bindings.length);
      return [
        { gap, describe: () => ({ formula, where: this.where(bound, bindings), left: left(), right: right(), holds }) },
      ];
    };
    if (sortOf(expression.args[0], bindings) !== 'number') {
      const [left, right] = expression.args.map((side) => this.side(side, bindings));
      return (frame) => blamed(frame, NO_GAP, left(frame), right(frame));
    }
    const [left, right] = expression.args.map((side) => this.evaluator.number(side, bindings));
    const ofValues = expression.args.some((side) => viewersIn(side, bindings).length > 0);
    const shown = (number: Quotient) => () =>
      ofValues ? this.evaluator.formatValue(number) : formatRational(toRational(number));
    return (frame) => {
      const [first, second] = [left(frame), right(frame)];
      const { above, below } = minus(first, second);
      return blamed(frame, { above: magnitude(above), below }, shown(first), shown(second));
    };
  }

  private side(expression: Expression, bindings: Bindings): Compiled<() => Named> {
    const sort = sortOf(expression, bindings);
    const compute = sort === 'set' ? this.evaluator.set(expression, bindings) : compileVariable(expression, bindings);
    return (frame) => {
      const member = compute(frame);
      return () => named(member, sort, this.names);
    };
  }

  private where(slots: readonly Member[], bindings: Bindings): Record<string, Named> {
    return whereOf(slots, bindings, this.names);
  }
}

/** What each variable stands for, but for those over numbers. */
export function whereOf(slots: readonly Member[], bindings: Bindings, names: Names): Record<string, Named> {
  return Object.fromEntries(
    bindings.flatMap(({ name, sort }, slot) =>
      sort.endsWith('numbers') ? [] : [[name, named(slots[slot], sort, names)]],
    ),
  );
}

function named(member: Member, sort: Sort, { agents, items }: Names): Named {
  const listed = (set: ItemSet): string[] => set.map((item) => items[item]);
  if (typeof member === 'number') return (sort === 'agent' ? agents : items)[member];
  return sort === 'set' ? listed(member as ItemSet) : (member as readonly ItemSet[]).map(listed);
}

/** As in `3·w(Ann) + 1/2`. */
function inWords(number: LinearNumber, unknowns: readonly string[]): string {
  const terms = number.flatMap((coefficient, place) => {
    if (coefficient.above === 0n) return [];
    const amount = formatRational(toRational(coefficient));
    return place === unknowns.length ? amount : `${amount}·${unknowns[place]}`.replace(/^(-?)1·/, '$1');
  });
  return terms.reduce(
    (text, term) => (term.startsWith('-') ? `${text} - ${term.slice(1)}` : `${text} + ${term}`),
    terms.shift() ?? '0',
  );
}
