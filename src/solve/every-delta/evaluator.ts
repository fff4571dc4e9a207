// At which δ does a formula hold? Formulas are linear in the values, so each comparison asks for the sign of a
// polynomial in δ. The plain evaluator finds that polynomial: at δ = 2^bits, its coefficients are the digits of the result.

import { type Compiled, Evaluator, type Frame, TESTS } from '../../language/evaluate.js';
import { minus } from '../../language/quotient.js';
import { type Bindings, inside, sortOf } from '../../language/sorts.js';
import { type Binder, type Comparator, type Expression, mentions, operandsOf } from '../../language/tree.js';
import { fromValueAtPowerOfTwo } from '../../model/polynomial.js';
import { stopIfSpent } from '../../support/budget.js';
import { type Cut, compareCuts, type DeltaSet, EVERY_DELTA, without } from './delta-set.js';
import { type SignPiece, signsOf } from './signs.js';

/** The part of a set of δ in which a formula has some truth value. */
export type Narrowing = (frame: Frame, among: DeltaSet) => DeltaSet;

/** The characters of polynomials whose signs are remembered; past this the memory starts afresh. */
const MEMORY = 10_000_000;

/** Its frames hold the values at δ = 2^bits. No coefficient of a comparison may reach 2^(bits − 1) in size. */
export class DeltaEvaluator extends Evaluator {
  private readonly signs = new Map<string, SignPiece[]>();
  private remembered = 0;
  /** Comparisons are answered for the δ right after this cut. */
  private at: Cut = EVERY_DELTA[0];
  /** Up to here, every comparison made since `at` was set has the same answer. */
  private sameUntil: Cut = EVERY_DELTA[1];

  constructor(private readonly bits: number) {
    super();
  }

  where(formula: Expression, truth: boolean, bindings: Bindings = []): Narrowing {
    const { op } = formula;
    const operands = operandsOf(formula, truth);
    const isQuantifier = 'range' in formula && !mentions(formula.range, 'v');
    if (!operands && !isQuantifier) return this.pieceByPiece(this.formula(formula, bindings), truth);
    const needsEveryPart = op === 'not' || (op === 'and' || op === 'all') === truth;
    if (!needsEveryPart) {
      const opposite = this.where(formula, !truth, bindings);
      return (frame, among) => without(among, opposite(frame, among));
    }
    if (!operands) return this.forEveryMember(formula as Binder, truth, bindings);
    const parts = operands.map(([operand, wanted]) => this.where(operand, wanted, bindings));
    return (frame, among) => parts.reduce((left, part) => (left.length > 0 ? part(frame, left) : left), among);
  }

  private forEveryMember(binder: Binder, truth: boolean, bindings: Bindings): Narrowing {
    const members = this.members(binder, bindings);
    const body = this.where(binder.body, truth, inside(binder, bindings));
    return (frame, among) => {
      let left = among;
      for (const member of members(frame)) {
        stopIfSpent();
        frame.slots[bindings.length] = member;
        left = body(frame, left);
        if (left.length === 0) break;
      }
      return left;
    };
  }

  /** Evaluates once for each stretch of δ over which the comparisons that it makes keep their answers. */
  private pieceByPiece(holds: Compiled<boolean>, truth: boolean): Narrowing {
    return (frame, among) => {
      const cuts: Cut[] = [];
      for (let place = 0; place < among.length; place += 2) {
        const end = among[place + 1];
        for (this.at = among[place]; this.at !== end; this.at = this.sameUntil) {
          this.sameUntil = end;
          if ((holds(frame) === truth) !== (cuts.length % 2 === 1)) cuts.push(this.at);
        }
        if (cuts.length % 2 === 1) cuts.push(end);
      }
      return cuts.length === among.length && cuts.every((cut, place) => cut === among[place]) ? among : cuts;
    };
  }

  protected override comparison(op: Comparator, args: Expression[], bindings: Bindings): Compiled<boolean> {
    if (sortOf(args[0], bindings) !== 'number' || !args.some((side) => mentions(side, 'v'))) {
      return super.comparison(op, args, bindings);
    }
    const [left, right] = args.map((side) => this.number(side, bindings));
    const test = TESTS[op];
    return (frame) => {
      const pieces = this.signsAtValue(minus(left(frame), right(frame)).above);
      let place = 0;
      while (place + 1 < pieces.length && compareCuts(pieces[place].until, this.at) <= 0) place++;
      const answer = test(pieces[place].sign);
      while (place + 1 < pieces.length && test(pieces[place + 1].sign) === answer) place++;
      const { until } = pieces[place];
      if (place + 1 < pieces.length && compareCuts(until, this.sameUntil) < 0) this.sameUntil = until;
      return answer;
    };
  }

  private signsAtValue(value: bigint): SignPiece[] {
    // A Map hashes a bigint by its lowest digits alone.
    const key = value.toString(32);
    let pieces = this.signs.get(key);
    if (pieces) return pieces;
    if (this.remembered > MEMORY) {
      this.signs.clear();
      this.remembered = 0;
    }
    pieces = signsOf(fromValueAtPowerOfTwo(value, this.bits));
    this.signs.set(key, pieces);
    this.remembered += key.length;
    return pieces;
  }
}
