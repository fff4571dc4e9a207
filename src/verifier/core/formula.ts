import { type Fraction, fields, fraction, list, need, word } from './input.js';
import { within } from './limits.js';
import { checkUnits } from './linear-unknowns.js';

/** A `number` does not depend on the values, and a `value` is linear in them. The last four are only ranged over. */
export type Sort =
  // A `linear` number has unknowns, and `by-agent` is one for each agent.
  | ('linear' | 'by-agent' | 'by-item' | 'all-by-agent' | 'all-by-item')
  | ('formula' | 'number' | 'value' | 'agent' | 'item' | 'set' | 'partition' | 'allocation')
  | ('agents' | 'subsets' | 'partitions' | 'allocations');

/** A part of a formula whose sorts have been checked. The `args` of `all`, `some`, `sum` and `filter` are range and body. */
export interface Term {
  op: string;
  args: Term[];
  sort: Sort;
  /** The variable that is used or bound, or the data that is read. */
  name?: string;
  number?: Fraction;
  /** Marks a quantifier that, with a smaller range, could only make the whole formula easier to meet. */
  universal?: boolean;
  /** Set on `allocations` if they may leave items unallocated. */
  partial?: boolean;
  /** Set on `partitions` once it has been asked for this number of parts, which no partition has. */
  impossibleParts?: Fraction;
}

export type Role = 'notion' | 'class';

const LOGIC = ['formula formula > formula'];
const ORDER = ['number number > formula', 'value value > formula', 'linear linear > formula'];
const EQUALITY = [...ORDER, 'agent agent > formula', 'item item > formula', 'set set > formula'];
const SUM = ['number number > number', 'value value > value', 'linear linear > linear', 'set set > set'];
const SCALED = ['number', 'value'].flatMap((known) => [`${known} linear > linear`, `linear ${known} > linear`]);

/** What each operator takes and gives. No row mixes a value with a number but by scaling, so notions are homogeneous. */
const SIGNATURES: Record<string, string[]> = {
  ...{ implies: LOGIC, or: LOGIC, and: LOGIC, not: ['formula > formula'], in: ['item set > formula'] },
  ...{ '<': ORDER, '<=': ORDER, '>=': ORDER, '>': ORDER, '=': EQUALITY, '!=': EQUALITY, '+': SUM, '-': SUM },
  '*': ['number number > number', 'number value > value', 'value number > value', ...SCALED],
  '/': ['number number > number', 'value number > value', 'linear number > linear'],
  negative: ['number > number', 'value > value', 'linear > linear'],
  floor: ['number > number'],
  ceil: ['number > number'],
  n: [' > number'],
  alpha: [' > number'],
  agents: [' > agents'],
  items: [' > set'],
  allocations: [' > allocations'],
  bundle: ['agent > set'],
  'bundle-in': ['allocation agent > set'],
  weight: ['agent > number'],
  numbers: ['agents > all-by-agent', 'set > all-by-item'],
  entry: ['by-agent agent > linear', 'by-item item > linear'],
  round: ['item > number'],
  size: ['set > number'],
  subsets: ['set > subsets'],
  partitions: ['set number > partitions'],
  v: ['agent item > value', 'agent set > value'],
};

const MEMBERS: Partial<Record<Sort, Sort>> = {
  agents: 'agent',
  set: 'item',
  subsets: 'set',
  partitions: 'partition',
  partition: 'set',
  allocations: 'allocation',
  'all-by-agent': 'by-agent',
  'all-by-item': 'by-item',
};

const BINDERS = ['all', 'some', 'filter', 'sum'];
const OPERATORS = [...Object.keys(SIGNATURES), ...BINDERS, 'set', 'number', 'variable', 'meets', 'data'];
const FREE_WORDS = ['negative', 'floor', 'ceil', 'numbers', 'entry'];
const RESERVED = [...Object.keys(SIGNATURES).filter((op) => !FREE_WORDS.includes(op)), 'all', 'some', 'meets'];

const isName = (name: unknown): name is string =>
  typeof name === 'string' && /^[A-Za-z_]\w*$/.test(name) && !RESERVED.includes(name);

/** Reads the tree of a definition's formula, and checks its sorts. */
export function readFormula(tree: unknown, role: Role, step: string, partial = false): Term {
  let parts = 0;

  /** `sign` is 1 where the part is asserted, −1 where it is denied, and 0 inside a comparison. */
  function read(given: unknown, bound: [name: string, sort: Sort][], sign: number): Term {
    within('a formula', ++parts);
    const op = word(fields(given, step).op, step, OPERATORS);
    if (op === 'number') return { op, args: [], sort: 'number', number: fraction(only(given, 'value').value, step) };
    if (op === 'variable') {
      const { name } = only(given, 'name');
      const binding = bound.findLast(([each]) => each === name);
      need(binding, step, 'a variable is not bound');
      return { op, args: [], name: binding[0], sort: binding[1] };
    }
    // The other definition's formula stands in its place, so its name plays no part.
    if (op === 'meets') return formula(read(only(given, 'name', 'body').body, [], sign));
    if (op === 'allocations' && partial) {
      const range = only(given, 'args', 'partial');
      need(range.partial === true, step, 'items may stay unallocated, so they may in this range too');
      return { op, args: [], sort: op, partial };
    }
    if (op === 'data') {
      const { name, args: variables } = only(given, 'name', 'args');
      const args = list(variables, step).map((arg) => read(arg, bound, 0));
      const isTaken =
        (name !== 'entry' && OPERATORS.includes(`${name}`)) ||
        bound.some(([each, sort]) => each === name && ['allocation', 'by-agent', 'by-item'].includes(sort));
      need(isName(name) && !isTaken, step, "the data's name is letters and digits, and stands for nothing else");
      need(
        /^(agent|item)(,agent|,item)?$/.test(`${args.map(({ sort }) => sort)}`),
        step,
        'data is about agents or items',
      );
      return { op, args, sort: 'number', name };
    }
    if (BINDERS.includes(op)) {
      const { variable: name, ...binder } = only(given, 'variable', 'range', 'body');
      need(isName(name), step, "a variable's name is letters and digits, and is no word of the language");
      const range = read(binder.range, bound, 0);
      const member = MEMBERS[range.sort];
      need(member && (op !== 'filter' || member === 'item'), step, `${op} cannot range over ${range.sort}`);
      if (op === 'sum') {
        const term = read(binder.body, [...bound, [name, member]], 0);
        const fits = ['agent', 'item'].includes(member) && ['number', 'value', 'linear'].includes(term.sort);
        need(fits, step, 'a sum is of numbers, over agents or items');
        return { op, args: [range, term], sort: term.sort, name };
      }
      const body = formula(read(binder.body, [...bound, [name, member]], op === 'filter' ? 0 : sign));
      const universal = (op === 'all' && sign > 0) || (op === 'some' && sign < 0);
      return { op, args: [range, body], sort: op === 'filter' ? 'set' : 'formula', name, universal };
    }
    need(role === 'notion' || !['bundle', 'alpha', 'numbers'].includes(op), step, `a class has no ${op}`);
    const signs: Record<string, number[]> = {
      not: [-sign],
      implies: [-sign, sign],
      or: [sign, sign],
      and: [sign, sign],
    };
    const args = list(only(given, 'args').args, step).map((arg, place) => read(arg, bound, signs[op]?.[place] ?? 0));
    need(op !== 'numbers' || ['agents', 'items'].includes(args[0]?.op), step, 'numbers are for agents or for items');
    return { op, args, sort: sortOf(op, args) };
  }

  function sortOf(op: string, args: Term[]): Sort {
    if (op === 'set' && args.every(({ sort }) => sort === 'item')) return 'set';
    // The literal 0 may stand for a value. In a class, any number may.
    const asValue = ({ sort, number }: Term): Sort =>
      sort === 'number' && (role === 'class' || number?.[0] === 0n) ? 'value' : sort;
    // What is added to an unknown, or compared with one, is left to `checkUnits`.
    const asLinear = ({ sort }: Term): Sort => (sort === 'number' || sort === 'value' ? 'linear' : sort);
    const withUnknowns = args.some(({ sort }) => sort === 'linear');
    const readings = [args.map(({ sort }) => sort), args.map(withUnknowns ? asLinear : asValue)].map((sorts) =>
      sorts.join(' '),
    );
    const [row] = readings.flatMap((takes) => SIGNATURES[op]?.filter((each) => each.startsWith(`${takes} > `)) ?? []);
    need(row, step, `${op} does not take (${readings[0].replaceAll(' ', ', ')}) in a ${role}`);
    return row.split(' > ')[1] as Sort;
  }

  const only = (given: unknown, ...keys: string[]) => fields(given, step, ['op', ...keys]);
  const formula = (term: Term): Term => {
    need(term.sort === 'formula', step, `a formula is expected, not ${term.sort}`);
    return term;
  };
  const whole = formula(read(tree, [], 1));
  if (mentions(whole, 'numbers')) checkUnits(whole, step);
  return whole;
}

export const mentions = (term: Term, op: string): boolean =>
  term.op === op || term.args.some((arg) => mentions(arg, op));
