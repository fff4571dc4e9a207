import type { Certificate } from '../certificate/certificate.js';
import { instanceFromData } from '../model/instance-data.js';
import type { Task } from '../support/budget.js';
import { quoted } from '../support/words.js';
import { NoCoqProof } from './method.js';
import { isRemovalNotion, removalMethod } from './removal-method.js';
import { comment, piece } from './text.js';
import { hasTheorem, type Part, theoremOf } from './theorems.js';

const GUIDE =
  'Parts 1 and 2 are all that has to be read: Coq checks that part 3 proves the statement of part 2. ' +
  'Run coqc on this file. It was written by envyproof for Coq 8.16, needs only the standard library, ' +
  'and must print: Closed under the global context';

const heading = (title: string): string => comment(`======== ${title} ========`);

function statement(parts: readonly Part[]): string {
  const conjuncts = parts.map(({ formula }) => (parts.length > 1 ? `(${formula})` : formula));
  return `Definition statement : Prop :=\n  ${conjuncts.join(' /\\\n  ')}.`;
}

function mainProof(parts: readonly Part[]): string {
  const [start, bullet] = parts.length > 1 ? ['split.', '- '] : ['unfold statement.', ''];
  const steps = parts.map(({ script }) => `  ${bullet}${script.replaceAll('\n', `\n  ${' '.repeat(bullet.length)}`)}`);
  return ['Theorem main : statement.', 'Proof.', `  ${start}`, ...steps, 'Qed.'].join('\n');
}

/** The Coq file that proves what a verified certificate states. Throws `NoCoqProof` if there is none. */
export function* coqFile(certificate: Certificate): Task<string> {
  yield;
  if (!hasTheorem(certificate.claim)) {
    throw new NoCoqProof(`its claim, ${quoted(certificate.claim)}, has no proof in Coq`);
  }
  const instance = instanceFromData(certificate.instance);
  const { notion, alpha, eachBatch } = certificate.fairness as Extract<typeof certificate.fairness, { notion: string }>;
  if (!isRemovalNotion(notion)) throw new NoCoqProof(`${notion} has no proof in Coq`);
  const method = removalMethod({ notion, alpha, eachBatch, goods: instance.kind === 'goods' });
  const theorem = theoremOf(certificate, instance, method);
  const lemmas = new Set(['lists', instance.model, ...theorem.parts.flatMap(({ uses }) => uses)]);
  const paragraphs = [
    comment(certificate.statement, GUIDE),
    heading('Part 1. The model and the notion'),
    piece('statement/model'),
    piece(`statement/${instance.model}`),
    ...method.definitions,
    ...theorem.definitions,
    heading('Part 2. The theorem'),
    theorem.instance,
    method.parameter.definition,
    statement(theorem.parts),
    heading('Part 3. The proof'),
    ...[...lemmas].map((name) => piece(`proof/${name}`)),
    mainProof(theorem.parts),
    'Print Assumptions main.',
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
