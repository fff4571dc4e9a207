import { isDeepStrictEqual } from 'node:util';
import { libraryNames } from '../language/library.js';
import { type Declaration, parseDeclarations } from '../language/parse.js';
import { print } from '../language/print.js';
import { InputError } from '../support/errors.js';
import { quoted, safe } from '../support/words.js';
import type { JobSpec } from './job.js';

const isRecord = (data: unknown): data is Record<string, unknown> => data?.constructor === Object;

/**
 * The first setting in which a saved job differs from the one wanted, in words.
 * `assume` hears of what has to be taken for the same.
 */
export function specDifference(saved: JobSpec, wanted: JobSpec, assume: (what: string) => void): string | undefined {
  const difference = (before: unknown, now: unknown, name: string): string | undefined => {
    if (isDeepStrictEqual(before, now)) return undefined;
    if (isRecord(before) && isRecord(now)) {
      // A difference in these brings others with it.
      const keys = new Set(['kind', 'valuations', ...Object.keys(now), ...Object.keys(before)]);
      return [...keys].map((key) => difference(before[key], now[key], key)).find(Boolean);
    }
    if (name === 'define') return definitionsDifference(before, now);
    if (name === 'keepProofs') {
      return `it was started ${before ? 'with' : 'without'} saving certificates (--certificate, or --out for several), and must go on so`;
    }
    // Releases up to 0.2.0 did not record these files.
    if (name === 'filesChecksum' && (before === undefined || now === undefined)) {
      if (before || now) assume("the program's files are as they were, since it does not record them all");
      return undefined;
    }
    if (name.endsWith('Checksum')) return 'a file of the algorithm has changed since it was written';
    return `its ${name} is ${shown(before)}, not ${shown(now)}`;
  };
  return difference(saved, JSON.parse(JSON.stringify(wanted)), 'job');
}

const shown = (value: unknown): string =>
  value === undefined ? 'unset' : quoted(typeof value === 'string' ? value : JSON.stringify(value));

/** By name and kind of item. */
function declarationsIn(texts: unknown): Map<string, Declaration> {
  const declarations = [texts ?? []]
    .flat()
    .flatMap((text) => parseDeclarations({ name: 'define', text: String(text) }));
  return new Map(declarations.flatMap((each) => each.kinds.map((kind) => [`${each.name} for ${kind}`, each])));
}

/** Comments, layout, titles and order make no difference, and nor does a new definition that the job cannot have used. */
function definitionsDifference(savedTexts: unknown, wantedTexts: unknown): string | undefined {
  let saved: Map<string, Declaration>;
  try {
    saved = declarationsIn(savedTexts);
  } catch (error) {
    if (error instanceof InputError) return 'its definitions cannot be read';
    throw error;
  }
  const wanted = declarationsIn(wantedTexts);
  for (const [what, { role, formula }] of saved) {
    const now = wanted.get(what);
    if (now?.role !== role) return `it has the ${role} ${what}, which is not defined now`;
    if (isDeepStrictEqual(formula, now.formula)) continue;
    const [was, is] = [formula, now.formula].map((each) => safe(print(each)));
    return `the ${role} ${what} has changed.\n  It was: ${was}\n  It is:  ${is}`;
  }
  const shadowing = [...wanted].find(([what, { name }]) => !saved.has(what) && libraryNames().includes(name));
  return shadowing && `it has no definition of its own of ${shadowing[0]}`;
}
