import type { Condition, Conditions } from '../language/conditions.js';
import type { Rational } from '../model/rational.js';
import { range } from '../support/lists.js';
import type { Z3Session } from '../z3/session.js';
import { allOf, anyOf, numeral, sumOf, times } from '../z3/terms.js';
import type { ValueSolver } from './value-solver.js';

/** Hands conditions to Z3, naming each part once. With `maxValue`, the unknowns are whole and no larger in size. */
export class Z3ValueSolver implements ValueSolver {
  private readonly names: string[];
  private readonly defined = new Set<number>();
  private readonly definedInOrder: number[] = [];
  /** For each `push` that is in force, how many parts had a name before it. */
  private readonly levels: number[] = [];
  private script: string[];

  constructor(
    private readonly conditions: Conditions,
    private readonly z3: Z3Session,
    maxValue?: number,
  ) {
    const whole = maxValue !== undefined;
    this.names = range(conditions.unknowns).map((unknown) => `v_${unknown + 1}`);
    const least = conditions.signed ? maxValue && -maxValue : 0;
    this.script = [
      '(set-option :produce-models true)',
      `(set-logic ${whole ? 'QF_LIA' : 'QF_LRA'})`,
      ...this.names.flatMap((name) => [
        `(declare-const ${name} ${whole ? 'Int' : 'Real'})`,
        ...(least === undefined
          ? []
          : [`(assert (${conditions.positiveValues ? '>' : '>='} ${name} ${numeral(least)}))`]),
        ...(whole ? [`(assert (<= ${name} ${maxValue}))`] : []),
      ]),
    ];
  }

  suppose(condition: Condition): void {
    const { conditions } = this;
    for (const conjunct of conditions.conjunctsOf(condition)) {
      const clause = anyOf(conditions.disjunctsOf(conjunct).map((each) => this.termOf(each)));
      this.script.push(`(assert ${clause})`);
    }
  }

  /** Supposes a condition until the `pop` that matches. */
  push(condition: Condition): void {
    this.levels.push(this.definedInOrder.length);
    this.script.push('(push)');
    this.suppose(condition);
  }

  pop(): void {
    for (const number of this.definedInOrder.splice(this.levels.pop() as number)) this.defined.delete(number);
    this.script.push('(pop)');
  }

  supposeOneOf(conditions: readonly Condition[]): void {
    this.suppose(this.conditions.any(conditions));
  }

  async solve(): Promise<Rational[] | undefined> {
    const satisfiable = await this.z3.check(`${this.script.splice(0).join('\n')}\n(check-sat)`);
    return satisfiable ? this.z3.values(this.names) : undefined;
  }

  private termOf(condition: Condition): string {
    const number = condition >> 1;
    if (!this.defined.has(number)) {
      const node = this.conditions.nodes[number];
      const body =
        'all' in node ? allOf(node.all.map((part) => this.termOf(part))) : this.inequality(node.form, node.constant);
      this.script.push(`(declare-const c_${number} Bool)`, `(assert (= c_${number} ${body}))`);
      this.defined.add(number);
      this.definedInOrder.push(number);
    }
    return condition & 1 ? `(not c_${number})` : `c_${number}`;
  }

  private inequality(form: readonly bigint[], constant: bigint): string {
    const terms = form.flatMap((entry, unknown) => (entry === 0n ? [] : [times(entry, this.names[unknown])]));
    return `(> ${sumOf(terms)} ${numeral(-constant)})`;
  }
}
