import { at, InputError } from '../support/errors.js';
import { LIMITS, TOO_DEEP } from '../support/limits.js';
import { quoted } from '../support/words.js';
import { ONE, parseRational, type Rational, ZERO } from './rational.js';

// Values such as 1-ε, whose symbols get their numbers from --set.

/** The Greek letters by their names in LaTeX. */
export const GREEK: Readonly<Record<string, string>> = {
  alpha: 'α',
  beta: 'β',
  gamma: 'γ',
  delta: 'δ',
  eps: 'ε',
  epsilon: 'ε',
  varepsilon: 'ε',
  zeta: 'ζ',
  eta: 'η',
  theta: 'θ',
  kappa: 'κ',
  lambda: 'λ',
  mu: 'μ',
  nu: 'ν',
  xi: 'ξ',
  pi: 'π',
  rho: 'ρ',
  sigma: 'σ',
  tau: 'τ',
  phi: 'φ',
  varphi: 'φ',
  psi: 'ψ',
  omega: 'ω',
  Delta: 'Δ',
};

const SYMBOL = /^[a-zα-ω]\d*'*$/i;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-zα-ω]+\d*'*|\S/gi;
const LONGEST_FORMULA = 200;

/** One spelling for each symbol and each operation. */
function respelt(text: string): string {
  return text
    .replace(/\\?([a-z]{2,})/gi, (word, name) => (Object.hasOwn(GREEK, name) ? GREEK[name] : word))
    .replace(/[ϵɛ𝜀𝜖]/gu, 'ε')
    .replace(/^\$(.*)\$$/, '$1')
    .replace(/(?<=[a-zα-ω])_(?=\d)/gi, '')
    .replace(/[²³]/g, (power) => `^${power.normalize('NFKC')}`)
    .replace(/[−–]/g, '-')
    .replace(/[·×]|\\cdot|\\times/g, '*')
    .replaceAll('**', '^')
    .replaceAll('{', '(')
    .replaceAll('}', ')');
}

/** The numbers that `NAME=NUMBER` gives to symbols. */
export class Symbols {
  private readonly numbers = new Map<string, Rational>();
  private readonly used = new Set<string>();

  constructor(settings: readonly string[]) {
    for (const setting of settings) {
      const [name, number, extra] = setting.split('=').map((part) => part.trim());
      const symbol = respelt(name);
      if (!number || extra !== undefined || !/^[a-zα-ω]+\d*'*$/i.test(symbol)) {
        throw new InputError(`--set takes NAME=NUMBER, such as ε=1/100, not ${quoted(setting)}`);
      }
      if (this.numbers.has(symbol)) throw new InputError(`--set gives ${symbol} twice`);
      this.numbers.set(
        symbol,
        at(`--set ${symbol}`, () => parseRational(number)),
      );
    }
  }

  /** The exact value of a formula, or undefined for text that is no formula in symbols. */
  evaluate(text: string): Rational | undefined {
    if (text.length > LONGEST_FORMULA || !/[^\d./-]/.test(text)) return undefined;
    const formula = respelt(text);
    const tokens = formula.match(TOKEN) ?? [];
    const words = tokens.filter((token) => /^[a-zα-ω]/i.test(token));
    // In kε, two letters are a product. In "high", they are not.
    const factorsOf = (word: string): string[] =>
      this.numbers.has(word) || !/^[a-z][α-ω]$/i.test(word) ? [word] : [...word];
    const symbols = words.flatMap(factorsOf);
    if (symbols.length === 0 || !symbols.every((word) => this.numbers.has(word) || SYMBOL.test(word))) return undefined;
    if (!tokens.every((token) => /^[-+*/^()\d.a-zα-ω]/i.test(token))) return undefined;
    for (const symbol of symbols) {
      if (!this.numbers.has(symbol)) {
        throw new InputError(
          `${quoted(text)} is not a number until ${symbol} has a value: give --set ${symbol}=NUMBER`,
        );
      }
      this.used.add(symbol);
    }
    return at(quoted(text), () => {
      // 1/2ε may be ε/2 or 1/(2ε), and 1/ε/2 may have been typeset as either of two fractions.
      if (/\/\s*(?:[\d.]+[a-zα-ω(]|[a-z][α-ω]|[a-zα-ω]\(|[\d.a-zα-ω]+\s*\/)/i.test(formula)) {
        throw new InputError('put brackets round the divisor');
      }
      return new Formula(tokens.flatMap(factorsOf), this.numbers).value();
    });
  }

  refuseUnused(): void {
    const unused = [...this.numbers.keys()].find((symbol) => !this.used.has(symbol));
    if (unused !== undefined) throw new InputError(`--set gives ${unused} a number, but no value holds that symbol`);
  }
}

class Formula {
  private next = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly numbers: ReadonlyMap<string, Rational>,
  ) {}

  value(): Rational {
    const value = this.sum(0);
    if (this.next < this.tokens.length) throw this.unexpected();
    return value;
  }

  private sum(depth: number): Rational {
    let total = this.product(depth);
    for (;;) {
      if (this.take('+')) total = total.add(this.product(depth));
      else if (this.take('-')) total = total.sub(this.product(depth));
      else return total;
    }
  }

  private product(depth: number): Rational {
    let total = this.power(depth);
    for (;;) {
      if (this.take('/')) total = total.mul(reciprocal(this.power(depth)));
      else if (this.take('*') || /^[(a-zα-ω]/i.test(this.tokens[this.next] ?? '')) total = total.mul(this.power(depth));
      else return total;
    }
  }

  private power(depth: number): Rational {
    if (depth > LIMITS.nesting) throw new InputError(TOO_DEEP);
    if (this.take('-')) return this.power(depth + 1).neg();
    if (this.take('+')) return this.power(depth + 1);
    const base = this.atom(depth);
    if (!this.take('^')) return base;
    const exponent = this.power(depth + 1);
    if (exponent.d !== 1n) throw new InputError('an exponent must be a whole number');
    if (BigInt(`${base.n}${base.d}`.length) * exponent.n > LIMITS.digits) {
      throw new InputError(`the power goes past the limit of ${LIMITS.digits} digits`);
    }
    return (exponent.s < 0n ? reciprocal(base) : base).pow(exponent.n);
  }

  private atom(depth: number): Rational {
    if (this.take('(')) {
      const inner = this.sum(depth + 1);
      if (!this.take(')')) throw this.unexpected();
      return inner;
    }
    const token = this.tokens[this.next] ?? '';
    const value = /^\.?\d/.test(token) ? parseRational(token) : this.numbers.get(token);
    if (!value) throw this.unexpected();
    this.next++;
    return value;
  }

  private take(mark: string): boolean {
    if (this.tokens[this.next] !== mark) return false;
    this.next++;
    return true;
  }

  private unexpected(): InputError {
    const token = this.tokens[this.next];
    return new InputError(token ? `the formula cannot be read at ${quoted(token)}` : 'the formula is cut short');
  }
}

function reciprocal(value: Rational): Rational {
  if (value.equals(ZERO)) throw new InputError('this divides by zero');
  return ONE.div(value);
}
