import type { Criterion, Requirement } from '../../language/criterion.js';
import { holdersOf } from '../../language/outcomes.js';
import { traitsOf } from '../../language/traits.js';
import { selectData, twinsByData } from '../../model/data.js';
import { windowRounds } from '../../model/instance.js';
import type { Shape } from '../../model/shape.js';
import type { Target } from '../../question/target.js';
import { range, sum } from '../../support/lists.js';
import { largeRangesIn, type Witnesses } from '../witnesses/witnesses.js';
import { type Condition, conditionOf } from './conditions.js';
import { MaskedAllocation } from './masked-allocation.js';
import type { Layout } from './scorer.js';

/** One score never takes more turns of a loop than this, so the search can always pause. */
export const MOST_STEPS = 3e6;
/**
 * So many turns count as one step of work. They take longer than that, but a slower test needs no fewer moves, so it
 * is given more time.
 */
export const STEPS_TO_WORK = 8;

export function maskedAllocationFor(shape: Shape, { ends }: Layout, holders = shape.agents): MaskedAllocation {
  const calendar = windowRounds(shape);
  const rounds = ends.flatMap((end, round) => range(end - (ends[round - 1] ?? 0)).map(() => calendar[round].number));
  const items = ends.flatMap((end, round) =>
    range(end - (ends[round - 1] ?? 0)).map((place) => calendar[round].start + place),
  );
  const weights = range(shape.agents).map((agent) => shape.weights?.[agent].valueOf() ?? 1);
  return new MaskedAllocation(
    shape.agents,
    rounds,
    weights.map((weight) => weight / sum(weights)),
    selectData(shape.data, 'item', items).data,
    holders,
  );
}

/** For each agent, whether it can trade places with the one before. */
export function twinsIn({ shape, criterion, claim }: Target, { rowOf }: Layout): boolean[] {
  const weighed = [...criterion.requirements, ...(claim.given?.requirements ?? [])].some(
    ({ notion }) => traitsOf(notion.definitionFor(shape.kind)).usesWeights,
  );
  const weights = weighed ? shape.weights : undefined;
  const twins = twinsByData(shape.data, 'agent', shape.agents);
  return rowOf.map(
    (row, agent) =>
      row === rowOf[agent - 1] &&
      twins[agent] === twins[agent - 1] &&
      (weights?.[agent].equals(weights[agent - 1]) ?? true),
  );
}

/** A condition, and the items that it is asked of: all, and those that it was not asked of a round earlier. */
export interface Check extends Condition {
  items: number;
  addedItems: number;
}

/** What the criterion asks at the end of each round. `alpha` stands in for the first requirement's factor. */
export function checksByRound(
  criterion: Criterion,
  alpha: number,
  { kind }: Shape,
  { ends }: Layout,
  allocation: MaskedAllocation,
  witnesses?: Witnesses,
): Check[][] {
  const isSlow = ({ notion }: Requirement): boolean => largeRangesIn(notion.definitionFor(kind).formula).length > 0;
  const conditions = criterion.requirements
    .map((requirement, index) => {
      const factor = index === 0 ? alpha : requirement.factor.valueOf();
      return { requirement, condition: conditionOf(requirement, factor, { criterion, kind, allocation, witnesses }) };
    })
    .sort((left, right) => Number(isSlow(left.requirement)) - Number(isSlow(right.requirement)));
  return ends.map((end, round) =>
    conditions.flatMap(({ requirement: { scope }, condition }) => {
      if (scope === 'overall' && round < ends.length - 1) return [];
      const batch = (1 << end) - (1 << (ends[round - 1] ?? 0));
      const addedItems = scope === 'every-round' && round > 0 ? batch : 0;
      return { ...condition, items: scope === 'each-batch' ? batch : (1 << end) - 1, addedItems };
    }),
  );
}

export function passesAll(checks: readonly Check[], allocation: MaskedAllocation, afresh = false): boolean {
  for (let index = 0; index < checks.length; index++) {
    allocation.items = checks[index].items;
    allocation.addedItems = afresh ? 0 : checks[index].addedItems;
    if (!checks[index].holds()) return false;
  }
  return true;
}

/**
 * Walks the allocations that pass each round's checks, depth first, up to identical agents and items.
 * Where the claim allows adjustments, it walks the schedules that make them only at a round that would fail.
 */
export class AllocationWalk {
  /** That of the latest run. */
  work = 0;
  readonly allocation: MaskedAllocation;
  private readonly followsTwin: readonly boolean[];
  private readonly repeatsItem: readonly boolean[];
  /** For each position, the round that it closes or −1. */
  private readonly closes: readonly number[];
  private checks: readonly Check[][] = [];
  private length = 0;
  private readonly adjustments: number;

  /** `onSurvivor` hears of each allocation that has passed up to a round, and ends the walk by answering false. */
  constructor(
    target: Target,
    private readonly layout: Layout,
    private readonly onSurvivor: (round: number) => boolean,
  ) {
    const { columnOf, columnsMove, ends } = layout;
    this.allocation = maskedAllocationFor(target.shape, layout, holdersOf(target.criterion, target.shape.agents));
    const twins = twinsByData(this.allocation.data, 'item', columnOf.length);
    this.adjustments = target.claim.adjustments ?? 0;
    this.followsTwin = twinsIn(target, layout);
    this.closes = columnOf.map((_, position) => ends.indexOf(position + 1));
    this.repeatsItem = columnOf.map(
      (column, position) =>
        !columnsMove &&
        column === columnOf[position - 1] &&
        twins[position] === twins[position - 1] &&
        this.closes[position - 1] < 0,
    );
  }

  /** `stopped` if `onSurvivor` ended the walk, and `too long` if it was given up. */
  run(values: Float64Array, checks: readonly Check[][], rounds: number): 'finished' | 'stopped' | 'too long' {
    const { allocation } = this;
    allocation.load(values);
    allocation.bundles.fill(0);
    allocation.steps = 0;
    allocation.stopAt = MOST_STEPS;
    this.checks = checks;
    this.length = this.layout.ends[rounds - 1];
    const finished = this.visit(0, 0, this.adjustments);
    this.work = allocation.steps / STEPS_TO_WORK;
    return allocation.exhausted() ? 'too long' : finished ? 'finished' : 'stopped';
  }

  private visit(position: number, previous: number, spare: number): boolean {
    const { allocation } = this;
    const { holders, bundles } = allocation;
    const round = this.closes[position];
    for (let receiver = this.repeatsItem[position] ? previous : 0; receiver < holders; receiver++) {
      // Identical agents take their first items in order.
      if (bundles[receiver] === 0 && this.followsTwin[receiver] && bundles[receiver - 1] === 0) continue;
      if (allocation.exhausted()) return false;
      bundles[receiver] |= 1 << position;
      if (round < 0 || passesAll(this.checks[round], allocation)) {
        if (round >= 0 && !this.onSurvivor(round)) return false;
        if (position + 1 < this.length && !this.visit(position + 1, receiver, spare)) return false;
      } else if (spare > 0 && !this.adjust(round, 0, spare - 1)) return false;
      bundles[receiver] ^= 1 << position;
    }
    return true;
  }

  /** Gives one earlier item, at `from` or later, to another agent, and then more if the round still fails. */
  private adjust(round: number, from: number, spare: number): boolean {
    const { allocation } = this;
    const { agents, bundles } = allocation;
    const { ends } = this.layout;
    for (let position = from; position < (ends[round - 1] ?? 0); position++) {
      const item = 1 << position;
      const former = bundles.findIndex((bundle) => (bundle & item) !== 0);
      bundles[former] ^= item;
      for (let receiver = 0; receiver < agents; receiver++) {
        if (receiver === former) continue;
        if (allocation.exhausted()) return false;
        bundles[receiver] |= item;
        if (passesAll(this.checks[round], allocation, true)) {
          if (!this.onSurvivor(round)) return false;
          if (ends[round] < this.length && !this.visit(ends[round], 0, spare)) return false;
        } else if (spare > 0 && !this.adjust(round, position + 1, spare - 1)) return false;
        bundles[receiver] ^= item;
      }
      bundles[former] |= item;
    }
    return true;
  }
}
