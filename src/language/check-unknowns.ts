// A formula must be linear in its unknowns, and they must have units in which its verdict does not depend on the values'.

import { type Application, type Binder, childrenOf, type Expression, isComparator } from './tree.js';
import { bindsNumbers, chainOf, readsUnknown } from './unknowns.js';

type Refuse = (expression: Expression, cause: string) => Error;

/** A term of a sum: an unknown, or none, times this power of a value. */
interface Monomial {
  unknown: string;
  power: number;
}

const NO_UNKNOWN = '';

const isValue = (number: Expression): boolean =>
  number.op === 'v' ||
  (['+', '-', '*', '/', 'negative', 'sum'].includes(number.op) && childrenOf(number).some(isValue));

/** `formula` is well-sorted. */
export function checkUnknowns(formula: Expression, refuse: Refuse): void {
  if (bindsNumbers(formula)) {
    const { binders, body } = chainOf(formula as Binder);
    new UnknownsChecker(
      binders.map(({ variable }) => variable),
      refuse,
    ).formula(body);
    checkUnknowns(body, refuse);
  } else for (const child of childrenOf(formula)) checkUnknowns(child, refuse);
}

class UnknownsChecker {
  /** Unknowns of one group have units that differ by known powers of the values' unit. */
  private readonly units: Map<string, { group: string; power: number }>;

  constructor(
    names: readonly string[],
    private readonly refuse: Refuse,
  ) {
    this.units = new Map([NO_UNKNOWN, ...names].map((name) => [name, { group: name, power: 0 }]));
  }

  formula(expression: Expression): void {
    if (!readsUnknown(expression)) return;
    if ('range' in expression) this.known(expression.range);
    if ('range' in expression) this.formula(expression.body);
    else if (isComparator(expression.op)) this.balance(expression as Application);
    else if (expression.op === 'in') this.known(expression);
    else for (const child of childrenOf(expression)) this.formula(child);
  }

  private known(expression: Expression): void {
    if (!readsUnknown(expression)) return;
    throw this.refuse(expression, 'a formula must be linear in its unknowns, so this cannot depend on one.');
  }

  private monomials(expression: Expression): Monomial[] {
    if (expression.op === 'number' && expression.value === '0') return [];
    if (!readsUnknown(expression)) return [{ unknown: NO_UNKNOWN, power: Number(isValue(expression)) }];
    const [first, second] = childrenOf(expression);
    switch (expression.op) {
      case 'entry': {
        const { name } = first as { name: string };
        if (this.units.has(name)) return [{ unknown: name, power: 0 }];
        const together = 'some w in numbers(agents), p in numbers(items): ...';
        throw this.refuse(expression, `unknowns that occur together are bound together, as in ${together}`);
      }
      case '+':
      case '-':
      case 'negative':
        return childrenOf(expression).flatMap((part) => this.monomials(part));
      case 'sum':
        this.known(first);
        return this.monomials(second);
      case '*':
      case '/': {
        const [linear, factor] = expression.op === '/' || readsUnknown(first) ? [first, second] : [second, first];
        this.known(factor);
        const ofValues = isValue(factor);
        if (ofValues && expression.op === '/') {
          throw this.refuse(expression, 'this divides by a value. Multiply both sides by it instead.');
        }
        return this.monomials(linear).map(({ unknown, power }) => ({ unknown, power: power + Number(ofValues) }));
      }
      default:
        this.known(expression);
        return [];
    }
  }

  /** All terms of a comparison must have one unit. */
  private balance(comparison: Application): void {
    const [first, ...others] = comparison.args.flatMap((side) => this.monomials(side));
    const unitOf = ({ unknown, power }: Monomial): { group: string; power: number } => {
      const unit = this.units.get(unknown) as { group: string; power: number };
      return { group: unit.group, power: unit.power + power };
    };
    for (const other of others) {
      const [kept, joined] = [unitOf(first), unitOf(other)];
      if (kept.group === joined.group && kept.power !== joined.power) {
        throw this.refuse(
          comparison,
          "a notion's verdict must not depend on the unit of the values, but here an unknown is set both against " +
            'values and against plain numbers. Use a value for the number, such as v(i, items) / n.',
        );
      }
      for (const [name, { group, power }] of this.units) {
        if (group === joined.group)
          this.units.set(name, { group: kept.group, power: power + kept.power - joined.power });
      }
    }
  }
}
