import { button, fill, html } from '../../report/html/browser/dom.js';
import { answerView, type FollowUps } from './answer.js';
import { type Command, type ProgressMessage, run } from './engine.js';
import { type Part, stateOf } from './parts.js';
import { Prose } from './prose.js';

/** Runs a tab's commands one after another, and shows their progress and their answers. */
export class Runner {
  readonly element = html('div', { class: 'runner' });
  private readonly bar = html('progress', { 'aria-label': 'Progress' });
  private readonly message = html('span', { class: 'hint' });
  private readonly clock = html('span', { class: 'hint clock' });
  private readonly working = html(
    'div',
    { class: 'working', hidden: '', tabindex: -1, role: 'group', 'aria-label': 'The run' },
    this.bar,
    button('Stop', () => this.stopping?.abort()),
    this.message,
    this.clock,
  );
  private readonly answers = html('section', { class: 'answers', tabindex: -1, 'aria-label': 'The answer' });
  private readonly outdated = html(
    'p',
    { class: 'note outdated', hidden: '' },
    'The form has changed. What follows is about the earlier question.',
  );
  private stopping?: AbortController;

  /** The state of the form when its latest command was started. */
  private asked?: string;

  constructor(
    private readonly form: Part,
    private readonly followUps?: FollowUps,
  ) {
    this.element.append(this.outdated, this.working, this.answers);
  }

  /** An answer must not be taken for that of another question. */
  noticeChanges(): void {
    this.outdated.hidden = this.asked === undefined || this.asked === stateOf(this.form);
  }

  /** A run of another question gives way, and one of the same question goes on. */
  async start(commands: readonly Command[]): Promise<void> {
    const isUnderWay = !this.working.hidden && !this.stopping?.signal.aborted && this.asked === stateOf(this.form);
    this.working.hidden = false;
    // The focus stays off the Stop button, or a second Enter would press it.
    this.working.focus();
    if (isUnderWay) return;
    this.stopping?.abort();
    const stopping = new AbortController();
    this.stopping = stopping;
    this.asked = stateOf(this.form);
    this.noticeChanges();
    fill(this.answers);
    this.startClock(stopping);
    for (const command of commands) {
      const outcome = await run(command, stopping.signal, this.progressLine(stopping));
      const view = await answerView(command, outcome, new Prose(this.form.element), this.followUps);
      if (this.stopping !== stopping) return;
      this.answers.append(view);
    }
    // A user who has gone on to something else is not pulled back.
    const isWaiting = document.activeElement === document.body || this.working.contains(document.activeElement);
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

  private progressLine(run: AbortController): (progress: ProgressMessage) => void {
    const show = ({ text, fraction }: Omit<ProgressMessage, 'type'>): void => {
      if (this.stopping !== run) return;
      if (fraction === undefined) this.bar.removeAttribute('value');
      else this.bar.value = fraction;
      fill(this.message, text);
    };
    show({ text: 'Working…' });
    return show;
  }
}
