import { fill, html } from '../../report/html/browser/dom.js';
import type { Concept } from '../messages.js';
import { type Choice, menuOf, optionsFor } from './fields.js';

/** A menu of the library's notions or classes, and the user's. It never moves to another definition by itself. */
export class ConceptMenu {
  readonly element = menuOf([]);
  private own: Concept[] = [];
  private readonly library: Concept[];
  /** The choice that starts a definition. */
  private readonly unwritten: string;

  /** `none` labels the choice of nothing, if that is one. */
  constructor(
    readonly role: Concept['role'],
    library: readonly Concept[],
    private readonly none?: string,
  ) {
    this.library = library.filter((concept) => concept.role === role);
    this.unwritten = `my-${role}`;
  }

  get isOwn(): boolean {
    const { value } = this.element;
    return value !== '' && (has(this.own, value) || !has(this.library, value));
  }

  get isUnwritten(): boolean {
    return this.element.value === this.unwritten && this.own.length === 0;
  }

  /** Why the choice cannot be asked for, if it cannot. */
  lacks(): string[] {
    const { value } = this.element;
    if (!this.isOwn || has(this.own, value)) return [];
    return [`“Your definitions” has no ${this.role}${this.isUnwritten ? ' yet' : ` called ${value}`}.`];
  }

  chooseOwn(): void {
    if (!this.isOwn) this.choose(this.own.at(-1)?.name ?? this.unwritten);
  }

  choose(value: string): void {
    const choices = (concepts: readonly Concept[]): Choice[] => concepts.map(({ name, title }) => [name, title]);
    const library = this.library.filter(({ name }) => !has(this.own, name));
    const own = choices(this.own);
    if (own.length === 0) own.push([this.unwritten, 'Write my own…']);
    const isOffered = value === '' || has(library, value) || own.some(([name]) => name === value);
    if (!isOffered) own.push([value, `${value} (not defined)`]);
    fill(
      this.element,
      ...optionsFor(this.none === undefined ? [] : [['', this.none]]),
      html('optgroup', { label: 'The library' }, ...optionsFor(choices(library))),
      html('optgroup', { label: 'Your own' }, ...optionsFor(own)),
    );
    this.element.value = value;
  }

  /** Takes the user's definitions as they now are. */
  offer(concepts: readonly Concept[]): void {
    const own = concepts.filter(({ role }) => role === this.role);
    const value = this.successorIn(own) ?? this.element.value;
    this.own = own;
    this.choose(value);
  }

  /** The new name of the chosen definition: the one that has taken its place, or the only one that there now is. */
  private successorIn(own: readonly Concept[]): string | undefined {
    const { value } = this.element;
    if (!this.isOwn || has(own, value)) return undefined;
    if (this.own.length === 0) return this.isUnwritten || own.length === 1 ? own[0]?.name : undefined;
    const successor = own.length === this.own.length && own[this.own.findIndex(({ name }) => name === value)];
    return successor && !has(this.own, successor.name) ? successor.name : undefined;
  }
}

function has(concepts: readonly Concept[], name: string): boolean {
  return concepts.some((concept) => concept.name === name);
}
