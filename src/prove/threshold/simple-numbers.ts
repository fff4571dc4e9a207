import { formatRational, gcd, type Rational, simplestBetween } from '../../model/rational.js';
import { range } from '../../support/lists.js';

/** A number in a bracket. `rivals` is roughly how many numbers from 0 to 1 are as simple, erring on the high side. */
interface Candidate {
  name: string;
  rivals: number;
}

/** Any bracket holds some fraction. One is named only if its rivals, times the bracket's width, stay under this. */
const MOST_CHANCE = 0.4;
const MOST_COEFFICIENT = 10;

/** A simple fraction or a quadratic surd in the bracket, if it holds one that is unlikely to be there by chance. */
export function guessBetween(low: Rational, high: Rational): string | undefined {
  const fraction = simplestBetween(low, high);
  const candidates = [{ name: formatRational(fraction), rivals: Math.max(2, Number(fraction.d)) ** 2 }];
  const [simplest] = [...candidates, ...surdsBetween(low, high)].sort((left, right) => left.rivals - right.rivals);
  return simplest.rivals * high.sub(low).valueOf() <= MOST_CHANCE ? simplest.name : undefined;
}

/** The irrational roots of ax² + bx + c at which it changes sign between the ends. */
function* surdsBetween(low: Rational, high: Rational): Generator<Candidate> {
  const coefficients = range(2 * MOST_COEFFICIENT + 1).map((index) => index - MOST_COEFFICIENT);
  for (const a of coefficients.filter((each) => each > 0)) {
    for (const b of coefficients) {
      for (const c of coefficients) {
        const discriminant = b * b - 4 * a * c;
        if (discriminant < 0 || Number.isInteger(Math.sqrt(discriminant))) continue;
        const isPositiveAt = ({ n, d }: Rational): boolean =>
          (BigInt(a) * n + BigInt(b) * d) * n + BigInt(c) * d * d > 0n;
        if (isPositiveAt(low) === isPositiveAt(high)) continue;
        const height = Math.max(a, Math.abs(b), Math.abs(c));
        yield { name: surdName(-b, isPositiveAt(high), discriminant, 2 * a), rivals: 5 * height ** 3 };
      }
    }
  }
}

/** The positive number (whole ± √radicand)/below, in lowest terms. */
function surdName(whole: number, plus: boolean, radicand: number, below: number): string {
  const outside = range(radicand).findLast((each) => radicand % (each * each) === 0) ?? 1;
  const inside = radicand / outside ** 2;
  const common = Number([whole, outside, below].map(BigInt).reduce(gcd));
  const [p, q, r] = [whole / common, outside / common, below / common];
  if (p === 0 && r === inside) return `${q}/√${inside}`;
  const root = `${q === 1 ? '' : q}√${inside}`;
  const above = p === 0 ? root : p < 0 ? `${root} − ${-p}` : `${p} ${plus ? '+' : '−'} ${root}`;
  if (r === 1) return above;
  return p === 0 ? `${above}/${r}` : `(${above})/${r}`;
}
