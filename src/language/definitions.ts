import type { Kind } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { quoted, suggestion } from '../support/words.js';
import { checkSorts } from './check-sorts.js';
import { libraryNames, librarySource } from './library.js';
import type { Outcomes } from './outcomes.js';
import { type Declaration, type DeclaredData, parseDeclarations, TOO_DEEP } from './parse.js';
import { placesOfPartitions } from './parts.js';
import { errorAt, type Source } from './source.js';
import { type Definition, type Expression, withoutMeets } from './tree.js';

export type Role = Declaration['role'];

export interface DefineOptions {
  /** The text of your own definitions, as in a `.fair` file. With a `name`, errors cite it. */
  define?: string | Source | readonly (string | Source)[];
}

/** A notion or a class, with a definition for each kind of item that it speaks of. */
export interface Concept {
  role: Role;
  name: string;
  title: string;
  inLibrary: boolean;
  /** It is to be asked of bundle values, so no shortcut may add up single items. */
  ofBundles?: true;
  /** Set if it is another notion, whose `allocations` range over these outcomes. */
  among?: { concept: Concept; outcomes: Outcomes };
  kinds(): readonly Kind[];
  /** Throws an `InputError` if it has no definition for the kind. */
  definitionFor(kind: Kind): Definition;
}

/** The library gained these after a release whose users may have taken them. A user's own then hides the library's. */
const LATER_NAMES = [
  'submodular',
  'supermodular',
  'subadditive',
  'superadditive',
  'agent-capacities',
  'agent-conflicts',
  'item-conflicts',
  'charity',
  'one-left',
  'fpo',
  'envy-freeable',
];

/** Whether the name can only be the library's. */
export const isLibraryName = (name: string): boolean => libraryNames().includes(name) && !LATER_NAMES.includes(name);

function declarationsIn(source: Source, data?: DeclaredData): Declaration[] {
  const declarations = parseDeclarations(source, data);
  for (const declaration of declarations) checkSorts(declaration);
  return declarations;
}

/** Titles that differ only in case, spacing or punctuation would be taken for each other. */
const likeness = (title: string): string =>
  title
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Pd}_.]/gu, '');

/** The library, and a user's own definitions beside it. */
export class Definitions {
  private static shared?: Definitions;
  private readonly declarations = new Map<string, Declaration[]>();
  private readonly concepts = new Map<string, Concept>();

  private constructor(readonly sources: readonly Source[]) {
    const data: DeclaredData = new Map();
    for (const declaration of sources.flatMap((source) => declarationsIn(source, data))) this.declare(declaration);
    // Faults in `meets` are reported at once, even for a definition that is never asked for.
    for (const [name, declarations] of this.declarations) {
      if (this.find(name)?.kinds().length === 0) this.resolve(declarations[0], declarations[0].kinds[0], true);
    }
  }

  static of({ define = [] }: DefineOptions = {}): Definitions {
    const given: readonly (string | Source)[] = Array.isArray(define) ? define : [define];
    Definitions.shared ??= new Definitions([]);
    if (given.length === 0) return Definitions.shared;
    const sources = given.map((entry, index): Source => {
      if (typeof entry === 'string' && /^\S+\.fair$/.test(entry)) {
        throw new InputError(`define: give the text of ${quoted(entry)}, not its path`);
      }
      if (typeof entry === 'string') return { name: given.length > 1 ? `define ${index + 1}` : 'define', text: entry };
      if (typeof entry?.text === 'string' && typeof entry.name === 'string') return entry;
      throw new InputError('define: give the text of the definitions, or an object with a name and a text');
    });
    return new Definitions(sources.filter(({ text }, index) => sources.findIndex((s) => s.text === text) === index));
  }

  all(): Concept[] {
    return [...new Set([...libraryNames(), ...this.declarations.keys()])].map((name) => this.find(name) as Concept);
  }

  named(given: string, role?: Role): Concept {
    const name = given.trim().toLowerCase();
    const concept = this.find(name);
    if (concept && (role ?? concept.role) === concept.role) return concept;
    if (concept) {
      const flag = concept.role === 'class' ? '--assume' : '--require';
      throw new InputError(`${name} is a ${concept.role}, not a ${role}; it goes with ${flag}`);
    }
    const known = this.all().flatMap((each) => ((role ?? each.role) === each.role ? [each.name] : []));
    throw new InputError(
      `${role ?? 'the name'} must be one of ${known.join(', ')}, not ${quoted(given)}.${suggestion(name, known, 2)}`,
    );
  }

  /** The files in which the name is defined. */
  sourcesOf(name: string): Source[] {
    return [...new Set(this.declarationsOf(name).map(({ source }) => source))];
  }

  private isFromLibrary(name: string): boolean {
    return libraryNames().includes(name) && (this.sources.length === 0 || !this.declarations.has(name));
  }

  private find(name: string): Concept | undefined {
    if (this.sources.length > 0 && this.isFromLibrary(name)) return Definitions.of().find(name);
    const [first] = this.declarationsOf(name);
    if (first && !this.concepts.has(name)) this.concepts.set(name, this.conceptOf(first));
    return this.concepts.get(name);
  }

  private declarationsOf(name: string): readonly Declaration[] {
    if (this.isFromLibrary(name)) {
      if (this.sources.length > 0) return Definitions.of().declarationsOf(name);
      if (!this.declarations.has(name)) this.declarations.set(name, declarationsIn(librarySource(name)));
    }
    return this.declarations.get(name) ?? [];
  }

  private declare(declaration: Declaration): void {
    const { name, title, role, kinds } = declaration;
    const refuse = (cause: string): InputError => errorAt(declaration.source, declaration.offset, cause);
    if (isLibraryName(name)) throw refuse(`${name} is a name of the library. Choose another, such as my-${name}`);
    const namesake = Definitions.of()
      .all()
      .find((concept) => isLibraryName(concept.name) && likeness(concept.title) === likeness(title));
    if (namesake) throw refuse(`${quoted(title)} is the title of the library's ${namesake.name}. Choose another`);
    const earlier = this.declarations.get(name) ?? [];
    if (earlier.some((each) => each.role !== role)) throw refuse(`${name} cannot be both a notion and a class`);
    const twice = kinds.find((kind) => earlier.some((each) => each.kinds.includes(kind)));
    if (twice) throw refuse(`${name} is already defined for ${twice}. Say which kinds each is for, as in "for chores"`);
    this.declarations.set(name, [...earlier, declaration]);
  }

  private conceptOf({ role, name, title }: Declaration): Concept {
    const declarations = this.declarationsOf(name);
    const byKind = new Map<Kind, Definition>();
    for (const declaration of declarations) {
      for (const kind of declaration.kinds) {
        const written = this.resolve(declaration, kind, false);
        if (!written) continue;
        const formula = withoutMeets(written);
        byKind.set(kind, { name, title: declaration.title, formula, ...(formula !== written && { written }) });
      }
    }
    const definitionFor = (kind: Kind): Definition => {
      const definition = byKind.get(kind);
      if (definition) return definition;
      const what = kind === 'mixed' ? 'mixed items' : kind;
      throw new InputError(`${name} is not defined for ${what}, only for ${[...byKind.keys()].join(' and ')}`);
    };
    return {
      role,
      name,
      title,
      inLibrary: this.isFromLibrary(name),
      kinds: () => [...byKind.keys()],
      definitionFor,
    };
  }

  /** The formula with each `meets` filled in, or undefined if one of those has no definition for the kind. */
  private resolve(root: Declaration, kind: Kind, insist: boolean): Expression | undefined {
    let [size, complete] = [0, true];
    const copy = (expression: Expression, path: readonly Declaration[], depth: number): Expression => {
      const { source, offsets, offset, role } = path[path.length - 1];
      const refuse = (cause: string): InputError => errorAt(source, offsets.get(expression) ?? offset, cause);
      if (depth > LIMITS.definitionDepth) throw errorAt(root.source, root.offset, TOO_DEEP);
      if (++size > LIMITS.definitionNodes) {
        throw errorAt(root.source, root.offset, `a formula may have at most ${LIMITS.definitionNodes} parts`);
      }
      const part = (child: Expression): Expression => copy(child, path, depth + 1);
      if ('args' in expression) {
        const copied = { ...expression, args: expression.args.map(part) };
        if (copied.op === 'partitions')
          placesOfPartitions.set(copied, { source, offset: offsets.get(expression) ?? offset });
        return copied;
      }
      if ('range' in expression) return { ...expression, range: part(expression.range), body: part(expression.body) };
      if (expression.op !== 'meets') return { ...expression };
      const name = expression.name.toLowerCase();
      const candidates = this.declarationsOf(name);
      if (candidates.length === 0) {
        const known = [...libraryNames(), ...this.declarations.keys()];
        throw refuse(`nothing is defined as ${quoted(name)}.${suggestion(name, known, 2)}`);
      }
      if (candidates[0].role !== role) throw refuse(`a ${role} can meet only another ${role}, and ${name} is not one`);
      const met = candidates.find(({ kinds }) => kinds.includes(kind));
      if (met && path.includes(met)) throw refuse(`${name} would be defined in terms of itself`);
      if (met) return { op: 'meets', name, body: copy(met.formula, [...path, met], depth + 1) };
      if (insist) throw refuse(`${name} is not defined for ${kind}`);
      complete = false;
      return expression;
    };
    const formula = copy(root.formula, [root], 1);
    return complete ? formula : undefined;
  }
}
