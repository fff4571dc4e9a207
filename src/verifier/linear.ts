import { type Check, type Fields, fields, list, need, whole, word } from './input.js';
import { within } from './limits.js';

/** Says that the agent's values, in window order and times these coefficients, add up to more than 0. */
export interface Inequality {
  agent: number;
  form: bigint[];
}

/** Whether the inequalities cannot all hold once every literal of the clause at hand is false. */
export type Excluded = (all: Inequality[]) => boolean;

interface Shape {
  agents: number;
  items: number;
  /** Checks that the allocation would be good if every literal of the clause were false. */
  checkGood(owners: unknown, excluded: Excluded, step: string): Check;
}

/**
 * What a cube takes for granted. Either an order, with values that lie on none of the hyperplanes.
 * Or that none of some `failures` happens, with values that may tie.
 */
type Assumption = { isOrder(inequality: Inequality): boolean } | { failures: Inequality[][] };

/** Values are not negative, so a form is positive wherever one with no larger coefficients is. */
function implies(a: Inequality, b: Inequality): boolean {
  return a.agent === b.agent && a.form.every((entry, item) => entry <= b.form[item]);
}

const STEP_KEYS: Record<string, string[]> = {
  order: [],
  fair: [],
  definition: [],
  allocation: ['owners'],
  farkas: ['multipliers'],
  propagation: ['from'],
};

function integer(data: unknown, step: string): bigint {
  need(
    (typeof data === 'number' || typeof data === 'string') && /^-?\d+$/.test(`${data}`),
    step,
    'an integer is expected',
  );
  if (typeof data === 'string') within('a number', data.length);
  return BigInt(data);
}

/**
 * Checks a list of clauses that ends in the empty one. Variable k is an inequality, or says that `all` of some such
 * literals hold. For an inequality, −k says that the opposite form is positive or, if values may tie, not negative.
 */
export function* checkRefutation(data: Fields, shape: Shape, assumed: Assumption, place: string): Check {
  const sides = new Map<number, Inequality>();
  const conjunctions = new Map<number, number[]>();
  const variables = list(data.variables, `${place}.variables`);
  const sideOf = (literal: number, step: string): Inequality => {
    const side = sides.get(literal);
    need(side, step, `the literal ${literal} is not an inequality`);
    return side;
  };
  for (const [index, given] of variables.entries()) {
    yield;
    const step = `${place}, variable ${index + 1}`;
    if (fields(given, step).all !== undefined) {
      const parts = list(fields(given, step, ['all']).all, step).map((part) => whole(part, step, -index, index));
      for (const part of parts) sideOf(part, step);
      conjunctions.set(index + 1, parts);
      continue;
    }
    const variable = fields(given, step, ['agent', 'form']);
    const agent = whole(variable.agent, step, 1, shape.agents) - 1;
    const form = list(variable.form, step, shape.items).map((coefficient) => integer(coefficient, step));
    need(
      form.some((coefficient) => coefficient !== 0n),
      step,
      'the form is 0',
    );
    sides.set(index + 1, { agent, form }).set(-index - 1, { agent, form: form.map((coefficient) => -coefficient) });
  }

  const clauses: number[][] = [];
  for (const given of list(data.steps, `${place}.steps`)) {
    const step = `${place}, step ${clauses.length + 1}`;
    const by = word(fields(given, step).by, step, Object.keys(STEP_KEYS));
    const entry = fields(given, step, ['by', 'clause', ...STEP_KEYS[by]]);
    const clause = list(entry.clause, step).map((literal) => whole(literal, step, -variables.length, variables.length));
    need(!clause.includes(0), step, '0 is no literal');

    if (by === 'order') {
      const assumes = 'isOrder' in assumed && clause.length === 1 && assumed.isOrder(sideOf(clause[0], step));
      need(assumes, step, 'this order is not assumed');
    }
    if (by === 'fair') {
      need('failures' in assumed && clause.length === 1, step, 'this is not assumed');
      // If the clause were false, these strict inequalities would hold.
      const known = (conjunctions.get(-clause[0]) ?? [-clause[0]])
        .filter((part) => part > 0)
        .map((part) => sideOf(part, step));
      const happens = (all: Inequality[]): boolean => all.every((part) => known.some((each) => implies(each, part)));
      let unfair = false;
      for (const failure of assumed.failures) {
        unfair = happens(failure);
        if (unfair) break;
        yield;
      }
      need(unfair, step, "the cube's allocation could be fair all the same");
    }
    if (by === 'definition') {
      const literals = new Set(clause);
      const defines = (literal: number): boolean | undefined =>
        conjunctions.get(literal)?.every((part) => literals.has(-part)) ||
        conjunctions.get(-literal)?.some((part) => literals.has(part));
      need([...literals].some(defines), step, 'it follows from no definition');
    }
    if (by === 'allocation') {
      const meanings = [...new Set(clause)].map((literal) =>
        (conjunctions.get(literal) ?? [literal]).map((part) => sideOf(part, step)),
      );
      const excluded: Excluded = (all) =>
        all.some(({ form }) => form.every((coefficient) => coefficient <= 0n)) ||
        meanings.some((parts) => parts.every((part) => all.some((known) => implies(known, part))));
      yield* shape.checkGood(entry.owners, excluded, step);
    }
    if (by === 'farkas') {
      // If the clause were false, these forms and so their combination would be positive. With ties, one must be strict.
      need('isOrder' in assumed || clause.some((literal) => literal < 0), step, 'none of the inequalities is strict');
      const multipliers = list(entry.multipliers, step, clause.length).map((multiplier) => integer(multiplier, step));
      const opposites = clause.map((literal) => sideOf(-literal, step));
      need(
        clause.length > 0 && multipliers.every((multiplier) => multiplier > 0n),
        step,
        'positive multipliers are expected',
      );
      need(
        opposites.every(({ agent }) => agent === opposites[0].agent),
        step,
        'it mixes the values of two agents',
      );
      const combination = opposites[0].form.map(() => 0n);
      for (const [k, { form }] of opposites.entries()) {
        for (const [item, coefficient] of form.entries()) combination[item] += multipliers[k] * coefficient;
        yield;
      }
      need(
        combination.every((coefficient) => coefficient <= 0n),
        step,
        'the combination has a positive coefficient',
      );
    }
    if (by === 'propagation') {
      const falsified = new Set(clause);
      let open: number[] | undefined;
      for (const number of list(entry.from, step)) {
        const premise = clauses[whole(number, step, 1, clauses.length) - 1];
        // Pausing after every short premise would cost more than the check.
        if (premise.length > 100) yield;
        open = premise.filter((literal) => !falsified.has(literal));
        need(open.length <= 1, step, `step ${number} forces nothing`);
        if (open.length === 1) falsified.add(-open[0]);
      }
      need(open?.length === 0, step, 'propagation ends in no conflict');
    }
    clauses.push(clause);
    yield;
  }
  need(clauses.at(-1)?.length === 0, `${place}.steps`, 'the last clause is not empty');
}
