import type { Removal } from '../../model/removal-rule.js';
import { allOf, anyOf, indices, numeral, sumOf, times } from '../../z3/terms.js';

/** A cumulative instance over integers, and what is asked of an allocation of it. */
export interface AllocationQuestion {
  kind: 'goods' | 'chores' | 'mixed';
  values: readonly (readonly bigint[])[];
  /** The position just past each batch. */
  ends: readonly number[];
  /** A rule of the EF1 family, for goods or chores. Without it, every allocation is allowed. */
  fairness?: { notion: Removal; alpha: readonly [bigint, bigint]; eachBatch: boolean };
  ending: 'any' | 'acyclic' | 'unblocked';
  /** Items may stay unallocated. It does not go with `fairness`. */
  partial?: true;
}

const EF1: Removal = { against: 'each-agent', removes: 'largest', count: 1 };

/** True when the item at `position` goes to `agent`. Names count from 1. */
export function choice(position: number, agent: number): string {
  return `x_${position + 1}_${agent + 1}`;
}

/** What `holder`'s final bundle is worth to `viewer`. */
export function finalWorth(viewer: number, holder: number): string {
  return `final_${viewer + 1}_${holder + 1}`;
}

/** Terms whose values in a model are the owners, from 0. */
export function ownerTerms(agents: number, length: number): string[] {
  return indices(length).map((position) =>
    sumOf(indices(agents).map((agent) => `(ite ${choice(position, agent)} ${agent} 0)`)),
  );
}

/** The start of every script: each of the first `length` positions goes to one agent. */
export function choiceLines(count: number, length: number, partial = false): string[] {
  const agents = indices(count + Number(partial));
  const lines = [
    '(set-option :produce-models true)',
    '(set-logic QF_LRA)',
    '; x_p_a: the item at position p goes to agent a.',
    ...(partial ? [`; With a = ${count + 1}, it stays unallocated.`] : []),
  ];
  for (const position of indices(length)) {
    const choices = agents.map((agent) => choice(position, agent));
    for (const name of choices) lines.push(`(declare-const ${name} Bool)`);
    lines.push(`(assert ${anyOf(choices)})`);
    for (const [agent, name] of choices.entries()) {
      if (agent > 0) lines.push(`(assert (=> ${name} (not ${anyOf(choices.slice(0, agent))})))`);
    }
  }
  return lines;
}

/** Declarations and assertions in QF_LRA whose models are exactly the allocations asked for. */
export function allocationScript(question: AllocationQuestion): string {
  const { values, ends, fairness } = question;
  const agents = indices(values.length);
  const lines = choiceLines(values.length, values[0].length, question.partial);
  if (fairness) {
    lines.push('; Each round is fair.');
    new Windows(question, fairness.notion, fairness.alpha, 'w', lines).require(0, ends);
    for (const [round, end] of (fairness.eachBatch ? ends : []).entries()) {
      new Windows(question, EF1, [1n, 1n], 'b', lines).require(ends[round - 1] ?? 0, [end]);
    }
  }
  for (const viewer of agents) {
    for (const holder of agents) {
      const terms = values[viewer].map((value, position) => `(ite ${choice(position, holder)} ${numeral(value)} 0)`);
      lines.push(`(define-fun ${finalWorth(viewer, holder)} () Real ${sumOf(terms)})`);
    }
  }
  return `${[...lines, ...endingLines(question, values.length)].join('\n')}\n`;
}

export function endingLines({ kind, ending }: Pick<AllocationQuestion, 'kind' | 'ending'>, count: number): string[] {
  const agents = indices(count);
  const othersOf = (agent: number): number[] => agents.filter((other) => other !== agent);
  const envies = (agent: number, other: number): string =>
    `(${kind === 'chores' ? '>' : '<'} ${finalWorth(agent, agent)} ${finalWorth(agent, other)})`;
  if (ending === 'any') return [];
  if (ending === 'unblocked') {
    const free = (agent: number): string =>
      allOf(othersOf(agent).map((other) => `(not ${kind === 'goods' ? envies(other, agent) : envies(agent, other)})`));
    return ['; Somebody can take one more item.', `(assert ${anyOf(agents.map(free))})`];
  }
  return [
    '; The final envy graph has no cycle: envy always points to a higher rank.',
    ...agents.map((agent) => `(declare-const rank_${agent + 1} Real)`),
    ...agents.flatMap((agent) =>
      othersOf(agent).map((other) => `(assert (=> ${envies(agent, other)} (< rank_${agent + 1} rank_${other + 1})))`),
    ),
  ];
}

/** A set of items in one agent's eyes: its sum, and the values that the notion sets aside, best first. */
interface Pile {
  sum: string;
  slots: string[];
}

/** Writes the fairness of growing windows, naming each running sum so that the script stays linear in size. */
class Windows {
  constructor(
    private readonly question: AllocationQuestion,
    private readonly notion: Removal,
    private readonly alpha: readonly [bigint, bigint],
    private readonly prefix: string,
    private readonly lines: string[],
  ) {}

  require(start: number, ends: readonly number[]): void {
    const { values, kind } = this.question;
    const share = this.notion.against === 'share';
    for (const [viewer, row] of values.entries()) {
      // Where the smallest items are set aside, an empty slot holds more than any item is worth.
      const empty = this.notion.removes === 'largest' ? '0' : `${row.reduce((total, value) => total + value, 1n)}`;
      // Pile 0 is the viewer's own, and the rest are its rivals.
      const members = [
        (position: number): string => choice(position, viewer),
        ...(share
          ? [(position: number): string => `(not ${choice(position, viewer)})`]
          : indices(values.length).flatMap((other) =>
              other === viewer ? [] : [(position: number): string => choice(position, other)],
            )),
      ];
      const piles = members.map((_, index): Pile => {
        const relieved = (index === 0) === (kind === 'chores');
        return { sum: '0', slots: new Array<string>(relieved ? this.notion.count : 0).fill(empty) };
      });
      let position = start;
      let total = 0n;
      for (const end of ends) {
        for (; position < end; position++) {
          total += row[position];
          for (const [index, pile] of piles.entries()) {
            this.add(
              pile,
              members[index](position),
              row[position],
              `${this.prefix}_${viewer + 1}_${index}_${position + 1}`,
            );
          }
        }
        for (const rival of piles.slice(1)) this.compare(piles[0], rival, share ? `${total}` : undefined, empty);
      }
    }
  }

  private add(pile: Pile, member: string, value: bigint, name: string): void {
    const { removes } = this.notion;
    if (value === 0n && removes !== 'smallest') return;
    const beats = (slot: string): string => `(${removes === 'largest' ? '>' : '<'} ${value} ${slot})`;
    pile.sum = this.named(`sum_${name}`, `(+ ${pile.sum} (ite ${member} ${value} 0))`);
    pile.slots = pile.slots.map((slot, rank, slots) => {
      const entering = rank === 0 ? `${value}` : `(ite ${beats(slots[rank - 1])} ${slots[rank - 1]} ${value})`;
      return this.named(`aside${rank + 1}_${name}`, `(ite (and ${member} ${beats(slot)}) ${entering} ${slot})`);
    });
  }

  private named(name: string, term: string): string {
    this.lines.push(`(define-fun ${name} () Real ${term})`);
    return name;
  }

  private compare(own: Pile, rival: Pile, total: string | undefined, empty: string): void {
    const goods = this.question.kind === 'goods';
    const { slots } = goods ? rival : own;
    const aside = sumOf(empty === '0' ? slots : slots.map((slot) => `(ite (= ${slot} ${empty}) 0 ${slot})`));
    const parts = this.question.values.length;
    let [has, needs] = goods ? [own.sum, `(- ${rival.sum} ${aside})`] : [rival.sum, `(- ${own.sum} ${aside})`];
    if (total !== undefined)
      [has, needs] = goods ? [times(parts, `(+ ${own.sum} ${aside})`), total] : [total, times(parts, needs)];
    this.lines.push(`(assert (>= ${times(this.alpha[1], has)} ${times(this.alpha[0], needs)}))`);
  }
}
