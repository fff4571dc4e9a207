import { NOBODY, type SectionData } from '../data.js';
import { clipped, grouped } from '../text.js';
import { button, card, fill, hint, html, reveal, scroller, setAvailable, unseen } from './dom.js';

const PAGE = 24;

/** The values by round, a page of items at a time, with the allocation marked. */
export class ValuesView {
  readonly element: HTMLElement;
  private readonly box = scroller('Values by round');
  private readonly place = html('span', { class: 'hint' });
  private readonly earlier = button('‹ Earlier', () => this.turnTo(this.page - 1));
  private readonly later = button('Later ›', () => this.turnTo(this.page + 1));
  private readonly pages: number;
  private page = 0;
  private owners: readonly number[];
  private round?: number;

  constructor(private readonly section: SectionData) {
    const { table, kind, discounted, timeline, tree } = section;
    this.pages = Math.ceil(table.columns.length / PAGE);
    this.owners = table.columns.map(({ owner }) => owner ?? NOBODY);
    const follows = Boolean(timeline?.frames.length || tree?.cases.length);
    const holder = tree ? 'who gets the item in the selected case' : 'who holds the item';
    this.element = card(
      'values',
      `${kind === 'chores' ? 'Costs' : 'Values'}${table.bundles ? ' of single items' : ''} by round`,
      table.notes,
      this.box,
      this.pages > 1 && html('div', { class: 'controls' }, this.earlier, this.later, this.place),
      hint(
        (follows || timeline) && `A box marks ${holder}. `,
        follows && 'Items in italics do not count at the selected round ▾. ',
        discounted && 'Numbers are as given, before discounting.',
      ),
    );
    this.turnTo(0);
  }

  /** Marks the owner of each column, and turns to a round (and in it to `item`, if given). */
  show(owners: readonly number[], round: number, item?: number): void {
    const { columns, first } = this.section.table;
    [this.owners, this.round] = [owners, round];
    const column = item === undefined ? columns.findIndex((entry) => entry.round >= round) : item - first;
    this.turnTo(Math.floor((column < 0 && item === undefined ? columns.length : column) / PAGE));
    reveal(this.box, this.box.querySelector('.current'));
  }

  counts(round: number): boolean {
    return this.round === undefined || (this.section.future ? round >= this.round : round <= this.round);
  }

  private turnTo(page: number): void {
    const { agents, table, kind } = this.section;
    this.page = Math.max(0, Math.min(this.pages - 1, page));
    const start = this.page * PAGE;
    const columns = table.columns.slice(start, start + PAGE);
    const classOf = (index: number, ...more: (string | false)[]): string => {
      const { round } = columns[index];
      const opens = columns[index - 1]?.round !== round;
      return [opens && 'opens', !this.counts(round) && 'idle', ...more].filter(Boolean).join(' ');
    };
    const rounds = [...new Set(columns.map(({ round }) => round))].map((round) => {
      const index = columns.findIndex((column) => column.round === round);
      const colspan = columns.filter((column) => column.round === round).length;
      const current = round === this.round;
      const attributes = { scope: 'col', colspan, class: classOf(index, current && 'current') };
      return html('th', attributes, grouped(round), current && ' ▾');
    });
    const items = columns.map(({ item }, index) =>
      html('th', { scope: 'col', class: classOf(index), title: item }, clipped(item, 16)),
    );
    const rows = agents.map((name, agent) => {
      const cells = columns.map(({ values }, index) => {
        const held = this.owners[start + index] === agent;
        const value = html('span', {}, values[agent]);
        return html('td', { class: classOf(index, held && 'held') }, value, held && unseen(' (holds it)'));
      });
      return html('tr', {}, html('th', { scope: 'row', title: name }, clipped(name, 24)), ...cells);
    });
    const head = html(
      'thead',
      {},
      html('tr', {}, html('td', {}, 'round'), ...rounds),
      html('tr', {}, html('td', {}, { goods: 'good', chores: 'chore', mixed: 'item' }[kind]), ...items),
    );
    fill(this.box, html('table', {}, head, html('tbody', {}, ...rows)));
    const [from, to] = [table.first + start + 1, table.first + start + columns.length];
    this.place.textContent = `Items ${grouped(from)} to ${grouped(to)}`;
    setAvailable(this.earlier, this.page > 0);
    setAvailable(this.later, this.page < this.pages - 1);
  }
}
