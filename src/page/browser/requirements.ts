import { button, fill, html } from '../../report/html/browser/dom.js';
import { announceChange, folded, labelled, optionsFor, type Part, preformatted, stack, textInput } from './fields.js';
import type { OwnDefinitions } from './own-definitions.js';

const SCOPES = [
  ['', 'at every round'],
  ['@each-batch', 'in each batch alone'],
  ['@overall', 'over all items'],
] as const;

interface Requirement {
  element: HTMLElement;
  notion: HTMLSelectElement;
  text(): string;
}

function requirement(definitions: OwnDefinitions, name: string): Requirement {
  const notion = definitions.menu('notion', name);
  const factor = textInput({ placeholder: '1' });
  const scope = html('select', {}, ...optionsFor(SCOPES));
  const fields = [labelled('Notion', notion), labelled('Factor α', factor), labelled('When', scope)];
  const text = (): string => `${notion.value}${factor.value.trim().replace(/^./, ':$&')}${scope.value}`;
  return { element: html('div', { class: 'row requirement' }, ...fields), notion, text };
}

/** One or more requirements, each of which adds `flag`, and the library's definitions of them. */
export function requirementList(flag: string, definitions: OwnDefinitions, first: string): Part {
  const rows = new Set([requirement(definitions, first)]);
  const list = html('div', { class: 'stack' }, ...[...rows].map(({ element }) => element));
  const add = button('Add a requirement', () => {
    const added = requirement(definitions, 'po');
    const remove = (): void => {
      rows.delete(added);
      added.element.remove();
      definitions.forget(added.notion);
      add.focus();
      announceChange(list);
    };
    added.element.append(button('Remove', remove, { 'aria-label': 'Remove this requirement' }));
    rows.add(added);
    list.append(added.element);
    added.notion.focus();
    announceChange(list);
  });

  const writeOwn = button('Write my own notion', () => {
    definitions.edit([...rows].at(-1)?.notion as HTMLSelectElement);
    announceChange(list);
  });

  const sources = preformatted('The definitions');
  const meaning = folded('Show the exact definitions', sources);
  const showSources = (): void => {
    const chosen = definitions.library.filter(({ name }) => [...rows].some(({ notion }) => notion.value === name));
    fill(sources, chosen.map(({ source }) => source).join('\n'));
    meaning.element.hidden = chosen.length === 0;
  };
  showSources();
  list.addEventListener('change', showSources);
  const { element } = stack(list, html('div', { class: 'actions' }, add, writeOwn), meaning);
  return { element, words: () => [...rows].flatMap(({ text }) => [flag, text()]) };
}
