import { type Attributes, button, type Child, svg, tidy } from './dom.js';

// Figures carry their own colours, type and white ground, so a saved one looks the same anywhere.
export const INK = '#1c2430';
export const MUTED = '#5d6877';
export const RULE = '#d5dae1';
export const BLUE = '#17508f';
export const PALE_BLUE = '#e3edf9';
export const RED = '#b3301c';
export const WHITE = '#ffffff';
const FONT = 'Helvetica, Arial, sans-serif';
const TEXT_SIZE = 13;
export const SMALL_TEXT = 11.5;

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface LegendEntry {
  /** Drawn around the origin, at most 28 wide. */
  symbol: SVGElement;
  text: string;
}

const ruler = document.createElement('canvas').getContext('2d');

export function textWidth(text: string, size = TEXT_SIZE): number {
  if (!ruler) return text.length * size;
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Text whose middle is at the height of `y`. */
export function label({ x, y }: Point, text: string, attributes: Attributes = {}): SVGElement {
  const size = Number(attributes['font-size'] ?? TEXT_SIZE);
  return svg('text', { x, y: y + size * 0.35, 'text-anchor': 'middle', ...attributes }, text);
}

export function pathOf(...parts: (string | Point)[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : `${tidy(part.x)} ${tidy(part.y)}`)).join(' ');
}

export function crossPath({ x, y }: Point, reach: number): string {
  const side = tidy(2 * reach);
  return pathOf('M', { x: x - reach, y: y - reach }, `l${side} ${side}m0 -${side}l-${side} ${side}`);
}

export function cross(at: Point, reach: number): SVGElement {
  return svg('path', { d: crossPath(at, reach), stroke: RED, 'stroke-width': 2.2, 'stroke-linecap': 'round' });
}

const LEGEND_LINE = 20;
const SYMBOL_WIDTH = 34;
const MARGIN = 12;

/** A whole figure: `content` within `box`, and a legend below it. */
export function drawing(description: string, box: Box, content: Child[], legend: LegendEntry[] = []): SVGSVGElement {
  const widths = legend.map(({ text }) => SYMBOL_WIDTH + textWidth(text, SMALL_TEXT) + MARGIN);
  const width = Math.max(box.width, ...widths.map((entry) => entry + MARGIN));
  const x = box.x - (width - box.width) / 2;
  const lines: number[][] = [];
  const lineWidth = (line: number[]): number => line.reduce((used, entry) => used + widths[entry], 0);
  for (const entry of legend.keys()) {
    const last = lines.at(-1);
    if (last && lineWidth(last) + widths[entry] + MARGIN <= width) last.push(entry);
    else lines.push([entry]);
  }
  const entries = lines.flatMap((line, row) =>
    line.map((entry, place) => {
      const left = x + (width - lineWidth(line) + MARGIN) / 2 + lineWidth(line.slice(0, place));
      const top = box.y + box.height + (row + 0.5) * LEGEND_LINE;
      const style = { 'text-anchor': 'start', 'font-size': SMALL_TEXT, fill: MUTED };
      const { symbol, text } = legend[entry];
      const transform = `translate(${pathOf({ x: left + 14, y: top })})`;
      return svg('g', { transform }, symbol, label({ x: SYMBOL_WIDTH - 14, y: 0 }, text, style));
    }),
  );
  const height = box.height + lines.length * LEGEND_LINE + MARGIN / 2;
  const viewBox = [x, box.y, width, height].map(tidy).join(' ');
  return svg(
    'svg',
    { viewBox, width, height, role: 'img', 'font-family': FONT, 'font-size': TEXT_SIZE, fill: INK },
    svg('title', {}, description),
    svg('rect', { x, y: box.y, width, height, rx: 6, fill: WHITE }),
    ...content,
    ...entries,
  );
}

/** Saves the figure that `holder` shows at the time. */
export function saveButton(holder: Element, what: string, fileName: () => string): HTMLButtonElement {
  const save = (): void => {
    const figure = holder.querySelector('svg');
    if (!figure) return;
    const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(figure)}\n`;
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
    link.download = `${fileName()}.svg`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  return button(`Save ${what} as SVG`, save);
}
