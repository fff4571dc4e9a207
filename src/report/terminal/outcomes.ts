// Lotteries, payments and lists of allocations, in words and as tables.

import { whereInWords } from '../../language/comparison-words.js';
import { type Criterion, describeCriterion } from '../../language/criterion.js';
import { exAnte, exPost } from '../../language/expected.js';
import type { AllocationData } from '../../model/allocation.js';
import type { AnyInstance, Kind } from '../../model/instance.js';
import type { Lottery } from '../../model/lottery.js';
import { formatRational } from '../../model/rational.js';
import { type OutcomeResult, outcomeResult, type WeightedComparison } from '../../solve/outcomes/answer.js';
import { counted } from '../../support/words.js';
import type { ReportSection, ReportTable } from '../subject.js';
import { type Terminal, table, wrap } from './terminal.js';

/** What follows "lottery", and then "is", in a sentence about one. */
function describeLottery(criterion: Criterion, kind: Kind): { over: string; is: string } {
  const each = exPost(criterion);
  const over = each.requirements.length > 0 ? ` over allocations that are ${describeCriterion(each, kind)}` : '';
  // That items may stay unallocated is said once.
  const expected = exAnte(criterion).requirements.map((each) => (over ? { ...each, partial: undefined } : each));
  return { over, is: describeCriterion({ requirements: expected }, kind) };
}

export function lotterySentence({ lottery, obstacle }: OutcomeResult, criterion: Criterion, kind: Kind): string {
  const { over, is } = describeLottery(criterion, kind);
  if (lottery) return `this lottery${over} is ${is}.`;
  if (obstacle) return `no lottery${over} is ${is}.`;
  return `no allocation is ${describeCriterion(exPost(criterion), kind)}, so there is nothing to draw from.`;
}

export function subsidySentence({ subsidy }: OutcomeResult, fair: string): string {
  if (subsidy === undefined) return `some allocations are ${fair}, but no payments end the envy in any of them.`;
  if (subsidy === '0') return `this allocation is ${fair}, and needs no payments: overall, nobody envies anyone.`;
  return `this allocation is ${fair}, and payments of ${subsidy} in all end its envy overall. No such allocation needs less.`;
}

export function listSentence({ allocations = [], allAllocationsListed }: OutcomeResult, fair: string): string {
  const count = `${counted(allocations.length, 'allocation')} ${allocations.length === 1 ? 'is' : 'are'} ${fair}`;
  return allAllocationsListed ? `exactly ${count}.` : `more than ${count}; --count counts them.`;
}

const cell = (items: readonly string[]): string => (items.length > 0 ? items.join(', ') : '-');

function allocationRows(
  first: string,
  entries: [string, AllocationData, string[]?][],
  agents: readonly string[],
): string[][] {
  const left = entries.some(([, , unallocated]) => unallocated?.length);
  return [
    [first, ...agents, ...(left ? ['unallocated'] : [])],
    ...entries.map(([label, allocation, unallocated = []]) => [
      label,
      ...agents.map((agent) => cell(allocation[agent])),
      ...(left ? [cell(unallocated)] : []),
    ]),
  ];
}

function obstacleTable(obstacle: readonly WeightedComparison[]): ReportTable {
  return {
    heading: 'Why there is no lottery',
    hint:
      "A comparison's margin is by how much it holds. In each allocation that could be drawn, these multiples of the " +
      'margins add up to less than 0, so one of the comparisons fails in expectation.',
    rows: [
      ['weight', 'comparison', 'for'],
      ...obstacle.map(({ weight, formula, where, larger }) => [
        weight,
        / !?= /.test(formula) ? `${formula} (${larger} side the larger)` : formula,
        whereInWords(where),
      ]),
    ],
  };
}

export function outcomeTables(
  { agents, items }: { agents: readonly string[]; items: readonly string[] },
  { lottery, obstacle, payments, allocations }: OutcomeResult,
): ReportTable[] {
  const tables = obstacle ? [obstacleTable(obstacle)] : [];
  const withRest = (label: string, allocation: AllocationData): [string, AllocationData, string[]] => {
    const held = new Set(Object.values(allocation).flat());
    return [label, allocation, items.filter((item) => !held.has(item))];
  };
  if (lottery) {
    const draws = lottery.map(({ probability, allocation }) => withRest(probability, allocation));
    tables.push({ heading: 'The lottery', rows: allocationRows('probability', draws, agents) });
  }
  if (payments) {
    const rows = [['agent', 'payment'], ...agents.map((agent) => [agent, payments[agent]])];
    tables.push({ heading: 'The payments', rows });
  }
  if (allocations?.length) {
    const numbered = allocations.map((allocation, index) => withRest(String(index + 1), allocation));
    tables.push({ heading: 'The allocations', rows: allocationRows('no.', numbered, agents) });
  }
  return tables;
}

export function outcomeLines(terminal: Terminal, tables: readonly ReportTable[]): string[] {
  // A cell is a whole bundle or a formula, which is of no use if it is shortened.
  const wide = { ...terminal, width: Number.POSITIVE_INFINITY };
  return tables.flatMap(({ hint, rows }) => [...(hint ? wrap(terminal, hint) : []), ...table(wide, rows)]);
}

export const lotteryTables = (instance: AnyInstance, criterion: Criterion, lottery: Lottery): ReportTable[] =>
  outcomeTables(instance, outcomeResult(instance, criterion, { drawing: { lottery } }));

const MOST_DRAWN = 8;

/** The first allocations of a lottery, each with its own figures. */
export function lotterySections(instance: AnyInstance, criterion: Criterion, lottery: Lottery): ReportSection[] {
  return lottery.slice(0, MOST_DRAWN).map(({ probability, owners }, index) => ({
    heading: `Allocation ${index + 1} of ${lottery.length}, with probability ${formatRational(probability)}`,
    instance,
    criterion,
    owners,
  }));
}
