import { type Instance, makeInstance } from '../../model/instance.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import type { Random } from '../../support/random.js';
import { CandidateValues } from './candidate-values.js';
import { Domain } from './domain.js';
import { insideClasses } from './ties.js';

/** A random instance, for a claim or a size that no scorer takes. */
export function sample(target: Target, random: Random): Instance {
  const { shape } = target;
  const { restrictions, ties } = insideClasses(target.restrictions, shape.kind, random);
  const domain = new Domain(restrictions, shape.kind);
  const length = sum(shape.batches);
  const period = restrictions.identicalBatches ? shape.batches[0] : length;
  const { agentTypes = shape.agents, itemTypes = period } = restrictions;
  const typesOf = (count: number, types: number): number[] =>
    range(count).map((index) => (types < count ? random.below(types) : index));
  const [rowOf, firstColumns] = [typesOf(shape.agents, agentTypes), typesOf(period, itemTypes)];
  const columnOf = range(length).map((item) => firstColumns[item % period]);
  const layout = { rowOf, columnOf, columnsMove: false, ends: [length], weights: columnOf.map(() => 1) };
  const candidate = new CandidateValues(layout, domain, { ties });
  candidate.caps.fill(domain.randomCap(random));
  candidate.drawEach(random);
  const { table, rows } = candidate;
  return makeInstance(
    rowOf.map((row) => columnOf.map((column) => domain.exact(table[column * rows + row]))),
    shape,
  );
}
