import { html } from '../../report/html/browser/dom.js';

export interface Tab {
  name: string;
  /** A few words under the name. */
  about: string;
  panel: HTMLElement;
  onShow(): void;
}

const idOf = ({ name }: Tab): string => name.toLowerCase();

/** The address ends in the tab's name, so that a link can lead to it. */
export class Tabs {
  readonly element = html('div', { class: 'tabs', role: 'tablist', 'aria-label': 'What to do' });
  current: Tab;
  private readonly buttons: HTMLElement[];

  constructor(private readonly tabs: readonly Tab[]) {
    this.buttons = tabs.map((tab) => this.buttonFor(tab));
    this.element.append(...this.buttons);
    this.element.addEventListener('keydown', (event) => this.move(event));
    const inAddress = (): Tab => tabs.find((tab) => location.hash === `#${idOf(tab)}`) ?? tabs[0];
    this.current = inAddress();
    this.show(this.current);
    addEventListener('hashchange', () => this.show(inAddress()));
  }

  choose(tab: Tab): void {
    this.show(tab);
    this.buttons[this.tabs.indexOf(tab)].focus();
    history.replaceState(history.state, '', `#${idOf(tab)}`);
  }

  private show(chosen: Tab): void {
    this.current = chosen;
    for (const [index, tab] of this.tabs.entries()) {
      tab.panel.hidden = tab !== chosen;
      this.buttons[index].tabIndex = tab === chosen ? 0 : -1;
      this.buttons[index].setAttribute('aria-selected', String(tab === chosen));
    }
    chosen.onShow();
  }

  private buttonFor(tab: Tab): HTMLElement {
    const [id, panel] = [`${idOf(tab)}-tab`, `${idOf(tab)}-panel`];
    const attributes = { type: 'button', role: 'tab', id, 'aria-controls': panel };
    const element = html('button', attributes, html('b', {}, tab.name), ' ', html('small', {}, tab.about));
    element.addEventListener('click', () => this.choose(tab));
    tab.panel.id = panel;
    tab.panel.setAttribute('role', 'tabpanel');
    tab.panel.setAttribute('aria-labelledby', id);
    return element;
  }

  private move(event: KeyboardEvent): void {
    const [index, count] = [this.tabs.indexOf(this.current), this.tabs.length];
    const next = { ArrowLeft: index + count - 1, ArrowRight: index + 1, Home: 0, End: count - 1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.choose(this.tabs[next % count]);
  }
}
