import { fill, hint, html } from '../../report/html/browser/dom.js';
import type { CatalogueChoice, PageFile } from '../messages.js';
import {
  announceChange,
  type Choice,
  either,
  fileButton,
  folded,
  labelled,
  optionsFor,
  type Part,
  preformatted,
  row,
  selectField,
  stack,
  step,
  textArea,
  textField,
} from './fields.js';
import { settingFields } from './setting.js';

const PASTED = 'table.txt';
const EXAMPLE = `agent, rice, oil, tea, salt
round,    1,   1,   2,    3
Ann,      5,   1,   3,    2
Bo,       4,   4, 1/2,    1
`;

const LAYOUTS: Choice[] = [
  ['', 'as it looks'],
  ['agent-rows', 'an agent'],
  ['item-rows', 'an item'],
  ['long', 'an agent, an item and a value'],
];

function cataloguePart(catalogue: readonly CatalogueChoice[], onChoice: (entry: CatalogueChoice) => void): Part {
  const menu = html('select', {}, ...optionsFor(catalogue.map(({ name }) => [name, name])));
  const about = html('div', { class: 'entry' });
  const describe = (): void => {
    const { statement, shape, table, origin } = catalogue[menu.selectedIndex];
    fill(about, html('p', {}, statement), preformatted('The values', table), hint(`${shape}. Origin: ${origin}`));
  };
  describe();
  menu.addEventListener('input', describe);
  menu.addEventListener('input', () => onChoice(catalogue[menu.selectedIndex]));
  return { element: stack(labelled('Entry', menu), about).element, words: () => [menu.value] };
}

export function pastedTable(label: string, initial = ''): Part & { fill(text: string): void } {
  const area = textArea(6);
  area.value = initial;
  const help =
    'A row for each agent and a column for each item, from a spreadsheet, LaTeX, Markdown, numpy or JSON. ' +
    'Without a row of rounds, one item arrives in each.';
  return {
    element: labelled(label, area, help),
    words: () => [PASTED],
    inputs: () => [{ name: PASTED, content: new Blob([area.value]) }],
    fill: (text) => {
      area.value = text;
    },
  };
}

export function chosenTable(): Part & { take(file: PageFile): void } {
  let chosen: PageFile = { name: 'table.csv', content: new Blob() };
  const name = html('span', { class: 'hint' }, 'No file is chosen. It may be CSV, .xlsx, JSON or LaTeX.');
  const take = (file: PageFile): void => {
    chosen = file;
    fill(name, file.name);
    announceChange(name);
  };
  const choose = fileButton('Choose a table…', ([file]) => take(file));
  const element = html('div', { class: 'actions' }, choose, name);
  return { element, words: () => [chosen.name], inputs: () => [chosen], take };
}

export function tableSetting(): Part {
  const unset = 'as in the table';
  const help = 'The size of each batch: 3,1x5 is three items, then five rounds of one.';
  return folded(
    'Set the batches, the model, the discount or the layout',
    hint('A table that does not say is about goods, in the future model with δ = 1.'),
    row(
      textField('--batches', 'Batches', { placeholder: unset, help }),
      selectField('--layout', 'A row of the table is', LAYOUTS),
    ),
    settingFields(unset),
  );
}

export interface InstanceStep extends Part {
  paste(text: string): void;
  take(file: PageFile): void;
}

export function instanceStep(
  catalogue: readonly CatalogueChoice[],
  onChoice: (entry: CatalogueChoice) => void,
): InstanceStep {
  const [pasted, chosen] = [pastedTable('Values', EXAMPLE), chosenTable()];
  const source = either(
    'Where the instance comes from',
    ['From the catalogue', cataloguePart(catalogue, onChoice)],
    ['Paste a table', pasted],
    ['Open a file', chosen],
  );
  return {
    ...step('The instance', source, tableSetting()),
    paste(text) {
      source.choose(1);
      pasted.fill(text);
    },
    take(file) {
      source.choose(2);
      chosen.take(file);
    },
  };
}
