import type { SectionData } from '../data.js';
import { grouped } from '../text.js';
import { type Child, card, hint, html, scroller, svg } from './dom.js';
import { BLUE, drawing, INK, label, MUTED, pathOf, RED, RULE, SMALL_TEXT, saveButton, textWidth } from './drawing.js';

const HEIGHT = 190;
const LINEAR_UP_TO = 3;
const SMALL = { 'font-size': SMALL_TEXT, fill: MUTED };
const GAP = { fill: 'none', stroke: MUTED, 'stroke-dasharray': '4 3' };

interface Scale {
  /** The share of the chart's height for a count with this logarithm. */
  share(log: number): number;
  ticks: { share: number; text: string }[];
  name: string;
}

/** The least of 1, 2, 5, 10, 20, ... that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return ([1, 2, 5].find((step) => step * power >= least) ?? 10) * power;
}

function powerOfTen(exponent: number): string {
  if (exponent < 4) return grouped(10 ** exponent);
  return `10${String(exponent).replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)])}`;
}

function scaleFor(largestLog: number): Scale {
  const linear = largestLog <= LINEAR_UP_TO;
  const largest = linear ? Math.round(10 ** largestLog) : largestLog;
  const step = roundStep(largest / 5);
  const top = Math.ceil(largest / step) * step;
  const marks = Array.from({ length: top / step + 1 }, (_, index) => index * step);
  if (linear) {
    const ticks = marks.map((mark) => ({ share: mark / top, text: grouped(mark) }));
    return { share: (log) => 10 ** log / top, ticks, name: 'survivors' };
  }
  // A count of 1 stands clear of the axis, to tell it from 0.
  const share = (log: number): number => 0.05 + (0.95 * log) / top;
  return {
    share,
    ticks: marks.map((mark) => ({ share: share(mark), text: powerOfTen(mark) })),
    name: 'survivors (log scale)',
  };
}

function chart({ survivors: { points }, rounds, future }: SectionData, room: number): SVGSVGElement {
  const left = 64;
  const uncounted = points.length < rounds ? 84 : 0;
  const slot = Math.min(64, (room - left - uncounted - 16) / points.length);
  const end = slot * points.length;
  const width = Math.max(end + uncounted, 200);
  const scale = scaleFor(Math.max(0, ...points.map(({ log }) => log ?? 0)));
  const stride = roundStep((textWidth(grouped(rounds), SMALL_TEXT) + 8) / slot);
  const labelled = points.every(({ count }) => textWidth(count, SMALL_TEXT) < slot - 2);
  const grid = scale.ticks.flatMap(({ share, text }) => [
    svg('path', { d: pathOf('M', { x: 0, y: -share * HEIGHT }, `h${end}`), stroke: RULE, 'stroke-width': 0.7 }),
    label({ x: -7, y: -share * HEIGHT }, text, { ...SMALL, 'text-anchor': 'end' }),
  ]);
  const bar = slot < 4 ? slot : slot * 0.68;
  let bars = '';
  const texts = points.flatMap(({ round, count, log }, index): Child[] => {
    const x = (index + 0.5) * slot;
    const y = log === null ? 0 : -scale.share(log) * HEIGHT;
    bars += pathOf('M', { x: x - bar / 2, y: 0 }, 'L', { x: x - bar / 2, y }, { x: x + bar / 2, y }, 'V0z');
    const fatal = log === null && points[index - 1]?.log !== null;
    const look = fatal ? { fill: RED, 'font-weight': 'bold' } : { 'font-size': SMALL_TEXT };
    return [
      round % stride === 0 && label({ x, y: 13 }, grouped(round), SMALL),
      (labelled || fatal) && label({ x, y: y - 9 }, count, look),
    ];
  });
  const rest = uncounted > 0 && [
    svg('rect', { x: end + 6, y: -HEIGHT, width: uncounted - 6, height: HEIGHT, ...GAP }),
    ...[`${grouped(rounds - points.length)} more`, 'not shown'].map((text, row) =>
      label({ x: end + 3 + uncounted / 2, y: -HEIGHT / 2 + 15 * row - 7 }, text, SMALL),
    ),
  ];
  return drawing(
    'The number of allocations that are fair so far, after each round',
    { x: -left, y: -HEIGHT - 24, width: left + width + 16, height: HEIGHT + 66 },
    [
      ...grid,
      svg('path', { d: bars, fill: BLUE }),
      svg('path', { d: `M0 0h${end}`, stroke: INK }),
      ...texts,
      ...(rest || []),
      label({ x: width / 2, y: 33 }, future ? 'round (last first, as the window grows)' : 'round', { fill: MUTED }),
      label({ x: HEIGHT / 2, y: 12 - left }, scale.name, { fill: MUTED, transform: 'rotate(-90)' }),
    ],
  );
}

/** The survivors as a chart at most `room` wide, and as a table. */
export function survivorsCard(section: SectionData, room: number): HTMLElement {
  const { points, notes, conclusion } = section.survivors;
  if (points.length === 0) return card('survivors', 'Survivors', notes);
  const figure = html('div', { class: 'figure' }, chart(section, room));
  const rows = points.map(({ round, count }) =>
    html('tr', {}, html('th', { scope: 'row' }, grouped(round)), html('td', {}, count)),
  );
  const head = html('tr', {}, html('th', { scope: 'col' }, 'round'), html('th', { scope: 'col' }, 'survivors'));
  const table = html('table', {}, html('thead', {}, head), html('tbody', {}, ...rows));
  const span = section.future ? 'from that round to the last' : 'up to that round';
  return card(
    'survivors',
    'Survivors',
    notes,
    conclusion !== '' && html('p', { class: 'conclusion' }, conclusion),
    hint(
      `The ways to give out the items ${span}, none changing hands later, that are fair at every one of those rounds.`,
    ),
    figure,
    html(
      'div',
      { class: 'controls centred' },
      saveButton(figure, 'chart', () => 'survivors'),
    ),
    html('details', {}, html('summary', {}, 'The counts as a table'), scroller('Survivors by round', table)),
  );
}
