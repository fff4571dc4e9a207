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
  /** By node. Parts are sorted by these, so that their order does not depend on which was stored first. */
  private readonly digests = [0];
  private readonly numbers = new Map<string, number>([['', 0]]);

  /** Unless they are `signed`, the unknowns are not negative. With `positiveValues`, they are not 0 either. */
  constructor(
    readonly unknowns: number,
    readonly signed: boolean,
    readonly positiveValues = false,
  ) {}

  positive(form: readonly bigint[], constant = 0n): Condition {
    this.comparisons++;
    let [canRise, canFall, common] = [false, false, constant];
    for (const entry of form) {
      if (entry === 0n) continue;
      if (this.signed || entry > 0n) canRise = true;
      if (this.signed || entry < 0n) canFall = true;
      if (common !== 1n) common = entry === 1n || entry === -1n ? 1n : gcd(common, entry);
    }
    if (constant > 0n ? !canFall : !canRise) return constant > 0n ? TRUE : FALSE;
    if (this.positiveValues && constant === 0n && !canFall) return TRUE;
    const node = { form: common === 1n ? form : form.map((entry) => entry / common), constant: constant / common };
    const key = keyOf(node.form, node.constant);
    return this.stored(key, node, () => digestOf(key));
  }

  all(conditions: readonly Condition[]): Condition {
    if (conditions.includes(FALSE)) return FALSE;
    const distinct = new Set<Condition>();
    for (const each of conditions) for (const conjunct of this.conjunctsOf(each)) distinct.add(conjunct);
    const digest = (part: Condition): number => this.digests[part >> 1] + (part & 1);
    const all = [...distinct].sort((left, right) => digest(left) - digest(right) || left - right);
    return all.length === 1 ? all[0] : this.stored(all.join(), { all }, () => digestOf(all.map(digest).join()));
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

  private stored(key: string, node: Node, digest: () => number): Condition {
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.nodes.push(node) - 1;
      this.numbers.set(key, number);
      this.digests.push(digest());
    }
    return 2 * number;
  }
}

function digestOf(text: string): number {
  let digest = 0;
  for (let at = 0; at < text.length; at++)
    digest = Math.imul(digest ^ (digest >>> 15) ^ text.charCodeAt(at), 0x2c1b3c6d);
  return digest >> 2;
}

/** Most coefficients are 0, 1 or −1, and to print a bigint is slow. */
function keyOf(form: readonly bigint[], constant: bigint): string {
  let [key, digits, count] = [constant === 0n ? '>' : `${constant}>`, 1, 0];
  for (const entry of form) {
    const digit = entry === 0n ? 0 : entry === 1n ? 1 : entry === -1n ? 2 : 3;
    if (digit === 3) key += `(${entry})`;
    digits = 4 * digits + digit;
    if (++count % 14 > 0) continue;
    key += `${digits} `;
    digits = 1;
  }
  return key + digits;
}
