// Which allocations count at all. An unallocated item has one more holder, whose number is that of the agents.
// Feasibility is one more requirement, and is written into each quantifier over `allocations`.

import type { Kind } from '../model/instance.js';
import type { Rational } from '../model/rational.js';
import type { Criterion, Requirement } from './criterion.js';
import type { Concept } from './definitions.js';
import { refuseFractionalPareto } from './fractional.js';
import { placesOfPartitions } from './parts.js';
import { type Definition, type Expression, mentions, partsOf, withChildren, withoutMeets } from './tree.js';

export interface Outcomes {
  partial?: true;
  feasible: readonly Requirement[];
}

export const outcomesOf = ({ partial, requirements }: Pick<Criterion, 'partial' | 'requirements'>): Outcomes => ({
  partial,
  feasible: requirements.filter(({ feasible }) => feasible),
});

/** The flag by which not just the complete allocations count, if there is one. */
export function outcomeFlagOf(criterion: Pick<Criterion, 'partial' | 'requirements'>): string | undefined {
  return criterion.partial ? '--partial' : outcomesOf(criterion).feasible.length > 0 ? '--feasible' : undefined;
}

/** How many can hold an item. */
export const holdersOf = ({ partial }: Pick<Criterion, 'partial'>, agents: number): number =>
  agents + (partial ? 1 : 0);

/** What asks only that an allocation counts. It is undefined if just the complete ones do. */
export function withoutFairness(criterion: Criterion): Criterion | undefined {
  return outcomeFlagOf(criterion) ? { ...criterion, requirements: outcomesOf(criterion).feasible } : undefined;
}

export function requirementAmong(requirement: Requirement, outcomes: Outcomes): Requirement {
  const { partial } = outcomes;
  return { ...requirement, notion: conceptAmong(requirement.notion, outcomes), ...(partial && { partial }) };
}

/** The notion with `allocations` ranging over those that count. */
export function conceptAmong(concept: Concept, outcomes: Outcomes): Concept {
  if (!outcomes.partial && outcomes.feasible.length === 0) return concept;
  refuseFractionalPareto(concept, concept.kinds(), outcomes.partial ? '--partial' : '--feasible');
  if (!concept.kinds().some((kind) => mentions(concept.definitionFor(kind).formula, 'allocations'))) return concept;
  const known = new Map<Kind, Definition>();
  const definitionFor = (kind: Kind): Definition => {
    if (!known.has(kind)) {
      const { name, title, formula, written = formula } = concept.definitionFor(kind);
      const narrowed = narrow(written, outcomes, kind);
      known.set(kind, { name, title, formula: withoutMeets(narrowed), written: narrowed });
    }
    return known.get(kind) as Definition;
  };
  return { ...concept, inLibrary: false, definitionFor, among: { concept, outcomes } };
}

function narrow(expression: Expression, outcomes: Outcomes, kind: Kind): Expression {
  if (!mentions(expression, 'allocations')) return expression;
  if (expression.op === 'allocations') return { ...expression, ...(outcomes.partial && { partial: true }) };
  const inner = withChildren(expression, (child) => narrow(child, outcomes, kind));
  if (!('range' in inner) || inner.range.op !== 'allocations') return inner;
  const body = outcomes.feasible.reduceRight<Expression>(
    (rest, { notion, factor }) => ({
      op: inner.op === 'all' ? 'implies' : 'and',
      args: [askedOf(inner.variable, notion.definitionFor(kind).formula, factor), rest],
    }),
    inner.body,
  );
  return { ...inner, body };
}

/** The formula at this factor, said of the allocation that a variable stands for. */
function askedOf(allocation: string, formula: Expression, { n, d }: Rational): Expression {
  const taken = new Set(partsOf(formula).map((part) => ('range' in part ? part.variable : allocation)));
  let unused = allocation;
  while (taken.has(unused)) unused += '_';
  const renamed = (name: string): string => (name === allocation ? unused : name);
  const number = (value: bigint): Expression => ({ op: 'number', value: String(value) });
  const change = (part: Expression): Expression => {
    if (part.op === 'alpha') return d === 1n ? number(n) : { op: '/', args: [number(n), number(d)] };
    if (part.op === 'variable') return { ...part, name: renamed(part.name) };
    const inner = withChildren(part, change);
    const place = placesOfPartitions.get(part);
    if (place) placesOfPartitions.set(inner, place);
    if (inner.op === 'bundle') return { op: 'bundle-in', args: [{ op: 'variable', name: allocation }, ...inner.args] };
    return 'range' in inner ? { ...inner, variable: renamed(inner.variable) } : inner;
  };
  return change(formula);
}
