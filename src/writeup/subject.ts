// What a verified certificate says. Any part of it that is not known here is refused, so that no proof is about less.

import type { Certificate } from '../certificate/certificate.js';
import { instanceIn } from '../certificate/subject.js';
import { Definitions } from '../language/definitions.js';
import { conceptAmong } from '../language/outcomes.js';
import { print } from '../language/print.js';
import type { FairnessData } from '../language/stated.js';
import { type Definition, partsOf, withoutMeets } from '../language/tree.js';
import type { Scope } from '../language/window.js';
import type { AnyInstance, Kind } from '../model/instance.js';
import { ONE, parseRational, type Rational } from '../model/rational.js';
import { quoted } from '../support/words.js';
import { NoWrittenProof } from './limits.js';
import { OPERATORS } from './notation.js';

export interface Condition {
  definition: Definition;
  factor: Rational;
  scope: Scope;
  /** The library's notion that has this very formula, whatever the definition calls itself. */
  notion?: string;
}

/** The statement that no allocation of the instance meets all the conditions. */
export interface Subject {
  instance: AnyInstance;
  conditions: Condition[];
  /** Items may stay unallocated. */
  partial?: true;
  /** Set for a family, whose pattern is the instance: the least number of agents. */
  from?: number;
  /** The certificate also places the instance in classes. */
  hasClasses?: boolean;
}

const KEYS = {
  certificate: ['format', 'version', 'statement', 'claim', 'fairness', 'instance', 'proof'],
  fairness: ['notion', 'alpha', 'eachBatch', 'requirements', 'assumed', 'partial'],
  requirement: ['definition', 'factor', 'scope', 'feasible'],
  definition: ['name', 'title', 'formula'],
  instance: 'note source model delta kind agents weights items batches values bundleValues data feasible'.split(' '),
};
const PROOF_KEYS = new Map([
  ['no-fair-allocation', ['cases']],
  ['no-fair-and-efficient', ['cases']],
  ['family', ['from', 'members']],
]);
const WRITTEN_SCOPES: readonly string[] = ['every-round', 'each-batch', 'overall'];

/** The library's notions in which more goods, or fewer chores, never harm an agent, and never help it in other hands. */
export const MONOTONE_NOTIONS = 'ef ef1 ef2 efx efx0 eq1 eqx wef1 sd-ef1 prop prop1 propx mms pmms'.split(' ');

function refuse(what: string): never {
  throw new NoWrittenProof(`written proofs do not cover ${what}`);
}

function refuseOtherKeys(part: unknown, known: readonly string[], place: string): void {
  const other = Object.keys(part ?? {}).find((key) => !known.includes(key));
  if (other !== undefined) refuse(`the key ${quoted(other)} of the ${place}`);
}

function inLibrary(name: string, kind: Kind): Definition {
  return Definitions.of().named(name).definitionFor(kind);
}

function conditionOf(given: Definition, factor: Rational, scope: Scope, kind: Kind): Condition {
  const formula = withoutMeets(given.formula);
  for (const part of partsOf(formula)) if (!OPERATORS.includes(part.op)) refuse(`${quoted(part.op)} in a definition`);
  if (!WRITTEN_SCOPES.includes(scope)) refuse(`the scope ${quoted(scope)}`);
  const text = print(formula);
  const notion =
    kind === 'mixed' ? undefined : MONOTONE_NOTIONS.find((name) => print(inLibrary(name, kind).formula) === text);
  return { definition: { name: given.name, title: given.title, formula }, factor, scope, notion };
}

/** Version 1 has no `requirements`. */
export function conditionsOf(fairness: FairnessData, kind: Kind): Condition[] {
  refuseOtherKeys(fairness, KEYS.fairness, "certificate's fairness");
  if (!fairness.requirements) {
    const { notion = 'ef1', alpha = '1', eachBatch } = fairness;
    return [
      conditionOf(inLibrary(notion, kind), parseRational(alpha), 'every-round', kind),
      ...(eachBatch ? [conditionOf(inLibrary('ef1', kind), ONE, 'each-batch', kind)] : []),
    ];
  }
  return fairness.requirements.map((requirement) => {
    refuseOtherKeys(requirement, KEYS.requirement, 'requirement');
    refuseOtherKeys(requirement.definition, KEYS.definition, 'definition');
    return conditionOf(requirement.definition, parseRational(requirement.factor), requirement.scope, kind);
  });
}

/** Pareto-optimality among the allocations that count. */
function efficiency({ partial, requirements = [] }: FairnessData, kind: Kind): Condition {
  const pareto = Definitions.of().named('po');
  const feasible = requirements
    .filter((each) => each.feasible)
    .map(({ definition, factor, scope }) => ({
      notion: { ...pareto, definitionFor: () => ({ ...definition, formula: withoutMeets(definition.formula) }) },
      factor: parseRational(factor),
      scope,
    }));
  return conditionOf(conceptAmong(pareto, { partial, feasible }).definitionFor(kind), ONE, 'overall', kind);
}

export function subjectOf(certificate: Certificate): Subject {
  const { claim, fairness, proof } = certificate;
  const proofKeys = PROOF_KEYS.get(claim);
  if (!proofKeys) refuse(`the claim ${quoted(claim)}: they show that an instance or a family has no fair allocation`);
  refuseOtherKeys(certificate, KEYS.certificate, 'certificate');
  refuseOtherKeys(certificate.instance, KEYS.instance, 'instance');
  refuseOtherKeys(proof, proofKeys, "certificate's proof");
  const instance = instanceIn(certificate) as AnyInstance;
  const conditions = conditionsOf(fairness, instance.kind);
  if (claim === 'no-fair-and-efficient') conditions.push(efficiency(fairness, instance.kind));
  return {
    instance,
    conditions,
    partial: fairness.partial,
    from: claim === 'family' ? Number((proof as { from: unknown }).from) : undefined,
    hasClasses: Boolean(fairness.assumed?.length),
  };
}

export const isDiscounted = ({ instance }: Subject): boolean =>
  !instance.delta.equals(ONE) && instance.batches.length > 1;
