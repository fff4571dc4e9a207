// Everything on the page is built through these, and never from markup, so users' text stays text.

export type Child = Node | string | false | undefined;
export type Attributes = Record<string, string | number | false | undefined>;

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

function built<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === undefined) continue;
    element.setAttribute(name, String(typeof value === 'number' ? tidy(value) : value));
  }
  fill(element, ...children);
  return element;
}

export function tidy(coordinate: number): number {
  return Math.round(coordinate * 100) / 100;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return built(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return built(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: string, action: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', action);
  return element;
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. */
export function setAvailable(control: Element, available: boolean): void {
  control.setAttribute('aria-disabled', String(!available));
}

/** A box that scrolls, by keyboard too, when its content is too large. */
export function scroller(label: string, ...children: Child[]): HTMLElement {
  return html('div', { class: 'scroller', role: 'group', tabindex: 0, 'aria-label': label }, ...children);
}

/** Scrolls sideways to bring `target` into view, without moving the page. */
export function reveal(box: Element, target: Element | null): void {
  if (!target) return;
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  const offCentre = inner.left + inner.width / 2 - (outer.left + outer.width / 2);
  if (Math.abs(offCentre) > outer.width / 4) box.scrollLeft += offCentre;
}

/** A titled part of a section. `notes` say what was cut short. */
export function card(name: string, title: string, notes: readonly string[], ...children: Child[]): HTMLElement {
  const warnings = notes.map((note) => html('p', { class: 'note' }, note));
  return html('section', { class: `card ${name}` }, html('h3', {}, title), ...warnings, ...children);
}

export function hint(...children: Child[]): HTMLElement {
  return html('p', { class: 'hint' }, ...children);
}

export function unseen(text: string): HTMLElement {
  return html('span', { class: 'unseen' }, text);
}
