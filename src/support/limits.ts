import { InputError } from './errors.js';

/** Input past these sizes is refused at once, before it can exhaust time or memory. */
export const LIMITS = {
  agents: 2_000,
  items: 10_000_000,
  /** Agents times items. */
  values: 30_000_000,
  /** Items of an instance with bundle values. */
  bundleItems: 16,
  /** Agents times bundles. */
  bundleValues: 2_100_000,
  /** Characters in one number. */
  digits: 100_000,
  exponent: 10_000,
  /** Just under the longest string that Node can hold. */
  fileBytes: 500_000_000,
  /** The text of a table, or the unzipped parts of a workbook. */
  tableBytes: 200_000_000,
  /** Rows times columns of a table. */
  cells: 20_000_000,
  /** Lists and objects inside one another in JSON. */
  nesting: 100,
  /** Allocations that `solve --list` lists. */
  listedAllocations: 100_000,
  /** Characters in one file of definitions. */
  definitionCharacters: 100_000,
  /** Operations inside one another in a formula. Each takes two levels of JSON in a certificate. */
  definitionDepth: 40,
  /** Parts of a formula, with those of the definitions that it meets. */
  definitionNodes: 2_000,
  /** Characters in the name of a definition or a variable, or in a number of a formula. */
  nameCharacters: 40,
  titleCharacters: 100,
  /** Comparisons in the expansion of one definition, for one allocation and window. */
  expansion: 200_000,
  /** Different values that a proof can be restricted to. */
  provedValues: 1_000,
  /** Sets of agents or items that a proof's restriction to a few types speaks of. */
  typeChoices: 2_000,
  /** With `--delta all`, where it is the degree of the polynomials. */
  roundsForEveryDelta: 200,
  /** Requirements, or classes, in one question. */
  requirements: 20,
  /** Cases of all the quantifiers, when a criterion is written out for an SMT solver on one instance. */
  smtCases: 2_000_000,
  /** Values that one divisor can take there. */
  smtDivisors: 10_000,
} as const;

export const TOO_DEEP = `nesting goes past the limit of ${LIMITS.nesting} levels`;

/** For what `JSON.parse` gave, which can be deep enough to overflow the stack of whatever reads it next. */
export function nestsTooDeeply(data: unknown, depth = 1): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return depth > LIMITS.nesting || Object.values(data).some((inner) => nestsTooDeeply(inner, depth + 1));
}

export function refuseLongerThan(limit: number, bytes: number, what: string): void {
  if (bytes > limit) throw new InputError(`${what} goes past the limit of ${limit / 1e6} MB`);
}
