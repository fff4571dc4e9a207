// The places that an instance can come from. Each has a setting of its own, which no other inherits.

import { fill, hint, html } from '../../report/html/browser/dom.js';
import { type CatalogueChoice, FOUND_FILE } from '../messages.js';
import { keptAs, labelled, menuOf, textArea, typedFile } from './fields.js';
import { fileButton, type PageFile } from './files.js';
import { announceChange, type Group, type Part, savedText, stack } from './parts.js';
import { tableReading, tableSetting } from './setting.js';

export const EXAMPLE_TABLE = `agent, rice, oil, tea, salt
round,    1,   1,   2,    3
Ann,      5,   1,   3,    2
Bo,       4,   4, 1/2,    1
`;

const instanceCalled = (text: () => string): Pick<Part, 'says'> => ({ says: () => [['Instance', text()]] });

/** `onChoice` hears when the user takes another entry. */
export function catalogueSource(
  catalogue: readonly CatalogueChoice[],
  onChoice: () => void,
): Group & { entry(): CatalogueChoice } {
  const menu = menuOf(catalogue.map(({ name }) => [name, name]));
  const [about, setting] = [html('div', { class: 'entry' }), tableSetting()];
  const entry = (): CatalogueChoice => catalogue[menu.selectedIndex];
  const describe = (): void => {
    const { statement, origin, command } = entry();
    const elsewhere = !command.startsWith('solve ') && hint(`That statement is shown by: envyproof ${command}`);
    fill(about, html('p', {}, statement), hint(`Origin: ${origin}`), elsewhere);
  };
  describe();
  menu.addEventListener('change', describe);
  menu.addEventListener('input', () => {
    onChoice();
    setting.restore({});
  });
  const chosen: Part = {
    element: labelled('Entry', menu),
    words: () => [menu.value],
    ...instanceCalled(() => `${menu.value}, of the catalogue`),
    ...keptAs('entry', menu),
  };
  return { ...stack(chosen, about, setting), entry };
}

export function pastedSource(label: string, initial = ''): Group {
  const area = textArea(6);
  area.value = initial;
  const help =
    'A row for each agent and a column for each item, from a spreadsheet, LaTeX, Markdown, numpy or JSON. ' +
    'Without a row of rounds, one item arrives in each.';
  const table = { ...typedFile('table.txt', label, area, help), ...instanceCalled(() => 'the pasted table') };
  return stack(table, tableSetting(), tableReading(false));
}

export function fileSource(): Group & { take(file: PageFile): void } {
  let chosen: PageFile[] = [];
  const name = html('span', { class: 'hint' }, 'No file is chosen. It may be CSV, .xlsx, JSON or LaTeX.');
  const take = (file: PageFile): void => {
    chosen = [file];
    fill(name, file.name);
    announceChange(name);
  };
  const choose = fileButton('Choose a table…', ([file]) => take(file));
  const table: Part = {
    element: html('div', { class: 'actions' }, choose, name),
    words: () => chosen.map((file) => file.name),
    inputs: () => chosen,
    lacks: () => (chosen.length > 0 ? [] : ['No file is chosen. Press “Choose a table…”, or drop one on the page.']),
    ...instanceCalled(() => chosen[0]?.name ?? 'none yet'),
  };
  return { ...stack(table, tableSetting(), tableReading(true)), take };
}

/** The counterexample that another tab has found. `file` is the part of it that names no setting. */
export function foundSource(): Group & { file: Part; take(text: string): void } {
  let content = '';
  const file: Part = {
    element: hint('As it was found under Search or Prove.'),
    words: () => [FOUND_FILE],
    inputs: () => [{ name: FOUND_FILE, content }],
    lacks: () => (content === '' ? ['No counterexample is open. Search and Prove find them.'] : []),
    ...instanceCalled(() => 'the counterexample'),
    save: () => ({ [FOUND_FILE]: content }),
    restore(saved) {
      content = savedText(saved[FOUND_FILE]);
    },
  };
  const source = stack(file, tableSetting());
  source.element.hidden = true;
  return { ...source, file, take: (text) => source.restore({ [FOUND_FILE]: text }) };
}
