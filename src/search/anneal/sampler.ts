import { type Instance, makeInstance } from '../../model/instance.js';
import { rational } from '../../model/rational.js';
import { bindsUserValues, type Restrictions } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { Domain } from './domain.js';

const SCALES = [1, 2, 3, 5, 10, 30, 1000];

/** A random instance. An algorithm's output is fair or not, with no slope between, so its claim is sampled. */
export function sample({ shape, claim, restrictions }: Target, random: Random): Instance {
  const hinted = claim.values?.map((value) => rational(value)).filter(({ n }) => !(restrictions.positive && n === 0n));
  const allowed: Restrictions =
    hinted?.length && !bindsUserValues({ ...restrictions, itemTypes: undefined, identicalBatches: undefined })
      ? { values: hinted }
      : restrictions;
  const domain = new Domain(allowed, false);
  const cap =
    allowed.values || random.fraction() < 0.1
      ? domain.most
      : Math.min(domain.most, SCALES[random.below(SCALES.length)]);
  const length = sum(shape.batches);
  const period = restrictions.identicalBatches ? shape.batches[0] : length;
  const { agentTypes = shape.agents, itemTypes = period } = restrictions;
  const typeOf = (index: number, types: number, count: number): number => (types < count ? random.below(types) : index);
  const columnOf = range(period).map((item) => typeOf(item, itemTypes, period));
  const rows = range(Math.min(agentTypes, shape.agents)).map(() => {
    const columns = range(Math.min(itemTypes, period)).map(() => domain.exact(domain.draw(random, cap)));
    return range(length).map((item) => columns[columnOf[item % period]]);
  });
  return makeInstance(
    range(shape.agents).map((agent) => rows[typeOf(agent, agentTypes, shape.agents)]),
    shape,
  );
}
