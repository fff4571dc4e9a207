import { NO_CLAUSE, STEP } from './clauses.js';
import { Cone } from './cone.js';
import { IntList } from './growing.js';
import { holdsByParts, type Meaning, type ValueTheory } from './meaning.js';
import { type Heuristics, Solver } from './solver.js';

const NO_BLOCK = -1;

/** Gives the solver's variables their meaning. No inequality ties two blocks, so each block has a cone of its own. */
export class LinearTheory implements ValueTheory {
  readonly solver: Solver;
  readonly meanings: Meaning[] = [];
  private readonly cones: Cone[];
  /** By variable: its block, and the row of its true side there. The false side has the next row. */
  private readonly blockOf = new IntList();
  private readonly rowOf = new IntList();
  /** By block and row. */
  private readonly literalOf: IntList[];
  /** The trail's literals below this height have been taken in. */
  private taken = 0;
  /** The places in the trail of the literals that are on a cone's stack, and their blocks. */
  private readonly pushed = new IntList();
  private readonly pushedTo = new IntList();
  private readonly literals = new IntList();
  private readonly multipliers = new IntList();

  constructor(
    sizes: readonly number[],
    private readonly ties: boolean,
    heuristics?: Partial<Heuristics>,
  ) {
    // With two blocks, following the failing clauses from the start needs several times fewer conflicts. With more it needs more.
    this.solver = new Solver(
      this,
      heuristics ?? (sizes.length === 2 ? { decisionsByActivity: 0, unfolds: false } : {}),
    );
    this.cones = sizes.map((size) => new Cone(size, ties));
    this.literalOf = sizes.map((size) => {
      const literals = new IntList();
      for (let bound = 0; bound < size; bound++) literals.push(-1);
      return literals;
    });
  }

  declare(meaning: Meaning): number {
    const variable = this.solver.addVariable('all' in meaning);
    this.meanings.push(meaning);
    if ('all' in meaning) {
      this.blockOf.push(NO_BLOCK);
      this.rowOf.push(0);
      return variable;
    }
    const { block, form } = meaning;
    this.blockOf.push(block);
    this.rowOf.push(this.cones[block].addRow(form, 1, false));
    this.cones[block].addRow(form, -1, this.ties);
    this.literalOf[block].push(2 * variable);
    this.literalOf[block].push(2 * variable + 1);
    return variable;
  }

  propagate(): number {
    const { trail, log } = this.solver;
    const { cones } = this;
    for (; this.taken < trail.height; this.taken++) {
      const literal = trail.literals[this.taken];
      const block = this.blockOf.items[literal >> 1];
      if (block === NO_BLOCK) continue;
      // What a lemma implies adds nothing to the cone.
      const cause = trail.causes[literal >> 1];
      if (cause >= 0 && trail.level > 0 && log.isOfTheory(trail.clauses.words[cause + STEP])) continue;
      cones[block].push(this.rowOf.items[literal >> 1] + (literal & 1));
      this.pushed.push(this.taken);
      this.pushedTo.push(block);
    }
    for (let block = 0; block < cones.length; block++) if (!cones[block].check()) return this.lemmaOf(block);
    return NO_CLAUSE;
  }

  backtrack(): void {
    const { pushed, pushedTo } = this;
    const { height } = this.solver.trail;
    if (this.taken > height) this.taken = height;
    for (; pushed.length > 0 && pushed.items[pushed.length - 1] >= height; pushed.length--)
      this.cones[pushedTo.items[--pushedTo.length]].pop();
  }

  holds(literal: number): boolean {
    const variable = literal >> 1;
    const block = this.blockOf.items[variable];
    if (block === NO_BLOCK)
      return holdsByParts(this, literal, (this.meanings[variable] as { all: readonly number[] }).all);
    // The point meets every inequality that has been assigned.
    const value = this.solver.trail.values[literal];
    return value === 0 ? this.cones[block].holds(this.rowOf.items[variable] + (literal & 1)) : value > 0;
  }

  points(): bigint[][] {
    return this.cones.map(({ point }) => Array.from(point, BigInt));
  }

  private lemmaOf(block: number): number {
    const { literals, multipliers, solver } = this;
    const cone = this.cones[block];
    literals.length = multipliers.length = 0;
    for (let index = 0; index < cone.contradiction.length; index++) {
      literals.push(this.literalOf[block].items[cone.contradiction.items[index]] ^ 1);
      multipliers.push(solver.log.detailOf(cone.multipliers[index]));
    }
    return solver.lemma(literals, multipliers);
  }
}
