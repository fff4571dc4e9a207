import type { SectionData } from '../data.js';
import { clipped, isolated, notionOf } from '../text.js';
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
  SMALL_TEXT,
  textWidth,
  WHITE,
} from './drawing.js';
import type { Envy } from './envy.js';

const NODE = 21;
const LABEL_LENGTH = 18;
const LINE = 16;
const ORIGIN = { x: 0, y: 0 };

/** The envy graph with the agents on a circle. `bundles` holds a short text for each agent, where there is room. */
export function ringFigure(section: SectionData, envy: Envy, description: string, bundles?: string[]): SVGSVGElement {
  const count = envy.agents;
  const radius = count === 1 ? 0 : Math.max(105, count * 9 + 55);
  const inside = section.agents.every((name) => textWidth(name) <= 2 * NODE - 10);
  const places = section.agents.map((_, agent) => {
    const angle = (2 * Math.PI * agent) / count - (count === 2 ? Math.PI : Math.PI / 2);
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  // A failure that is not envy has no arrow to stand on.
  const isMarked = (agent: number): boolean => places.some((_, other) => envy.failsWithoutEnvy(agent, other));
  let [reach, top, bottom] = [radius + NODE, -NODE, NODE];
  const nodes = places.map((place, agent) => {
    const name = isolated(clipped(section.agents[agent], LABEL_LENGTH));
    const lines = [...(inside ? [] : [name]), ...(bundles ? [bundles[agent]] : [])];
    // Few agents leave room above and below; many need their labels at the side.
    const aside = count > 3 && Math.abs(place.x) > radius / 4;
    const side = Math.sign(place.x);
    const away = (place.y < -1 ? -1 : 1) * (NODE + 5 + (lines.length * LINE) / 2);
    const at = aside ? { x: place.x + side * (NODE + 7), y: place.y } : { x: place.x, y: place.y + away };
    const widest = Math.max(0, ...lines.map((line) => textWidth(line)));
    reach = Math.max(reach, Math.abs(at.x) + (aside ? widest : widest / 2));
    top = Math.min(top, place.y - NODE, at.y - (lines.length * LINE) / 2);
    bottom = Math.max(bottom, place.y + NODE, at.y + (lines.length * LINE) / 2);
    const texts = lines.map((line, row) =>
      label({ x: at.x, y: at.y + (row - (lines.length - 1) / 2) * LINE }, line, {
        'text-anchor': aside ? (side > 0 ? 'start' : 'end') : 'middle',
        ...(bundles && row === lines.length - 1 && { fill: MUTED, 'font-size': SMALL_TEXT }),
      }),
    );
    const onCycle = envy.leadsBack(agent, agent);
    const look = onCycle ? { fill: PALE_BLUE, stroke: BLUE, 'stroke-width': 2.6 } : { fill: WHITE, stroke: INK };
    return svg(
      'g',
      {},
      svg('circle', { cx: place.x, cy: place.y, r: NODE, ...look }),
      label(place, inside ? name : String(agent + 1), { 'font-weight': 'bold' }),
      isMarked(agent) && badge({ x: place.x + NODE * 0.8, y: place.y - NODE * 0.8 }),
      ...texts,
    );
  });
  const pairs = envy.arrows();
  const arrows = pairs.map(([agent, other]) => {
    const style = { cyclic: envy.leadsBack(agent, other), fails: envy.fails(agent, other) };
    return arrow(places[agent], places[other], NODE + 3, envy.envies(other, agent) ? 20 : 0, style);
  });
  const sample = (cyclic: boolean): SVGElement => arrow({ x: -14, y: 0 }, { x: 14, y: 0 }, 0, 0, { cyclic });
  const legend: LegendEntry[] = [
    { symbol: sample(false), text: 'envies' },
    { symbol: sample(true), text: 'on a cycle' },
  ];
  if (pairs.some((pair) => envy.fails(...pair)) || places.some((_, agent) => isMarked(agent))) {
    legend.push({ symbol: badge(ORIGIN), text: `breaks ${notionOf(section)}` });
  }
  const half = Math.max(reach + 14, 180);
  const box = { x: -half, y: top - 14, width: 2 * half, height: bottom - top + 28 };
  return drawing(description, box, [...arrows, ...nodes], legend);
}

function badge(at: Point): SVGElement {
  return svg('g', {}, svg('circle', { cx: at.x, cy: at.y, r: 8.5, fill: WHITE, stroke: RED }), cross(at, 3.6));
}

function toward(from: Point, to: Point, distance: number): Point {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

/** The point `distance` to the left of `at`, for one who goes from `from` to `to`. */
function beside(at: Point, from: Point, to: Point, distance: number): Point {
  const step = toward(ORIGIN, { x: to.x - from.x, y: to.y - from.y }, distance);
  return { x: at.x + step.y, y: at.y - step.x };
}

/** Heads are plain shapes, because drawing programs treat SVG markers in different ways. */
function arrow(
  from: Point,
  to: Point,
  gap: number,
  bend: number,
  { cyclic, fails }: { cyclic: boolean; fails?: boolean },
): SVGElement {
  const colour = fails ? RED : cyclic ? BLUE : MUTED;
  const head = cyclic ? 13 : 9;
  const control = beside({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, from, to, bend);
  const [start, tip, neck] = [toward(from, control, gap), toward(to, control, gap), toward(to, control, gap + head)];
  const barbs = [0.42, -0.42].map((spread) => beside(neck, neck, tip, spread * head));
  const along = (axis: 'x' | 'y'): number => 0.36 * start[axis] + 0.48 * control[axis] + 0.16 * neck[axis];
  return svg(
    'g',
    { class: gap > 0 && `arrow${cyclic ? ' cyclic' : ''}${fails ? ' fails' : ''}` },
    svg('path', {
      d: pathOf('M', start, 'Q', control, neck),
      fill: 'none',
      stroke: colour,
      'stroke-width': cyclic ? 3.4 : 1.2,
    }),
    svg('path', { d: pathOf('M', tip, 'L', barbs[0], 'L', barbs[1], 'Z'), fill: colour }),
    fails && badge({ x: along('x'), y: along('y') }),
  );
}
