import type { Term } from './formula.js';
import { show } from './input.js';

/** Operators from loosest to tightest. What is not listed needs no brackets. */
const LEVELS = ['all some', 'implies', 'or', 'and', 'not', '< <= = != >= > in', '+ -', '* /', 'negative'].map((level) =>
  level.split(' '),
);

function levelOf({ op, number }: Term): number {
  const level = LEVELS.findIndex((ops) => ops.includes(number && number[1] > 1n ? '/' : op));
  return level < 0 ? LEVELS.length : level;
}

/** The formula in the language's own syntax. It has brackets wherever a reader might hesitate. */
export function print(term: Term): string {
  const { op, args, name, number } = term;
  const [first, second] = args;
  const level = levelOf(term);
  const operand = (part: Term, least: number): string => (levelOf(part) < least ? `(${print(part)})` : print(part));
  if (number) return show(number);
  if (op === 'variable') return `${name}`;
  if (op === 'all' || op === 'some') return `${op} ${printBinders(term)}`;
  if (op === 'filter') return `{${name} in ${print(first)}: ${print(second)}}`;
  if (op === 'sum') return `(sum ${name} in ${print(first)}: ${print(second)})`;
  if (op === 'data') return `${name}(${args.map(print).join(', ')})`;
  if (term.partial) return 'partial allocations';
  if (op === 'set') return `{${args.map(print).join(', ')}}`;
  if (op === 'bundle-in' || op === 'entry') return `${print(first)}(${print(second)})`;
  if (op === 'not') return `not (${print(first)})`;
  if (op === 'negative') return `-${operand(first, level + 1)}`;
  if (level === LEVELS.length) return args.length === 0 ? op : `${op}(${args.map(print).join(', ')})`;
  return `${operand(first, op === 'implies' ? level + 1 : level)} ${op} ${operand(second, level + 1)}`;
}

/** Joins quantifiers of one kind, as in `i, j in agents, g in items: ...`. */
function printBinders({ op, name, args: [range, body] }: Term): string {
  if (body.op !== op) return `${name} in ${print(range)}: ${print(body)}`;
  const sameRange = ['agents', 'items'].includes(range.op) && body.args[0].op === range.op;
  return `${name}${sameRange ? '' : ` in ${print(range)}`}, ${printBinders(body)}`;
}
