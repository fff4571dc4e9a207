// A form is made of parts. Each knows what it adds to the command line, how to say that, and how to keep itself.

import { fill, html } from '../../report/html/browser/dom.js';
import { identityOf, type PageFile } from './files.js';

/** What has been typed and chosen, as JSON. It may come from another version of the page. */
export type Saved = Record<string, unknown>;

export interface Kept {
  save(): Saved;
  /** Whatever `saved` lacks goes back to how it starts. */
  restore(saved: Saved): void;
}

export type Said = readonly [label: string, text: string];

export interface Part extends Partial<Kept> {
  element: HTMLElement;
  words(): string[];
  inputs?(): PageFile[];
  /** Its words, for a reader. */
  says?(): Said[];
  /** What the user must still supply, as sentences. */
  lacks?(): string[];
}

export type Group = Required<Part>;
type Member = Part | HTMLElement;

let ids = 0;
export const freshId = (): string => `field-${++ids}`;

/** A user's edit fires `input` and then `change`. One that the page makes fires only this. */
export function announceChange(element: Element): void {
  element.dispatchEvent(new Event('change', { bubbles: true }));
}

export function onChange(element: EventTarget, listener: () => void): void {
  for (const type of ['input', 'change']) element.addEventListener(type, listener);
}

/** Whether the element takes part in the form's question. A closed fold hides nothing from it. */
export const isInUse = (element: Element, form: Element): boolean =>
  form.contains(element) && !form.contains(element.closest('[hidden]'));

/** Changes whenever the part's share of the question does. */
export const stateOf = (part: Part): string => JSON.stringify([part.words(), part.inputs?.().map(identityOf)]);

export const savedText = (value: unknown, otherwise = ''): string => (typeof value === 'string' ? value : otherwise);
export const savedUnder = (saved: Saved, key: string): Saved => Object(saved[key] ?? {});

/** Parts inside one element. One that is hidden adds nothing to the command, and is still kept. */
export function group(element: HTMLElement, ...members: Member[]): Group {
  element.append(...members.map((member) => ('element' in member ? member.element : member)));
  const parts = members.filter((member) => 'element' in member);
  const shown = (): Part[] => parts.filter((part) => !part.element.hidden);
  return {
    element,
    words: () => shown().flatMap((part) => part.words()),
    inputs: () => shown().flatMap((part) => part.inputs?.() ?? []),
    says: () => shown().flatMap((part) => part.says?.() ?? []),
    lacks: () => shown().flatMap((part) => part.lacks?.() ?? []),
    save: () => Object.assign({}, ...parts.map((part) => part.save?.())),
    restore(saved) {
      for (const part of parts) part.restore?.(saved);
    },
  };
}

export const row = (...parts: Part[]): Group => group(html('div', { class: 'row' }), ...parts);
export const checks = (...parts: Part[]): Group => group(html('div', { class: 'checks' }), ...parts);
export const stack = (...members: Member[]): Group => group(html('div', { class: 'stack' }), ...members);

export function step(title: string, ...members: Member[]): Group {
  return group(html('fieldset', { class: 'step' }, html('legend', {}, title)), ...members);
}

/** What is set inside a fold stands in its title too. */
export function folded(title: string, ...members: Member[]): Group {
  const set = html('b', { class: 'set' });
  const fold = group(html('details', {}, html('summary', {}, title, ' ', set)), ...members);
  onChange(fold.element, () =>
    fill(
      set,
      fold
        .says()
        .map((said) => said.join(': '))
        .join('; '),
    ),
  );
  return fold;
}

export interface Either extends Group {
  isChosen(part: Part): boolean;
  choose(part: Part): void;
}

/** Radio buttons, which show one of the parts. A way that starts hidden is offered once it has been chosen. */
export function either(label: string, ...ways: [name: string, part: Part][]): Either {
  const name = freshId();
  const radios = ways.map(() => html('input', { type: 'radio', name, autocomplete: 'off' }));
  const labels = ways.map(([way, { element }], index) =>
    html('label', { class: 'check', hidden: element.hidden && '' }, radios[index], html('span', {}, way)),
  );
  const switcher = html('div', { class: 'checks', role: 'radiogroup', 'aria-label': label }, ...labels);
  const show = (chosen: number): void => {
    radios[chosen].checked = true;
    labels[chosen].hidden = false;
    for (const [index, [, { element }]] of ways.entries()) element.hidden = index !== chosen;
    announceChange(switcher);
  };
  for (const [index, radio] of radios.entries()) radio.addEventListener('change', () => show(index));
  show(0);
  return {
    ...stack(switcher, ...ways.map(([, part]) => part)),
    isChosen: (part) => !part.element.hidden,
    choose: (part) => show(ways.findIndex(([, each]) => each === part)),
    save: () => ({
      [label]: radios.findIndex(({ checked }) => checked),
      ...Object.fromEntries(ways.map(([way, part]) => [way, part.save?.()])),
    }),
    restore(saved) {
      for (const [way, part] of ways) part.restore?.(savedUnder(saved, way));
      show(
        Math.max(
          0,
          ways.findIndex((_, index) => index === saved[label]),
        ),
      );
    },
  };
}
