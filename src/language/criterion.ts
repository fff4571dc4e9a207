import { tableIn } from '../model/data.js';
import type { InstanceOutline, Kind, Setting } from '../model/instance.js';
import { formatRational, type NumberData, ONE, parseFactor, type Rational } from '../model/rational.js';
import { ef1, REMOVAL_NOTIONS, type RemovalNotion, type RemovalRule } from '../model/removal-rule.js';
import { at, InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { oneOf, quoted } from '../support/words.js';
import { type Concept, type DefineOptions, Definitions } from './definitions.js';
import { checkFixedParts } from './evaluate.js';
import { outcomeFlagOf, outcomesOf, requirementAmong } from './outcomes.js';
import { SHORTCUT_NAMES, type ShortcutName, usableStructure } from './shortcuts.js';
import { lookupsIn } from './sorts.js';
import { traitsOf } from './traits.js';
import { type Definition, mentions } from './tree.js';
import { SCOPES, type Scope } from './window.js';

export interface CriterionOptions extends DefineOptions {
  /** Each is `NOTION[:FACTOR][@SCOPE]`, such as `mms:3/4` or `ef1@each-batch`. An allocation must meet them all. */
  require?: string | readonly string[];
  /** Short for a first requirement at every round. With no requirement at all, it is `ef1`. */
  notion?: string;
  /** The first requirement's factor, above 0 and at most 1. */
  alpha?: NumberData;
  /** Short for a last requirement, `ef1@each-batch`. */
  eachBatch?: boolean;
  /** Items may stay unallocated. */
  partial?: boolean;
  /** Each is `NOTION[:FACTOR]`. Only allocations that meet them count, as answers and in the range `allocations`. */
  feasible?: string | readonly string[];
  /** The names of shortcuts to switch off, or `all`. The verdict is the same, and takes longer. */
  withoutShortcut?: string | readonly string[];
}

export interface Requirement {
  notion: Concept;
  factor: Rational;
  scope: Scope;
  /** It is asked of allocations that may leave items unallocated. */
  partial?: true;
  /** It says which allocations count at all. */
  feasible?: true;
}

/** What "fair" means. */
export interface Criterion {
  /** There is at least one, but for what the allocations of a lottery must meet. */
  requirements: readonly Requirement[];
  /** Items may stay unallocated. */
  partial?: true;
  /** What the names were looked up in. */
  definitions: Definitions;
  /** Absent if every shortcut is switched on. Ask `allows`. */
  withoutShortcut?: readonly (ShortcutName | 'all')[];
}

/** An option that may be given several times, as a list. */
export function repeatable(what: string, given: string | readonly string[] = []): readonly string[] {
  const entries: readonly unknown[] = Array.isArray(given) ? given : [given];
  if (entries.length > LIMITS.requirements)
    throw new InputError(`${what}: at most ${LIMITS.requirements} can be given`);
  if (entries.every((entry) => typeof entry === 'string')) return entries;
  throw new InputError(`${what} must be text, or a list of texts`);
}

export function parseRequirement(text: string, definitions: Definitions, usual: Scope = 'every-round'): Requirement {
  return at(`the requirement ${quoted(text)}`, () => {
    const found = /^([^:@,]+)(?::([^:@]*))?(?:@([^:@,]*))?$/.exec(text);
    if (!found) throw new InputError('write NOTION[:FACTOR][@SCOPE], as in mms:3/4@overall, one to a flag');
    const [, name, factor = 1, scope = usual] = found;
    return {
      notion: definitions.named(name, 'notion'),
      factor: parseFactor('the factor', factor),
      scope: oneOf('the scope', scope, [...SCOPES, 'expected']),
    };
  });
}

function parseFeasible(text: string, definitions: Definitions, partial?: true): Requirement {
  const requirement = at('feasible', () => parseRequirement(text, definitions, 'overall'));
  if (requirement.notion.kinds().some((kind) => traitsOf(requirement.notion.definitionFor(kind)).usesUnknowns)) {
    throw new InputError(`feasible: ${quoted(text)} has unknown numbers, so it goes with --require`);
  }
  if (requirement.scope === 'overall')
    return { ...requirementAmong(requirement, { partial, feasible: [] }), feasible: true };
  throw new InputError(
    `feasible: ${quoted(text)} has a scope, but it is the whole allocation that is feasible. A formula can speak of round(g)`,
  );
}

function parseSwitchedOff({ withoutShortcut = [] }: CriterionOptions): Pick<Criterion, 'withoutShortcut'> {
  const known = ['all' as const, ...SHORTCUT_NAMES];
  const given = [withoutShortcut].flat().map((name) => oneOf('the shortcut to switch off', name, known));
  if (given.length === 0) return {};
  return { withoutShortcut: given.includes('all') ? ['all'] : known.filter((name) => given.includes(name)) };
}

export function parseCriterion(options: CriterionOptions): Criterion {
  const definitions = Definitions.of(options);
  const requirements = repeatable('require', options.require).map((text) => parseRequirement(text, definitions));
  const plain = (name: string, scope: Scope): Requirement => ({
    notion: definitions.named(String(name), 'notion'),
    factor: ONE,
    scope,
  });
  if (options.notion !== undefined || requirements.length === 0) {
    requirements.unshift(plain(options.notion ?? 'ef1', 'every-round'));
  }
  if (options.eachBatch) requirements.push(plain('ef1', 'each-batch'));
  const partial = options.partial ? true : undefined;
  const feasible = [...new Set(repeatable('feasible', options.feasible))].map((text) =>
    parseFeasible(text, definitions, partial),
  );
  const criterion: Criterion = {
    requirements: [...requirements.map((each) => requirementAmong(each, { partial, feasible })), ...feasible],
    definitions,
    ...(partial && { partial }),
    ...parseSwitchedOff(options),
  };
  if (options.alpha === undefined) return criterion;
  if (!requirements[0].factor.equals(ONE)) {
    throw new InputError(`alpha: ${requirementToText(requirements[0])} has a factor already`);
  }
  return withFactor(criterion, parseFactor('alpha', options.alpha));
}

/** The options, with the notions that the instance itself asks every allocation to meet. */
export function withOwnConstraints<Options extends CriterionOptions>(
  { feasible }: Pick<InstanceOutline, 'feasible'>,
  options: Options,
): Options {
  return feasible
    ? { ...options, feasible: [...new Set([...feasible, ...repeatable('feasible', options.feasible)])] }
    : options;
}

/** For what takes only complete allocations, and all of them. */
export function refuseOutcomes(criterion: Criterion, what: string): void {
  const flag = outcomeFlagOf(criterion);
  if (flag) throw new InputError(`${what} does not go with ${flag}`);
}

export const PLAIN_EF1: Criterion = parseCriterion({});

/** The factor that `--alpha` sets and `--best-alpha` varies: the first requirement's. */
export const alphaOf = ({ requirements }: Criterion): Rational => requirements[0].factor;

export function withFactor(criterion: Criterion, factor: Rational): Criterion {
  return { ...criterion, requirements: criterion.requirements.with(0, { ...criterion.requirements[0], factor }) };
}

/** What `--pareto` is short for. */
export function withPareto(criterion: Criterion): Criterion {
  const pareto = requirementAmong(parseRequirement('po@overall', criterion.definitions), outcomesOf(criterion));
  return { ...criterion, requirements: [...criterion.requirements, pareto] };
}

/**
 * All but the Pareto-optimality of the whole allocation, which may leave no requirement. Asking for it at every round
 * comes to the same, since a better way to give the first items is a better way to give them all.
 */
export function withoutPareto(criterion: Criterion, kind: Kind): Criterion {
  const isWhole = (each: Requirement): boolean =>
    each.scope !== 'each-batch' && usableStructure(criterion, each, kind).pareto === true;
  return { ...criterion, requirements: criterion.requirements.filter((each) => !isWhole(each)) };
}

/** The criterion with just this requirement. */
export const only = (criterion: Criterion, requirement: Requirement): Criterion => ({
  ...criterion,
  requirements: [requirement],
});

/** The requirement's formula for this kind of item. It is bad input if there is none, or if it has no use for the factor. */
export function definitionOf({ notion, factor }: Requirement, kind: Kind): Definition {
  const definition = notion.definitionFor(kind);
  if (factor.equals(ONE) || mentions(definition.formula, 'alpha')) return definition;
  throw new InputError(`${notion.name} takes no factor${kind === 'mixed' ? ' for mixed items' : ''}`);
}

/** Whether it has unknown numbers, or is asked of a lottery. Either can be decided only for known values. */
export const needsLinearProgram = ({ scope, notion }: Requirement, kind: Kind): boolean =>
  scope === 'expected' || traitsOf(notion.definitionFor(kind)).usesUnknowns;

/** Refuses, before any work is done, a criterion that says nothing about this kind of item. */
export function checkDefinedFor({ requirements }: Criterion, kind: Kind): void {
  for (const requirement of requirements) definitionOf(requirement, kind);
}

/** Refuses, before any work is done, a formula that reads data which is not there. */
export function checkDataGiven({ requirements }: Pick<Criterion, 'requirements'>, { kind, data }: Setting): void {
  for (const each of requirements) {
    const definition = definitionOf(each, kind);
    if (!traitsOf(definition).usesData) continue;
    for (const { name, axes } of lookupsIn(definition.formula)) at(definition.name, () => tableIn(data, name, axes));
  }
}

/** Both for a job, whose threads would find a number of parts to be wrong without knowing the name of its file. */
export function checkDefinedForShape(criterion: Criterion, shape: Setting & { agents: number }): void {
  checkDataGiven(criterion, shape);
  for (const each of criterion.requirements) checkFixedParts(definitionOf(each, shape.kind), shape.agents, each.factor);
}

type Requirements = Pick<Criterion, 'requirements' | 'withoutShortcut'>;

/** The requirements as one rule, given a way to tell which notion of the EF1 family each is. */
function ruleOf(
  requirements: readonly Requirement[],
  notionOf: (requirement: Requirement) => RemovalNotion | undefined,
): RemovalRule | undefined {
  const [first, second, third] = requirements;
  const notion = first?.scope === 'every-round' && !first.partial && !third && notionOf(first);
  const eachBatch = second?.scope === 'each-batch' && second.factor.equals(ONE) && notionOf(second) === ef1;
  return notion && (eachBatch || !second) ? { notion, alpha: first.factor, eachBatch } : undefined;
}

/** The criterion as the EF1 family's fast paths take it, if its formulas say that. Names play no part. */
export function removalRuleOf(criterion: Requirements, kind: Kind): RemovalRule | undefined {
  return ruleOf(criterion.requirements, (requirement) => {
    const { removal } = usableStructure(criterion, requirement, kind);
    return REMOVAL_NOTIONS.find((notion) => notion === removal);
  });
}

/**
 * The same, if the criterion names the library's own notions. This is for what is written down by those names: the
 * short keys of certificates and checkpoints, the proofs that only they have, and failures in terms of items set aside.
 */
export function libraryRuleOf({ requirements }: Requirements, kind: Kind): RemovalRule | undefined {
  if (kind === 'mixed') return undefined;
  return ruleOf(requirements, ({ notion }) =>
    REMOVAL_NOTIONS.find(({ name }) => notion.inLibrary && !notion.ofBundles && name === notion.name),
  );
}

/** Whether it is the library's `ef1` and no more, which is what the paper's theorems speak of. */
export function isPlainEf1(criterion: Criterion): boolean {
  const rule = libraryRuleOf(criterion, 'goods');
  return rule?.notion === ef1 && rule.alpha.equals(ONE) && !rule.eachBatch;
}

/** Plain JSON that `parseCriterion` reads back. */
export type CriterionData = ({ notion: string; alpha: string; eachBatch: boolean } | { require: string[] }) & {
  partial?: true;
  feasible?: string[];
  define?: string[];
  withoutShortcut?: string[];
};

/** What the short forms can say is written in them, so that the checkpoints of earlier releases are recognised. */
export function criterionToData(criterion: Criterion): CriterionData {
  const { sources } = criterion.definitions;
  const { partial, feasible } = outcomesOf(criterion);
  const rest = {
    ...(partial && { partial }),
    ...(feasible.length > 0 && {
      feasible: feasible.map((each) => requirementToText({ ...each, scope: 'every-round' })),
    }),
    ...(sources.length > 0 && { define: sources.map(({ text }) => text) }),
    ...(criterion.withoutShortcut && { withoutShortcut: [...criterion.withoutShortcut] }),
  };
  const rule = libraryRuleOf(criterion, 'goods');
  if (!rule) return { require: fairnessIn(criterion).map(requirementToText), ...rest };
  return { notion: rule.notion.name, alpha: formatRational(rule.alpha), eachBatch: rule.eachBatch, ...rest };
}

/** The requirements that `--require` gives. */
export const fairnessIn = ({ requirements }: Pick<Criterion, 'requirements'>): Requirement[] =>
  requirements.filter(({ feasible }) => !feasible);

export function requirementToText({ notion, factor, scope }: Requirement): string {
  const suffix = scope === 'every-round' ? '' : `@${scope}`;
  return `${notion.name}${factor.equals(ONE) ? '' : `:${formatRational(factor)}`}${suffix}`;
}

const SCOPE_WORDS: Record<Scope, string> = {
  'every-round': 'at every round',
  'each-batch': 'within each batch',
  overall: 'overall',
  expected: 'in expectation',
};

/** "EF1", "3/4-MMS". */
export function titleOf({ notion, factor }: Requirement): string {
  return `${factor.equals(ONE) ? '' : `${formatRational(factor)}-`}${notion.title}`;
}

/**
 * "EF1 at every round", "5/7-EFX0 at every round and EF1 within each batch".
 * Given the kind, a factor for chores is also stated as papers quote it, which is 1/α.
 */
export function describeCriterion({ requirements }: Pick<Criterion, 'requirements'>, kind?: Kind): string {
  const parts = fairnessIn({ requirements }).map((requirement) => {
    const { factor, scope } = requirement;
    const inverted = kind === 'chores' && factor.n > 0n && !factor.equals(ONE);
    return `${titleOf(requirement)}${inverted ? ` (1/α = ${formatRational(factor.inverse())})` : ''} ${SCOPE_WORDS[scope]}`;
  });
  const { feasible } = outcomesOf({ requirements });
  if (feasible.length > 0) parts.push('feasible');
  const listed = parts.length > 2 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join(' and ');
  const remarks = [...feasible.map(titleOf), ...(requirements[0]?.partial ? ['items may stay unallocated'] : [])];
  return remarks.length > 0 ? `${listed} (${remarks.join('; ')})` : listed;
}
