import type { Expander } from './expand.js';
import { type Check, type Fields, need, upTo } from './input.js';
import type { InputRule } from './linear.js';
import type { Meanings, Space } from './meanings.js';
import type { NormalForms } from './normal-form.js';

/**
 * A refutation's unknowns are not negative, and come in blocks: the values of one agent or of all; for mixed items,
 * then their negative parts; and last, unless they are in general position, a unit that stands for 1.
 */
export function spaceOf({ agents, span, calendar }: Expander, blocks: number, generalPosition: boolean): Space {
  const size = ((agents * span) / blocks) * (calendar.kind === 'mixed' ? 2 : 1) + (generalPosition ? 0 : 1);
  return { sizes: upTo(blocks).map(() => size), ties: !generalPosition };
}

/** Ties the literals of one refutation to conditions on the values. */
export class Suppositions {
  private readonly numbers: number[] = [];

  constructor(
    private readonly shape: Expander,
    private readonly space: Space,
    private readonly forms: NormalForms,
  ) {}

  /** The clause must be true outright, or be one of the conjuncts of what is supposed. */
  fixed(supposed: number): InputRule {
    const conjuncts = new Set([1, ...this.forms.conjunctsOf(supposed)]);
    return this.rule([], function* (said, _, step) {
      need(conjuncts.has(said), step, 'the clause is not what is supposed');
      yield;
    });
  }

  /** The same, for what each step supposes afresh. The clause may also be weaker than that, disjunct by disjunct. */
  varying(keys: string[], supposedBy: (entry: Fields, step: string) => Check<number>): InputRule {
    const { forms } = this;
    return this.rule(keys, function* (said, entry, step) {
      const supposed = yield* supposedBy(entry, step);
      if (said === 1 || forms.conjunctsOf(supposed).includes(said)) return;
      const listed = forms.disjunctsOf(said);
      const isListed = new Set(listed);
      for (const way of forms.disjunctsOf(supposed)) {
        const follows = forms.needsOneOf(way, isListed) || listed.some((each) => forms.implies(way, each));
        need(follows, step, 'the clause is not what is supposed');
      }
      yield;
    });
  }

  private rule(keys: string[], check: (said: number, entry: Fields, step: string) => Check): InputRule {
    const numberOf = this.numberOf.bind(this);
    return {
      keys,
      *check(entry, clause, meanings, step) {
        yield* check(yield* numberOf(clause, meanings, step), entry, step);
      },
    };
  }

  private *numberOf(clause: number[], meanings: Meanings, step: string): Check<number> {
    const numbered = (literal: number): number => Math.sign(literal) * this.numbers[Math.abs(literal) - 1];
    while (this.numbers.length < meanings.count) {
      const variable = this.numbers.length + 1;
      const parts = meanings.partsOf(variable);
      need(
        !parts?.some((part) => meanings.partsOf(part)),
        step,
        `variable ${variable} nests one conjunction in another`,
      );
      this.numbers.push(parts ? this.forms.all(parts.map(numbered)) : this.inequalityOf(meanings, variable, step));
      yield;
    }
    return this.forms.any(clause.map(numbered));
  }

  private inequalityOf(meanings: Meanings, variable: number, step: string): number {
    const { agent: block, form: given } = meanings.sideOf(variable, step);
    const { shape, space } = this;
    const form = new Array<bigint>(shape.agents * shape.span).fill(0n);
    const span = form.length / space.sizes.length;
    const entries = given.map(BigInt);
    const constant = space.ties ? (entries.pop() as bigint) : 0n;
    const mirrored = entries.slice(span).every((entry, place) => entry === -entries[place]);
    need(mirrored, step, `variable ${variable} weighs the two parts of a value differently`);
    for (let place = 0; place < span; place++) form[block * span + place] = entries[place];
    return this.forms.inequality(form, constant);
  }
}
