import { fill, hint, html } from '../../report/html/browser/dom.js';
import type { Concept } from '../messages.js';
import { parseDefinitions } from './engine.js';
import { announceChange, folded, labelled, optionsFor, type Part, preformatted, textArea } from './fields.js';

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
  ['Numbers', 'v(i, g)   v(i, S)   size(S)   round(g)   weight(i)   n   alpha   + - * /'],
  ['Sets of items', 'items   bundle(i)   S + T   S - T   {g}   {g in S: …}'],
  ['Other ranges', 'agents   subsets(S)   partitions(S, k)   allocations'],
];

/** The editor of the user's definitions, and the menus that offer them beside the library's. */
export class OwnDefinitions implements Part {
  readonly element = html('div', { class: 'editor', hidden: '' });
  /** Settles when the menus agree with the text. */
  parsed: Promise<void> = Promise.resolve();
  private readonly editor = textArea(9);
  private readonly status = html('div', { role: 'status' });
  private readonly menus = new Map<HTMLSelectElement, { role: Concept['role']; none?: string }>();
  private own: Concept[] = [];

  constructor(readonly library: readonly Concept[]) {
    const terms = GRAMMAR.flatMap(([sort, forms]) => [html('dt', {}, sort), html('dd', {}, forms)]);
    const grammar = folded('What a formula can say', html('dl', { class: 'grammar' }, ...terms));
    this.element.append(labelled('Your definitions', this.editor), this.status, grammar.element);
    this.editor.addEventListener('input', () => this.parseAfter(TYPING_PAUSE_MS));
  }

  words = (): string[] => ['--define', FILE];
  inputs = () => [{ name: FILE, content: new Blob([this.editor.value]) }];

  /** A menu of notions or of classes. `none` labels the choice of nothing, if that is one. */
  menu(role: Concept['role'], value: string, none?: string): HTMLSelectElement {
    const menu = html('select');
    this.menus.set(menu, { role, none });
    this.refill(menu, value);
    menu.addEventListener('input', () => {
      if (menu.value === `my-${role}` && !this.own.some((concept) => concept.role === role)) this.addSample(role);
      this.showIfUsed();
    });
    return menu;
  }

  /** Turns a menu to a definition of the user's, which is the last choice that it has, and opens the editor. */
  edit(menu: HTMLSelectElement): void {
    if (!this.isOwn(menu.value)) menu.selectedIndex = menu.length - 1;
    menu.dispatchEvent(new Event('input'));
    this.editor.focus();
  }

  forget(menu: HTMLSelectElement): void {
    this.menus.delete(menu);
    this.showIfUsed();
  }

  private addSample(role: Concept['role']): void {
    if (new RegExp(`^\\s*${role}\\b`, 'm').test(this.editor.value)) return;
    this.editor.value = `${this.editor.value.trimEnd()}\n\n${SAMPLES[role]}`.trimStart();
    this.parseAfter(0);
  }

  private isOwn(name: string): boolean {
    return name !== '' && !this.library.some((concept) => concept.name === name);
  }

  private showIfUsed(): void {
    this.element.hidden = ![...this.menus.keys()].some(({ value }) => this.isOwn(value));
  }

  /** A menu that is on a definition of the user's stays on one when that is renamed. */
  private refill(menu: HTMLSelectElement, value: string): void {
    const { role = 'notion', none } = this.menus.get(menu) ?? {};
    const choices = (concepts: readonly Concept[]): [string, string][] =>
      concepts.filter((concept) => concept.role === role).map(({ name, title }) => [name, title]);
    const own = choices(this.own);
    if (own.length === 0) own.push([`my-${role}`, 'Write my own…']);
    fill(
      menu,
      ...optionsFor(none === undefined ? [] : [['', none]]),
      html('optgroup', { label: 'The library' }, ...optionsFor(choices(this.library))),
      html('optgroup', { label: 'Your own' }, ...optionsFor(own)),
    );
    menu.value = value;
    if (menu.selectedIndex < 0) menu.value = own[0][0];
  }

  private parseAfter(milliseconds: number): void {
    const text = this.editor.value;
    const isCurrent = (): boolean => text === this.editor.value;
    this.parsed = new Promise((resolve) => setTimeout(resolve, milliseconds)).then(async () => {
      if (!isCurrent()) return;
      const parsed = await parseDefinitions(FILE, text).catch(({ message }: Error) => ({ error: message }));
      if (!isCurrent()) return;
      this.editor.setAttribute('aria-invalid', String('error' in parsed));
      if ('error' in parsed) return this.complain(parsed.error);
      this.own = parsed.concepts;
      const names = this.own.map(({ role, name }) => `the ${role} ${name}`).join(', ');
      fill(
        this.status,
        names === '' ? hint('Nothing is defined yet.') : html('p', { class: 'read' }, `Read ${names}.`),
      );
      for (const menu of this.menus.keys()) this.refill(menu, menu.value);
      announceChange(this.element);
    });
  }

  private complain(error: string): void {
    const [cause, ...place] = error.split('\n');
    const caret = place.length > 0 && preformatted('The place of the error', place.join('\n'));
    fill(this.status, html('div', { class: 'complaint' }, html('p', {}, cause), caret));
  }
}
