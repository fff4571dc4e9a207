import { type CaseTree, NOBODY, type SectionData } from '../data.js';
import { grouped } from '../text.js';
import { Cases } from './cases.js';
import { button, type Child, card, fill, hint, html, reveal, scroller, setAvailable } from './dom.js';
import { saveButton } from './drawing.js';
import { SceneView, windowText } from './scene-view.js';
import { Slider } from './slider.js';
import { treeFigure } from './tree-figure.js';
import type { ValuesView } from './values-view.js';

const PLACEMENTS_NAMED = 12;
/** The tree shrinks this far to fit, and scrolls beyond that. */
const SMALLEST_SCALE = 0.8;

/** The tree of cases to click through, and the envy graph along the selected branch. */
export class TreeView {
  readonly elements: HTMLElement[];
  private readonly cases: Cases;
  private readonly scene: SceneView;
  private readonly figure = scroller('Tree of cases. Arrow keys move between cases.');
  private readonly panel = html('div', { class: 'case-panel', tabindex: -1 });
  private readonly slider = new Slider('Step', (place) => this.select(this.branch[place]));
  private readonly up = button('↑ Back one item', () => this.select(this.cases.all[this.selected].parent));
  /** The slider's range: the selected case, and on to the deepest one visited below it. */
  private branch: number[] = [];
  private selected = 0;

  constructor(
    private readonly section: SectionData,
    tree: CaseTree,
    private readonly values: ValuesView,
  ) {
    this.cases = new Cases(section, tree.cases);
    this.scene = new SceneView(section);
    this.figure.addEventListener('keydown', (event) => this.onKey(event));
    const order = section.future ? 'from the last round back' : 'from the first round on';
    const size = `All ${grouped(tree.cases.length - 1)} cases are here, and every branch ends unfairly. `;
    const intro = hint(
      `Items are given out one at a time, ${order}. `,
      this.cases.settled[0] && size,
      'Click a case, or focus the tree and use the arrow keys.',
    );
    const save = saveButton(this.figure, 'tree', () => 'tree-of-cases');
    const controls = html(
      'div',
      { class: 'controls' },
      button('Start', () => this.select(0)),
      this.up,
      save,
    );
    const body = html('div', { class: 'tree-body' }, this.figure, html('div', {}, controls, this.panel));
    this.elements = [
      card('tree', 'The tree of cases', tree.notes, intro, body),
      card('graph', 'Envy along the selected branch', [], this.slider.element, this.scene.element),
    ];
  }

  /** Opens on one of the branches that last longest. */
  start(): void {
    const { all } = this.cases;
    const { item } = all[all.length - 1];
    this.select(all.findIndex((entry) => entry.item === item));
  }

  private onKey(event: KeyboardEvent): void {
    const { all, children } = this.cases;
    const { parent } = all[this.selected];
    const siblings = children[parent] ?? [];
    const place = siblings.indexOf(this.selected);
    const below = children[this.selected];
    const targets = new Map([
      ['ArrowUp', parent],
      ['ArrowDown', below.find((id) => all[id].fate === 'split') ?? below[0] ?? all[this.selected].sameAs],
      ['ArrowLeft', siblings[place - 1]],
      ['ArrowRight', siblings[place + 1]],
      ['Home', 0],
    ]);
    if (!targets.has(event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.select(targets.get(event.key) ?? NOBODY);
  }

  private select(id: number): void {
    if (id < 0) return;
    const { cases, section } = this;
    const { round, item, endsRound } = cases.all[id];
    const path = cases.pathTo(id);
    const scenes = path.map((step) => cases.all[step]);
    this.selected = id;
    if (!this.branch.includes(id)) this.branch = path;
    const owners = section.table.columns.map(() => NOBODY);
    for (const placed of scenes.slice(1)) {
      if (placed.item - section.table.first in owners) owners[placed.item - section.table.first] = placed.receiver;
    }
    this.values.show(owners, round, id === 0 ? undefined : item);
    const drawn = treeFigure(cases, id, (next) => this.select(next));
    const frame = html('div', { class: 'figure' }, drawn);
    frame.style.minWidth = `${drawn.viewBox.baseVal.width * SMALLEST_SCALE}px`;
    fill(this.figure, frame);
    reveal(this.figure, this.figure.querySelector('.selected'));
    fill(this.panel, ...this.describe(id, path));
    setAvailable(this.up, id > 0);
    const moment = endsRound ? `At round ${round}, ${windowText(section, round)}` : `Part-way through round ${round}`;
    const title = id === 0 ? 'Nothing is given out yet' : `After ${cases.placement(id)}. ${moment}`;
    this.slider.set(path.length - 1, this.branch.length, title);
    this.scene.show({
      scenes,
      title,
      allWell: endsRound
        ? `✓ ${section.notion ?? 'Fair'} so far.`
        : 'Fairness is judged when the batch is given out in full.',
      counting: owners,
      withoutWorth: [id > 0 && hint('What each bundle is worth is left out here, to keep the page small.')],
    });
  }

  private describe(id: number, path: readonly number[]): Child[] {
    const { cases } = this;
    const { fate, failures, twins, sameAs = id } = cases.all[id];
    const before = path.slice(1, -1).map((step) => cases.placement(step));
    const earlier = [...(before.length > PLACEMENTS_NAMED ? ['…'] : []), ...before.slice(-PLACEMENTS_NAMED)];
    const alike = twins.map((agent) => cases.agentName(agent)).join(', ');
    const opening = [
      html('h4', {}, id === 0 ? 'Start' : `Case: ${cases.placement(id)}`),
      before.length > 0 && hint(`After ${earlier.join(', ')}.`),
      twins.length > 0 && hint(`It also stands for ${alike}: same values, and a bundle that everyone values alike.`),
    ];
    if (fate === 'fails') {
      const reasons = html('ul', {}, ...failures.map((failure) => html('li', {}, failure)));
      return [...opening, html('p', { class: 'bad' }, '✕ Not fair:'), reasons];
    }
    if (fate === 'cut') return [...opening, html('p', { class: 'note' }, 'This case was not followed any further.')];
    if (fate === 'merged') {
      const why = 'The bundles are valued just as in another case, up to swapping agents with the same values.';
      return [...opening, html('p', {}, why), this.link('Go on in that case', sameAs)];
    }
    const children = cases.children[id];
    const choices = children.map((child) => {
      const { receiver, twins: others } = cases.all[child];
      const who = cases.agentName(receiver) + (others.length > 0 ? ` (or ${others.length} alike)` : '');
      return this.link(`${who}: ${this.outlook(child)}`, child);
    });
    const question = html('p', {}, `Who gets ${cases.itemName(children[0])}?`);
    return [...opening, question, html('div', { class: 'choices' }, ...choices)];
  }

  private outlook(id: number): string {
    if (this.cases.all[id].fate === 'fails') return '✕ not fair';
    return this.cases.settled[id] ? 'fails further on' : 'not followed to the end';
  }

  /** A button that selects a case. It is replaced when pressed, so it hands the focus to the panel. */
  private link(text: string, id: number): HTMLElement {
    return button(text, () => {
      this.select(id);
      this.panel.focus({ preventScroll: true });
    });
  }
}
