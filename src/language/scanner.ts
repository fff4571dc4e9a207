import type { InputError } from '../support/errors.js';
import { quoted } from '../support/words.js';
import { errorAt, type Source } from './source.js';

export interface Token {
  type: 'word' | 'number' | 'title' | 'symbol' | 'end';
  text: string;
  offset: number;
}

const BLANKS = /(?:\s|#[^\r\n]*)*/y;
const NAME = /[A-Za-z0-9][A-Za-z0-9-]*/y;
const PATTERNS = [
  ['word', /[A-Za-z_][A-Za-z0-9_]*/y],
  ['number', /\d+(?:\.\d+)?/y],
  ['title', /"[^"\r\n]*"/y],
  ['symbol', /<=|>=|!=|[<>=+\-*/(){},:]/y],
] as const;

/** What a decoder puts for bytes that are not UTF-8. */
const UNREADABLE = '\ufffd';
const NOT_UTF8 = 'this character is not in UTF-8; the file may be in Latin-1 or another code page. Save it as UTF-8';

/** What people write from habit, in mathematics or in code, and how it is written here. */
const HABITS: readonly (readonly [string[], string])[] = [
  [['<=>', '⇔', '⟺'], '(A implies B) and (B implies A)'],
  [['=>', '->', '⇒', '→', '⟹'], 'implies'],
  [['=='], '='],
  [['<>', '≠', '/='], '!='],
  [['=<', '≤', '⩽'], '<='],
  [['≥', '⩾'], '>='],
  [['&', '∧'], 'and'],
  [['||', '∨'], 'or'],
  [['|'], 'size(S), or {g in S: formula}'],
  [['¬', '~'], 'not'],
  [['∀'], 'all'],
  [['∃'], 'some'],
  [['∈'], 'in'],
  [['∉'], 'not g in S'],
  [['\\', '∖', '−', '–'], '-'],
  [['∪'], '+'],
  [['∩'], '{g in S: g in T}'],
  [['∅'], '{}'],
  [['·', '×', '⋅'], '*'],
  [['α'], 'alpha'],
  [['⌊', '⌋'], 'floor(x)'],
  [['⌈', '⌉'], 'ceil(x)'],
  [['[', ']'], 'round brackets'],
  [['“', '”', "'"], 'straight double quotes around a title'],
  [['//', '%'], '# before a comment'],
];

/** Hands out tokens one at a time, since a hyphen belongs to a definition's name but is a minus elsewhere. */
export class Scanner {
  private offset = 0;
  /** The parser looks at each token many times, and every command parses a definition as it starts. */
  private peeked?: { from: number; token: Token };

  constructor(readonly source: Source) {}

  peek(): Token {
    if (this.peeked?.from !== this.offset) this.peeked = { from: this.offset, token: this.scan() };
    return this.peeked.token;
  }

  private scan(): Token {
    const offset = this.skipBlanks();
    const { text } = this.source;
    if (offset === text.length) return { type: 'end', text: '', offset: Math.min(this.offset, offset) };
    for (const [marks, spelling] of /\w/.test(text[offset]) ? [] : HABITS) {
      const mark = marks.find((each) => text.startsWith(each, offset));
      if (mark) throw this.error({ offset }, `${quoted(mark)} is not part of the language. Write: ${spelling}`);
    }
    for (const [type, pattern] of PATTERNS) {
      const found = this.match(pattern, offset);
      if (found.includes(UNREADABLE)) throw this.error({ offset: offset + found.indexOf(UNREADABLE) }, NOT_UTF8);
      if (found) return { type, text: found, offset };
    }
    const mark = String.fromCodePoint(text.codePointAt(offset) as number);
    if (mark === UNREADABLE) throw this.error({ offset }, NOT_UTF8);
    if (mark === '"') throw this.error({ offset }, 'this title has no closing quote on its line');
    throw this.error({ offset }, `${quoted(mark)} is not part of the language${mark === '!' ? '. Write: not' : ''}`);
  }

  next(): Token {
    const token = this.peek();
    this.offset = token.offset + token.text.length;
    return token;
  }

  /** The token after the next one. */
  peekSecond(): Token {
    const { offset } = this;
    this.next();
    const second = this.peek();
    this.offset = offset;
    return second;
  }

  accept(text: string): boolean {
    return this.peek().text === text && this.next().text === text;
  }

  expect(text: string, why: string): void {
    if (!this.accept(text)) throw this.unexpected(`${quoted(text)} is expected ${why}`);
  }

  definitionName(): Token {
    const offset = this.skipBlanks();
    const text = this.match(NAME, offset);
    if (!text) throw this.error({ offset }, 'a name of letters, digits and hyphens is expected, such as my-ef1');
    this.offset = offset + text.length;
    return { type: 'word', text, offset };
  }

  error({ offset }: Pick<Token, 'offset'>, cause: string): InputError {
    return errorAt(this.source, offset, cause);
  }

  unexpected(expectation: string, hint = ''): InputError {
    const token = this.peek();
    const found = token.type === 'end' ? 'the text ends' : `found ${quoted(token.text)}`;
    return this.error(token, `${expectation}, but ${found}.${hint}`);
  }

  private skipBlanks(): number {
    return this.offset + this.match(BLANKS, this.offset).length;
  }

  private match(pattern: RegExp, offset: number): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.source.text)?.[0] ?? '';
  }
}
