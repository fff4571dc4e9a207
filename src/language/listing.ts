import type { Kind } from '../model/instance.js';
import type { Concept, Role } from './definitions.js';
import { librarySource } from './library.js';
import { print } from './print.js';
import { lookupsIn } from './sorts.js';
import { asWritten } from './tree.js';

/** A notion or a class, as `envyproof notions` shows it. */
export interface NotionEntry {
  name: string;
  role: Role;
  title: string;
  kinds: Kind[];
  /** False for one of your own. */
  inLibrary: boolean;
  /** What it means, in one line. */
  summary: string;
  /** Its definitions, in the language. */
  text: string;
}

export function entryOf(concept: Concept): NotionEntry {
  const { name, role, title, inLibrary } = concept;
  const text = inLibrary ? librarySource(name).text.trimEnd() : asParsed(concept);
  const summary = /^# (.*)/.exec(text)?.[1] ?? title;
  return { name, role, title, kinds: [...concept.kinds()], inLibrary, summary, text };
}

/** Brackets show how the formula was read. Kinds with the same formula share a definition. */
function asParsed(concept: Concept): string {
  const kindsOf = new Map<string, Kind[]>();
  for (const kind of concept.kinds()) {
    const { title, formula } = asWritten(concept.definitionFor(kind));
    const key = JSON.stringify([title, print(formula)]);
    kindsOf.set(key, [...(kindsOf.get(key) ?? []), kind]);
  }
  const declarations = [...kindsOf.values()].map((kinds) => {
    const { title, formula } = asWritten(concept.definitionFor(kinds[0]));
    return `${concept.role} ${concept.name} "${title}" for ${kinds.join(', ')}:\n  ${print(formula)}`;
  });
  const lookups = concept.kinds().flatMap((kind) => lookupsIn(concept.definitionFor(kind).formula));
  const data = new Set(lookups.map(({ name, axes }) => `data ${name}(${axes.join(', ')})`));
  return [...data, ...declarations].join('\n\n');
}
