import type { SectionData } from '../data.js';
import { bundlesView } from './bundles-view.js';
import { card, hint, html } from './dom.js';
import { survivorsCard } from './survivors-view.js';
import { TimelineView } from './timeline-view.js';
import { TreeView } from './tree-view.js';
import { ValuesView } from './values-view.js';

const CHART_WIDTH = { least: 320, most: 860, padding: 40 };

/** `parent` must be on the page already, because figures are fitted and scrolled to it. */
function build(parent: HTMLElement, section: SectionData): void {
  const { timeline, tree } = section;
  const values = new ValuesView(section);
  parent.append(html('p', {}, section.description), ...section.remarks.map((remark) => hint(remark)), values.element);
  const bundles = bundlesView(section);
  if (bundles) parent.append(bundles);
  if (timeline?.frames.length) {
    const view = new TimelineView(section, timeline, values);
    parent.append(view.element);
    view.start();
  } else if (timeline) parent.append(card('graph', 'Envy round by round', timeline.notes));
  if (tree?.cases.length) {
    const view = new TreeView(section, tree, values);
    parent.append(...view.elements);
    view.start();
  } else if (tree) parent.append(card('tree', 'The tree of cases', tree.notes));
  const { least, most, padding } = CHART_WIDTH;
  parent.append(survivorsCard(section, Math.max(least, Math.min(most, parent.clientWidth - padding))));
}

const sections = JSON.parse(document.getElementById('sections')?.textContent ?? '[]') as SectionData[];
for (const [index, section] of sections.entries()) {
  const heading = html('h2', {}, section.heading);
  const part =
    sections.length === 1
      ? html('article', {}, heading)
      : html('details', { class: 'part', open: index === 0 && '' }, html('summary', {}, heading));
  document.querySelector('main')?.append(part);
  if (index === 0) build(part, section);
  else part.addEventListener('toggle', () => build(part, section), { once: true });
}
