// The controls of a form. One that stands for a flag names it in `data-flag`, by which messages find it.

import { type Child, html } from '../../report/html/browser/dom.js';
import { announceChange, freshId, type Kept, type Part, savedText } from './parts.js';

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
export type Field<Kind extends Control> = Part & Kept & { control: Kind };
export type Choice = readonly [value: string, label: string];

interface Details {
  value?: string;
  placeholder?: string;
  help?: string;
}

const AS_TYPED = { autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false' };

export function labelled(label: string, control: Control, help?: string): HTMLElement {
  control.id = freshId();
  const note = help === undefined ? undefined : html('p', { class: 'hint', id: `${control.id}-help` }, help);
  if (note) control.setAttribute('aria-describedby', note.id);
  const kind = `field ${control.localName}`;
  return html('div', { class: kind }, html('label', { for: control.id }, label), control, note);
}

export function keptAs(key: string, control: Control): Kept {
  const initial = control.value;
  return {
    save: () => ({ [key]: control.value }),
    restore(saved) {
      control.value = savedText(saved[key], initial);
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.value = initial;
      announceChange(control);
    },
  };
}

/** An empty control leaves its flag out, and one of several lines repeats it. */
function flagField<Kind extends Control>(flag: string, label: string, control: Kind, help?: string): Field<Kind> {
  control.dataset.flag = flag;
  const values = (): string[] => control.value.split('\n').flatMap((line) => line.trim() || []);
  const shown = (value: string): string => (control instanceof HTMLSelectElement ? chosenLabel(control) : value);
  return {
    element: labelled(label, control, help),
    control,
    words: () => values().flatMap((value) => [flag, value]),
    says: () => values().map((value) => [label, shown(value)]),
    ...keptAs(flag, control),
  };
}

/** The same field, which also says what leaving it empty means. */
export function withDefaultSaid(field: Field<Control>): Field<Control> {
  const { control } = field;
  const text = (): string =>
    control instanceof HTMLSelectElement ? chosenLabel(control) : control.value.trim() || control.placeholder;
  return { ...field, says: () => [[labelOf(control), text()]] };
}

export const labelOf = (control: Control): string => control.labels?.[0]?.textContent ?? '';
export const chosenLabel = (menu: HTMLSelectElement): string => menu.selectedOptions[0]?.textContent ?? '';

export function textInput(attributes: Omit<Details, 'help'> = {}): HTMLInputElement {
  return html('input', { type: 'text', ...AS_TYPED, ...attributes });
}

export function textArea(rows: number, placeholder?: string): HTMLTextAreaElement {
  return html('textarea', { rows, placeholder, wrap: 'off', ...AS_TYPED });
}

export function optionsFor(choices: readonly Choice[]): HTMLOptionElement[] {
  return choices.map(([value, label]) => html('option', { value }, label));
}

export function menuOf(choices: readonly Choice[]): HTMLSelectElement {
  return html('select', { autocomplete: 'off' }, ...optionsFor(choices));
}

export function textField(flag: string, label: string, { help, ...attributes }: Details = {}): Field<HTMLInputElement> {
  return flagField(flag, label, textInput(attributes), help);
}

/** For a flag that is repeated. Names may hold commas, so each has a line. */
export function linesField(flag: string, label: string, help: string): Field<HTMLTextAreaElement> {
  return flagField(flag, label, textArea(2), help);
}

export function selectField(flag: string, label: string, choices: Choice[], help?: string): Field<HTMLSelectElement> {
  return flagField(flag, label, menuOf(choices), help);
}

export function checkField(words: string[], label: string, initial = false): Field<HTMLInputElement> {
  const [flag] = words;
  const control = html('input', { type: 'checkbox', checked: initial && '', autocomplete: 'off', 'data-flag': flag });
  return {
    element: html('label', { class: 'check' }, control, html('span', {}, label)),
    control,
    words: () => (control.checked ? words : []),
    says: () => (control.checked ? [[label, 'yes']] : []),
    save: () => ({ [flag]: control.checked }),
    restore(saved) {
      control.checked = Boolean(saved[flag] ?? initial);
      announceChange(control);
    },
  };
}

/** A text that the command reads as a file of this name. */
export function typedFile(name: string, label: string, area: HTMLTextAreaElement, help?: string): Part & Kept {
  return {
    element: labelled(label, area, help),
    words: () => [name],
    inputs: () => [{ name, content: area.value }],
    lacks: () => (area.value.trim() === '' ? [`Nothing is typed under “${label}”.`] : []),
    ...keptAs(name, area),
  };
}

/** Text of a fixed width, which scrolls, by keyboard too. */
export function preformatted(label: string, ...children: Child[]): HTMLElement {
  return html('pre', { tabindex: 0, role: 'group', 'aria-label': label }, ...children);
}
