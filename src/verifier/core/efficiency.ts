import { type Check, type Fraction, need, show, signed, total, word } from './input.js';
import type { Instance } from './instance.js';
import { roomFor, within } from './limits.js';
import { checkEvery, claim, type Given } from './one-instance.js';
import type { Worth } from './proof-forms.js';
import type { Reader } from './theorem.js';

const better = (goods: boolean, a: bigint, b: bigint): boolean => (goods ? a > b : a < b);
const atLeast = (goods: boolean, u: bigint[], v: bigint[]): boolean => !u.some((_, i) => better(goods, v[i], u[i]));

/** The utilities of the Pareto-optimal allocations. Every allocation is at most as good as one of them for all. */
function* frontierOf({ goods, agents, rounds, bytes }: Instance): Check<bigint[][]> {
  let frontier = [agents.map(() => 0n)];
  let comparisons = 0;
  for (const { values } of rounds.flat()) {
    roomFor(frontier.length * agents.length ** 2, bytes);
    const reached = frontier.flatMap((u) => values.map((value, i) => u.with(i, u[i] + value)));
    frontier = [];
    // With the best totals first, no later entry dominates an earlier one.
    for (const u of reached.sort((a, b) => (better(goods, total(a), total(b)) ? -1 : 1))) {
      const above = frontier.findIndex((v) => atLeast(goods, v, u));
      comparisons += above < 0 ? frontier.push(u) : above + 1;
      within('the Pareto frontier', comparisons);
      yield;
    }
  }
  return frontier;
}

const isDominated = (goods: boolean, frontier: bigint[][], u: bigint[]): boolean =>
  frontier.some((v) => atLeast(goods, v, u) && !atLeast(goods, u, v));

const utilities = ({ agents }: Instance, worth: Worth): bigint[] => agents.map((_, i) => worth(i, i));

type Welfare = { of(u: bigint[]): bigint; unit: bigint; title: string; fair: Fraction; overall: Fraction };

function readWelfare({ instance: { goods, scale, agents, calendar, bytes }, proof }: Given): Welfare {
  const name = word(proof.welfare, 'proof.welfare', [
    'utilitarian',
    'egalitarian',
    ...(calendar.kind === 'goods' ? ['nash'] : []),
  ]);
  const of = (u: bigint[]): bigint =>
    u.reduce((a, b) => (name === 'nash' ? a * b : name === 'utilitarian' ? a + b : better(goods, a, b) ? b : a));
  if (name === 'nash') within('a product', 8 * agents.length * bytes);
  const unit = name === 'nash' ? scale ** BigInt(agents.length) : scale;
  const title = name === 'nash' ? 'Nash product' : `${name} ${goods ? 'welfare' : 'cost'}`;
  return {
    of,
    unit,
    title,
    fair: signed(proof.fair, 'proof.fair'),
    overall: signed(proof.overall, 'proof.overall'),
  };
}

export const EFFICIENCY: Record<string, Reader> = {
  'fair-and-efficient': claim(
    ['allocation'],
    ({ it, fair }) => `Some allocation of ${it} is ${fair} and Pareto-optimal.`,
    function* ({ instance, form }) {
      const reached = utilities(instance, yield* form.allocation());
      need(!isDominated(instance.goods, yield* frontierOf(instance), reached), 'proof.allocation', 'it is dominated');
    },
  ),

  'no-fair-and-efficient': claim(
    ['cases'],
    ({ it, fair }) => `No allocation of ${it} is both ${fair} and Pareto-optimal.`,
    ({ instance, form }) => {
      let frontier: bigint[][] | undefined;
      return form.cases(function* (worth, step) {
        frontier ??= yield* frontierOf(instance);
        need(isDominated(instance.goods, frontier, utilities(instance, worth)), step, 'it is Pareto-optimal');
        yield;
      });
    },
  ),

  'best-welfare': claim(
    ['welfare', 'fair', 'overall', 'allocation', 'cases'],
    (given) => {
      const { title, fair, overall } = readWelfare(given);
      return `In ${given.it} the best ${title} is ${show(fair)} among the allocations that are ${given.fair}, and ${show(overall)} among all.`;
    },
    function* (given) {
      const { instance, form } = given;
      const { of, unit, fair, overall } = readWelfare(given);
      const best = (all: bigint[][]): bigint => all.map(of).reduce((a, b) => (better(instance.goods, a, b) ? a : b));
      const reached = of(utilities(instance, yield* form.allocation()));
      need(reached * fair[1] === fair[0] * unit, 'proof.fair', 'the allocation has another welfare');
      const noBetter = (worth: Worth): boolean => !better(instance.goods, of(utilities(instance, worth)), reached);
      yield* checkEvery(given, noBetter, 'it does better');
      need(
        best(yield* frontierOf(instance)) * overall[1] === overall[0] * unit,
        'proof.overall',
        'the best of all differs',
      );
    },
  ),
};
