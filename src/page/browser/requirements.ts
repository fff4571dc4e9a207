import { button, fill, html } from '../../report/html/browser/dom.js';
import type { ConceptMenu } from './concept-menu.js';
import { chosenLabel, labelled, menuOf, preformatted, textInput } from './fields.js';
import { fileButton, type PageFile } from './files.js';
import type { OwnDefinitions } from './own-definitions.js';
import { announceChange, folded, type Part, type Said, type Saved, stack } from './parts.js';

const SCOPES = [
  ['', 'at every round'],
  ['@each-batch', 'in each batch'],
  ['@overall', 'over all items'],
  ['@expected', 'in expectation, by a lottery'],
] as const;

const LABELS = { '--require': 'Fair means', '--given': 'Given' };

interface Row {
  element: HTMLElement;
  notion: ConceptMenu;
  /** As the command line has it: NOTION[:FACTOR][@SCOPE]. */
  text(): string;
  inWords(): string;
}

/** One or more requirements, each of which adds `flag`, and the library's definitions of them. */
export class RequirementList implements Part {
  readonly element: HTMLElement;
  private rows: Row[] = [];
  private readonly list = html('div', { class: 'stack' });
  private readonly sources = preformatted('The definitions');
  private readonly meaning = folded('Show the exact definitions', this.sources).element;
  private readonly addButton = button('Add a requirement', () => {
    this.add('po').notion.element.focus();
    announceChange(this.list);
  });

  constructor(
    private readonly flag: keyof typeof LABELS,
    private readonly definitions: OwnDefinitions,
    private readonly first: string,
  ) {
    const writeOwn = button('Write my own notion', () => definitions.edit(this.lastMenu()));
    const open = fileButton('Open a .fair file…', (files) => this.openDefinitions(files), true);
    const actions = html('div', { class: 'actions' }, this.addButton, writeOwn, open);
    this.element = stack(this.list, actions, this.meaning).element;
    this.list.addEventListener('change', () => this.showSources());
    this.set([first]);
  }

  texts = (): string[] => this.rows.map(({ text }) => text());
  words = (): string[] => this.texts().flatMap((text) => [this.flag, text]);
  says = (): Said[] => [[LABELS[this.flag], this.rows.map(({ inWords }) => inWords()).join(', and ')]];
  save = (): Saved => ({ [this.flag]: this.texts() });

  restore(saved: Saved): void {
    const texts = saved[this.flag];
    this.set(Array.isArray(texts) && texts.length > 0 ? texts.map(String) : [this.first]);
  }

  set(requirements: readonly string[]): void {
    for (const row of this.rows) this.remove(row);
    for (const requirement of requirements) this.add(requirement);
    announceChange(this.list);
  }

  openDefinitions(files: readonly PageFile[]): void {
    void this.definitions.open(files, this.lastMenu());
  }

  private lastMenu(): ConceptMenu {
    return this.rows[this.rows.length - 1].notion;
  }

  private add(requirement: string): Row {
    const [, name = '', alpha, when = ''] = /^([^:@]*)(?::([^@]*))?(@.*)?/.exec(requirement) ?? [];
    const notion = this.definitions.menu('notion', name);
    const factor = textInput({ value: alpha, placeholder: '1' });
    const scope = menuOf(SCOPES);
    scope.value = SCOPES.some(([value]) => value === when) ? when : '';
    notion.element.dataset.flag = this.flag;
    if (this.flag === '--require') factor.dataset.flag = '--alpha';
    const fields = [labelled('Notion', notion.element), labelled('Factor α', factor), labelled('When', scope)];
    const withFactor = (prefix: string): string => factor.value.trim() && prefix + factor.value.trim();
    const row: Row = {
      element: html('div', { class: 'row requirement' }, ...fields),
      notion,
      text: () => `${notion.element.value}${withFactor(':')}${scope.value}`,
      inWords: () => `${chosenLabel(notion.element)}${withFactor(' with α = ')} ${chosenLabel(scope)}`,
    };
    const remove = (): void => {
      this.remove(row);
      announceChange(this.list);
      this.addButton.focus();
    };
    if (this.rows.length > 0) row.element.append(button('Remove', remove, { 'aria-label': 'Remove this requirement' }));
    this.rows.push(row);
    this.list.append(row.element);
    return row;
  }

  private remove(row: Row): void {
    this.rows = this.rows.filter((each) => each !== row);
    row.element.remove();
    this.definitions.forget(row.notion);
  }

  private showSources(): void {
    const names = this.rows.flatMap(({ notion }) => (notion.isOwn ? [] : notion.element.value));
    const chosen = this.definitions.library.filter(({ name }) => names.includes(name));
    fill(this.sources, chosen.map(({ source }) => source).join('\n'));
    this.meaning.hidden = chosen.length === 0;
  }
}
