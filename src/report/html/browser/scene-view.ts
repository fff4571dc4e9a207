import type { Scene, SectionData } from '../data.js';
import { clipped, grouped, isolated, notionOf } from '../text.js';
import { button, type Child, fill, hint, html, scroller, unseen } from './dom.js';
import { saveButton } from './drawing.js';
import { Envy } from './envy.js';
import { gridFigure } from './grid.js';
import { ringFigure } from './ring.js';

const MOST_ON_A_RING = 12;
const LONGEST_BUNDLE = 30;
const LONGEST_CYCLE_NAMED = 12;

export interface SceneState {
  /** Every scene up to the one to show. */
  scenes: readonly Scene[];
  /** The moment, in words. */
  title: string;
  /** What to say when nothing fails. */
  allWell: string;
  /** The owner of each column of the value table, if its item counts now. */
  counting: readonly number[];
  /** Shown in place of the bundles' worth, where the scene has none. */
  withoutWorth: Child[];
}

/** Which rounds count at a round, in words. */
export function windowText({ future, rounds, discounted }: SectionData, round: number): string {
  const [from, to] = future ? [round, rounds] : [1, round];
  if (from === to) return `only round ${grouped(round)} counts`;
  return `rounds ${grouped(from)} to ${grouped(to)} count${discounted ? `, discounted to round ${grouped(round)}` : ''}`;
}

/** The envy graph, with what it shows in words and numbers beside it. */
export class SceneView {
  readonly element: HTMLElement;
  private readonly figure = html('div', { class: 'figure' });
  private readonly status = html('div', { class: 'status', 'aria-live': 'polite' });
  private readonly numbers = html('div');
  private readonly toggle = button('', () => {
    this.asGrid = !this.asGrid;
    if (this.state) this.show(this.state);
  });
  private asGrid: boolean;
  private state?: SceneState;

  constructor(private readonly section: SectionData) {
    this.asGrid = section.agents.length > MOST_ON_A_RING;
    const save = saveButton(this.figure, 'graph', () => `envy-graph-round-${this.state?.scenes.at(-1)?.round}`);
    const left = html('div', {}, this.figure, html('div', { class: 'controls centred' }, save, this.toggle));
    this.element = html('div', { class: 'scene' }, left, html('div', {}, this.status, this.numbers));
  }

  show(state: SceneState): void {
    this.state = state;
    const { section } = this;
    const scene = state.scenes[state.scenes.length - 1];
    const envy = new Envy(section.agents.length, state.scenes);
    const cycle = this.cycleText(scene, envy);
    const description = `Envy graph. ${state.title}. ${cycle}`;
    fill(
      this.figure,
      this.asGrid
        ? gridFigure(section, envy, description)
        : ringFigure(section, envy, description, this.bundles(state.counting)),
    );
    this.toggle.textContent = this.asGrid ? 'Draw with arrows' : 'Draw as a matrix';
    const fails = scene.failures.length > 0;
    fill(
      this.status,
      html('h4', {}, state.title),
      html('p', { class: fails ? 'bad' : 'good' }, fails ? '✕ Not fair:' : state.allWell),
      fails && html('ul', {}, ...scene.failures.map((failure) => html('li', {}, failure))),
      html('p', { class: scene.cycle && 'cycle' }, cycle),
    );
    fill(this.numbers, ...(scene.worth ? this.worthTable(scene.worth, envy) : state.withoutWorth));
  }

  private cycleText({ cycle }: Scene, envy: Envy): string {
    if (!cycle) return envy.arrows().length === 0 ? 'Nobody envies anybody.' : 'There is envy, but no envy cycle.';
    const names = cycle.map((agent) => isolated(this.section.agents[agent]));
    const walk = names.length > LONGEST_CYCLE_NAMED ? [...names.slice(0, LONGEST_CYCLE_NAMED), '…'] : names;
    return `An envy cycle: ${[...walk, names[0]].join(' → ')}.`;
  }

  /** Each agent's items as a set, if all are known and short. */
  private bundles(counting: readonly number[]): string[] | undefined {
    const { agents, table } = this.section;
    if (table.notes.length > 0) return undefined;
    const items = agents.map((): string[] => []);
    for (const [column, owner] of counting.entries()) items[owner]?.push(isolated(table.columns[column].item));
    const texts = items.map((names) => `{${names.join(', ')}}`);
    return texts.every((text) => text.length <= LONGEST_BUNDLE) ? texts : undefined;
  }

  private worthTable(worth: readonly string[], envy: Envy): Child[] {
    const { agents, kind, against } = this.section;
    const [chores, notion] = [kind === 'chores', notionOf(this.section)];
    const heading = (name: string, scope: string): Child => html('th', { scope, title: name }, clipped(name, 16));
    const cell = (agent: number, other: number): Child => {
      const [envies, fails] = [envy.envies(agent, other), envy.fails(agent, other)];
      const look = [agent === other && 'held', envies && 'envied', fails && 'fails'].filter(Boolean).join(' ');
      const meaning = fails ? ` (breaks ${notion})` : envies && ' (envied)';
      const value = html('span', {}, worth[agent * agents.length + other]);
      return html('td', { class: look }, value, meaning && unseen(meaning));
    };
    const rows = agents.map((name, agent) =>
      html('tr', {}, heading(name, 'row'), ...agents.map((_, other) => cell(agent, other))),
    );
    const head = html('tr', {}, html('td', {}, 'bundle of'), ...agents.map((name) => heading(name, 'col')));
    const what = chores
      ? 'What each bundle would cost the agent in the row'
      : 'What each bundle is worth to the agent in the row';
    return [
      scroller(what, html('table', { class: 'worth' }, html('thead', {}, head), html('tbody', {}, ...rows))),
      hint(
        `${what}. Its own is boxed, and those it envies${chores ? ', which cost less,' : ''} are underlined. `,
        against === undefined && `✕ marks an agent, or a pair of agents, for whom ${notion} fails.`,
        against === 'share' && `✕ marks an agent too far from its share for ${notion}.`,
        against === 'each-agent' && `✕ marks envy that breaks ${notion}.`,
      ),
    ];
  }
}
