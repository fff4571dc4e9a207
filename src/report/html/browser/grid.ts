import type { SectionData } from '../data.js';
import { clipped, isolated, notionOf } from '../text.js';
import { svg } from './dom.js';
import { BLUE, crossPath, drawing, label, MUTED, type Point, pathOf, RED, RULE, textWidth } from './drawing.js';
import type { Envy } from './envy.js';

const SIDE = 400;
const LABEL = 10;

function squarePath({ x, y }: Point, side: number): string {
  const length = side.toFixed(1);
  return pathOf('M', { x: x - side / 2, y: y - side / 2 }, `h${length}v${length}h-${length}z`);
}

/** The envy graph as a matrix, which stays legible with many agents: a mark where the row envies the column. */
export function gridFigure(section: SectionData, envy: Envy, description: string): SVGSVGElement {
  const cell = Math.max(6, Math.min(32, SIDE / envy.agents));
  const side = cell * envy.agents;
  const centre = (agent: number, other: number): Point => ({ x: (other + 0.5) * cell, y: (agent + 0.5) * cell });
  const marks = {
    plain: (at: Point, size: number) => squarePath(at, size * 0.3),
    cyclic: (at: Point, size: number) => squarePath(at, size * 0.76),
    fails: (at: Point, size: number) => crossPath(at, size * 0.3),
  };
  const looks = { plain: { fill: MUTED }, cyclic: { fill: BLUE }, fails: { stroke: RED, 'stroke-width': 1.6 } };
  const paths = { plain: '', cyclic: '', fails: '' };
  for (const [agent, other] of envy.arrows()) {
    const kind = envy.fails(agent, other) ? 'fails' : envy.leadsBack(agent, other) ? 'cyclic' : 'plain';
    paths[kind] += marks[kind](centre(agent, other), cell);
  }
  const stride = Math.ceil((LABEL + 1) / cell);
  const names = section.agents.map((name) => isolated(clipped(name, 14)));
  const margin = Math.max(...names.map((name) => textWidth(name, LABEL))) + 30;
  let rules = `M0 0H${side}V${side}H0ZL${side} ${side}`;
  const labels = names.flatMap((name, agent) => {
    for (const other of names.keys()) {
      if (envy.failsWithoutEnvy(agent, other)) paths.fails += marks.fails(centre(agent, other), cell);
    }
    if (agent % stride !== 0) return [];
    const { x, y } = centre(agent, agent);
    rules += pathOf('M', { x: 0, y: agent * cell }, `h${side}M`, { x: agent * cell, y: 0 }, `v${side}`);
    return [
      label({ x: -5, y }, name, { 'font-size': LABEL, 'text-anchor': 'end' }),
      label({ x: 5, y: x }, name, { 'font-size': LABEL, 'text-anchor': 'start', transform: 'rotate(-90)' }),
    ];
  });
  const kinds = ['plain', 'cyclic', 'fails'] as const;
  const texts = { plain: 'envies', cyclic: 'on a cycle', fails: `breaks ${notionOf(section)}` };
  return drawing(
    description,
    { x: -margin, y: -margin, width: margin + side + 12, height: margin + side + 10 },
    [
      svg('path', { d: rules, fill: 'none', stroke: RULE, 'stroke-width': 0.6 }),
      ...kinds.map((kind) => svg('path', { d: paths[kind], ...looks[kind] })),
      ...labels,
      label({ x: side / 2, y: 12 - margin }, 'envied agent', { fill: MUTED }),
      label({ x: -side / 2, y: 12 - margin }, 'envious agent', { fill: MUTED, transform: 'rotate(-90)' }),
    ],
    kinds
      .filter((kind) => kind !== 'fails' || paths.fails)
      .map((kind) => ({
        symbol: svg('path', { d: marks[kind]({ x: 6, y: 0 }, 14), ...looks[kind] }),
        text: texts[kind],
      })),
  );
}
