import { button, fill, hint, html } from '../../report/html/browser/dom.js';
import { shellWords } from '../../support/shell.js';
import { commandLine, type FollowUps } from './answer.js';
import type { Command } from './engine.js';
import { keptAs, labelled, textField, textInput } from './fields.js';
import { announceChange, folded, type Group, group, onChange, type Part, row, type Said } from './parts.js';
import { ANY_FLAG } from './prose.js';
import { Runner } from './runner.js';
import type { Tab } from './tabs.js';

interface Question {
  name: string;
  about: string;
  heading: string;
  lead: string;
  parts: Part[];
  /** Puts the form's words and files together. */
  commands(form: Group): Command[];
  followUps?: FollowUps;
  /** Settles when the form has caught up with what was typed. */
  ready?(): Promise<void>;
  /** Brings the parts that depend on others up to date. */
  update?(): void;
}

function otherFlags(): Part {
  const [label, control] = ['Other flags', textInput()];
  control.dataset.flag = ANY_FLAG;
  return {
    element: labelled(label, control, 'As on the command line. Type --help and run to see them all.'),
    words: () => shellWords(control.value),
    says: () => (control.value.trim() === '' ? [] : [[label, control.value]]),
    ...keptAs(label, control),
  };
}

/** A form, the question that it makes, and the answer. The question is never folded away. */
export class QuestionTab implements Tab {
  readonly name: string;
  readonly about: string;
  readonly panel: HTMLElement;
  readonly form: Group;
  readonly more = folded(
    'More options',
    row(textField('--timeout', 'Time limit in seconds', { placeholder: 'none' }), otherFlags()),
  );
  private readonly stated = html('div');
  private readonly missing = html('div', { role: 'alert' });
  private readonly changed = html('div', { role: 'status' });
  private readonly runner: Runner;

  constructor(private readonly question: Question) {
    const { name, about, heading, lead, parts, followUps } = question;
    [this.name, this.about] = [name, about];
    const submit = html('div', {}, html('button', { type: 'submit', class: 'primary' }, name));
    const title = html('h3', {}, 'What will be asked');
    const box = html('section', { class: 'question' }, title, this.stated, this.missing, submit);
    this.form = group(html('form'), ...parts, this.more, box);
    this.runner = new Runner(this.form, followUps);
    const introduction = [html('h2', {}, heading), html('p', { class: 'lead' }, lead), this.changed];
    this.panel = html('div', {}, ...introduction, this.form.element, this.runner.element);
    onChange(this.form.element, () => this.restate());
    // Undoing would now take back the user's own edit too.
    this.form.element.addEventListener('input', () => fill(this.changed));
    this.form.element.addEventListener('submit', (event) => {
      event.preventDefault();
      void this.ask();
    });
  }

  onShow(): void {
    // Another tab may have changed what this one reads.
    for (const preview of this.panel.querySelectorAll('.preview')) announceChange(preview);
    this.restate();
  }

  async ask(): Promise<void> {
    await this.question.ready?.();
    const lacks = this.form.lacks();
    fill(this.missing, ...lacks.map((sentence) => html('p', { class: 'note' }, sentence)));
    if (lacks.length === 0) await this.runner.start(this.commands());
    else this.missing.scrollIntoView({ block: 'nearest' });
  }

  /** For a change that the page makes to the form. It is announced, and can be taken back. */
  change(sentence: string, make: () => void): void {
    const before = this.form.save();
    make();
    const undo = button('Undo', () => {
      this.form.restore(before);
      fill(this.changed);
    });
    this.tell(sentence, undo);
  }

  /** Says, above the form, what the page has done to it. */
  tell(sentence: string | undefined, action?: HTMLElement): void {
    fill(this.changed, sentence && html('p', { class: 'note' }, sentence, ' ', action));
    this.changed.scrollIntoView({ block: 'nearest' });
  }

  private commands(): Command[] {
    return this.question.commands(this.form);
  }

  private restate(): void {
    this.question.update?.();
    const entry = ([label, text]: Said): HTMLElement => html('div', {}, html('dt', {}, label), html('dd', {}, text));
    const lines = this.form.lacks().length > 0 ? [] : this.commands().map(commandLine);
    fill(this.stated, html('dl', {}, ...this.form.says().map(entry)), ...lines.map((line) => hint(line)));
    fill(this.missing);
    this.runner.noticeChanges();
  }
}
