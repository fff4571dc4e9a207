// The controls of a form. Each knows the words that it adds to the command line.

import { button, type Child, html } from '../../report/html/browser/dom.js';
import type { PageFile } from '../messages.js';

export interface Part {
  element: HTMLElement;
  words(): string[];
  inputs?(): PageFile[];
}

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
export type Field<Kind extends Control> = Part & { control: Kind };
export type Choice = readonly [value: string, label: string];

const AS_TYPED = { autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false' };
let ids = 0;

export const freshId = (): string => `field-${++ids}`;

/** Tells the form that the command has changed, where no control has. */
export function announceChange(element: Element): void {
  element.dispatchEvent(new Event('change', { bubbles: true }));
}

export function labelled(label: string, control: Control, help?: string): HTMLElement {
  control.id = freshId();
  const note = help === undefined ? undefined : html('p', { class: 'hint', id: `${control.id}-help` }, help);
  if (note) control.setAttribute('aria-describedby', note.id);
  const kind = `field ${control.localName}`;
  return html('div', { class: kind }, html('label', { for: control.id }, label), control, note);
}

/** An empty control leaves its flag out. */
function flagField<Kind extends Control>(flag: string, label: string, control: Kind, help?: string): Field<Kind> {
  const words = (): string[] => (control.value.trim() === '' ? [] : [flag, control.value.trim()]);
  return { element: labelled(label, control, help), control, words };
}

export function textInput(attributes: { value?: string; placeholder?: string } = {}): HTMLInputElement {
  return html('input', { type: 'text', ...AS_TYPED, ...attributes });
}

export function textArea(rows: number, placeholder?: string): HTMLTextAreaElement {
  return html('textarea', { rows, placeholder, wrap: 'off', ...AS_TYPED });
}

export function optionsFor(choices: readonly Choice[]): HTMLOptionElement[] {
  return choices.map(([value, label]) => html('option', { value }, label));
}

export function textField(
  flag: string,
  label: string,
  { help, ...attributes }: { value?: string; placeholder?: string; help?: string },
): Field<HTMLInputElement> {
  return flagField(flag, label, textInput(attributes), help);
}

export function selectField(flag: string, label: string, choices: Choice[], help?: string): Field<HTMLSelectElement> {
  return flagField(flag, label, html('select', {}, ...optionsFor(choices)), help);
}

export function checkField(words: string[], label: string, checked = false): Field<HTMLInputElement> {
  const control = html('input', { type: 'checkbox', checked: checked && '' });
  const element = html('label', { class: 'check' }, control, html('span', {}, label));
  return { element, control, words: () => (control.checked ? words : []) };
}

/** Parts inside one element. One that is hidden adds nothing to the command. */
export function group(element: HTMLElement, ...parts: (Part | HTMLElement)[]): Part {
  element.append(...parts.map((part) => ('element' in part ? part.element : part)));
  const shown = (): Part[] => parts.flatMap((part) => ('element' in part && !part.element.hidden ? [part] : []));
  return {
    element,
    words: () => shown().flatMap((part) => part.words()),
    inputs: () => shown().flatMap((part) => part.inputs?.() ?? []),
  };
}

export const row = (...parts: Part[]): Part => group(html('div', { class: 'row' }), ...parts);
export const stack = (...parts: (Part | HTMLElement)[]): Part => group(html('div', { class: 'stack' }), ...parts);

export function step(title: string, ...parts: (Part | HTMLElement)[]): Part {
  return group(html('fieldset', { class: 'step' }, html('legend', {}, title)), ...parts);
}

export function folded(title: string, ...parts: (Part | HTMLElement)[]): Part {
  return group(html('details', {}, html('summary', {}, title)), ...parts);
}

/** Radio buttons, which show one of the parts. */
export function either(label: string, ...ways: [name: string, part: Part][]): Part & { choose(index: number): void } {
  const name = freshId();
  const radios = ways.map(() => html('input', { type: 'radio', name }));
  const choose = (chosen: number): void => {
    radios[chosen].checked = true;
    for (const [index, [, { element }]] of ways.entries()) element.hidden = index !== chosen;
  };
  const labels = radios.map((radio, index) => {
    radio.addEventListener('input', () => choose(index));
    return html('label', { class: 'check' }, radio, html('span', {}, ways[index][0]));
  });
  choose(0);
  const switcher = html('div', { class: 'checks', role: 'radiogroup', 'aria-label': label }, ...labels);
  return { ...stack(switcher, ...ways.map(([, part]) => part)), choose };
}

/** A name that starts with a hyphen would be taken for a flag. */
export const pageFileOf = (file: File): PageFile => ({ name: file.name.replace(/^-/, './-'), content: file });

export function fileButton(label: string, take: (files: PageFile[]) => void, multiple = false): HTMLButtonElement {
  const input = html('input', { type: 'file', multiple: multiple && '' });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])].map(pageFileOf);
    // The same file may be chosen again after it has been edited.
    input.value = '';
    if (files.length > 0) take(files);
  });
  return button(label, () => input.click());
}

/** Text of a fixed width, which scrolls sideways, by keyboard too. */
export function preformatted(label: string, ...children: Child[]): HTMLElement {
  return html('pre', { tabindex: 0, role: 'group', 'aria-label': label }, ...children);
}
