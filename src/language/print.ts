import { type Binder, type Expression, isUnallocated } from './tree.js';

const LEVELS: Partial<Record<Expression['op'], number>> = {
  ...{ all: 0, some: 0, sum: 0, implies: 1, or: 2, and: 3, not: 4 },
  ...{ '<': 5, '<=': 5, '=': 5, '!=': 5, '>=': 5, '>': 5, in: 5 },
  ...{ '+': 6, '-': 6, '*': 7, '/': 7, negative: 8 },
};
const TIGHTEST = 9;

/** The expression in the language's own syntax, in brackets if it binds more loosely than `least`. */
export function print(expression: Expression, least = 0): string {
  const level = LEVELS[expression.op] ?? TIGHTEST;
  const text = bare(expression, level);
  return level < least ? `(${text})` : text;
}

function bare(expression: Expression, level: number): string {
  if (isUnallocated(expression)) return 'unallocated';
  if ('range' in expression) return binder(expression);
  if (expression.op === 'number') return decimal(expression.value);
  if (expression.op === 'variable') return expression.name;
  if (expression.op === 'meets') return `meets("${expression.name}")`;
  const { op, args } = expression;
  const listed = (): string => args.map((argument) => print(argument)).join(', ');
  if (op === 'data') return `${expression.name}(${listed()})`;
  if (op === 'set') return `{${listed()}}`;
  if (op === 'bundle-in' || op === 'entry') return `${print(args[0])}(${print(args[1])})`;
  if (op === 'not') return `not ${print(args[0], level)}`;
  if (op === 'negative') return `-${print(args[0], TIGHTEST)}`;
  if (level === TIGHTEST) return args.length === 0 ? op : `${op}(${listed()})`;
  const toTheRight = Number(op === 'implies');
  return `${print(args[0], level + toTheRight)} ${op} ${print(args[1], level + 1 - toTheRight)}`;
}

/** A number in a formula was written as a decimal, so its denominator divides a power of 10. */
function decimal(value: string): string {
  const [above, below = 1n] = value.split('/').map(BigInt);
  let places = 0;
  while (10n ** BigInt(places) % below !== 0n) places++;
  const digits = String((above * 10n ** BigInt(places)) / below).padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function binder({ op, variable, range, body }: Binder): string {
  const text = `${variable} in ${print(range)}: ${print(body)}`;
  return op === 'filter' ? `{${text}}` : `${op} ${text}`;
}
