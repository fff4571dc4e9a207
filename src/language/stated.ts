import type { AnyInstance, Kind } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import { conceptForBundles, criterionFor, requirementsForBundles, whyNotMonotone } from './bundle-meanings.js';
import { type Criterion, definitionOf, libraryRuleOf, type Requirement } from './criterion.js';
import type { Concept } from './definitions.js';
import { exAnte, exPost } from './expected.js';
import { asWritten, type Definition } from './tree.js';
import type { Scope } from './window.js';

/** What a certificate calls fair, with the premises of an implication and the classes that are assumed. */
export interface Stated extends Criterion {
  given?: readonly Requirement[];
  assumed?: readonly Concept[];
}

/** All of it as it reads for this instance. */
export function statedFor(instance: AnyInstance, stated: Stated): Stated {
  if (!instance.bundleValues) return stated;
  const why = (): string | undefined => whyNotMonotone(instance);
  return {
    ...criterionFor(instance, stated),
    given: stated.given && requirementsForBundles(stated.given, instance.kind, why),
    assumed: stated.assumed?.map((each) => conceptForBundles(each, instance.kind, why)),
  };
}

interface RequirementData {
  definition: Definition;
  factor: string;
  scope: Scope;
  feasible?: true;
}

/** Present where they can say the same as the requirements. Version 1 has nothing else. */
type RuleKeys =
  | { notion: string; alpha: string; eachBatch: boolean }
  | { notion?: undefined; alpha?: undefined; eachBatch?: undefined };

export type FairnessData = RuleKeys & {
  partial?: true;
  requirements?: RequirementData[];
  /** What a lottery must meet in expectation. Their scope is `overall`. */
  expected?: RequirementData[];
  given?: RequirementData[];
  assumed?: Definition[];
};

export function fairnessToData(stated: Stated, kind: Kind): FairnessData {
  const { requirements, partial, given = [], assumed = [] } = stated;
  const expected = exAnte(stated).requirements;
  const classes = assumed.map((each) => asWritten(each.definitionFor(kind)));
  const all = [...[...requirements, ...given].map((each) => definitionOf(each, kind)), ...classes];
  // A statement knows a definition by its title, so two that share one are told apart by their names.
  const titled = (definition: Definition): Definition =>
    all.some(({ name, title }) => title === definition.title && name !== definition.name)
      ? { ...definition, title: `${definition.title} (${definition.name})` }
      : definition;
  const toData = (requirement: Requirement): RequirementData => ({
    definition: titled(asWritten(definitionOf(requirement, kind))),
    factor: formatRational(requirement.factor),
    scope: requirement.scope,
    ...(requirement.feasible && { feasible: true }),
  });
  // Definitions are shared, and whoever gets the certificate may change it.
  const lists = structuredClone({
    ...(partial && { partial }),
    requirements: exPost(stated).requirements.map(toData),
    ...(expected.length > 0 && { expected: expected.map((each) => toData({ ...each, scope: 'overall' })) }),
    ...(given.length > 0 && { given: given.map(toData) }),
    ...(assumed.length > 0 && { assumed: classes.map(titled) }),
  });
  const rule = libraryRuleOf({ requirements }, kind);
  if (!rule) return lists;
  return { notion: rule.notion.name, alpha: formatRational(rule.alpha), eachBatch: rule.eachBatch, ...lists };
}
