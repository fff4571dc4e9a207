// The command line's text, as the page shows it. Where it names a flag, the page names its own control.

import { button, type Child, html } from '../../report/html/browser/dom.js';
import { type Control, labelOf, preformatted } from './fields.js';
import { isInUse } from './parts.js';

/** The `data-flag` of the control that takes every flag which has none of its own. */
export const ANY_FLAG = '*';

const ALIGNED = /^ .*\S {2,}\S|^ {3,}\S|[├└]/m;
/** Users' quoted text and whole commands, which stay as they are; or a flag, perhaps with the word after it. */
const MENTION =
  /"[^"]*"|\benvyproof [a-z]+ .*|(?<![\w-])(?:'(--[a-z][\w-]*)[^']*'|(--[a-z][\w-]*)(?: ([a-z-]*[a-z])\b)?)/g;
const OUTPUTS = new Map([
  ['--json', 'the result as JSON'],
  ['--report', 'the report'],
  ['--out', 'the saved counterexample'],
]);
const NEEDS_TERMINAL = /^--(program|module|answer-timeout|engine|minimize|checkpoint|shard|queue|jobs)$/;

function linkTo(control: Control, choice?: string): HTMLElement {
  const reveal = (): void => {
    control.closest('details')?.setAttribute('open', '');
    control.focus({ preventScroll: true });
    control.scrollIntoView({ block: 'center' });
  };
  return button(`“${labelOf(control)}${choice ? `: ${choice}` : ''}”`, reveal, { class: 'link' });
}

export class Prose {
  /** `form` holds the controls that the text may name. */
  constructor(private readonly form: Element) {}

  /** Paragraphs. Indented lines stay as they are, if they have columns or branches to keep aligned. */
  blocks(lines: readonly string[]): HTMLElement[] {
    const runs = lines.join('\n').match(/^ .*(?:\n .*)*|^.+/gm) ?? [];
    const paragraph = (line: string): HTMLElement =>
      html('p', { class: line.startsWith(' ') && 'inset' }, ...this.sentence(line.trim()));
    return runs.flatMap((run) =>
      ALIGNED.test(run) ? preformatted('A table', run.replace(/^ {2}/gm, '')) : run.split('\n').map(paragraph),
    );
  }

  notices(stderr: string): HTMLElement[] {
    // The page asks for a report whether or not there is anything to draw.
    const notices = linesOf(stderr).filter((line) => !line.startsWith('No report was written: there is nothing'));
    return notices.map((line) => html('p', { class: 'note' }, ...this.sentence(line)));
  }

  /** A refusal after the words `lead`, with its place if it marks one. */
  complaint(lead: string, fault: string): Child[] {
    const [cause = '', ...lines] = linesOf(fault);
    const caret = lines.findIndex((line) => /^ *\^$/.test(line));
    const place = caret > 0 && preformatted('The place of the error', lines.splice(caret - 1).join('\n'));
    return [this.headline(lead, cause), ...this.blocks(lines), place];
  }

  headline(lead: string, text: string): HTMLElement {
    return html('p', { class: 'headline' }, html('strong', {}, lead), ' ', ...this.sentence(text.trim()));
  }

  private sentence(text: string): Child[] {
    const children: Child[] = [];
    let end = 0;
    for (const { 0: whole, 1: quotedFlag, 2: bareFlag, 3: word, index } of text.matchAll(MENTION)) {
      const flag = quotedFlag ?? bareFlag;
      if (flag === undefined) continue;
      children.push(text.slice(end, index), ...this.mention(flag, word));
      end = index + whole.length;
    }
    return [...children, text.slice(end)];
  }

  private mention(flag: string, word?: string): Child[] {
    const rest = word && ` ${word}`;
    const control = this.controlFor(flag);
    if (control) {
      const choice = [...control.querySelectorAll('option')].find(({ value }) => value === word);
      return choice ? [linkTo(control, choice.text)] : [linkTo(control), rest];
    }
    if (OUTPUTS.has(flag)) return [OUTPUTS.get(flag), rest];
    const other = NEEDS_TERMINAL.test(flag) ? undefined : this.controlFor(ANY_FLAG);
    return other ? [`${flag} (under `, linkTo(other), ')', rest] : [`${flag} (in a terminal)`, rest];
  }

  private controlFor(flag: string): Control | undefined {
    const controls = this.form.querySelectorAll<Control>(`[data-flag="${flag}"]`);
    return [...controls].find((control) => isInUse(control, this.form));
  }
}

function linesOf(text: string): string[] {
  return text.split('\n').flatMap((line) => line.replace(/^(envyproof|error): /, '') || []);
}
