import type { Condition } from './conditions.js';
import type { Expander } from './expand.js';
import { type Check, type Fields, need, upTo } from './input.js';
import type { InputRule } from './linear.js';
import type { Meanings, Space } from './meanings.js';
import { NormalForms } from './normal-form.js';

/**
 * A refutation's unknowns are not negative, and come in blocks: the values of one agent or of all; for mixed items,
 * then their negative parts; and last a unit, which stands for 1.
 */
export function spaceOf({ agents, period, calendar }: Expander, blocks: number): Space {
  const size = ((agents * period) / blocks) * (calendar.kind === 'mixed' ? 2 : 1) + 1;
  return { sizes: upTo(blocks).map(() => size), ties: true };
}

/** Ties a refutation's literals to conditions on the values. */
export class Suppositions {
  readonly forms = new NormalForms();
  private readonly span: number;
  private readonly numbers: number[] = [];

  constructor(
    private readonly shape: Expander,
    blocks: number,
  ) {
    this.span = (shape.agents * shape.period) / blocks;
  }

  fixed(supposed: number): InputRule {
    const conjuncts = new Set(this.forms.conjunctsOf(supposed));
    return { keys: [], check: (_, clause, meanings, step) => this.checkAmong(conjuncts, clause, meanings, step) };
  }

  varying(keys: string[], supposed: (entry: Fields, step: string) => Check<Condition>): InputRule {
    const { forms } = this;
    const checkAmong = this.checkAmong.bind(this);
    return {
      keys,
      *check(entry, clause, meanings, step) {
        const conjuncts = new Set(forms.conjunctsOf(yield* forms.numberOf(yield* supposed(entry, step))));
        yield* checkAmong(conjuncts, clause, meanings, step);
      },
    };
  }

  /** The clause must be true outright, or be one of the conjuncts of what is supposed. */
  private *checkAmong(conjuncts: Set<number>, clause: number[], meanings: Meanings, step: string): Check {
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
    const said = this.forms.any(clause.map(numbered));
    need(said === 1 || conjuncts.has(said), step, 'the clause is not what is supposed');
  }

  private inequalityOf(meanings: Meanings, variable: number, step: string): number {
    const { agent: block, form: given } = meanings.sideOf(variable, step);
    const { span, shape } = this;
    const entries = given.map(BigInt);
    const constant = entries.pop() as bigint;
    const mirrored = entries.slice(span).every((entry, place) => entry === -entries[place]);
    need(mirrored, step, `variable ${variable} weighs the two parts of a value differently`);
    const form = upTo(shape.agents * shape.period).map((unknown) =>
      Math.floor(unknown / span) === block ? entries[unknown % span] : 0n,
    );
    return this.forms.inequality(form, constant);
  }
}
