import { describeRule, type Rule, readRule } from '../rounds/fairness.js';
import { readReason } from './allocation-tree.js';
import { type AnyInstance, readAnyInstance } from './bundle-values.js';
import { type Check, type Fields, need, show, upTo } from './input.js';
import { type Outline, readInstance } from './instance.js';
import { KnownValues } from './known-values.js';
import { evidenceIn } from './linear-unknowns.js';
import { byFormulas, byStates, type ProofForm, readOwners, type Worth } from './proof-forms.js';
import { describeClasses, describeRequirements, type Fairness, type Requirement } from './requirements.js';
import { proofOf, type Reader, type Theorem } from './theorem.js';

export interface Given {
  instance: AnyInstance;
  values: KnownValues;
  /** What is fair, and the same as a rule of the EF1 family if the file says it so. Version 1 has only the rule. */
  requirements: Requirement[];
  rule?: Rule;
  /** Empty, but for a claim about lotteries. */
  expected: Requirement[];
  proof: Fields;
  form: ProofForm;
  /** The instance and what is fair, in words. */
  it: string;
  fair: string;
  /** Whether version 2 lists more than one requirement. */
  several: boolean;
}

/** A claim about one instance, from the keys of its proof, its wording and its check. */
export function claim(keys: string[], say: (given: Given) => string, check: (given: Given) => Check<unknown>): Reader {
  return (certificate, fairness) => {
    need(!fairness?.given.length, 'fairness.given', 'this claim is no implication');
    const rule = fairness ? fairness.rule : readRule(certificate.fairness);
    const requirements = fairness?.requirements ?? [];
    const additive = rule && readInstance(certificate.instance, certificate.version);
    const instance = additive ?? readAnyInstance(certificate.instance, certificate.version);
    const values = new KnownValues(instance, fairness?.partial);
    const proof = proofOf(certificate, keys.includes('allocation') ? [...keys, 'numbers'] : keys);
    const form = additive ? byStates(additive, rule, proof) : byFormulas(values, requirements, proof);
    const fair = rule ? describeRule(rule) : describeRequirements(requirements);
    const given = {
      instance,
      values,
      requirements,
      rule,
      expected: fairness?.expected ?? [],
      proof,
      form,
      it: instance.description,
      fair,
      several: requirements.length > 1,
    };
    return withClasses(values, fairness, say(given), () => check(given));
  };
}

function withClasses(
  values: KnownValues,
  fairness: Fairness | undefined,
  said: string,
  check: () => Check<unknown>,
): Theorem {
  const classes = fairness?.assumed ?? [];
  return {
    statement: classes.length > 0 ? `${said} The instance is in ${describeClasses(classes)}.` : said,
    *check() {
      for (const definition of classes) yield* values.checkInClass(definition);
      yield* check();
    },
  };
}

/** Checks that the test holds at the end of every fair allocation, or of every one with a larger factor. */
export function checkEvery({ form }: Given, holds: (worth: Worth) => boolean, fault: string, above = false): Check {
  return form.cases(function* (worth, step) {
    need(holds(worth), step, fault);
    yield;
  }, above);
}

/** Who envies whom at the end: entry [i][j] says whether i envies j. */
type Envy = boolean[][];

function envyIn({ agents, goods }: Outline, worth: Worth): Envy {
  return agents.map((_, i) => {
    const own = worth(i, i);
    return agents.map((_, j) => (goods ? own < worth(i, j) : own > worth(i, j)));
  });
}

/** A cycle exists exactly when some agents are left who each envy another of them. */
function hasCycle(envy: Envy): boolean {
  const envied = envy.map((row) => row.filter(Boolean).length);
  const gone = upTo(envy.length).filter((i) => envied[i] === 0);
  for (const j of gone) for (const [i, row] of envy.entries()) if (row[j] && --envied[i] === 0) gone.push(i);
  return gone.length < envy.length;
}

const alwaysEnds = (how: string, holds: (envy: Envy) => boolean, fault: string): Reader =>
  claim(
    ['allocation', 'cases'],
    ({ it, fair }) => `Some allocations of ${it} are ${fair}, and each of them ends in an envy cycle${how}.`,
    function* (given) {
      yield* given.form.allocation();
      yield* checkEvery(given, (worth) => holds(envyIn(given.instance, worth)), fault);
    },
  );

const implicationFails: Reader = (certificate, fairness) => {
  need(fairness && fairness.given.length > 0, 'fairness.given', 'an implication starts from some requirement');
  const values = new KnownValues(readAnyInstance(certificate.instance, certificate.version), fairness.partial);
  const proof = proofOf(certificate, ['allocation', 'numbers', 'reason']);
  const [given, required] = [fairness.given, fairness.requirements].map(describeRequirements);
  const said = `Some allocation of ${values.instance.description} is ${given}, but it is false that it is ${required}.`;
  return withClasses(values, fairness, said, function* () {
    const owners = readOwners(values, proof.allocation);
    yield* values.checkMeets(fairness.given, owners, evidenceIn(proof));
    yield* readReason(values, fairness.requirements, proof.reason, 'proof.reason').check(owners, 'proof.reason');
  });
};

export const ONE_INSTANCE: Record<string, Reader> = {
  'fair-allocation': claim(
    ['allocation'],
    ({ it, fair }) => `Some allocation of ${it} is ${fair}.`,
    ({ form }) => form.allocation(),
  ),

  'no-fair-allocation': claim(
    ['cases'],
    ({ it, fair }) => `No allocation of ${it} is ${fair}.`,
    (given) => checkEvery(given, () => false, 'this case is left open'),
  ),

  'cycle-avoided': claim(
    ['allocation'],
    ({ it, fair }) => `Some allocation of ${it} is ${fair} and ends with no envy cycle.`,
    function* ({ instance, form }) {
      need(!hasCycle(envyIn(instance, yield* form.allocation())), 'proof.allocation', 'it ends in an envy cycle');
    },
  ),

  'cycle-forced': alwaysEnds('', hasCycle, 'it has no envy cycle'),

  // When every agent is envied, following envy backwards never stops, so there is a cycle.
  'everyone-envied': alwaysEnds(
    ' with every agent envied',
    (envy) => envy.every((_, j) => envy.some((row) => row[j])),
    'some agent is not envied',
  ),

  // The twin for chores, where one more large chore can go only to an agent who envies nobody.
  'everyone-envious': alwaysEnds(
    ' with every agent envying another',
    (envy) => envy.every((row) => row.includes(true)),
    'some agent envies nobody',
  ),

  'best-alpha': claim(
    ['allocation', 'cases'],
    ({ it, fair, form, several }) =>
      `Some allocation of ${it} is ${fair}, and none reaches a factor above ${show(form.factor)}` +
      `${several ? ' in the first of these while meeting the rest' : ''}.`,
    function* (given) {
      const [p, q] = given.form.factor;
      need(p < q, 'fairness.alpha', 'it must be below 1');
      yield* given.form.allocation();
      yield* checkEvery(given, () => false, 'this case is left open', true);
    },
  ),

  'implication-fails': implicationFails,
};
