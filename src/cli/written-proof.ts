import type { Answer } from '../api/answer.js';
import { type Proved, proofOf, shortArgumentFor } from '../api/written-proof.js';
import type { Criterion } from '../language/criterion.js';
import type { AnyInstance } from '../model/instance.js';
import type { Verdict } from '../support/verdict.js';
import { counted, safe } from '../support/words.js';
import type { Context } from './command.js';

/** Saves the proof as LaTeX, or as Markdown if its name says so. The result is the keys that the answer gains. */
export async function saveProof(
  path: string | undefined,
  answer: Answer<{ verdict: Verdict }>,
  { budget, save, warn }: Context,
): Promise<Omit<Proved, 'proof'>> {
  if (path === undefined) return {};
  const { proof, ...keys } = await proofOf(answer, budget);
  if (proof) {
    const text = /\.md$/i.test(path) ? proof.markdown : proof.latex;
    await save(path, text, `a proof in ${counted(keys.proofCases ?? 0, 'case')}`);
  } else warn(safe(`envyproof: no proof was written, because ${keys.proofError}.`));
  return keys;
}

/** Why no allocation is fair, in the words of the written proof, where those are few. */
export async function reasonsFor(
  instance: AnyInstance,
  criterion: Criterion,
  { budget }: Context,
): Promise<string[] | undefined> {
  const found = await shortArgumentFor(instance, criterion, budget);
  return found && (await import('../report/terminal/shares.js')).sharesInWords(found);
}
