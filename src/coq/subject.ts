// What a verified certificate is about, in the form that the Coq file needs.

import type { Certificate } from '../certificate/certificate.js';
import { Definitions } from '../language/definitions.js';
import type { Definition } from '../language/tree.js';
import type { Scope } from '../language/window.js';
import type { AnyInstanceData, Instance, InstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { parseRational } from '../model/rational.js';
import { CoqDefinitions } from './formula.js';
import { type Formulas, formulaMethod } from './formula-method.js';
import { type Method, NoCoqProof } from './method.js';
import { isRemovalNotion, removalMethod } from './removal-method.js';
import { CoqWork, type StatedRequirement } from './work.js';

/** The Coq files count agents and items in unary, and look values up in lists. */
const MOST = { agents: 50, items: 1_000 };

interface RequirementData {
  definition: Definition;
  factor: string | number;
  scope: Scope;
  feasible?: true;
}

/** Version 1 has the first three keys. Version 2 has the others, and the first three where they say the same. */
interface FairnessData {
  notion?: string;
  alpha?: string | number;
  eachBatch?: boolean;
  partial?: true;
  requirements?: RequirementData[];
  given?: RequirementData[];
  assumed?: Definition[];
}

export interface Subject extends Formulas {
  /** For what the certificate calls fair. */
  method: Method;
  /** For what an implication starts from. */
  premises(): Method;
  eachBatch: boolean;
  classes: Definition[];
  /** All that is read of the proof. Coq finds the cases again, so they are not copied. */
  hints: {
    allocation: Record<string, string[]>;
    cases?: { skip?: number; items?: unknown[] };
    from: number;
    members: unknown[];
  };
}

/** The verifier takes any names and any note, which an instance file would not. */
function instanceOf(certificate: Certificate): Instance {
  if ((certificate.instance as AnyInstanceData).bundleValues) {
    throw new NoCoqProof('it is about bundle values, and the Coq model has additive values only');
  }
  const {
    agents = [],
    items = [],
    note: _note,
    source: _source,
    data: _data,
    ...rest
  } = certificate.instance as InstanceData;
  if (agents.length > MOST.agents || items.length > MOST.items) {
    throw new NoCoqProof(`it has more than ${MOST.agents} agents or ${MOST.items.toLocaleString('en')} items`);
  }
  return { ...instanceFromData(rest), agents, items };
}

const stated = ({ factor, ...rest }: RequirementData): StatedRequirement => ({
  ...rest,
  factor: parseRational(factor),
});

function methodOf(fairness: FairnessData, efficient: boolean, formulas: Formulas): Method {
  const { notion = '', alpha = 1, eachBatch = false } = fairness;
  const { kind } = formulas.instance;
  if (isRemovalNotion(notion) && !efficient) {
    return removalMethod({ notion, alpha: String(alpha), eachBatch, goods: kind === 'goods' });
  }
  const fromLibrary = (name: string, scope: Scope, factor: string | number = 1): RequirementData => ({
    definition: Definitions.of().named(name).definitionFor(kind),
    factor,
    scope,
  });
  const requirements = fairness.requirements ?? [
    fromLibrary(notion, 'every-round', alpha),
    ...(eachBatch ? [fromLibrary('ef1', 'each-batch')] : []),
  ];
  const all = efficient ? [...requirements, fromLibrary('po', 'overall')] : requirements;
  return formulaMethod('required', all.map(stated), formulas);
}

/** With `efficient`, an allocation counts as fair only if it is also Pareto-optimal. */
export function subjectOf(certificate: Certificate, efficient: boolean): Subject {
  const instance = instanceOf(certificate);
  if (JSON.stringify(certificate.fairness).includes('"op":"numbers"')) {
    throw new NoCoqProof('a notion has unknown numbers, and the Coq model has none');
  }
  const fairness = certificate.fairness as FairnessData;
  if (fairness.partial)
    throw new NoCoqProof('it is about partial allocations, and the Coq model has complete ones only');
  if (efficient && fairness.requirements?.some(({ feasible }) => feasible)) {
    throw new NoCoqProof(
      'it compares feasible allocations only; --require po@overall in place of --pareto says the same',
    );
  }
  const formulas = { instance, definitions: new CoqDefinitions(), work: new CoqWork(instance) };
  const isImplication = (fairness.given ?? []).length > 0;
  return {
    ...formulas,
    // Both sides of an implication must speak of the same `fair`.
    method: methodOf(isImplication ? { requirements: fairness.requirements } : fairness, efficient, formulas),
    premises: () => formulaMethod('premises', (fairness.given ?? []).map(stated), formulas),
    eachBatch: fairness.eachBatch ?? false,
    classes: fairness.assumed ?? [],
    hints: certificate.proof as Subject['hints'],
  };
}
