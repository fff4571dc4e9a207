// EFX0 for three agents with monotone bundle values, against CaDiCaL on a direct encoding. It needs `cadical` on the PATH.
import { byFavourites } from '../dist/src/prove/all-values/cases.js';
import { familiesOf, unknownsOf } from '../dist/src/prove/all-values/symmetric-families.js';
import { separateUnknowns } from '../dist/src/question/bundle-unknowns.js';
import { duration, envyproof, figure, file, repeat, run, table } from './measure.mjs';

const AGENTS = [0, 1, 2];
const [SATISFIABLE, UNSATISFIABLE] = [10, 20];
const shapeOf = (goods) => ({ agents: 3, batches: [goods], model: 'future' });

/** A variable for each pair of unknowns of one agent, transitivity, monotonicity, and a clause for each allocation. */
function encode(goods, { unknownOf }) {
  const [bits, bundles] = [repeat(goods, (item) => 1 << item), repeat(2 ** goods - 1, (index) => index + 1)];
  const variables = new Map();
  const below = (low, high) => {
    if (low > high) return -below(high, low);
    if (!variables.has(`${low} ${high}`)) variables.set(`${low} ${high}`, variables.size + 1);
    return variables.get(`${low} ${high}`);
  };
  /** The literal, or whether it is so for all values. */
  const prefers = (agent, better, worse) => {
    if (better === 0 || worse === 0) return better !== 0;
    const [high, low] = [unknownOf(agent, better), unknownOf(agent, worse)];
    return high !== low && below(low, high);
  };
  const clauses = new Set();
  const add = (literals) => literals.includes(true) || clauses.add(`${literals.filter(Boolean).sort().join(' ')} 0`);
  for (const agent of AGENTS) {
    const unknowns = [...new Set(bundles.map((bundle) => unknownOf(agent, bundle)))];
    for (const a of unknowns)
      for (const b of unknowns)
        for (const c of unknowns) if (a < b && a < c && b !== c) add([below(a, b), below(b, c), below(c, a)]);
    for (const bundle of bundles) for (const bit of bits) if (bundle & bit) add([prefers(agent, bundle, bundle ^ bit)]);
  }
  for (let number = 0; number < 3 ** goods; number++) {
    const held = AGENTS.map((agent) =>
      bits.reduce((all, bit, item) => (Math.floor(number / 3 ** item) % 3 === agent ? all | bit : all), 0),
    );
    const ways = (agent, other) =>
      bits.filter((bit) => other !== held[agent] && other & bit).map((bit) => prefers(agent, other ^ bit, held[agent]));
    add(AGENTS.flatMap((agent) => held.flatMap((other) => ways(agent, other))));
  }
  return { bits, prefers, add, text: () => `p cnf ${variables.size} ${clauses.size}\n${[...clauses].join('\n')}\n` };
}

const cadical = ({ text }) => run('cadical', ['-q', '-n', file('question.cnf', text())]);

/** The first agent's single goods are sorted, and the others' favourites are those of one of our first cases. */
function refuteAll(goods) {
  const encoding = encode(goods, separateUnknowns(shapeOf(goods), false));
  const { bits, prefers, add } = encoding;
  for (const bit of bits.slice(1)) add([prefers(0, bit >> 1, bit)]);
  const ranked = { items: bits.map((_, item) => item + 1), agents: 3, agentsAlike: true };
  const kept = byFavourites(ranked).map((path) => path.map(({ next }) => 1 << (next - 1)).join());
  const isNoFavourite = (agent, bit) => bits.map((other) => prefers(agent, other, bit));
  for (const second of bits)
    for (const third of bits)
      if (!kept.includes(`${second},${third}`)) add([...isNoFavourite(1, second), ...isNoFavourite(2, third)]);
  const { seconds, status } = cadical(encoding);
  if (status !== UNSATISFIABLE) throw new Error(`CaDiCaL disagrees on ${goods} goods`);
  return seconds;
}

/** Our families, in our order, until one has a counterexample. */
function searchFamilies(goods) {
  let total = 0;
  for (const family of familiesOf(shapeOf(goods), {})) {
    const { seconds, status } = cadical(encode(goods, unknownsOf(family, shapeOf(goods))));
    total += seconds;
    if (status === SATISFIABLE) return total;
  }
  throw new Error('CaDiCaL finds no counterexample');
}

export default async function monotone() {
  const row = table(
    'EFX0 for monotone values, three agents, one thread',
    'question',
    'envyproof',
    'CaDiCaL alone',
    'ratio',
  );
  const asked = (goods) => [
    ...'--claim fair-exists --agents 3 --require efx0 --valuations monotone --jobs 1 --batches'.split(' '),
    goods,
  ];
  const compare = (name, ours, theirs) =>
    row(name, duration(ours.seconds), duration(theirs), figure(ours.seconds / theirs));
  for (const goods of [5, 6])
    compare(`\`prove\`, ${goods} goods`, envyproof(['prove', ...asked(goods)]), refuteAll(goods));
  compare('`search`, 8 goods, with shrinking', envyproof(['search', ...asked(8), '--seed', 1]), searchFamilies(8));
}
