// Shows how a command ended: what it read, its notices, its answer, its files and its report.

import { button, hint, html } from '../../report/html/browser/dom.js';
import { quotedForShell, quotedForWindows } from '../../support/shell.js';
import type { Verdict } from '../../support/verdict.js';
import { REPORT_FILE } from '../messages.js';
import type { Command, Outcome } from './engine.js';
import { preformatted } from './fields.js';
import { blobOf, type PageFile, saveButton } from './files.js';
import type { Prose } from './prose.js';
import { reportFrame } from './report-frame.js';

const WORDS: Record<Verdict, string> = { yes: 'Yes:', no: 'No:', unknown: 'Unknown:' };

/** The buttons that take a file which this command wrote to another tab. */
export type FollowUps = (file: PageFile, command: Command, outcome: Outcome) => HTMLElement[];

const quoted = navigator.userAgent.includes('Windows') ? quotedForWindows : quotedForShell;
const lineOf = ({ argv }: Command): string => ['envyproof', ...argv.map(quoted)].join(' ');

/** The command, which breaks only between words. */
export function commandLine(command: Command): HTMLElement {
  const words = lineOf(command).split(' ');
  return html('code', {}, ...words.flatMap((word) => [' ', html('span', {}, word)]).slice(1));
}

/** The command that gave an answer, and the typed files that it reads. */
function commandView(command: Command): HTMLElement {
  const code = commandLine(command);
  const copy = button('Copy the command', async () => {
    // Where the clipboard is closed to a page, the command is at least selected.
    getSelection()?.selectAllChildren(code);
    await navigator.clipboard?.writeText(lineOf(command)).catch(() => {});
  });
  const typed = new Map(
    command.inputs.filter(({ content }) => typeof content === 'string').map((file) => [file.name, file]),
  );
  const actions = html('div', { class: 'actions' }, copy, ...[...typed.values()].map(saveButton));
  return html('div', { class: 'command' }, hint('The same in a terminal:'), code, actions);
}

function answerText({ verdict, preamble, stdout, stderr, fault, outputs }: Outcome, prose: Prose): HTMLElement {
  const before = [html('div', { class: 'hint' }, ...prose.blocks(preamble.split('\n'))), ...prose.notices(stderr)];
  if (fault) return html('div', { class: 'answer fault' }, ...before, ...prose.complaint('No answer:', fault));
  // Nothing is saved until the user asks for it.
  const isSaving = (line: string): boolean =>
    line.startsWith('Saved ') && outputs.some(({ name }) => line.endsWith(` as ${name}.`));
  const lines = stdout.split('\n').filter((line) => !isSaving(line));
  const place = verdict ? lines.findIndex((line) => line.startsWith(WORDS[verdict])) : -1;
  // Flags such as --help and --json ask for another kind of text.
  if (!verdict || place < 0) return html('div', {}, ...before, preformatted('The output', stdout));
  const word = WORDS[verdict];
  return html(
    'div',
    { class: `answer ${verdict}` },
    ...before,
    ...prose.blocks(lines.slice(0, place)),
    prose.headline(word, lines[place].slice(word.length)),
    ...prose.blocks(lines.slice(place + 1)),
  );
}

export async function answerView(
  command: Command,
  outcome: Outcome,
  prose: Prose,
  followUps?: FollowUps,
): Promise<HTMLElement> {
  const files = outcome.outputs;
  const report = files.find(({ name }) => name === REPORT_FILE);
  const actions = [...files.map(saveButton), ...files.flatMap((file) => followUps?.(file, command, outcome) ?? [])];
  return html(
    'div',
    { class: 'outcome' },
    command.title && html('h3', {}, command.title),
    answerText(outcome, prose),
    actions.length > 0 && html('div', { class: 'actions' }, ...actions),
    commandView(command),
    report && reportFrame(await blobOf(report).text()),
  );
}
