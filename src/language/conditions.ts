import { gcd } from '../model/rational.js';

/** Twice the number of a node, plus 1 to deny it. Equal conditions are equal numbers. */
export type Condition = number;

export const [TRUE, FALSE]: readonly Condition[] = [0, 1];
export const not = (condition: Condition): Condition => condition ^ 1;

/** Σ form[k] · (unknown k) + constant > 0, or a conjunction. */
export type Node = { form: readonly bigint[]; constant: bigint } | { all: readonly Condition[] };

/**
 * Conditions on some real unknowns, each stored once. They are kept in the normal form that docs/certificates.md
 * states, so that the verifier's own expansion of a formula can be compared with ours.
 */
export class Conditions {
  readonly nodes: Node[] = [{ all: [] }];
  /** How many inequalities have been asked for, new or not. */
  comparisons = 0;
  private readonly numbers = new Map<string, number>([['', 0]]);

  /** Unless they are `signed`, the unknowns are not negative. */
  constructor(
    readonly unknowns: number,
    readonly signed: boolean,
  ) {}

  positive(form: readonly bigint[], constant = 0n): Condition {
    this.comparisons++;
    const canRise = form.some((entry) => (this.signed ? entry !== 0n : entry > 0n));
    const canFall = form.some((entry) => (this.signed ? entry !== 0n : entry < 0n));
    if (constant > 0n ? !canFall : !canRise) return constant > 0n ? TRUE : FALSE;
    const common = form.reduce(gcd, constant);
    const node = { form: common === 1n ? form : form.map((entry) => entry / common), constant: constant / common };
    return this.stored(`${node.form}+${node.constant}`, node);
  }

  all(conditions: readonly Condition[]): Condition {
    if (conditions.includes(FALSE)) return FALSE;
    const all = [...new Set(conditions.flatMap((each) => this.conjunctsOf(each)))].sort((left, right) => left - right);
    return all.length === 1 ? all[0] : this.stored(all.join(), { all });
  }

  any(conditions: readonly Condition[]): Condition {
    return not(this.all(conditions.map(not)));
  }

  /** Σ form[k] · (unknown k) + constant = 0. */
  zero(form: readonly bigint[], constant = 0n): Condition {
    const opposite = form.map((entry) => -entry);
    return not(this.any([this.positive(form, constant), this.positive(opposite, -constant)]));
  }

  conjunctsOf(condition: Condition): readonly Condition[] {
    const node = this.nodes[condition >> 1];
    return condition % 2 === 0 && 'all' in node ? node.all : [condition];
  }

  disjunctsOf(condition: Condition): readonly Condition[] {
    return this.conjunctsOf(not(condition)).map(not);
  }

  private stored(key: string, node: Node): Condition {
    if (!this.numbers.has(key)) this.numbers.set(key, this.nodes.push(node) - 1);
    return 2 * (this.numbers.get(key) as number);
  }
}
