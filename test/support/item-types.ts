import fc from 'fast-check';
import { parseCriterion } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { fairAt } from './brute.js';

const BOTH = [
  'ef',
  'ef1',
  'ef1',
  'ef1',
  'ef2',
  'efx',
  'efx0',
  'sd-ef1',
  'prop',
  'prop1',
  'propx',
  'eq1',
  'eqx',
  'wef1',
];
/** The notions that have finite states, with EF1 the likeliest. */
export const STATE_NOTIONS = { goods: BOTH, chores: [...BOTH, 'wpropx'], mixed: ['ef', 'ef1', 'ef1', 'ef1', 'prop'] };
const takesFactor = (notion, kind) => kind !== 'mixed' && notion !== 'sd-ef1';

/** A few types of item, as the options `types` and `require`. Half of the sets are closed under swapping two agents. */
export function questions({ notions = STATE_NOTIONS, scopes = ['every-round'], most = 3 } = {}) {
  const setting = fc.record({
    n: fc.integer({ min: 2, max: 3 }),
    kind: fc.constantFrom('goods', 'goods', 'chores', 'mixed'),
  });
  return setting.chain(({ n, kind }) => {
    const row = (values) => fc.array(fc.constantFrom(...values), { minLength: n, maxLength: n });
    const requirement = fc
      .tuple(fc.constantFrom(...notions[kind]), fc.constantFrom('1', '1', '1/2', '2/3'), fc.constantFrom(...scopes))
      .map(
        ([notion, factor, scope]) => `${notion}:${takesFactor(notion, kind) && notion !== 'po' ? factor : 1}@${scope}`,
      );
    return fc
      .record({
        columns: fc.array(row(kind === 'mixed' ? [-2, -1, 0, 1, 2] : [0, 1, 1, 2, 3, '1/2']), {
          minLength: 1,
          maxLength: most,
        }),
        symmetric: fc.boolean(),
        weights: fc.option(row([1, 1, 2]), { nil: undefined, freq: 2 }),
        require: fc.oneof(
          { arbitrary: fc.tuple(requirement), weight: 4 },
          { arbitrary: fc.tuple(requirement, requirement), weight: 1 },
        ),
      })
      .map(({ columns, symmetric, weights, require }) => {
        const swapped = columns.flatMap((column) => [column, [column[1], column[0], ...column.slice(2)]]);
        const all = symmetric ? swapped.slice(0, 2 * Math.floor(most / 2)) : columns;
        return {
          require,
          types: { kind, weights, values: all[0].map((_, agent) => all.map((column) => column[agent])) },
        };
      });
  });
}

export const columnsOf = ({ values }) => values[0].map((_, type) => values.map((row) => row[type]));

export function instanceOfColumns(types, columns, setting = { model: 'cumulative' }) {
  const values = types.values.map((_, agent) => columns.map((column) => column[agent]));
  return instanceFromData({ ...types, ...setting, values });
}

export const sequencesOf = (columns, length) =>
  length === 0
    ? [[]]
    : sequencesOf(columns, length - 1).flatMap((start) => columns.map((column) => [...start, column]));

/** A plain minimax: whether the allocator can stay fair for the first `horizon` rounds of the game. */
export function lasts({ types, rounds, lookahead = 0, ...fairness }, horizon = rounds) {
  const criterion = parseCriterion(fairness);
  const columns = columnsOf(types);
  const fair = (shown, owners) => {
    const requirements = criterion.requirements.filter(({ scope }) => scope !== 'overall' || owners.length === rounds);
    return fairAt(instanceOfColumns(types, shown.slice(0, owners.length)), owners, owners.length, { requirements });
  };
  const from = (shown, owners) => {
    if (owners.length === horizon) return true;
    if (shown.length < Math.min(rounds, owners.length + 1 + lookahead)) {
      return columns.every((column) => from([...shown, column], owners));
    }
    return types.values.some((_, agent) => fair(shown, [...owners, agent]) && from(shown, [...owners, agent]));
  };
  return from([], []);
}
