import { type Check, type Fields, fields, list, need, upTo, whole } from '../core/input.js';
import { checkRefutation } from '../core/linear.js';
import { type Cases, placeOfCase } from '../core/theorem.js';
import type { Unknowns } from './unknowns.js';

/**
 * The cases of version 1. The agents' rankings of the first `ranked` items may be taken to be those of a listed case,
 * and agent 1 to like the other items of each batch in descending order.
 */
export class RankedCases implements Cases {
  readonly key = 'cubes';
  private readonly ranked: number;

  constructor(
    private readonly shape: Unknowns,
    ranked: unknown,
  ) {
    this.ranked = whole(ranked, 'proof.ranked', 1, 5);
  }

  private rankingsOf(entry: unknown, place: string): number[][] {
    return list(fields(entry, place, ['rankings', 'variables', 'steps']).rankings, place, this.shape.agents).map(
      (given) => {
        const ranking = list(given, place, this.ranked).map((item) => whole(item, place, 1, this.ranked) - 1);
        need(new Set(ranking).size === this.ranked, place, 'a ranking repeats an item');
        return ranking;
      },
    );
  }

  /** Checks that the ranked items are interchangeable, and that swaps lead from any rankings to a case's. */
  *checkCover(cases: unknown[]): Check {
    const { ranked } = this;
    const { agents } = this.shape;
    this.shape.needInterchangeable(ranked, 'proof.ranked');
    const renamings = orders(upTo(ranked));
    // A case covers its rankings under every renaming of the items. Each such set is counted once, by its least member.
    const sizes = new Map<string, number>();
    for (const [index, entry] of cases.entries()) {
      const rankings = this.rankingsOf(entry, placeOfCase(this, index));
      const renamed = renamings.map((names) =>
        rankings
          .map((ranking) => ranking.map((item) => names[item]).join())
          .sort()
          .join(' '),
      );
      sizes.set(renamed.sort()[0], new Set(renamed).size);
      yield;
    }
    const covered = [...sizes.values()].reduce((sum, size) => sum + size, 0);
    // The number of multisets of n rankings.
    const all = upTo(agents).reduce((count, k) => (count * BigInt(renamings.length + k)) / BigInt(k + 1), 1n);
    need(BigInt(covered) === all, 'proof.cubes', `they cover ${covered} of the ${all} ways to rank the first items`);
  }

  *checkCase(entry: unknown, place: string): Check {
    const rankings = this.rankingsOf(entry, place);
    const order = this.shape.orderRule(this.ranked, (agent) => rankings[agent]);
    const { sizes, allocationRule } = this.shape;
    yield* checkRefutation(entry as Fields, { sizes, ties: false }, { order, allocation: allocationRule }, place);
  }
}

function orders(items: number[]): number[][] {
  return items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}
