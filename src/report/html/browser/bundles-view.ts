import type { SectionData } from '../data.js';
import { clipped } from '../text.js';
import { card, fill, html, scroller } from './dom.js';

/** Each bundle's value to each agent, if the instance has bundle values. */
export function bundlesView({ agents, table: { bundles }, kind }: SectionData): HTMLElement | undefined {
  if (!bundles) return undefined;
  const title = kind === 'chores' ? 'Costs of bundles' : 'Values of bundles';
  const names = bundles.columns.map(({ name }) => html('th', { scope: 'col' }, name));
  const rows = agents.map((name, agent) =>
    html(
      'tr',
      {},
      html('th', { scope: 'row', title: name }, clipped(name, 24)),
      ...bundles.columns.map(({ values }) => html('td', {}, values[agent])),
    ),
  );
  const box = scroller(title);
  fill(
    box,
    html(
      'table',
      {},
      html('thead', {}, html('tr', {}, html('td', {}, 'bundle'), ...names)),
      html('tbody', {}, ...rows),
    ),
  );
  return card('values', title, bundles.notes, box);
}
