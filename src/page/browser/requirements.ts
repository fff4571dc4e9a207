import { button, fill, html } from '../../report/html/browser/dom.js';
import { announceChange, folded, labelled, optionsFor, type Part, preformatted, stack, textInput } from './fields.js';
import type { OwnDefinitions } from './own-definitions.js';

const SCOPES = [
  ['', 'at every round'],
  ['@each-batch', 'in each batch'],
  ['@overall', 'over all items'],
] as const;

interface Row {
  element: HTMLElement;
  notion: HTMLSelectElement;
  /** As the command line has it: NOTION[:FACTOR][@SCOPE]. */
  text(): string;
}

/** One or more requirements, each of which adds `flag`, and the library's definitions of them. */
export class RequirementList implements Part {
  readonly element: HTMLElement;
  private rows: Row[] = [];
  private readonly list = html('div', { class: 'stack' });
  private readonly sources = preformatted('The definitions');
  private readonly meaning = folded('Show the exact definitions', this.sources).element;
  private readonly addButton = button('Add a requirement', () => this.add('po').notion.focus());
  private suggested = '';

  constructor(
    private readonly flag: string,
    private readonly definitions: OwnDefinitions,
    first: string,
  ) {
    const writeOwn = button('Write my own notion', () => {
      definitions.edit(this.rows[this.rows.length - 1].notion);
      announceChange(this.list);
    });
    this.element = stack(this.list, html('div', { class: 'actions' }, this.addButton, writeOwn), this.meaning).element;
    this.list.addEventListener('change', () => this.showSources());
    this.suggest([first]);
  }

  words = (): string[] => this.rows.flatMap(({ text }) => [this.flag, text()]);

  /** Replaces the requirements, unless the user has changed them since the last suggestion. */
  suggest(requirements: readonly string[]): void {
    if (this.words().join() !== this.suggested) return;
    for (const row of this.rows) this.remove(row);
    for (const requirement of requirements) this.add(requirement);
    this.suggested = this.words().join();
  }

  private add(requirement: string): Row {
    const [, name = '', alpha, when = ''] = /^([^:@]*)(?::([^@]*))?(@.*)?/.exec(requirement) ?? [];
    const notion = this.definitions.menu('notion', name);
    const factor = textInput({ value: alpha, placeholder: '1' });
    const scope = html('select', {}, ...optionsFor(SCOPES));
    scope.value = when;
    const fields = [labelled('Notion', notion), labelled('Factor α', factor), labelled('When', scope)];
    const row: Row = {
      element: html('div', { class: 'row requirement' }, ...fields),
      notion,
      text: () => `${notion.value}${factor.value.trim().replace(/^./, ':$&')}${scope.value}`,
    };
    const remove = (): void => {
      this.remove(row);
      this.addButton.focus();
    };
    if (this.rows.length > 0) row.element.append(button('Remove', remove, { 'aria-label': 'Remove this requirement' }));
    this.rows.push(row);
    this.list.append(row.element);
    announceChange(this.list);
    return row;
  }

  private remove(row: Row): void {
    this.rows = this.rows.filter((each) => each !== row);
    row.element.remove();
    this.definitions.forget(row.notion);
    announceChange(this.list);
  }

  private showSources(): void {
    const chosen = this.definitions.library.filter(({ name }) => this.rows.some(({ notion }) => notion.value === name));
    fill(this.sources, chosen.map(({ source }) => source).join('\n'));
    this.meaning.hidden = chosen.length === 0;
  }
}
