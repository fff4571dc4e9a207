// What the library's notions and classes mean for bundle values. A user's formula means what it says.

import { firstDecrease } from '../model/bundle-classes.js';
import { wholeBundleValues } from '../model/bundle-values.js';
import { bundleName } from '../model/bundles.js';
import type { AnyInstance, BundleInstance, Kind } from '../model/instance.js';
import type { Shape } from '../model/shape.js';
import { InputError } from '../support/errors.js';
import { quoted } from '../support/words.js';
import type { Criterion, Requirement } from './criterion.js';
import { type Concept, isLibraryName } from './definitions.js';
import { refuseFractionalPareto } from './fractional.js';
import { conceptAmong } from './outcomes.js';
import { parseDeclarations } from './parse.js';
import { asWritten, type Definition, type Expression, mentions, withChildren, withoutMeets } from './tree.js';

/** Each says of additive values what the library's own formula does, and does not go by single items' values. */
const RESTATED = `
notion efx "EFX" for goods:
  all i, j in agents, g in bundle(j):
    v(i, bundle(j)) > v(i, bundle(j) - {g}) implies v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})
notion efx "EFX" for chores:
  all i, j in agents, g in bundle(i):
    v(i, bundle(i)) > v(i, bundle(i) - {g}) implies alpha * v(i, bundle(i) - {g}) <= v(i, bundle(j))
class identical "all agents have the same values":
  all i, j in agents, S in subsets(items): v(i, S) = v(j, S)
class binary "every item adds 0 or 1 to a bundle":
  all i in agents, S in subsets(items), g in items - S: v(i, S + {g}) = v(i, S) or v(i, S + {g}) = v(i, S) + 1
`;

/** These go by single items' values, and the field has no one reading of them for bundles. */
const ADDITIVE_ONLY = ['sd-ef1', 'bi-valued', 'generalized-binary', 'same-order'];

/** For goods or chores, these take it that an item can only add to a bundle's value or cost. */
const MONOTONE_ONLY = ['ef1', 'ef2', 'efx', 'efx0', 'eq1', 'eqx', 'prop1', 'propx', 'wef1', 'wpropx'];

/** Says why the values may not be monotone, if they may not. It is asked only where that matters. */
export type WhyNotMonotone = () => string | undefined;

/** The library's formula of this name for bundle values, if it differs. */
function restated(name: string, kind: Kind, whyNotMonotone: WhyNotMonotone): Definition | undefined {
  if (ADDITIVE_ONLY.includes(name)) {
    throw new InputError(`${name} goes by single items' values, so it has no standard meaning for bundle values`);
  }
  const reason = kind !== 'mixed' && MONOTONE_ONLY.includes(name) && whyNotMonotone();
  if (reason) {
    const instead =
      name === 'ef1' ? '. With --kind mixed, EF1 takes any values, and removes an item from either bundle' : '';
    throw new InputError(`${name} for ${kind} needs monotone values, but ${reason}${instead}`);
  }
  return parseDeclarations({ name: 'the library', text: RESTATED }).find(
    (each) => each.name === name && each.kinds.includes(kind),
  );
}

function definitionForBundles(concept: Concept, kind: Kind, whyNotMonotone: WhyNotMonotone): Definition {
  const definition = concept.definitionFor(kind);
  refuseFractionalPareto(concept, [kind], 'bundle values');
  const other = concept.inLibrary && restated(concept.name, kind, whyNotMonotone);
  if (other) return asWritten(other);
  if (!definition.written) return definition;
  const restate = (part: Expression): Expression => {
    if (!mentions(part, 'meets')) return part;
    if (part.op !== 'meets') return withChildren(part, restate);
    const met = isLibraryName(part.name) && restated(part.name, kind, whyNotMonotone);
    return { ...part, body: met ? met.formula : restate(part.body) };
  };
  const written = restate(definition.written);
  return { ...definition, written, formula: withoutMeets(written) };
}

/** The notion or class as it reads for bundle values. It refuses at once if there is no such reading. */
export function conceptForBundles(concept: Concept, kind: Kind, whyNotMonotone: WhyNotMonotone): Concept {
  if (concept.ofBundles) return concept;
  if (concept.among) {
    const { concept: plain, outcomes } = concept.among;
    const feasible = requirementsForBundles(outcomes.feasible, kind, whyNotMonotone);
    return conceptAmong(conceptForBundles(plain, kind, whyNotMonotone), { ...outcomes, feasible });
  }
  const definition = definitionForBundles(concept, kind, whyNotMonotone);
  return {
    ...concept,
    title: concept.role === 'class' ? definition.title : concept.title,
    ofBundles: true,
    definitionFor: (asked) => (asked === kind ? definition : definitionForBundles(concept, asked, whyNotMonotone)),
  };
}

export function requirementsForBundles(
  requirements: readonly Requirement[],
  kind: Kind,
  whyNotMonotone: WhyNotMonotone,
): Requirement[] {
  return requirements.map((each) => ({ ...each, notion: conceptForBundles(each.notion, kind, whyNotMonotone) }));
}

export function whyNotMonotone(instance: BundleInstance): string | undefined {
  for (const [agent, row] of wholeBundleValues(instance).worth.entries()) {
    const found = firstDecrease(row);
    if (!found) continue;
    const [larger, smaller] = [found.bundle, found.bundle ^ (1 << found.item)].map((bundle) =>
      quoted(bundleName(instance.items, bundle)),
    );
    return `${quoted(instance.agents[agent])} has a lower number for ${larger} than for ${smaller}`;
  }
  return undefined;
}

/** The criterion as it reads for this instance. Asking again changes nothing. */
export function criterionFor<Asked extends Criterion>(instance: AnyInstance, criterion: Asked): Asked {
  if (!instance.bundleValues || criterion.requirements.every(({ notion }) => notion.ofBundles)) return criterion;
  const requirements = requirementsForBundles(criterion.requirements, instance.kind, () => whyNotMonotone(instance));
  return { ...criterion, requirements };
}

const whyShapeNotMonotone = ({ valuations }: Pick<Shape, 'valuations'>): string | undefined =>
  valuations === 'any' ? '--valuations any allows others' : undefined;

/** The criterion as it reads for the shape's instances. */
export function criterionOver(shape: Pick<Shape, 'kind' | 'valuations'>, criterion: Criterion): Criterion {
  if (!shape.valuations) return criterion;
  const requirements = requirementsForBundles(criterion.requirements, shape.kind, () => whyShapeNotMonotone(shape));
  return { ...criterion, requirements };
}

export function classOver(shape: Pick<Shape, 'kind' | 'valuations'>, concept: Concept): Concept {
  return shape.valuations ? conceptForBundles(concept, shape.kind, () => whyShapeNotMonotone(shape)) : concept;
}

export function hasValuations(instance: AnyInstance, { valuations }: Shape): boolean {
  return valuations !== 'monotone' || !instance.bundleValues || whyNotMonotone(instance) === undefined;
}
