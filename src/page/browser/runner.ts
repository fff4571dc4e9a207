import { button, fill, hint, html } from '../../report/html/browser/dom.js';
import { quotedForShell } from '../../support/shell.js';
import type { CommandRequest, PageFile } from '../messages.js';
import { answerView, saveButton } from './answer.js';
import { type ProgressMessage, run } from './engine.js';
import type { Part } from './fields.js';

/** The command that gave an answer, and the files of the page's own making that it reads. */
function commandView({ argv, inputs }: CommandRequest): HTMLElement {
  const line = ['envyproof', ...argv.map(quotedForShell)].join(' ');
  const words = line.split(' ').flatMap((word) => [' ', html('span', {}, word)]);
  const code = html('code', {}, ...words.slice(1));
  const copy = button('Copy the command', async () => {
    // Where the clipboard is closed to a page, the command is at least selected.
    getSelection()?.selectAllChildren(code);
    await navigator.clipboard?.writeText(line).catch(() => {});
  });
  const typed = inputs.filter(({ content }) => !(content instanceof File));
  const actions = html('div', { class: 'actions' }, copy, ...typed.map(saveButton));
  return html('div', { class: 'command' }, hint('The same in a terminal:'), code, actions);
}

function stateOf(form: Part): string {
  const typed = [...form.element.querySelectorAll('textarea')].map(({ value }) => value);
  const chosen = (form.inputs?.() ?? []).map(({ content }) => content instanceof File && content.lastModified);
  return JSON.stringify([form.words(), typed, chosen]);
}

/** Runs a tab's commands one after another, and shows their progress and their answers. */
export class Runner {
  readonly element = html('div', { class: 'runner' });
  private readonly bar = html('progress', { 'aria-label': 'Progress' });
  private readonly message = html('span', { class: 'hint' });
  private readonly clock = html('span', { class: 'hint clock' });
  private readonly stop = button('Stop', () => this.stopping?.abort());
  private readonly working = html(
    'div',
    { class: 'working', hidden: '' },
    this.bar,
    this.stop,
    this.message,
    this.clock,
  );
  private readonly answers = html('section', { class: 'answers', tabindex: -1, 'aria-label': 'The answer' });
  private readonly outdated = html(
    'p',
    { class: 'note outdated', hidden: '' },
    'The form has changed. The answer below is to the earlier question.',
  );
  private stopping?: AbortController;

  /** The state of the form when its latest command was started. */
  private asked?: string;

  constructor(
    private readonly form: Part,
    private readonly onFound?: (file: PageFile) => void,
  ) {
    for (const type of ['input', 'change']) form.element.addEventListener(type, () => this.noticeChanges());
    this.element.append(this.working, this.outdated, this.answers);
  }

  /** An answer must not be taken for that of another question. */
  noticeChanges(): void {
    this.outdated.hidden = this.asked === undefined || this.asked === stateOf(this.form);
  }

  /** Whatever is running gives way. `prepare` reads the form. */
  async start(prepare: () => Promise<CommandRequest[]>): Promise<void> {
    this.stopping?.abort();
    const stopping = new AbortController();
    this.stopping = stopping;
    fill(this.answers);
    this.working.hidden = false;
    this.stop.focus();
    this.startClock(stopping);
    const requests = await prepare();
    this.asked = stateOf(this.form);
    this.noticeChanges();
    for (const request of requests) {
      const ending = await run(request, stopping.signal, this.progressLine());
      const view = await answerView(ending, commandView(request), this.onFound);
      if (this.stopping !== stopping) return;
      if (request.argv[0] === 'verify') view.prepend(html('h3', {}, request.argv[1]));
      this.answers.append(view);
      if (stopping.signal.aborted) break;
    }
    // A user who has gone on to something else is not pulled back.
    const isWaiting = [this.stop, document.body].includes(document.activeElement as HTMLElement);
    this.working.hidden = true;
    if (!isWaiting) return;
    this.answers.focus({ preventScroll: true });
    this.answers.scrollIntoView({ block: 'start' });
  }

  /** Some work reports no progress, and the page must not look dead. */
  private startClock(run: AbortController, started = performance.now()): void {
    if (this.stopping !== run || this.working.hidden) return;
    fill(this.clock, `${Math.round((performance.now() - started) / 1000)} s`);
    setTimeout(() => this.startClock(run, started), 1000);
  }

  private progressLine(): (progress: ProgressMessage) => void {
    const show = ({ text, fraction }: Omit<ProgressMessage, 'type'>): void => {
      if (fraction === undefined) this.bar.removeAttribute('value');
      else this.bar.value = fraction;
      fill(this.message, text);
    };
    show({ text: 'Working…' });
    return show;
  }
}
