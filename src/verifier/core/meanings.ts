import { type Check, fields, list, need, whole } from './input.js';
import { within } from './limits.js';

/** A safe integer or a bigint. JavaScript compares the two kinds exactly. */
export type Integer = number | bigint;

/** Says that the agent's values, in window order and times these coefficients, add up to more than 0. */
export interface Inequality {
  agent: number;
  form: Integer[];
}

export const narrowed = (value: bigint): Integer => (value > -1e15 && value < 1e15 ? Number(value) : value);

export function integer(data: unknown, step: string): Integer {
  if (Number.isSafeInteger(data)) return data as number;
  need(typeof data === 'string' && /^-?\d+$/.test(data), step, 'an integer is expected');
  within('a number', data.length);
  return narrowed(BigInt(data));
}

/** Values are not negative, so a form is positive wherever one with no larger coefficients is. */
export function implies(a: Inequality, b: Inequality): boolean {
  if (a.agent !== b.agent) return false;
  for (let item = 0; item < a.form.length; item++) if (a.form[item] > b.form[item]) return false;
  return true;
}

/** The unknowns of a refutation, none of them negative. An "agent" is any block of them that an inequality may span. */
export interface Space {
  /** How many unknowns each agent has. */
  sizes: readonly number[];
  /** Without ties, the unknowns are taken to lie on none of the variables' hyperplanes. */
  ties: boolean;
}

/**
 * What a refutation's literals say. Variable k is an inequality, or says that `all` of some earlier literals hold.
 * The literal −k denies it: for an inequality, the opposite form is then positive or, with ties, not negative.
 */
export class Meanings {
  private readonly entries: ({ sides: [Inequality, Inequality] } | { all: number[] })[] = [];

  static *read(variables: unknown, space: Space, place: string): Check<Meanings> {
    const meanings = new Meanings();
    for (const given of list(variables, `${place}.variables`)) {
      meanings.declare(given, space, `${place}, variable ${meanings.count + 1}`);
      yield;
    }
    return meanings;
  }

  get count(): number {
    return this.entries.length;
  }

  readLiterals(data: unknown, step: string): number[] {
    const { count } = this;
    const literals = list(data, step);
    for (const literal of literals) need(whole(literal, step, -count, count) !== 0, step, '0 is no literal');
    return literals as number[];
  }

  /** The form that this literal makes positive or, if the literal is negative and there are ties, not negative. */
  sideOf(literal: number, step: string): Inequality {
    const entry = this.entries[Math.abs(literal) - 1];
    if ('sides' in entry) return entry.sides[literal > 0 ? 0 : 1];
    need(false, step, `the literal ${literal} is not an inequality`);
  }

  /** If the literal says that all of some literals hold: those. */
  partsOf(literal: number): number[] | undefined {
    const entry = literal > 0 ? this.entries[literal - 1] : undefined;
    return entry && 'all' in entry ? entry.all : undefined;
  }

  private declare(given: unknown, { sizes, ties }: Space, step: string): void {
    if (fields(given, step).all !== undefined) {
      this.entries.push({ all: this.readLiterals(fields(given, step, ['all']).all, step) });
      return;
    }
    const variable = fields(given, step, ['agent', 'form']);
    const agent = whole(variable.agent, step, 1, sizes.length) - 1;
    const form = list(variable.form, step, sizes[agent]).map((coefficient) => integer(coefficient, step));
    need(ties || form.some((coefficient) => coefficient !== 0), step, 'the form is 0');
    const opposite = form.map((coefficient) => (coefficient === 0 ? 0 : -coefficient));
    this.entries.push({
      sides: [
        { agent, form },
        { agent, form: opposite },
      ],
    });
  }
}
