import type { Expression } from '../tree.js';

type Side = '<' | '<=' | '>=' | '>';
type Variable = Extract<Expression, { op: 'variable' }>;

/** `{h in among: v(viewer, h) side v(viewer, bound)}`. The bound may be an item or a set. */
export interface LevelSet {
  among: Expression;
  viewer: Variable;
  side: Side;
  bound: Variable;
}

const MIRRORED: Partial<Record<string, Side>> = { '<': '>', '<=': '>=', '>=': '<=', '>': '<' };
const DENIED: Record<Side, Side> = { '<': '>=', '<=': '>', '>=': '<', '>': '<=' };

/** The two variables of `v(i, g)` or `v(i, {g})`. */
export function singleValue(number: Expression): [viewer: Variable, valued: Variable] | undefined {
  if (number.op !== 'v') return undefined;
  const [viewer, set] = number.args;
  const valued = set.op === 'set' && set.args.length === 1 ? set.args[0] : set;
  return valued.op === 'variable' ? [viewer as Variable, valued] : undefined;
}

/** The set as the items on one side of a level, if it is that. */
export function levelOf(set: Expression): LevelSet | undefined {
  if (set.op !== 'filter') return undefined;
  const condition = set.body.op === 'not' ? set.body.args[0] : set.body;
  const mirrored = MIRRORED[condition.op];
  if (!mirrored || !('args' in condition)) return undefined;
  const [left, right] = condition.args.map(singleValue);
  if (!left || !right || left[0].name !== right[0].name) return undefined;
  const isLeft = left[1].name === set.variable;
  if (isLeft === (right[1].name === set.variable)) return undefined;
  const side = isLeft ? (condition.op as Side) : mirrored;
  const bound = isLeft ? right[1] : left[1];
  return { among: set.range, viewer: left[0], side: condition === set.body ? side : DENIED[side], bound };
}
