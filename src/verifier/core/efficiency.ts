import type { AnyInstance } from './bundle-values.js';
import { type Check, counted, type Fraction, fields, need, show, signed, total, upTo, whole, word } from './input.js';
import type { Instance } from './instance.js';
import { roomFor, within } from './limits.js';
import { checkEvery, claim, type Given } from './one-instance.js';
import type { Worth } from './proof-forms.js';
import { describeRequirements, type Requirement } from './requirements.js';
import { countSplits, labellings } from './splits.js';
import type { Reader } from './theorem.js';
import { bundlesIn, roundsOf } from './windows.js';

const better = (goods: boolean, a: bigint, b: bigint): boolean => (goods ? a > b : a < b);
const atLeast = (goods: boolean, u: bigint[], v: bigint[]): boolean => !u.some((_, i) => better(goods, v[i], u[i]));

/** The utilities of the Pareto-optimal allocations. Every allocation is at most as good as one of them for all. */
function frontierOf(given: Given): Check<bigint[][]> {
  const { instance, values } = given;
  const isPlain = values.holders === instance.agents.length && feasibleIn(given).length === 0;
  return isPlain && !instance.bundleValues ? frontierOfSums(instance) : frontierOfAll(given);
}

const feasibleIn = ({ requirements }: Given): Requirement[] => requirements.filter(({ feasible }) => feasible);

const whichCount = (given: Given): string =>
  feasibleIn(given).length > 0
    ? ` Only the allocations that are ${describeRequirements(feasibleIn(given))} are compared.`
    : '';

/** Neither a bundle's value nor feasibility follows from the parts, so every allocation is tried. */
function* frontierOfAll(given: Given): Check<bigint[][]> {
  const {
    values,
    instance: { goods, agents, items, bytes, calendar },
  } = given;
  const splits = { items: upTo(items.length), parts: values.holders, ordered: true };
  within('the Pareto frontier', countSplits(splits));
  const [round] = roundsOf(calendar, 'overall');
  let frontier: bigint[][] = [];
  for (const owners of labellings(splits)) {
    let counts = true;
    for (const requirement of feasibleIn(given)) counts &&= (yield* values.meets(requirement, round, owners)) === true;
    if (!counts) continue;
    const u = bundlesIn(splits.items, owners, agents.length).map((bundle, i) => values.worth(i, bundle));
    if (!frontier.some((v) => atLeast(goods, v, u))) frontier = [u, ...frontier.filter((v) => !atLeast(goods, u, v))];
    roomFor(frontier.length * agents.length, bytes);
    yield;
  }
  return frontier;
}

/** What is dominated on the first items stays so, whoever gets the rest. */
function* frontierOfSums({ goods, agents, rounds, bytes }: Instance): Check<bigint[][]> {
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

const utilities = ({ agents }: AnyInstance, worth: Worth): bigint[] => agents.map((_, i) => worth(i, i));

/** How many agents count, which comes first, and their welfare in the instance's scaled units. */
type Score = { agents: number; amount: bigint };
type Stated = { agents: number; amount: Fraction };

interface Welfare {
  of(u: bigint[]): Score;
  beats(a: Score, b: Score): boolean;
  matches(score: Score, stated: Stated): boolean;
  title: string;
  fair: Stated;
  overall: Stated;
}

/** With `aboveZero`, the Nash product is of the agents above 0, and is 0 if there are none. Otherwise all agents count. */
function readWelfare({ instance: { goods, scale, agents, calendar, bytes }, proof }: Given): Welfare {
  const name = word(proof.welfare, 'proof.welfare', [
    'utilitarian',
    'egalitarian',
    ...(calendar.kind === 'goods' ? ['nash'] : []),
  ]);
  const counts =
    proof.aboveZero === undefined ? undefined : fields(proof.aboveZero, 'proof.aboveZero', ['fair', 'overall']);
  need(!counts || name === 'nash', 'proof.aboveZero', 'it is for the Nash product');
  if (name === 'nash') within('a product', 8 * agents.length * bytes);
  const join = (a: bigint, b: bigint): bigint =>
    name === 'nash' ? a * b : name === 'utilitarian' ? a + b : better(goods, a, b) ? b : a;
  const stated = (key: string): Stated => ({
    agents: counts ? whole(counts[key], `proof.aboveZero.${key}`, 0, agents.length) : agents.length,
    amount: signed(proof[key], `proof.${key}`),
  });
  return {
    of(u) {
      const counting = counts ? u.filter((utility) => utility > 0n) : u;
      return { agents: counting.length, amount: counting.length > 0 ? counting.reduce(join) : 0n };
    },
    beats: (a, b) => (a.agents === b.agents ? better(goods, a.amount, b.amount) : a.agents > b.agents),
    matches: (score, { agents, amount: [p, q] }) =>
      score.agents === agents && score.amount * q === p * (name === 'nash' ? scale ** BigInt(agents) : scale),
    title: name === 'nash' ? 'Nash product' : `${name} ${goods ? 'welfare' : 'cost'}`,
    fair: stated('fair'),
    overall: stated('overall'),
  };
}

export const EFFICIENCY: Record<string, Reader> = {
  'fair-and-efficient': claim(
    ['allocation'],
    (given) => `Some allocation of ${given.it} is ${given.fair} and Pareto-optimal.${whichCount(given)}`,
    function* (given) {
      const { instance, form } = given;
      const reached = utilities(instance, yield* form.allocation());
      need(!isDominated(instance.goods, yield* frontierOf(given), reached), 'proof.allocation', 'it is dominated');
    },
  ),

  'no-fair-and-efficient': claim(
    ['cases'],
    (given) => `No allocation of ${given.it} is both ${given.fair} and Pareto-optimal.${whichCount(given)}`,
    (given) => {
      const { instance, form } = given;
      let frontier: bigint[][] | undefined;
      return form.cases(function* (worth, step) {
        frontier ??= yield* frontierOf(given);
        need(isDominated(instance.goods, frontier, utilities(instance, worth)), step, 'it is Pareto-optimal');
        yield;
      });
    },
  ),

  'best-welfare': claim(
    ['welfare', 'fair', 'overall', 'aboveZero', 'allocation', 'cases'],
    (given) => {
      const { title, fair, overall } = readWelfare(given);
      const byCount = given.proof.aboveZero !== undefined;
      const order = byCount
        ? ', where the number of agents above 0 counts first and the product is of those agents,'
        : '';
      const best = ({ agents, amount }: Stated): string =>
        `${show(amount)}${byCount ? ` for ${counted(agents, 'agent')}` : ''}`;
      return `In ${given.it} the best ${title}${order} is ${best(fair)} among the allocations that are ${given.fair}, and ${best(overall)} among all.${whichCount(given)}`;
    },
    function* (given) {
      const { instance, form } = given;
      const { of, beats, matches, fair, overall } = readWelfare(given);
      const reached = of(utilities(instance, yield* form.allocation()));
      need(matches(reached, fair), 'proof.fair', 'the allocation has another welfare');
      yield* checkEvery(given, (worth) => !beats(of(utilities(instance, worth)), reached), 'it does better');
      const best = (yield* frontierOf(given)).map(of).reduce((a, b) => (beats(a, b) ? a : b));
      need(matches(best, overall), 'proof.overall', 'the best of all differs');
    },
  ),
};
