import type { Certificate } from '../certificate/certificate.js';
import type { Definition } from '../language/tree.js';
import { type Instance, windowRounds } from '../model/instance.js';
import { range } from '../support/lists.js';
import { quoted } from '../support/words.js';
import { weightList } from './formula-method.js';
import { instanceDefinition } from './instance.js';
import { COMPUTE, type Ending, type Method, NoCoqProof, type Proof, type Span } from './method.js';
import { type Subject, subjectOf } from './subject.js';
import { comment, list, piece } from './text.js';

/** One conjunct of a theorem. */
export interface Part extends Proof {
  formula: string;
}

export interface Theorem {
  model: Instance['model'];
  /** The notions, and what else the statement needs besides the model. */
  definitions: string[];
  /** The user's values and factors. */
  data: string[];
  parts: Part[];
}

/** A claim's own share of its theorem. `data` replaces the definition of the instance `given`. */
type Claim = (subject: Subject) => Pick<Theorem, 'parts'> & Partial<Pick<Theorem, 'definitions' | 'data'>>;

const isGoods = ({ kind }: Instance): boolean => kind !== 'chores';
const fairAllocation = (parameter: string): string => `allocation given A /\\ fair given ${parameter} A`;

function envyDefinitions(instance: Instance): string[] {
  const [words, order] = isGoods(instance) ? ['More value', '>'] : ['Less cost', '<'];
  return [
    `${comment(`${words} is better, and envy is strict.`)}\nDefinition prefers (x y : Q) : Prop := x ${order} y.`,
    piece('statement/envy'),
  ];
}

function ownersOf({ instance, hints }: Subject): number[] {
  const holders = new Map(
    Object.entries(hints.allocation).flatMap(([agent, items]) => items.map((item) => [item, agent] as const)),
  );
  return instance.items.map((item) => instance.agents.indexOf(holders.get(item) as string));
}

/** That the certificate's allocation is fair, and has any further property. */
function someIsFair(subject: Subject, method: Method, further?: Part): Part {
  const owners = ownersOf(subject);
  const fair = method.isFair(owners);
  const numbers = owners.map((owner) => owner + 1);
  const steps = [
    `exists (entry ${list(numbers, '  ')}).`,
    `split. { apply is_allocation_sound. ${COMPUTE} }`,
    ...(further ? [`split. { ${fair.script} }`, further.script] : [fair.script]),
  ];
  return {
    formula: `exists A, ${fairAllocation(method.parameter.name)}${further ? ` /\\ ${further.formula}` : ''}`,
    uses: [...fair.uses, ...(further?.uses ?? [])],
    script: steps.join('\n'),
    rehearsals: [...(fair.rehearsals ?? []), ...(further?.rehearsals ?? [])],
  };
}

/** The rounds after the first `skip` to count that hold the next `items` items. */
function roundsFor(instance: Instance, skip: number, items: number): number {
  let [count, left] = [0, items];
  for (const { start, end } of windowRounds(instance).slice(skip)) {
    if (left <= 0) break;
    left -= end - start;
    count++;
  }
  return count;
}

/** Coq goes no further than the certificate did, so that a changed value fails soon and does not search for ever. */
function spanOf({ instance, hints: { cases } }: Subject): Span {
  const skip = cases?.skip ?? 0;
  return { skip, count: roundsFor(instance, skip, cases?.items?.length ?? instance.items.length) };
}

const exists: Claim = (subject) => ({ parts: [someIsFair(subject, subject.method)] });

const none: Claim = (subject) => ({
  parts: [
    {
      formula: `~ exists A, ${fairAllocation(subject.method.parameter.name)}`,
      ...subject.method.noneIsFair(spanOf(subject)),
    },
  ],
});

const cycleAvoided: Claim = (subject) => {
  const script = `apply (is_acyclic_sound ${isGoods(subject.instance)}); [easy|]. ${COMPUTE}`;
  return {
    definitions: envyDefinitions(subject.instance),
    parts: [someIsFair(subject, subject.method, { formula: '~ envy_cycle given A', uses: ['cycles'], script })],
  };
};

function forced(ending: Ending, also = ''): Claim {
  return (subject) => {
    const { method, instance } = subject;
    const formula = `forall A, allocation given A -> fair given ${method.parameter.name} A -> envy_cycle given A${also}`;
    return {
      definitions: envyDefinitions(instance),
      parts: [someIsFair(subject, method), { formula, ...method.allEnd(ending) }],
    };
  };
}

const bestFactor: Claim = (subject) => {
  const { method } = subject;
  const { uses, script } = method.noneIsFairer(spanOf(subject));
  const formula = `forall better : Q, better > alpha -> ~ exists A, ${fairAllocation('better')}`;
  return { parts: [someIsFair(subject, method), { formula, uses, script: `intros better above. ${script}` }] };
};

const implicationFails: Claim = (subject) => {
  const { instance, method } = subject;
  const premises = subject.premises();
  const unfair = {
    ...method.isFair(ownersOf(subject)),
    formula: `~ fair given ${method.parameter.name} A`,
    script: `apply is_fair_complete. ${COMPUTE}`,
  };
  return {
    data: [instanceDefinition('given', instance), premises.parameter.definition],
    parts: [someIsFair(subject, premises, unfair)],
  };
};

const family: Claim = ({ instance, eachBatch, hints: { from, members } }) => {
  if (eachBatch) throw new NoCoqProof('a family is proved in Coq only for EF1 at every round, with nothing more');
  const [{ start, end }] = windowRounds(instance);
  const [repeated, others] = [end - 1, end - 1 - start];
  // By the cut-off of src/verifier/family.ts, the members' refutations use no more later goods than this.
  const laterGoods = from + members.length - instance.agents.length - others;
  const order = [...range(instance.items.length).filter((item) => item !== repeated), repeated];
  return {
    definitions: [piece('statement/family'), piece(`statement/longer-${instance.model}`)],
    data: [instanceDefinition('pattern', instance, order)],
    parts: [
      {
        formula: `forall n T : nat, (n >= ${from})%nat -> (T >= ${instance.batches.length})%nat ->\n  let given := lengthened (member pattern ${others} n) T in\n  ~ exists A, ${fairAllocation('alpha')}`,
        uses: ['piles', 'table', 'cases', 'family', `longer-${instance.model}`, 'longer'],
        script: `intros agent_count round_count many long. apply lengthened_sound; [exact long|]. revert agent_count many.\nchange fair with (fair_by true ef1_rule false).\napply (family_sound pattern ${others} ${from} ${roundsFor(instance, 1, laterGoods)}). ${COMPUTE}`,
      },
    ],
  };
};

const WITH_EFFICIENCY = new Map([
  ['fair-and-efficient', exists],
  ['no-fair-and-efficient', none],
]);

const CLAIMS = new Map([
  ['fair-allocation', exists],
  ['no-fair-allocation', none],
  ['cycle-avoided', cycleAvoided],
  ['cycle-forced', forced('Cycle')],
  ['everyone-envied', forced('CycleAllEnvied', ' /\\ everyone_envied given A')],
  ['everyone-envious', forced('CycleAllEnvious', ' /\\ everyone_envious given A')],
  ['best-alpha', bestFactor],
  ['implication-fails', implicationFails],
  ['family', family],
  ...WITH_EFFICIENCY,
]);

function inClass({ instance, definitions, work }: Subject, definition: Definition): Part {
  return {
    formula: `in_class given ${weightList(instance)} ${definitions.add(definition)}`,
    uses: [],
    script: COMPUTE,
    rehearsals: [work.checkClass(definition)],
  };
}

/** The theorem that says what a verified certificate says. Throws `NoCoqProof` if there is none. */
export function theoremOf(certificate: Certificate): Theorem {
  const claim = CLAIMS.get(certificate.claim);
  if (certificate.instance === undefined) {
    throw new NoCoqProof('only statements about one instance, or about a family made from one, are translated');
  }
  if (!claim) throw new NoCoqProof(`claims of the kind ${quoted(certificate.claim)} are not translated`);
  const subject = subjectOf(certificate, WITH_EFFICIENCY.has(certificate.claim));
  const { instance, method, definitions } = subject;
  const own = claim(subject);
  const classes = subject.classes.map((definition) => inClass(subject, definition));
  return {
    model: instance.model,
    definitions: [
      ...(definitions.isEmpty ? [] : [piece('statement/language'), definitions.module()]),
      ...(classes.length > 0 ? [piece('statement/classes')] : []),
      ...method.definitions,
      ...(own.definitions ?? []),
    ],
    data: [...(own.data ?? [instanceDefinition('given', instance)]), method.parameter.definition],
    parts: [...own.parts, ...classes],
  };
}
