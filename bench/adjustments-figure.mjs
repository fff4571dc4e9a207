// Draws docs/figures/adjustments.svg, double round robin beside its bound, and docs/figures/fewest-adjustments.svg,
// which sets both against the most adjustments that an instance is known to need.
// Build first, then run: node bench/adjustments-figure.mjs
import { writeFileSync } from 'node:fs';
import { allocate, generate, search, solve } from '../dist/src/index.js';
import { chained } from '../scripts/bounds/chained.mjs';
import { chart } from './chart.mjs';

const AGENTS = 3;
const [GREY, ORANGE, BLUE, GREEN] = ['#555', '#c4500a', '#0a66b0', '#1a7f37'];

const random = async (goods) => (await generate({ agents: AGENTS, batches: `1x${goods}`, seed: 1 })).instance;

/** Each good that joins a pile is everyone's first pick, which shifts all the other picks. */
const falling = (goods) => ({ values: Array(AGENTS).fill(Array.from({ length: goods }, (_, item) => goods - item)) });

async function inTurn(list, work) {
  const results = [];
  for (const each of list) results.push(await work(each));
  return results;
}

async function byAlgorithm(instance) {
  const result = await allocate(instance, { algorithm: 'double-round-robin' });
  if (result.verdict !== 'yes') throw new Error('a schedule of double round robin is not known to be fair');
  return result;
}

async function fewest(instance) {
  const result = await solve(instance, { minAdjustments: true, certificate: true });
  if (result.certificate?.claim !== 'fewest-adjustments') throw new Error('the fewest adjustments are not certified');
  return result;
}

const countsOf = (results, key = 'adjustments') => results.map((result) => Number(result[key]));

function draw(name, title, sizes, ticks, series) {
  const heading = `${title}: ${AGENTS} agents, one good a round, δ = 1`;
  const svg = chart({ title: heading, sizeLabel: 'goods, m', sizes, ticks, series });
  writeFileSync(new URL(`../docs/figures/${name}.svg`, import.meta.url), svg);
  const rowAt = (index) => Object.fromEntries(series.map(({ label, counts }) => [label, counts[index]]));
  console.table(sizes.map((goods, index) => ({ goods, ...rowAt(index) })));
}

async function drawAlgorithm() {
  const sizes = [10, 30, 100, 300, 1000, 3000, 10_000];
  const hard = await inTurn(sizes.map(falling), byAlgorithm);
  const easy = await inTurn(await inTurn(sizes, random), byAlgorithm);
  draw(
    'adjustments',
    'Adjustments of double round robin',
    sizes,
    [10, 100, 1000, 10_000],
    [
      { label: 'bound, 1.5·m·√T', color: GREY, dashed: true, counts: countsOf(hard, 'adjustmentBound') },
      { label: 'equal, falling values', color: ORANGE, counts: countsOf(hard) },
      { label: 'random values', color: BLUE, counts: countsOf(easy) },
    ],
  );
}

/** The more of what `search` finds, and what falling values give. */
async function mostByAlgorithm(goods) {
  const question = { claim: 'double-round-robin', agents: AGENTS, batches: `1x${goods}`, adjustments: 0 };
  const found = await search({ ...question, seed: 1, shrink: false, jobs: 1 });
  return Math.max(...countsOf([found, await byAlgorithm(falling(goods))]));
}

async function drawFewest() {
  const instances = [1, 2, 3, 4, 6, 8].map(chained);
  const sizes = instances.map(({ values }) => values[0].length);
  const made = await inTurn(instances, byAlgorithm);
  const needed = await inTurn(instances, fewest);
  draw('fewest-adjustments', 'Adjustments needed and made', sizes, sizes, [
    { label: "the paper's bound, as 1.5·m·√T", color: GREY, dashed: true, counts: countsOf(made, 'adjustmentBound') },
    { label: 'Algorithm 2, its worst case found', color: ORANGE, counts: await inTurn(sizes, mostByAlgorithm) },
    { label: 'Algorithm 2, on the hardest instance', color: BLUE, counts: countsOf(made) },
    { label: 'needed by the hardest instance found', color: GREEN, counts: countsOf(needed) },
  ]);
}

await drawAlgorithm();
await drawFewest();
