import type { Instance } from '../../model/instance.js';
import { rational } from '../../model/rational.js';
import { rowKeys } from '../../question/restrictions.js';
import { refutes, type Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { Random } from '../../support/random.js';
import { orUnknown } from '../../support/verdict.js';
import { largestValue } from './smallest.js';

/** The cases of the written proof that the instance has no fair allocation, if it takes at most so many. */
export type CaseCounter = (instance: Instance, most?: number) => Promise<number | undefined>;

export interface Shortened {
  instance: Instance;
  cases?: number;
  finished: boolean;
}

/** About so many cases are looked at in all. */
const EFFORT = 200_000;
const MOST_TRIES = 10_000;
/** The walk may pass through proofs that are so many times as long as the best. */
const SLACK = 1.1;

/** One item's value changes for some equal agents, to a listed value or a whole one up to `top`. */
function neighbour(instance: Instance, target: Target, top: number, random: Random): Instance {
  const keys = rowKeys(instance);
  const [agent, item] = [random.below(keys.length), random.below(instance.items.length)];
  const listed = target.restrictions.values;
  const old = instance.values[agent][item];
  const step = (1 + random.below(Math.ceil(top / 4))) * (random.below(2) === 0 ? -1 : 1);
  const value = listed ? listed[random.below(listed.length)] : old.round().add(rational(step));
  if (value.abs().gt(top) || (value.lt(0) && instance.kind !== 'mixed')) return instance;
  const values = instance.values.map((row, each) => (keys[each] === keys[agent] ? row.with(item, value) : row));
  return { ...instance, values };
}

/**
 * A random walk over counterexamples with short proofs, from the start with the shortest. No value gets
 * larger than the largest of any start.
 */
export async function shortenProof(
  target: Target,
  starts: readonly Instance[],
  countCases: CaseCounter,
  seed: number,
  budget: Budget,
): Promise<Shortened> {
  let best: Omit<Shortened, 'finished'> = { instance: starts[0] };
  const stopped = await orUnknown(async () => {
    for (const instance of starts) {
      const cases = await countCases(instance, best.cases && best.cases - 1);
      if (cases !== undefined) best = { instance, cases };
    }
    const top = Math.min(2 ** 30, Math.max(1, ...starts.map((each) => largestValue(each).ceil().valueOf())));
    const random = new Random(seed);
    let current = best.instance;
    for (let tries = 0; best.cases && best.cases > 1 && tries < Math.min(MOST_TRIES, EFFORT / best.cases); tries++) {
      const instance = neighbour(current, target, top, random);
      const cases = instance === current ? undefined : await countCases(instance, Math.ceil(best.cases * SLACK));
      if (cases === undefined || !(await refutes(target, instance, budget))) continue;
      current = instance;
      if (cases < best.cases) best = { instance, cases };
      budget.report({ message: `shrinking: a proof in ${best.cases} cases` });
    }
  });
  return { ...best, finished: stopped === undefined };
}
