// Draws docs/figures/adjustments.svg: the adjustments of double round robin beside their bound.
// Build first, then run: node bench/adjustments-figure.mjs
import { writeFileSync } from 'node:fs';
import { allocate } from '../dist/src/api/allocate.js';
import { generate } from '../dist/src/api/generate.js';

const AGENTS = 3;
const SIZES = [10, 30, 100, 300, 1000, 3000, 10_000];

const random = async (goods) => (await generate({ agents: AGENTS, batches: `1x${goods}`, seed: 1 })).instance;

/** Each good that joins a pile is everyone's first pick, which shifts all the other picks. */
const falling = (goods) => ({ values: Array(AGENTS).fill(Array.from({ length: goods }, (_, item) => goods - item)) });

async function measure(make) {
  const results = [];
  for (const goods of SIZES) {
    const result = await allocate(await make(goods), { algorithm: 'double-round-robin' });
    if (result.verdict !== 'yes') throw new Error(`the schedule for ${goods} goods is not known to be fair`);
    results.push({ adjustments: Number(result.adjustments), bound: Number(result.adjustmentBound) });
  }
  return results;
}

const [hard, easy] = [await measure(falling), await measure(random)];
const series = [
  { label: 'bound, 1.5·m·√T', color: '#555', dashed: true, counts: hard.map(({ bound }) => bound) },
  { label: 'equal, falling values', color: '#c4500a', counts: hard.map(({ adjustments }) => adjustments) },
  { label: 'random values', color: '#0a66b0', counts: easy.map(({ adjustments }) => adjustments) },
];

const plot = { left: 90, right: 540, top: 50, bottom: 360, decades: 6.4 };
const x = (goods) => (plot.left + ((plot.right - plot.left) * (Math.log10(goods) - 1)) / 3).toFixed(1);
const y = (count) => (plot.bottom - ((plot.bottom - plot.top) * Math.log10(count)) / plot.decades).toFixed(1);
const number = (count) => count.toLocaleString('en-US');
const text = (left, top, words, more = '') => `<text x="${left}" y="${top}" ${more}>${words}</text>`;

const levels = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((count) => [
  `<path d="M${plot.left} ${y(count)}H${plot.right}" stroke="#e2e2e2"/>`,
  text(plot.left - 10, y(count), number(count), 'dy="4" text-anchor="end"'),
]);
const sizes = [10, 100, 1e3, 1e4].flatMap((goods) => [
  `<path d="M${x(goods)} ${plot.top}V${plot.bottom}" stroke="#e2e2e2"/>`,
  text(x(goods), plot.bottom + 20, number(goods), 'text-anchor="middle"'),
]);
const curves = series.flatMap(({ label, color, dashed, counts }, index) => {
  const points = SIZES.map((goods, size) => [x(goods), y(counts[size])]);
  const dashes = dashed ? ' stroke-dasharray="6 4"' : '';
  return [
    `<polyline points="${points.join(' ')}" fill="none" stroke="${color}" stroke-width="2"${dashes}/>`,
    ...(dashed ? [] : points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${color}"/>`)),
    text(
      plot.right + 10,
      y(counts.at(-1)),
      `${label}: ${number(counts.at(-1))}`,
      `dy="${index ? 8 : -2}" fill="${color}"`,
    ),
  ];
});
const title = `Adjustments of double round robin: ${AGENTS} agents, one good a round, δ = 1`;
const svg = [
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 420" font-family="sans-serif" font-size="13" fill="#222">',
  `<title>${title}</title>`,
  '<rect width="780" height="420" fill="#fff"/>',
  text(plot.left, 28, title, 'font-size="15" font-weight="bold"'),
  ...levels,
  ...sizes,
  ...curves,
  text((plot.left + plot.right) / 2, plot.bottom + 44, 'goods, m (both axes are logarithmic)', 'text-anchor="middle"'),
  '</svg>',
];
writeFileSync(new URL('../docs/figures/adjustments.svg', import.meta.url), `${svg.join('\n')}\n`);
console.table(
  SIZES.map((goods, size) =>
    Object.fromEntries([['goods', goods], ...series.map(({ label, counts }) => [label, counts[size]])]),
  ),
);
