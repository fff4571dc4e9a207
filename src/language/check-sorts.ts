import { LIMITS } from '../support/limits.js';
import { checkUnknowns } from './check-unknowns.js';
import { type Declaration, TOO_DEEP } from './parse.js';
import { type Bindings, inside, MEMBER_SORTS, type Sort, sortOf } from './sorts.js';
import { errorAt } from './source.js';
import {
  type Application,
  type Binder,
  type Expression,
  isComparator,
  mentions,
  type Operator,
  partsOf,
} from './tree.js';
import { readsUnknown } from './unknowns.js';

const WORDS: Record<Sort, string> = {
  formula: 'a formula',
  number: 'a number',
  agent: 'an agent',
  item: 'an item',
  set: 'a set of items',
  partition: 'a partition',
  allocation: 'an allocation',
  agents: 'the range of all agents',
  subsets: 'a range of subsets',
  partitions: 'a range of partitions',
  allocations: 'the range of all allocations',
  'agent numbers': 'a number for each agent',
  'item numbers': 'a number for each item',
  'all agent numbers': 'a range of numbers',
  'all item numbers': 'a range of numbers',
};

/** Likely fixes, by the sort that was found and the one that was wanted. */
const FIXES: Record<string, string> = {
  'item set': 'Write {g} for the set that holds g.',
  'agent set': 'Write bundle(i) for what i holds.',
  'agent item': 'Write v(i, bundle(j)) for the value of what j holds.',
  'item agent': 'The agent comes first, as in v(i, g).',
  'set agent': 'The agent comes first, as in v(i, S).',
  'set number': 'Write v(i, S) for its value, or size(S).',
  'item number': 'Write v(i, g) for its value, or round(g).',
  'agent number': 'Agents can only be compared with = and !=.',
  'number formula': 'Compare it with something, as in ... >= 0.',
  'number set': 'Write size(S) = 0 or S = {} to say that a set is empty.',
  'agents set': 'Write n for the number of agents.',
  'partition set': 'Range over its parts, as in some S in P: ...',
  'agent numbers number': 'Write w(i) for that of i.',
  'item numbers number': 'Write p(g) for that of g.',
  'allocation set': 'Write B(i) for what i holds in B.',
};

/** For each argument, the sorts that it may have. */
const PARAMETERS: Partial<Record<Operator, Sort[][]>> = {
  implies: [['formula'], ['formula']],
  or: [['formula'], ['formula']],
  and: [['formula'], ['formula']],
  not: [['formula']],
  in: [['item'], ['set']],
  bundle: [['agent']],
  weight: [['agent']],
  'bundle-in': [['allocation'], ['agent']],
  numbers: [['agents', 'set']],
  round: [['item']],
  size: [['set']],
  subsets: [['set']],
  partitions: [['set'], ['number']],
  v: [['agent'], ['item', 'set']],
};

/** How a number depends on the values: not at all, in proportion, or as a sum of both. The literal 0 is any of these. */
type Degree = 'zero' | 'constant' | 'value' | 'both';
const hasValues = (degree: Degree): boolean => degree === 'value' || degree === 'both';

/** Refuses a formula that is ill-sorted, is not linear in `v`, or says what its role may not. */
export function checkSorts(declaration: Declaration): void {
  const checker = new SortChecker(declaration);
  checker.expect(declaration.formula, ['formula'], [], 0);
  checkUnknowns(declaration.formula, (expression, cause) => checker.error(expression, cause));
}

class SortChecker {
  private readonly degrees = new Map<Expression, Degree>();

  constructor(private readonly declaration: Declaration) {}

  expect(expression: Expression, wanted: readonly Sort[], bindings: Bindings, depth: number): Sort {
    const sort = this.check(expression, bindings, depth + 1);
    if (wanted.includes(sort)) return sort;
    const fix = wanted.map((each) => FIXES[`${sort} ${each}`]).find(Boolean);
    const expected = wanted.map((each) => WORDS[each]).join(' or ');
    throw this.error(expression, `${expected} is expected, but this is ${WORDS[sort]}.${fix ? ` ${fix}` : ''}`);
  }

  private check(expression: Expression, bindings: Bindings, depth: number): Sort {
    if (depth > LIMITS.definitionDepth) throw this.error(expression, TOO_DEEP);
    if (expression.op === 'data') {
      const axes = this.declaration.data.get(expression.name) ?? [];
      for (const [place, axis] of axes.entries()) this.expect(expression.args[place], [axis], bindings, depth);
    } else if (expression.op === 'sum') this.checkSum(expression, bindings, depth);
    else if ('args' in expression) this.checkApplication(expression, bindings, depth);
    else if (expression.op === 'number' && expression.value === '0') this.degrees.set(expression, 'zero');
    else if ('range' in expression) {
      const { op, range, body } = expression;
      const sort =
        op === 'filter' ? this.expect(range, ['set'], bindings, depth) : this.check(range, bindings, depth + 1);
      if (!MEMBER_SORTS[sort]) {
        const ranges =
          'agents, a set of items, subsets(S), partitions(S, k), a partition, allocations or numbers(agents)';
        throw this.error(range, `a variable cannot range over ${WORDS[sort]}. It can range over ${ranges}.`);
      }
      this.expect(body, ['formula'], inside(expression, bindings), depth);
    }
    return sortOf(expression, bindings);
  }

  private checkSum(sum: Binder, bindings: Bindings, depth: number): void {
    this.expect(sum.range, ['set', 'agents'], bindings, depth);
    this.expect(sum.body, ['number'], inside(sum, bindings), depth);
    const byValues = partsOf(sum.body).find((part) => part.op === 'filter' && mentions(part, 'v'));
    if (byValues)
      throw this.error(byValues, 'values may choose the set that a sum ranges over, but no set in its terms');
    const degree = this.degrees.get(sum.body);
    if (degree && hasValues(degree)) this.degrees.set(sum, degree);
  }

  private checkApplication(expression: Application, bindings: Bindings, depth: number): void {
    const { op, args } = expression;
    if (this.declaration.role === 'class' && (op === 'bundle' || op === 'alpha')) {
      throw this.error(expression, `a class speaks of instances, so it has no ${op}. Did you mean to define a notion?`);
    }
    if (op === 'numbers' && this.declaration.role === 'class') {
      throw this.error(expression, 'only a notion can have unknown numbers, not a class.');
    }
    if (op === 'numbers' && args[0].op !== 'agents' && args[0].op !== 'items') {
      throw this.error(args[0], 'write numbers(agents) or numbers(items).');
    }
    let first: Sort | undefined;
    for (const [place, argument] of args.entries()) {
      const sort = this.expect(argument, parameterSorts(op, place, first), bindings, depth);
      first ??= sort;
    }
    this.degrees.set(expression, this.degreeOf(expression));
  }

  private degreeOf(expression: Application): Degree {
    const { op, args } = expression;
    const [left, right] = args.map((argument) => this.degrees.get(argument) ?? 'constant');
    if (op === 'v') return 'value';
    // An unknown has no unit of its own, so `checkUnknowns` judges what has one.
    if (readsUnknown(expression)) return 'constant';
    if (op === 'negative') return left === 'zero' ? 'constant' : left;
    if (op === 'partitions' && hasValues(right)) throw this.error(args[1], 'the number of parts cannot be a value');
    if ((op === 'floor' || op === 'ceil') && hasValues(left)) {
      throw this.error(expression, `a formula must be linear in v, so ${op} cannot be taken of a value.`);
    }
    if (op === '*' || op === '/') {
      if (op === '/' && right === 'zero') throw this.error(expression, 'this divides by 0');
      if (hasValues(right) && (op === '/' || hasValues(left))) {
        const fault = op === '/' ? 'divides by a value. Multiply both sides by it instead' : 'multiplies two values';
        throw this.error(expression, `a formula must be linear in v, but this ${fault}.`);
      }
      return [left, right].find(hasValues) ?? 'constant';
    }
    if (op !== '+' && op !== '-' && !isComparator(op)) return 'constant';
    if (!hasValues(left) && !hasValues(right)) return 'constant';
    if ([left, right].every((degree) => degree === 'value' || degree === 'zero')) return 'value';
    if (this.declaration.role === 'class') return 'both';
    throw this.error(
      expression,
      'a notion sets values only against values or 0, since its verdict must not depend on their unit. ' +
        'Use another value, such as v(i, items) / n, or say this in a class.',
    );
  }

  error(expression: Expression, cause: string): Error {
    const { source, offsets, offset } = this.declaration;
    return errorAt(source, offsets.get(expression) ?? offset, cause);
  }
}

function parameterSorts(op: Operator, place: number, first: Sort | undefined): readonly Sort[] {
  if (op === 'set') return ['item'];
  if (op === 'entry') return first ? [first === 'agent numbers' ? 'agent' : 'item'] : ['agent numbers', 'item numbers'];
  if (op === '+' || op === '-') return first ? [first] : ['number', 'set'];
  if (op === '=' || op === '!=') return first ? [first] : ['number', 'agent', 'item', 'set'];
  return PARAMETERS[op]?.[place] ?? ['number'];
}
