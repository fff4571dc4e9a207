// Shows how a command ended: its text, its files and its report.

import { button, html } from '../../report/html/browser/dom.js';
import type { Verdict } from '../../support/verdict.js';
import { type Ending, type PageFile, REPORT_FILE, RESULT_FILE } from '../messages.js';
import { preformatted } from './fields.js';
import { reportFrame } from './report-frame.js';

export const CERTIFICATE_FILE = 'answer.cert.json';
export const FOUND_FILE = 'found.json';

const WORDS: Record<Verdict, string> = { yes: 'Yes:', no: 'No:', unknown: 'Unknown:' };
const KINDS = new Map([
  [CERTIFICATE_FILE, 'the certificate'],
  [FOUND_FILE, 'the counterexample'],
  [REPORT_FILE, 'the report'],
  [RESULT_FILE, 'the result as JSON'],
]);
const ALIGNED = /^ .*\S {2,}\S|^ {3,}\S|[├└]/m;
const KEEP_DOWNLOAD_MS = 60_000;

export function saveButton({ name, content }: PageFile): HTMLElement {
  return button(`Save ${KINDS.get(name) ?? name}`, () => {
    const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
    html('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  });
}

/** Prose as paragraphs. Indented lines stay as they are, if they have columns or branches to keep aligned. */
function blocksOf(lines: readonly string[]): HTMLElement[] {
  const runs = lines.join('\n').match(/^ .*(?:\n .*)*|^.+/gm) ?? [];
  return runs.flatMap((run) =>
    ALIGNED.test(run)
      ? preformatted('A table', run.replace(/^ {2}/gm, ''))
      : run.split('\n').map((line) => html('p', { class: line.startsWith(' ') && 'inset' }, line.trim())),
  );
}

const linesOf = (text: string): string[] =>
  text.split('\n').flatMap((line) => line.replace(/^(envyproof|error): /, '') || []);

function warningsIn(stderr: string): HTMLElement[] {
  // The page asks for a report whether or not there is anything to draw.
  const warnings = linesOf(stderr).filter((line) => !line.startsWith('No report was written: there is nothing'));
  return warnings.map((line) => html('p', { class: 'note' }, line));
}

function complaint(fault: string, stderr: string): HTMLElement {
  const lines = linesOf(fault);
  const caret = lines.findIndex((line) => /^ *\^$/.test(line));
  const place = caret > 0 && preformatted('The place of the error', lines.splice(caret - 1).join('\n'));
  const headline = html('p', { class: 'headline' }, html('strong', {}, 'No answer: '), lines.shift());
  return html('div', { class: 'answer fault' }, headline, ...blocksOf(lines), place, ...warningsIn(stderr));
}

function answerText({ verdict, stdout, stderr, fault, outputs }: Ending): HTMLElement {
  if (fault) return complaint(fault, stderr);
  // Nothing is saved until the user asks for it.
  const isSaving = (line: string): boolean =>
    line.startsWith('Saved ') && outputs.some(({ name }) => line.endsWith(` as ${name}.`));
  const lines = stdout.split('\n').filter((line) => !isSaving(line));
  const place = verdict ? lines.findIndex((line) => line.startsWith(WORDS[verdict])) : -1;
  // Flags such as --help and --json ask for another kind of text.
  if (!verdict || place < 0) return html('div', {}, preformatted('The output', stdout), ...warningsIn(stderr));
  const word = WORDS[verdict];
  return html(
    'div',
    { class: `answer ${verdict}` },
    html('div', { class: 'hint' }, ...blocksOf(lines.slice(0, place))),
    html('p', { class: 'headline' }, html('strong', {}, word), lines[place].slice(word.length)),
    ...blocksOf(lines.slice(place + 1)),
    ...warningsIn(stderr),
  );
}

/** `onFound` is offered for a counterexample. */
export async function answerView(
  ending: Ending,
  command: HTMLElement,
  onFound?: (file: PageFile) => void,
): Promise<HTMLElement> {
  const [found, report] = [FOUND_FILE, REPORT_FILE].map((file) => ending.outputs.find(({ name }) => name === file));
  const actions = ending.outputs.map(saveButton);
  if (found && onFound) actions.push(button('Open it under Solve', () => onFound(found)));
  return html(
    'div',
    { class: 'outcome' },
    answerText(ending),
    actions.length > 0 && html('div', { class: 'actions' }, ...actions),
    command,
    report && reportFrame(await report.content.text()),
  );
}
