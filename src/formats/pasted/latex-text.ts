import { tidy } from '../../model/allocation-data.js';
import { GREEK } from '../../model/symbols.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';

/** What a piece of LaTeX prints, as plain text. A command that might change a number stays, and so is refused. */
export function latexText(source: string, math = false): string {
  return tidy(
    new Reader(source.match(TOKEN) ?? [], math)
      .group(0)
      .replace(/\s+/g, ' ')
      .replace(/^([\d./ ]+)\*$/, '$1')
      .replace(/^ ?([+-]) (?=\d)/, '$1')
      .replace(/(?<=\d) ?\/ ?(?=\d)/g, '/'),
  );
}

const TOKEN = /\\[a-zA-Z]+\*?|\\.|./gsu;

const SYMBOLS = new Map(
  Object.entries({
    textbackslash: '\\',
    backslash: '\\',
    setminus: '\\',
    textasciicircum: '^',
    textasciitilde: '~',
    textless: '<',
    textgreater: '>',
    textbar: '|',
    textasciigrave: '`',
    ...GREEK,
    emptyset: '∅',
    varnothing: '∅',
    cup: '∪',
    equiv: '≡',
    prime: "'",
    Sigma: 'Σ',
    sum: 'Σ',
    dots: '…',
    ldots: '…',
    cdots: '…',
    vdots: '…',
    ddots: '…',
    cdot: '·',
    times: '×',
    infty: '∞',
    succ: '≻',
    downarrow: '↓',
    rightarrow: '→',
    pounds: '£',
    euro: '€',
    ss: 'ß',
    o: 'ø',
    l: 'ł',
    i: 'i',
    quad: ' ',
    qquad: ' ',
    ',': ' ',
    ';': ' ',
    ':': ' ',
    ' ': ' ',
    '\\': ' ',
    '!': '',
    '/': '',
    '-': '',
  }),
);
const ACCENTS = new Map(
  Object.entries({
    '"': '\u0308',
    "'": '\u0301',
    '`': '\u0300',
    '^': '\u0302',
    '~': '\u0303',
    c: '\u0327',
    v: '\u030c',
  }),
);

/** Commands that print nothing, or only what follows, by the number of arguments to pass over. */
const DECORATIONS = [
  /^(operatorname|text(bf|it|rm|sf|tt|sc|sl|normal)?|math(bf|it|rm|sf|tt|cal|bb)|emph|u(nder)?line|bm|boldsymbol|boldmath|pmb|hl|num|makecell|thead|shortstack|ensuremath|[bi][ft](series|shape)?|rm|sf|sc|em|tiny|small|(footnote|script|normal)size|[lL]arge|(display|text|script)style|centering|footnotemark|(math)?strut|left|right|red|blue|green|(?!circ$)\w*([cC]irc|[bB]ox|[bB]old|[hH]ighlight)\w*)$/,
  /^((text|cell|row)?color|colorbox|[hv]?phantom|[hv]space|label|footnote|tnote|(rotate|scale|raise|par)box)$/,
  /^(fcolorbox|resizebox|rule|multirow|multicolumn)$/,
];
/** Papers mark the allocated items with these. */
const MARK = /^(\*+|\\(ast|star|d?dagger|dag|circ|bullet))$/;

class Reader {
  private next = 0;

  constructor(
    private readonly tokens: string[],
    private math: boolean,
  ) {}

  /** Up to the brace that closes the group, or to the end. */
  group(depth: number): string {
    if (depth > LIMITS.nesting) throw new InputError(`nesting goes past the limit of ${LIMITS.nesting} levels`);
    let text = '';
    for (let token = this.take(); token !== undefined && !(token === '}' && depth > 0); token = this.take()) {
      if (token === '\\over') return fraction(text, this.group(depth + 1));
      // A subscript joins its letter, so that g_1 is g1.
      if (token === '_') text += this.subscript(text, depth);
      else text += this.piece(token, depth);
    }
    return text;
  }

  private subscript(before: string, depth: number): string {
    if (!this.math) return '_';
    const index = this.argument(depth).trim();
    return /\p{L}$/u.test(before) && /^\d+$/.test(index) ? index : `_${index}`;
  }

  private piece(token: string, depth: number): string {
    if (token === '{') return this.group(depth + 1);
    if (token === '$' || token === '\\(' || token === '\\)') {
      this.math = !this.math;
      return '';
    }
    if (token === '~') return ' ';
    if (token === '^') {
      const power = this.argument(depth).trim();
      return MARK.test(power) ? '' : /^(-?[\d.]+|-?\p{L}|\([^()]*\)|[+-])$/u.test(power) ? `^${power}` : `^(${power})`;
    }
    return token.startsWith('\\') ? this.command(token.slice(1).replace(/(?<=.)\*$/, ''), depth) : token;
  }

  private command(name: string, depth: number): string {
    if (/^[&%$#_{}]$/.test(name)) return name;
    const symbol = SYMBOLS.get(name);
    if (symbol !== undefined) return symbol;
    const accent = ACCENTS.get(name);
    if (accent) return this.argument(depth) + accent;
    if (/^([dtcs]|nice)?frac$/.test(name)) return fraction(this.argument(depth), this.argument(depth));
    if (/^(diagbox|(back)?slashbox)$/.test(name)) {
      this.skipOptions();
      return `${this.argument(depth)}/${this.argument(depth)}`;
    }
    if (name === 'textsuperscript') {
      // A raised number may be a power or a footnote.
      const raised = this.argument(depth);
      return /\d/.test(raised) ? `\\${name}{${raised}}` : '';
    }
    if (name === 'char' && this.tokens.slice(this.next, this.next + 2).join('') === '34') {
      this.next += 2;
      return '"';
    }
    const skipped = DECORATIONS.findLastIndex((names) => names.test(name));
    if (skipped < 0) return `\\${name}${this.tokens[this.next] === '{' ? `{${this.argument(depth)}}` : ''}`;
    for (let count = 0; count <= skipped; count++) {
      this.skipOptions();
      if (count < skipped) this.argument(depth);
    }
    return '';
  }

  private argument(depth: number): string {
    this.skipSpaces();
    const token = this.take();
    if (depth > LIMITS.nesting) throw new InputError(`nesting goes past the limit of ${LIMITS.nesting} levels`);
    return token === undefined ? '' : this.piece(token, depth + 1);
  }

  private skipOptions(): void {
    while (this.tokens[this.next] === '[') this.next = this.tokens.indexOf(']', this.next) + 1 || this.tokens.length;
  }

  private skipSpaces(): void {
    while (/^\s$/.test(this.tokens[this.next] ?? '')) this.next++;
  }

  private take(): string | undefined {
    return this.tokens[this.next++];
  }
}

/** The spaces keep the digits of `1\frac{1}{2}` apart. */
function fraction(above: string, below: string): string {
  const part = (text: string): string => (/^-?[\d.]+$|^\p{L}$/u.test(text.trim()) ? text.trim() : `(${text.trim()})`);
  return ` ${part(above)}/${part(below)} `;
}
