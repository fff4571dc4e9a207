import type { Certificate } from '../certificate/certificate.js';
import type { Task } from '../support/budget.js';
import { comment, piece } from './text.js';
import { type Part, theoremOf } from './theorems.js';

const HOW_TO_READ =
  'Parts 1 and 2 are all that has to be read: Coq checks that part 3 proves the statement of part 2. ' +
  'Run coqc on this file. It was written by envyproof for Coq 8.16, needs only the standard library, ' +
  'and must print: Closed under the global context';

const heading = (title: string): string => comment(`======== ${title} ========`);

function statement(parts: readonly Part[]): string {
  const conjuncts = parts.map(({ formula }) => (parts.length > 1 ? `(${formula})` : formula));
  return `Definition statement : Prop :=\n  ${conjuncts.join(' /\\\n  ')}.`;
}

function mainProof(parts: readonly Part[]): string {
  const steps = parts.map(({ script }, index) =>
    (index < parts.length - 1 ? `split.\n{ ${script.replaceAll('\n', '\n  ')} }` : script).replace(/^/gm, '  '),
  );
  return ['Theorem main : statement.', 'Proof.', '  unfold statement.', ...steps, 'Qed.'].join('\n');
}

/** The Coq file that proves what a verified certificate states. Throws `NoCoqProof` if there is none. */
export function* coqFile(certificate: Certificate): Task<string> {
  const { model, definitions, data, parts } = theoremOf(certificate);
  for (const rehearsal of parts.flatMap(({ rehearsals = [] }) => rehearsals)) yield* rehearsal;
  const lemmas = new Set(['lists', model, ...parts.flatMap(({ uses }) => uses)]);
  const paragraphs = [
    comment(certificate.statement, HOW_TO_READ),
    heading('Part 1. The model and the notion'),
    piece('statement/model'),
    piece(`statement/${model}`),
    ...definitions,
    heading('Part 2. The theorem'),
    ...data,
    statement(parts),
    heading('Part 3. The proof'),
    ...[...lemmas].map((name) => piece(`proof/${name}`)),
    mainProof(parts),
    'Print Assumptions main.',
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
