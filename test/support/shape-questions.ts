// Random claims about all instances of a tiny shape, and their truth on a grid of values by brute force.
import fc from 'fast-check';
import { instanceFromData } from '../../src/model/instance-data.js';
import { formatRational } from '../../src/model/rational.js';
import { shapeToData } from '../../src/model/shape.js';
import * as brute from './brute.js';
import { classTexts, libraryRequirements, randomRequirements } from './random-definitions.js';

const shapes = fc.constantFrom(
  ...[[2], [1, 1], [3], [1, 2], [2, 1], [1, 1, 1]].map((batches) => ({ agents: 2, batches })),
  { agents: 2, batches: [2, 2], identicalBatches: true },
  { agents: 2, batches: [1, 1, 1], identicalBatches: true },
  { agents: 2, batches: [3], weights: '1,2' },
  { agents: 3, batches: [2], weights: '1,2,1' },
  { agents: 3, batches: [1, 1] },
);

const restrictions = fc.constantFrom(
  ...Array(4).fill({}),
  { values: '0,1' },
  { values: '1/2,3' },
  { maxValue: 1 },
  { positive: true },
  { agentTypes: 1 },
  { itemTypes: 1 },
  { itemTypes: 2, positive: true },
  ...['ours', 'ours', 'ours', 'same-order', 'equal-totals', 'bi-valued'].map((assume) => ({ assume })),
);

export const questionsAboutShapes = fc.noBias(fc.constantFrom('goods', 'goods', 'chores', 'mixed')).chain((kind) =>
  fc
    .noBias(
      fc.record({
        shape: shapes,
        time: fc.constantFrom({ model: 'cumulative' }, { model: 'future' }, { model: 'future', delta: '1/2' }),
        restriction: restrictions,
        ours: classTexts,
        required: fc.oneof(randomRequirements(kind), randomRequirements(kind), libraryRequirements(kind)),
        given: libraryRequirements(kind, 1),
        reversed: fc.boolean(),
        claim: fc.constantFrom(
          'fair-exists',
          'implies',
          'cycle-avoidable',
          kind === 'mixed' ? 'implies' : 'blocking-avoidable',
        ),
      }),
    )
    .map(({ shape, time, restriction, ours, required, given, reversed, claim }) => {
      const [first, second] = reversed ? [given.require, required.require] : [required.require, given.require];
      return {
        ...{ claim, kind, ...shape, ...time, ...restriction },
        ...(claim === 'implies' ? { require: first, given: second } : { require: required.require }),
        define: `${required.define ?? ''}\n${ours}`,
      };
    }),
);

function isRestrictedTo(
  { values, maxValue, positive, agentTypes, itemTypes, identicalBatches, classes = [] },
  instance,
) {
  const rows = instance.values.map((row) => row.map(formatRational));
  const columns = rows[0].map((_, item) => rows.map((row) => row[item]).join());
  const allowed = (value) =>
    (!values || values.some((listed) => listed.equals(value))) &&
    (maxValue === undefined || (value.d === 1n && value.abs().lte(maxValue))) &&
    (!positive || value.gt(0));
  return (
    instance.values.flat().every(allowed) &&
    !(new Set(rows.map(String)).size > agentTypes) &&
    !(new Set(columns).size > itemTypes) &&
    (!identicalBatches || columns.every((column, item) => column === columns[item % instance.batches[0]])) &&
    classes.every((concept) => brute.isInClass(instance, concept))
  );
}

/** `claim.always` asks for the ending even where no allocation is fair. */
export function isCounterexample({ claim, criterion, restrictions }, instance) {
  if (!isRestrictedTo(restrictions, instance)) return false;
  const fair = brute.fairAllocations(instance, criterion);
  if (claim.given)
    return brute.fairAllocations(instance, claim.given).some((u) => !fair.some((v) => `${u}` === `${v}`));
  if (fair.length === 0) return claim.ending === 'any' || claim.always === true;
  if (claim.ending === 'any') return false;
  if (claim.ending === 'acyclic') return fair.every((owners) => brute.endsInCycle(instance, owners));
  return fair
    .map((owners) => brute.finalEnvy(instance, owners))
    .every((envy) =>
      envy.every((row, j) => (instance.kind === 'chores' ? row : envy.map((each) => each[j])).some(Boolean)),
    );
}

/** Tries every instance with the listed values or, with no list, about 150 with small ones. */
export function counterexampleAmong(target) {
  const { shape, restrictions } = target;
  const small = shape.kind === 'mixed' ? [-1, 0, 1, 2] : [0, 1, 2, 3];
  const palette = restrictions.values?.map(formatRational) ?? small;
  const items = shape.batches.reduce((sum, size) => sum + size);
  const period = restrictions.identicalBatches ? shape.batches[0] : items;
  const count = palette.length ** (shape.agents * period);
  const stride = restrictions.values ? 1 : 2 * Math.floor(count / 300) + 1;
  const { agents: _, ...setting } = shapeToData(shape);
  for (let code = 0; code < count; code += stride) {
    const digit = (place) => palette[Math.floor(code / palette.length ** place) % palette.length];
    const values = Array.from({ length: shape.agents }, (_, agent) =>
      Array.from({ length: items }, (_, item) => digit(agent * period + (item % period))),
    );
    const instance = instanceFromData({ ...setting, values });
    if (isCounterexample(target, instance)) return values;
  }
  return undefined;
}
