// A grid of bundle values. Each agent's table of entries is one of a list, and an instance is a choice of one for each.

import { type Condition, not } from '../../language/conditions.js';
import { definitionOf } from '../../language/criterion.js';
import { holdersOf } from '../../language/outcomes.js';
import { allows } from '../../language/shortcuts.js';
import { traitsOf } from '../../language/traits.js';
import { makeBundleInstance } from '../../model/bundle-values.js';
import { itemsIn } from '../../model/bundles.js';
import type { Rational } from '../../model/rational.js';
import type { Shape } from '../../model/shape.js';
import { bundlesRead } from '../../question/bundle-unknowns.js';
import { OpenShape } from '../../question/open-shape.js';
import { meetsRestrictions } from '../../question/restrictions.js';
import { Margins } from '../../smt/margins.js';
import type { Task } from '../../support/budget.js';
import { ensure, Undecided } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { Failures, tuplesOf } from '../all-values/failures.js';
import type { Grid } from './grid.js';
import type { Sweep, Swept } from './sweep.js';

const SLICES = 64;
const MOST_ENTRIES = 2 ** 25;
const MOST_ALLOCATIONS = 2 ** 12;

/** The entries that the model reads, in the order of `bundlesRead`. */
type Table = readonly Rational[];

/** Tables that are alike for the claim, and the allocations that an agent with one of them accepts, as bits. */
interface Alike {
  table: Table;
  count: bigint;
  accepted?: bigint;
}

function* tablesOf({ values }: Grid, shape: Shape): Task<Table[]> {
  const bundles = bundlesRead(shape);
  let tables: Table[] = [[]];
  for (const bundle of bundles) {
    const within = shape.valuations === 'monotone' ? itemsIn(bundle) : [];
    const below = within.map((item) => bundles.indexOf(bundle ^ (1 << item))).filter((place) => place >= 0);
    const longer: Table[] = [];
    for (const table of tables) {
      for (const value of values) if (below.every((place) => table[place].lte(value))) longer.push([...table, value]);
      if (longer.length * bundles.length > MOST_ENTRIES)
        throw new Undecided("one agent's bundle values are too many to list; prove takes the same --values");
      yield;
    }
    tables = longer;
  }
  return tables;
}

/** Whether a fair allocation is one that each agent accepts by its own table, and nothing else tells tables apart. */
function isDecidedAgentByAgent({ claim, criterion, restrictions, shape, items }: Grid): boolean {
  const isLocal = criterion.requirements.every((each) => traitsOf(definitionOf(each, shape.kind)).agentByAgent);
  const isPlain = claim.ending === 'any' && !Object.values(restrictions).some(Boolean);
  return (
    isLocal &&
    isPlain &&
    holdersOf(criterion, shape.agents) ** items <= MOST_ALLOCATIONS &&
    allows(criterion, shape.kind, 'local-checks')
  );
}

/** For each agent, the tables by the allocations that it accepts with them. */
function* byAccepted(grid: Grid, shape: Shape, tables: readonly Table[]): Task<Alike[][]> {
  const open = new OpenShape(shape);
  const [failures, margins] = [new Failures(open, grid.criterion), new Margins(open.conditions, shape.agents)];
  const agents = range(shape.agents);
  const accepts = agents.map((agent): Condition[] =>
    tuplesOf(range(holdersOf(grid.criterion, shape.agents)), grid.items).map((owners) =>
      not(open.conditions.any(failures.waysOf(owners, agent))),
    ),
  );
  const found = agents.map(() => new Map<bigint, Alike>());
  for (const table of tables) {
    margins.moveTo(agents.flatMap(() => table));
    for (const agent of agents) {
      const accepted = BigInt(`0b${accepts[agent].map((each) => Number(margins.of(each) > 0)).join('')}`);
      found[agent].set(accepted, { table, accepted, count: (found[agent].get(accepted)?.count ?? 0n) + 1n });
    }
    yield;
  }
  return found.map((alike) => [...alike.values()]);
}

function* choicesOf(grid: Grid, shape: Shape): Task<Alike[][]> {
  const tables = yield* tablesOf(grid, shape);
  if (isDecidedAgentByAgent(grid)) return yield* byAccepted(grid, shape, tables);
  return new Array<Alike[]>(shape.agents).fill(tables.map((table) => ({ table, count: 1n })));
}

export function sweepByTable(grid: Grid): Sweep {
  const { claim, criterion, restrictions } = grid;
  const forShape: Sweep['forShape'] = (shape) => {
    if (restrictions.identicalBatches && new Set(shape.batches).size > 1) return async () => ({ covered: 0n });
    let known: Alike[][] | undefined;
    return async (slice, budget) => {
      known ??= await budget.run(choicesOf(grid, shape));
      const [choices, bundles] = [known, bundlesRead(shape)];
      const swept: Swept = { covered: 0n };
      const extend = async (chosen: readonly Alike[]): Promise<void> => {
        const agreed = chosen.reduce((bits, { accepted = 0n }) => bits & accepted, -1n);
        const count = chosen.reduce((product, each) => product * each.count, 1n);
        for (const [place, next] of choices[chosen.length].entries()) {
          if (swept.counterexample) return;
          if (chosen.length === 0 && place % SLICES !== slice) continue;
          if (chosen.length < shape.agents - 1) await extend([...chosen, next]);
          else if (agreed & (next.accepted ?? 0n)) swept.covered += count * next.count;
          else await decide([...chosen, next]);
        }
        await budget.pause();
      };
      const decide = async (chosen: readonly Alike[]): Promise<void> => {
        await budget.pause();
        const instance = makeBundleInstance(shape, (agent, bundle) => chosen[agent].table[bundles.indexOf(bundle)]);
        if (!meetsRestrictions(instance, restrictions)) return;
        if (await claim.holds(instance, criterion, budget)) swept.covered++;
        else swept.counterexample = instance;
        ensure(swept.counterexample || chosen[0].accepted === undefined, 'what no agents agree on is a counterexample');
      };
      await extend([]);
      return swept;
    };
  };
  return { slices: SLICES, forShape };
}
