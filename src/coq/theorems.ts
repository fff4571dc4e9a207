import type { Certificate } from '../certificate/certificate.js';
import { type Instance, windowRounds } from '../model/instance.js';
import { range } from '../support/lists.js';
import { instanceDefinition } from './instance.js';
import { COMPUTE, type Ending, type Method, type Proof } from './method.js';
import { comment, list, piece } from './text.js';

/** One conjunct of a theorem. */
export interface Part extends Proof {
  formula: string;
}

export interface Theorem {
  /** What the statement needs besides the model and `fair`. */
  definitions: string[];
  /** The user's values. */
  instance: string;
  parts: Part[];
}

/** What is read of a verified certificate's proof. Coq finds the cases again, so they are not copied. */
interface Hints {
  allocation: Record<string, string[]>;
  cases?: { skip?: number };
  from: number;
}

interface Subject {
  instance: Instance;
  method: Method;
  hints: Hints;
}

const isGoods = ({ kind }: Instance): boolean => kind !== 'chores';
const fairAllocation = (parameter: string): string => `allocation given A /\\ fair given ${parameter} A`;

function envyDefinitions(instance: Instance): string[] {
  const [words, order] = isGoods(instance) ? ['More value', '>'] : ['Less cost', '<'];
  return [
    `${comment(`${words} is better, and envy is strict.`)}\nDefinition prefers (x y : Q) : Prop := x ${order} y.`,
    piece('statement/envy'),
  ];
}

function someIsFair({ instance, method, hints }: Subject, acyclic = false): Part {
  const holders = new Map(
    Object.entries(hints.allocation).flatMap(([agent, items]) => {
      const number = instance.agents.indexOf(agent) + 1;
      return items.map((item): [string, number] => [item, number]);
    }),
  );
  const owners = instance.items.map((item) => holders.get(item) as number);
  const { uses, script } = method.isFair();
  const steps = [
    `exists (entry ${list(owners, '      ')}).`,
    `split; [apply is_allocation_sound; vm_compute; reflexivity|].`,
    ...(acyclic ? [`split; [|apply (is_acyclic_sound ${isGoods(instance)}); [easy | vm_compute; reflexivity]].`] : []),
    script,
  ];
  return {
    formula: `exists A, ${fairAllocation(method.parameter.name)}${acyclic ? ' /\\ ~ envy_cycle given A' : ''}`,
    uses: acyclic ? [...uses, 'cycles'] : uses,
    script: steps.join('\n'),
  };
}

function noneIsFair({ method, hints }: Subject): Part {
  return {
    formula: `~ exists A, ${fairAllocation(method.parameter.name)}`,
    ...method.noneIsFair(hints.cases?.skip ?? 0),
  };
}

function noneIsFairer({ method, hints }: Subject): Part {
  const { uses, script } = method.noneIsFairer(hints.cases?.skip ?? 0);
  return {
    formula: `forall better : Q, better > alpha -> ~ exists A, ${fairAllocation('better')}`,
    uses,
    script: `intros better above. ${script}`,
  };
}

function aboutOne({ instance }: Subject, parts: Part[], definitions: string[] = []): Theorem {
  return { definitions, instance: instanceDefinition('given', instance), parts };
}

function forced(ending: Ending, also = ''): (subject: Subject) => Theorem {
  return (subject) => {
    const { method, instance } = subject;
    const formula = `forall A, allocation given A -> fair given ${method.parameter.name} A -> envy_cycle given A${also}`;
    return aboutOne(subject, [someIsFair(subject), { formula, ...method.allEnd(ending) }], envyDefinitions(instance));
  };
}

function family({ instance, hints: { from } }: Subject): Theorem {
  const [{ start, end }] = windowRounds(instance);
  const [repeated, others] = [end - 1, end - 1 - start];
  const order = [...range(instance.items.length).filter((item) => item !== repeated), repeated];
  return {
    definitions: [piece('statement/family')],
    instance: instanceDefinition('pattern', instance, order),
    parts: [
      {
        formula: `forall n : nat, (n >= ${from})%nat ->\n  let given := member pattern ${others} n in\n  ~ exists A, ${fairAllocation('alpha')}`,
        uses: ['piles', 'table', 'cases', 'family'],
        script: `change fair with (fair_by true ef1_rule false). apply (family_sound pattern ${others} ${from}). ${COMPUTE}`,
      },
    ],
  };
}

const exists = (subject: Subject): Theorem => aboutOne(subject, [someIsFair(subject)]);
const none = (subject: Subject): Theorem => aboutOne(subject, [noneIsFair(subject)]);

const THEOREMS: Record<string, (subject: Subject) => Theorem> = {
  'fair-allocation': exists,
  'no-fair-allocation': none,
  'cycle-avoided': (subject) => aboutOne(subject, [someIsFair(subject, true)], envyDefinitions(subject.instance)),
  'cycle-forced': forced('Cycle'),
  'everyone-envied': forced('CycleAllEnvied', ' /\\ everyone_envied given A'),
  'everyone-envious': forced('CycleAllEnvious', ' /\\ everyone_envious given A'),
  'best-alpha': (subject) => aboutOne(subject, [someIsFair(subject), noneIsFairer(subject)]),
  family,
};

export const hasTheorem = (claim: string): boolean => Object.hasOwn(THEOREMS, claim);

export function theoremOf({ claim, proof }: Certificate, instance: Instance, method: Method): Theorem {
  return THEOREMS[claim]({ instance, method, hints: proof as Hints });
}
