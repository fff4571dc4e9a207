import { twinsIn } from './data.js';
import { type Check, fields, list, need, upTo, whole } from './input.js';
import type { Asked, KnownValues } from './known-values.js';
import { byEvidence } from './linear-unknowns.js';
import { roundsOf } from './windows.js';

/**
 * All allocations of an instance as a tree, which gives out one item at each level, in window order.
 *
 * No formula can name an agent or an item. So swapping two agents with equal values and weights, or two items of one
 * batch with equal values, changes no verdict if it changes no data. Of the allocations that such swaps connect, the
 * tree keeps the first in dictionary order, and leaves out only allocations that one swap would make earlier.
 */
export class AllocationTree {
  /** The item at each level. */
  readonly order: number[];
  /** For each calendar round, the depth at which all items that can count at that round have been given out. */
  readonly depthAt: number[] = [];
  /** For each holder, and for each level's item, the nearest earlier one that is equal to it. */
  private readonly equalAgent: (number | undefined)[];
  private readonly equalItem: (number | undefined)[];

  constructor({ instance, items, roundOf, holders }: KnownValues, { symmetric = true } = {}) {
    const direction = instance.calendar.future ? -1 : 1;
    this.order = upTo(items.length).sort((a, b) => direction * (roundOf[a] - roundOf[b]));
    for (const [level, item] of this.order.entries()) this.depthAt[roundOf[item]] = level + 1;
    const rows = instance.bundleValues ?? instance.values;
    const [agentTwins, itemTwins] = [
      twinsIn(instance.data, 'agent', rows.length),
      twinsIn(instance.data, 'item', items.length),
    ];
    this.equalAgent = earlierEqual(
      upTo(holders).map((agent) => `${agentTwins[agent]} ${instance.weights[agent]} ${rows[agent]}`),
    );
    // With bundle values, items that are worth the same alone need not be equal, so none are taken to be.
    this.equalItem = instance.bundleValues
      ? []
      : earlierEqual(
          items.map((_, item) => `${itemTwins[item]} ${roundOf[item]} ${instance.values.map((row) => row[item])}`),
        );
    if (!symmetric) [this.equalAgent, this.equalItem] = [upTo(holders).map(() => undefined), []];
  }

  /** Who may get the item at this depth, once the items above it have their `owners`. */
  receivers(depth: number, owners: readonly number[]): number[] {
    const holders = new Set(this.order.slice(0, depth).map((item) => owners[item]));
    const equal = this.equalItem[this.order[depth]];
    const least = equal === undefined ? 0 : owners[equal];
    return this.equalAgent.flatMap((before, agent) =>
      agent >= least && (before === undefined || holders.has(before)) ? [agent] : [],
    );
  }

  /** Visits the nodes in depth-first order. `visit` says whether to go on below one that is no whole allocation. */
  *walk(visit: (depth: number, owners: readonly number[]) => Check<boolean>): Check {
    const owners = this.order.map(() => 0);
    const waiting: number[][] = [];
    for (;;) {
      const depth = waiting.length;
      if ((yield* visit(depth, owners)) && depth < this.order.length) waiting.push(this.receivers(depth, owners));
      while (waiting.at(-1)?.length === 0) waiting.pop();
      if (waiting.length === 0) return;
      owners[this.order[waiting.length - 1]] = waiting[waiting.length - 1].shift() as number;
      yield;
    }
  }
}

function earlierEqual(keys: string[]): (number | undefined)[] {
  const last = new Map<string, number>();
  return keys.map((key, index) => {
    const earlier = last.get(key);
    last.set(key, index);
    return earlier;
  });
}

/** Names a requirement and a round at which it fails, and may name the splits and the numbers that show it. */
export function readReason(values: KnownValues, requirements: Asked[], given: unknown, step: string) {
  const data = fields(given, step, ['requirement', 'round', 'witnesses', 'numbers']);
  const requirement = requirements[whole(data.requirement, step, 1, requirements.length) - 1];
  const round = whole(data.round, step, 1, values.instance.calendar.batches.length);
  const asked = requirement.scope !== 'overall' || roundsOf(values.instance.calendar, 'overall').includes(round);
  need(asked, step, 'the requirement is not asked at that round');
  const witnesses = new Map(
    Object.entries(fields(data.witnesses ?? {}, step)).map(([name, labels]) => [
      name,
      list(labels, step, values.items.length).map((label) => whole(label, step, 1) - 1),
    ]),
  );
  function* check(owners: readonly number[], place: string): Check {
    const decide = data.numbers === undefined ? undefined : byEvidence(data.numbers, step);
    const fails = (yield* values.meets(requirement, round, owners, { witnesses, decide })) === false;
    need(fails, place, `${requirement.definition.title} is not shown to fail at round ${round}`);
  }
  return { round, check };
}

/**
 * Checks a case analysis for any requirements. `tree` has a number for each node: the reason why no allocation below
 * it is fair, or 0 to go on. Whole allocations with no reason go to `unrefuted`.
 */
export function* checkTree(
  values: KnownValues,
  requirements: Asked[],
  given: unknown,
  unrefuted: (owners: readonly number[], step: string) => Check,
  options?: { symmetric: boolean },
): Check {
  const cases = fields(given, 'proof.cases', ['reasons', 'tree']);
  const reasons = list(cases.reasons, 'proof.cases.reasons').map((reason, index) =>
    readReason(values, requirements, reason, `proof.cases, reason ${index + 1}`),
  );
  const nodes = list(cases.tree, 'proof.cases.tree');
  const tree = new AllocationTree(values, options);
  let seen = 0;
  yield* tree.walk(function* (depth, owners) {
    const step = `proof.cases, node ${seen + 1}`;
    need(seen < nodes.length, step, 'the tree ends before every allocation is covered');
    const reason = reasons[whole(nodes[seen++], step, 0, reasons.length) - 1];
    if (reason) {
      need(depth >= tree.depthAt[reason.round], step, `the items of round ${reason.round} have not been given out`);
      yield* reason.check(owners, step);
    } else if (depth === tree.order.length) yield* unrefuted(owners, step);
    return !reason;
  });
  need(seen === nodes.length, 'proof.cases.tree', 'there are nodes after the last one needed');
}
