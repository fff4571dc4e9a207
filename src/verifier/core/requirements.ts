import { type Rule, readRule } from '../rounds/fairness.js';
import { type Role, readFormula, type Term } from './formula.js';
import { type Fields, type Fraction, fields, fraction, list, need, show, word } from './input.js';
import type { Kind } from './instance.js';
import { EF1_FAMILY } from './library.js';
import { print } from './print.js';

/** A notion or a class. */
export interface Definition {
  formula: Term;
  /** What the statement calls it. */
  title: string;
  /** Set if it is, word for word, the library's notion of that name. */
  notion?: Rule['notion'];
}

const SCOPES = { 'every-round': 'at every round', 'each-batch': 'within each batch', overall: 'overall' };
export type Scope = keyof typeof SCOPES;

export interface Requirement {
  definition: Definition;
  factor: Fraction;
  scope: Scope;
  /** Claims about efficiency compare only the allocations that meet it. */
  feasible?: boolean;
}

/** The `fairness` of version 2. Whoever reads a claim must use, or reject, `given` and `assumed`. */
export interface Fairness {
  requirements: Requirement[];
  /** What a lottery meets in expectation, while each of its allocations meets `requirements`. */
  expected: Requirement[];
  /** Items may stay unallocated. */
  partial: boolean;
  /** What an implication starts from. */
  given: Requirement[];
  /** Classes of instances. */
  assumed: Definition[];
  /** The same requirements in the keys of version 1, if the file has those. */
  rule?: Rule;
}

function readDefinition(given: unknown, role: Role, kind: Kind, step: string, partial = false): Definition {
  const { name, title, formula: tree } = fields(given, step, ['name', 'title', 'formula']);
  need(typeof name === 'string' && typeof title === 'string', step, 'a name and a title are expected');
  need(title.length <= 200, step, 'the title is too long');
  const formula = readFormula(tree, role, `${step}.formula`, partial);
  const notion = (Object.keys(EF1_FAMILY) as Rule['notion'][]).find((each) => each === name);
  if (notion && kind !== 'mixed' && title === notion.toUpperCase() && print(formula) === EF1_FAMILY[notion][kind])
    return { formula, title, notion };
  // Any other title is only the author's word. It stands in quotes, and nothing in it can pass for a closing quote.
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return { formula, title: `"${title.replace(/[^ -~α-ω]|["\\`]|'(?=')/g, escaped)}"` };
}

function readRequirement(given: unknown, kind: Kind, step: string, partial: boolean): Requirement {
  const data = fields(given, step, ['definition', 'factor', 'scope', 'feasible']);
  const feasible = data.feasible !== undefined;
  need(
    !feasible || (data.feasible === true && data.scope === 'overall'),
    `${step}.feasible`,
    'it is true, and overall',
  );
  const factor = fraction(data.factor, `${step}.factor`);
  need(factor[0] <= factor[1], `${step}.factor`, 'it must be at most 1');
  return {
    definition: readDefinition(data.definition, 'notion', kind, `${step}.definition`, partial),
    factor,
    feasible,
    scope: word(data.scope, `${step}.scope`, Object.keys(SCOPES) as Scope[]),
  };
}

/** The keys of version 1 that say the same as the requirements, if any do. */
export function ruleKeysOf([first, second, ...more]: Requirement[]): Fields | undefined {
  const eachBatch = second?.definition.notion === 'ef1' && second.scope === 'each-batch' && show(second.factor) === '1';
  if (!first.definition.notion || first.scope !== 'every-round' || (second && !eachBatch) || more.length > 0) return;
  return { notion: first.definition.notion, alpha: show(first.factor), eachBatch };
}

export function readFairness(data: unknown, kind: Kind, ofBundles = false): Fairness {
  const {
    requirements,
    expected = [],
    given = [],
    assumed = [],
    partial: flag,
    ...ruleKeys
  } = fields(data, 'fairness');
  const partial = flag !== undefined;
  need(
    !partial || (flag === true && Object.keys(ruleKeys).length === 0),
    'fairness.partial',
    'it is true, with no notion',
  );
  const each = <T>(entries: unknown, key: string, read: (entry: unknown, step: string) => T): T[] =>
    list(entries, `fairness.${key}`).map((entry, index) => read(entry, `fairness.${key}, entry ${index + 1}`));
  const fairness = {
    partial,
    requirements: each(requirements, 'requirements', (entry, step) => readRequirement(entry, kind, step, partial)),
    expected: each(expected, 'expected', (entry, step) => readRequirement(entry, kind, step, partial)),
    given: each(given, 'given', (entry, step) => readRequirement(entry, kind, step, partial)),
    assumed: each(assumed, 'assumed', (entry, step) => readDefinition(entry, 'class', kind, step)),
  };
  need(fairness.requirements.length + fairness.expected.length > 0, 'fairness.requirements', 'there is none');
  const isOverall = fairness.expected.every(({ scope }) => scope === 'overall' && Object.keys(ruleKeys).length === 0);
  need(isOverall, 'fairness.expected', 'these are asked overall, and go with no notion');
  // For bundle values, EFX goes by what an item adds to a bundle, and the library's formula does not say that.
  for (const each of definitionsIn(fairness))
    if (ofBundles && each.notion === 'efx') Object.assign(each, { title: '"EFX"', notion: undefined });
  const formulas = new Map<string, string>();
  for (const { title, formula } of definitionsIn(fairness)) {
    need(
      (formulas.get(title) ?? print(formula)) === print(formula),
      'fairness',
      `two formulas have the title ${title}`,
    );
    formulas.set(title, print(formula));
  }
  if (Object.keys(ruleKeys).length === 0) return fairness;
  const rule = readRule(ruleKeys);
  const same = ruleKeysOf(fairness.requirements);
  need(
    same?.notion === rule.notion && same.alpha === show(rule.alpha) && same.eachBatch === rule.eachBatch,
    'fairness.notion',
    "the requirements are not the library's definitions for this notion, alpha and eachBatch",
  );
  return { ...fairness, rule };
}

export const definitionsIn = ({ requirements, expected, given, assumed }: Fairness): Definition[] => [
  ...[...given, ...requirements, ...expected].map(({ definition }) => definition),
  ...assumed,
];

/** As in `1/2-EF1 at every round and "Pareto-optimal" overall`. */
export function describeRequirements(requirements: Requirement[]): string {
  return requirements
    .map(
      ({ definition, factor, scope }) =>
        `${show(factor) === '1' ? '' : `${show(factor)}-`}${definition.title} ${SCOPES[scope]}`,
    )
    .join(' and ');
}

export const describeClasses = (classes: Definition[]): string =>
  `the class${classes.length > 1 ? 'es' : ''} ${classes.map(({ title }) => title).join(' and ')}`;

/** The sentences that end every statement of version 2. */
export function spellOut(fairness: Fairness): string {
  return [...new Set(definitionsIn(fairness).map(({ title, formula }) => `${title} means: ${print(formula)}.`))].join(
    ' ',
  );
}

/** After the check: where a formula ranged over no partition at all, which its author can hardly have meant. */
export function caveatsOn(fairness: Fairness): string[] {
  const within = (term: Term): Term[] => [term, ...term.args.flatMap(within)];
  const caveats = definitionsIn(fairness).flatMap(({ title, formula }) =>
    within(formula).flatMap((term) =>
      term.impossibleParts
        ? `In ${title}, ${print(term)} asks for ${show(term.impossibleParts)} parts. No such partition exists, so "all" ` +
          'holds there and "some" fails, whatever the values. The statement is true only in that empty sense, and ' +
          'should not be cited: round the number with floor or ceil, and prove it again.'
        : [],
    ),
  );
  return [...new Set(caveats)];
}
