import type { Case } from '../data.js';
import { clipped, isolated } from '../text.js';
import type { Cases } from './cases.js';
import { svg } from './dom.js';
import {
  BLUE,
  cross,
  drawing,
  INK,
  type LegendEntry,
  label,
  MUTED,
  PALE_BLUE,
  type Point,
  pathOf,
  RED,
  RULE,
  SMALL_TEXT,
  textWidth,
  WHITE,
} from './drawing.js';

const NODE = 12;
const SPACING = 30;
const ROW = 52;
/** A tree within these sizes is drawn whole. Of a larger one, only the end of the selected branch is. */
const WIDEST = 48;
const DEEPEST = 24;
const BRANCH_LEVELS = 12;
const REMARK = { 'text-anchor': 'end', 'font-size': SMALL_TEXT, 'font-style': 'italic', fill: MUTED };
const TIMES = { 'font-size': 9, fill: INK };

/** The cases to draw, level by level under one top case. */
function levelsToDraw(cases: Cases, selected: number): { levels: number[][]; whole: boolean } {
  const levels: number[][] = [];
  for (let level = [0]; level.length > 0; level = level.flatMap((id) => cases.children[id])) levels.push(level);
  if (levels.length <= DEEPEST && levels.every((level) => level.length <= WIDEST)) return { levels, whole: true };
  const path = cases.pathTo(selected).slice(-BRANCH_LEVELS);
  const branch = [[path[0]], ...path.map((id) => cases.children[id])];
  return { levels: branch.filter((level) => level.length > 0), whole: false };
}

/** Positions as near to the wanted ones as they can be while `SPACING` apart: crowded runs move as one. */
function spacedOut(wanted: readonly number[]): number[] {
  const runs: { total: number; size: number }[] = [];
  for (const [index, x] of wanted.entries()) {
    const run = { total: x - index * SPACING, size: 1 };
    for (let last = runs.at(-1); last && last.total / last.size > run.total / run.size; last = runs.at(-1)) {
      run.total += last.total;
      run.size += last.size;
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap(({ total, size }) => new Array<number>(size).fill(total / size)).map((x, at) => x + at * SPACING);
}

function node(at: Point, fate: Case['fate'], text: string, onPath = false): SVGElement {
  const fails = fate === 'fails';
  const look = {
    fill: onPath ? PALE_BLUE : WHITE,
    stroke: onPath ? BLUE : fails ? 'none' : INK,
    'stroke-width': onPath ? 2.4 : 1,
    'stroke-dasharray': fate === 'cut' && '3 2.5',
  };
  return svg(
    'g',
    {},
    fate === 'merged'
      ? svg('rect', { x: at.x - NODE, y: at.y - NODE, width: 2 * NODE, height: 2 * NODE, ...look })
      : svg('circle', { cx: at.x, cy: at.y, r: NODE, ...look }),
    label(at, text, { 'font-size': SMALL_TEXT, fill: fails ? RED : INK }),
    fails && cross({ x: at.x, y: at.y + NODE + (onPath ? 8 : 1) }, 3),
  );
}

/** One row an item, and in each case the agent who gets it. */
export function treeFigure(cases: Cases, selected: number, onSelect: (id: number) => void): SVGSVGElement {
  const { levels, whole } = levelsToDraw(cases, selected);
  const { agents } = cases.section;
  const named = agents.every((name) => textWidth(name, SMALL_TEXT) <= 2 * NODE - 3);
  const path = new Set(cases.pathTo(selected));
  const places = new Map<number, Point>();
  for (const [row, level] of levels.entries()) {
    const wanted = level.map((id) => {
      const { parent } = cases.all[id];
      const siblings = cases.children[parent] ?? [id];
      return (places.get(parent)?.x ?? 0) + (siblings.indexOf(id) - (siblings.length - 1) / 2) * SPACING;
    });
    for (const [index, x] of spacedOut(wanted).entries()) places.set(level[index], { x, y: row * ROW });
  }
  const xs = [...places.values()].map(({ x }) => x);
  const [left, right] = [Math.min(-120, ...xs) - SPACING, Math.max(120, ...xs) + SPACING];
  const captions = levels.map(([id]) =>
    id === 0 ? 'start' : `round ${cases.all[id].round}: ${cases.itemName(id, 16)}`,
  );
  const margin = Math.max(...captions.map((caption) => textWidth(caption, SMALL_TEXT))) + 12;
  const rows = captions.flatMap((caption, row) => [
    label({ x: left, y: row * ROW }, caption, { 'text-anchor': 'end', 'font-size': SMALL_TEXT, fill: MUTED }),
    svg('path', { d: pathOf('M', { x: left + 8, y: row * ROW }, `H${right}`), stroke: RULE, 'stroke-width': 0.4 }),
  ]);
  const edges = [...places].map(([id, at]) => {
    const from = places.get(cases.all[id].parent);
    if (!from) return undefined;
    const [start, middle] = [{ x: from.x, y: from.y + NODE }, from.y + ROW / 2];
    const d = pathOf('M', start, 'C', { x: from.x, y: middle }, { x: at.x, y: middle }, { x: at.x, y: at.y - NODE });
    const look = path.has(id) ? { stroke: BLUE, 'stroke-width': 2.6 } : { stroke: MUTED, 'stroke-width': 0.8 };
    return svg('path', { d, fill: 'none', ...look });
  });
  const nodes = [...places].map(([id, at]) => {
    const { fate, receiver, twins } = cases.all[id];
    const shape = node(
      at,
      fate,
      id === 0 ? '' : receiver === agents.length ? '–' : named ? agents[receiver] : String(receiver + 1),
      path.has(id),
    );
    if (twins.length > 0) shape.append(label({ x: at.x + 10, y: at.y - NODE - 3 }, `×${twins.length + 1}`, TIMES));
    shape.prepend(svg('title', {}, id === 0 ? 'Start' : cases.placement(id)));
    shape.setAttribute('class', id === selected ? 'case selected' : 'case');
    shape.addEventListener('click', () => onSelect(id));
    return shape;
  });

  const fates = new Set([...places.keys()].map((id) => cases.all[id].fate));
  const meanings = { split: 'gets the item', fails: 'not fair', merged: 'as another case', cut: 'not followed' };
  const legend = (['split', 'fails', 'merged', 'cut'] as const)
    .filter((fate) => fates.has(fate))
    .map((fate): LegendEntry => {
      const origin = { x: 0, y: 0 };
      const symbol = fate === 'fails' ? cross(origin, 5) : node(origin, fate, '');
      return { symbol: svg('g', { transform: 'translate(8) scale(0.62)' }, symbol), text: meanings[fate] };
    });
  if ([...places.keys()].some((id) => cases.all[id].twins.length > 0)) {
    legend.push({ symbol: label({ x: 8, y: 0 }, '×k', TIMES), text: 'any of k agents who are alike' });
  }
  for (const [agent, name] of named ? [] : agents.entries()) {
    legend.push({ symbol: label({ x: 8, y: 0 }, String(agent + 1)), text: isolated(clipped(name, 18)) });
  }
  const description = whole ? 'The tree of cases' : 'One branch of the tree of cases';
  const remark = !whole && label({ x: right - 8, y: -NODE - 4 }, 'selected branch only', REMARK);
  const box = { x: left - margin, y: -NODE - 16, width: right - left + margin, height: levels.length * ROW + 6 };
  return drawing(description, box, [...rows, ...edges, ...nodes, remark], legend);
}
