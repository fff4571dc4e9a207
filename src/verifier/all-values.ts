import { type Check, type Fields, fields, list, need, upTo, whole } from './input.js';
import { checkRefutation, type InputRule } from './linear.js';
import type { Inequality } from './meanings.js';
import { proofOf, type Reader } from './theorem.js';
import { type Ending, Unknowns } from './unknowns.js';

/**
 * "For all values, some allocation is good." The proof supposes values on which every allocation is bad.
 *
 * Being bad is made of strict inequalities, so values near enough are such values too. They may thus be taken
 * positive and off any finite set of hyperplanes. Swapping agents, or items that are interchangeable, gives such
 * values again. So the agents' rankings of the first `ranked` items may be taken to be those of a listed cube, and
 * agent 1 to like the other items of each batch in descending order. Each cube is refuted.
 */
export class AllValues {
  readonly statement: string;
  private readonly shape: Unknowns;
  private readonly ranked: number;

  constructor(certificate: Fields, ending: Ending) {
    this.shape = new Unknowns(certificate, ending);
    this.ranked = whole(proofOf(certificate, ['ranked', 'cubes'], 'shape').ranked, 'proof.ranked', 1, 5);
    const { words } = this.shape;
    this.statement = `${words.forAll}, some allocation is ${words.fair}${words.ending}.`;
  }

  private rankingsOf(cube: unknown, place: string): number[][] {
    return list(fields(cube, place, ['rankings', 'variables', 'steps']).rankings, place, this.shape.agents).map(
      (given) => {
        const ranking = list(given, place, this.ranked).map((item) => whole(item, place, 1, this.ranked) - 1);
        need(new Set(ranking).size === this.ranked, place, 'a ranking repeats an item');
        return ranking;
      },
    );
  }

  /** Checks that the ranked items are interchangeable, and that swaps lead from any rankings to a cube's. */
  *checkCover(cubes: unknown[]): Check {
    const { ranked } = this;
    const { agents, ends, rule } = this.shape;
    // With positive values, a window of at most n items is EF1 or EFX exactly when no agent has two of them.
    const distinct =
      ['ef1', 'efx', 'efx0'].includes(rule.notion) &&
      rule.alpha[0] > 0n &&
      ends.some((end) => ranked <= end && end <= agents);
    need(ranked <= ends[0] || distinct, 'proof.ranked', 'these items are not interchangeable');
    const renamings = orders(upTo(ranked));
    // A cube covers its rankings under every renaming of the items. Each such set is counted once, by its least member.
    const sizes = new Map<string, number>();
    for (const [index, cube] of cubes.entries()) {
      const rankings = this.rankingsOf(cube, `proof.cubes, cube ${index + 1}`);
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

  *checkCube(cube: unknown, place: string): Check {
    const rankings = this.rankingsOf(cube, place);
    const isOrder = ({ agent, form }: Inequality): boolean => {
      const [high, low] = [form.indexOf(1), form.indexOf(-1)];
      if (high < 0 || low < 0 || form.filter((coefficient) => coefficient !== 0).length !== 2) return false;
      if (high < this.ranked && low < this.ranked) return rankings[agent].indexOf(high) < rankings[agent].indexOf(low);
      return agent === 0 && high >= this.ranked && low === high + 1 && !this.shape.ends.includes(low);
    };
    const order: InputRule = {
      keys: [],
      check: (_, clause, meanings, step) =>
        void need(clause.length === 1 && isOrder(meanings.sideOf(clause[0], step)), step, 'this order is not assumed'),
    };
    const { sizes, allocationRule } = this.shape;
    yield* checkRefutation(cube as Fields, { sizes, ties: false }, { order, allocation: allocationRule }, place);
  }
}

function orders(items: number[]): number[][] {
  return items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

const always =
  (ending: Ending): Reader =>
  (certificate) => {
    const theorem = new AllValues(certificate, ending);
    return {
      statement: theorem.statement,
      *check() {
        const cubes = list((certificate.proof as Fields).cubes, 'proof.cubes');
        yield* theorem.checkCover(cubes);
        for (const [index, cube] of cubes.entries()) yield* theorem.checkCube(cube, `proof.cubes, cube ${index + 1}`);
      },
    };
  };

export const ALL_VALUES: Record<string, Reader> = {
  'always-fair': always('any'),
  'always-acyclic': always('acyclic'),
  'always-unblocked': always('unblocked'),
};
