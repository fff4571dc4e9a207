import { button, fill, hint, html } from '../../report/html/browser/dom.js';
import type { Concept } from '../messages.js';
import { ConceptMenu } from './concept-menu.js';
import { parseDefinitions } from './engine.js';
import { labelled, preformatted, textArea } from './fields.js';
import { blobOf, download, type PageFile } from './files.js';
import { announceChange, folded, isInUse, type Kept, type Part, type Saved, savedText } from './parts.js';

const FILE = 'my.fair';
const TYPING_PAUSE_MS = 250;

const SAMPLES: Record<Concept['role'], string> = {
  notion: `# Envy must end when one of the other's latest items is removed.
notion ef-latest "EF up to a latest item" for goods:
  all i, j in agents: size(bundle(j)) = 0
    or some g in bundle(j):
      (all h in bundle(j): round(h) <= round(g))
      and v(i, bundle(i)) >= alpha * v(i, bundle(j) - {g})
`,
  class: `class close-values "no value is more than twice another":
  all i in agents, g, h in items: v(i, g) <= 2 * v(i, h)
`,
};

const GRAMMAR = [
  ['Quantifiers', 'all i, j in agents: …    some g in bundle(j): …'],
  ['Logic', 'and   or   not   implies   g in S   meets("ef1")'],
  ['Comparisons', '<   <=   =   !=   >=   >'],
  ['Numbers', 'v(i, g)   v(i, S)   size(S)   round(g)   weight(i)   n   alpha   + - * /   floor(x)   ceil(x)'],
  ['Sets of items', 'items   bundle(i)   S + T   S - T   {g}   {g in S: …}'],
  ['Other ranges', 'agents   subsets(S)   partitions(S, k)   allocations'],
];

/** The editor of the user's definitions, which all tabs share, and the menus that offer them. */
export class OwnDefinitions implements Kept {
  /** Settles when the menus agree with the text. */
  parsed: Promise<void> = Promise.resolve();
  private readonly element = html('div', { class: 'editor' });
  private readonly editor = textArea(9);
  private readonly status = html('div', { role: 'status' });
  private readonly menus = new Set<ConceptMenu>();
  private own: Concept[] = [];

  constructor(readonly library: readonly Concept[]) {
    const terms = GRAMMAR.flatMap(([sort, forms]) => [html('dt', {}, sort), html('dd', {}, forms)]);
    const grammar = folded('What a formula can say', html('dl', { class: 'grammar' }, ...terms));
    const save = button('Save the definitions', () => download(this.file()));
    const actions = html('div', { class: 'actions' }, save);
    this.editor.dataset.flag = '--define';
    this.element.append(labelled('Your definitions', this.editor), this.status, actions, grammar.element);
    this.editor.addEventListener('input', () => this.parseAfter(TYPING_PAUSE_MS));
  }

  save = (): Saved => ({ [FILE]: this.editor.value });
  restore = (saved: Saved): void => this.write(savedText(saved[FILE]));

  /** The editor's place in one form. It is open, and part of the question, while a menu there is on one of its own. */
  place(): Part & { update(): void } {
    const element = html('div', { hidden: '' });
    const inUse = (): ConceptMenu[] => {
      const form = element.closest('form');
      return [...this.menus].filter((menu) => menu.isOwn && form && isInUse(menu.element, form));
    };
    const hasError = (): boolean => this.editor.ariaInvalid === 'true';
    return {
      element,
      words: () => ['--define', FILE],
      inputs: () => [this.file()],
      // The command itself explains an error.
      lacks: () => (hasError() ? [] : inUse().flatMap((menu) => menu.lacks())),
      update: () => {
        element.hidden = inUse().length === 0;
        const isOnShow = element.isConnected && !element.closest('[hidden]');
        if (isOnShow && !element.contains(this.element)) element.append(this.element);
      },
    };
  }

  menu(role: Concept['role'], value: string, none?: string): ConceptMenu {
    const menu = new ConceptMenu(role, this.library, none);
    menu.offer(this.own);
    menu.choose(value);
    menu.element.addEventListener('input', () => this.offerSample(menu));
    this.menus.add(menu);
    return menu;
  }

  forget(menu: ConceptMenu): void {
    this.menus.delete(menu);
  }

  /** Turns a menu to a definition of the user's, and opens the editor. */
  edit(menu: ConceptMenu): void {
    menu.chooseOwn();
    this.offerSample(menu);
    announceChange(menu.element);
    this.editor.focus();
  }

  /** Adds the text of files to what has been typed, and turns the menu to the last notion. */
  async open(files: readonly PageFile[], menu: ConceptMenu): Promise<void> {
    for (const file of files) this.add((await blobOf(file).text()).replaceAll('\r\n', '\n'));
    await this.parsed;
    const opened = this.own.findLast(({ role }) => role === menu.role);
    if (opened) menu.choose(opened.name);
    else menu.chooseOwn();
    announceChange(menu.element);
    this.editor.focus();
  }

  private file(): PageFile {
    return { name: FILE, content: this.editor.value };
  }

  private offerSample({ role, isUnwritten }: ConceptMenu): void {
    if (isUnwritten && !new RegExp(`^\\s*${role}\\b`, 'm').test(this.editor.value)) this.add(SAMPLES[role]);
  }

  private add(text: string): void {
    if (!this.editor.value.includes(text)) this.write(`${this.editor.value.trimEnd()}\n\n${text}`.trimStart());
  }

  private write(text: string): void {
    if (text === this.editor.value) return;
    this.editor.value = text;
    this.parseAfter(0);
  }

  private parseAfter(milliseconds: number): void {
    const text = this.editor.value;
    const isCurrent = (): boolean => text === this.editor.value;
    this.parsed = new Promise((resolve) => setTimeout(resolve, milliseconds)).then(async () => {
      if (!isCurrent()) return this.parsed;
      const parsed = await parseDefinitions(FILE, text).catch(({ message }: Error) => ({ error: message }));
      if (!isCurrent()) return this.parsed;
      this.editor.ariaInvalid = String('error' in parsed);
      if ('error' in parsed) this.complain(parsed.error);
      else this.accept(parsed.concepts);
      for (const menu of this.menus) announceChange(menu.element);
    });
  }

  private accept(concepts: Concept[]): void {
    this.own = concepts;
    const names = concepts.map(({ role, name }) => `the ${role} ${name}`).join(', ');
    fill(this.status, names === '' ? hint('Nothing is defined yet.') : html('p', { class: 'read' }, `Read ${names}.`));
    for (const menu of this.menus) menu.offer(concepts);
  }

  private complain(error: string): void {
    const [cause, ...place] = error.split('\n');
    const caret = place.length > 0 && preformatted('The place of the error', place.join('\n'));
    fill(this.status, html('div', { class: 'complaint' }, html('p', {}, cause), caret));
  }
}
