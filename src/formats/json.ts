import type { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { quoted } from '../support/words.js';
import { faultAt } from './position.js';

/**
 * JSON with every number kept as its text, and no key twice. `JSON.parse` rounds numbers, and the lossless parsers
 * let an equal duplicate pass and lose the order of keys such as "10" and "2", which here is the calendar.
 */
export function parseJson(text: string): unknown {
  return new Parser(text).document();
}

const fileOrder = new WeakMap<object, string[]>();

/** An object's keys as its file had them. JavaScript itself moves those that look like integers to the front. */
export function keysInOrder(record: object): string[] {
  return fileOrder.get(record) ?? Object.keys(record);
}

/** An object that remembers the order of these entries. */
export function orderedRecord(entries: ReadonlyMap<string, unknown>): Record<string, unknown> {
  const record = {};
  for (const [key, value] of entries) setKey(record, key, value);
  fileOrder.set(record, [...entries.keys()]);
  return record;
}

function setKey(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// Python writes the last three. They pass, so that the complaint can name the agent and the item.
const WORDS = Object.entries({ true: true, false: false, null: null, NaN, Infinity, '-Infinity': -Infinity });
const HINTS: Record<string, string> = {
  "'": 'JSON needs double quotes',
  '“': 'JSON needs straight double quotes',
  '/': 'JSON has no comments, and a fraction needs quotes, as in "1/3"',
  '#': 'JSON has no comments',
};

class Parser {
  private offset = 0;

  constructor(private readonly text: string) {}

  document(): unknown {
    const value = this.value(1);
    if (this.peek() !== undefined) throw this.expected('the end of the file');
    return value;
  }

  private value(depth: number): unknown {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === '[' || first === '{') {
      if (depth > LIMITS.nesting) throw this.fault(`nesting goes past the limit of ${LIMITS.nesting} levels`);
      this.offset++;
      return first === '[' ? this.list(depth) : this.record(depth);
    }
    const start = this.offset;
    NUMBER.lastIndex = start;
    if (NUMBER.test(this.text)) {
      this.offset = NUMBER.lastIndex;
      return this.text.slice(start, this.offset);
    }
    const word = WORDS.find(([spelling]) => this.text.startsWith(spelling, start));
    if (!word) throw this.expected('a value');
    this.offset += word[0].length;
    return word[1];
  }

  private list(depth: number): unknown[] {
    const entries: unknown[] = [];
    if (this.take(']')) return entries;
    do entries.push(this.value(depth + 1));
    while (this.continues(']'));
    return entries;
  }

  private record(depth: number): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    if (this.take('}')) return record;
    const keys: string[] = [];
    do {
      if (this.peek() !== '"') throw this.expected('a key in double quotes');
      const start = this.offset;
      const key = this.string();
      if (Object.hasOwn(record, key)) throw this.fault(`duplicate key: ${quoted(key)} is used twice`, start);
      if (!this.take(':')) throw this.expected('":"');
      setKey(record, key, this.value(depth + 1));
      keys.push(key);
    } while (this.continues('}'));
    // Asking a large object for its keys is slow.
    if (keys.length > 100 || keys.some((key) => /^\d+$/.test(key))) fileOrder.set(record, keys);
    return record;
  }

  private continues(closer: string): boolean {
    if (this.take(closer)) return false;
    if (!this.take(',')) throw this.expected(`"," or "${closer}"`);
    const comma = this.offset - 1;
    if (this.peek() === closer) throw this.fault('JSON allows no comma after the last entry', comma);
    return true;
  }

  private string(): string {
    const { text, offset: start } = this;
    let escaped = false;
    let end = start + 1;
    for (; text[end] !== '"'; end++) {
      if (!(text.charCodeAt(end) >= 0x20)) {
        throw this.fault('this text lacks its closing quote, or holds a raw tab or line break');
      }
      if (text[end] === '\\') [escaped, end] = [true, end + 1];
    }
    this.offset = end + 1;
    if (!escaped) return text.slice(start + 1, end);
    try {
      return JSON.parse(text.slice(start, end + 1));
    } catch {
      throw this.fault('this text has a bad escape (write a backslash as \\\\)', start);
    }
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    for (; ; this.offset++) {
      const next = this.text[this.offset];
      if (next !== ' ' && next !== '\n' && next !== '\r' && next !== '\t') return next;
    }
  }

  private take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.offset++;
    return true;
  }

  private expected(what: string): InputError {
    const found = /^(\w+|.)/su.exec(this.text.slice(this.offset, this.offset + 20))?.[0];
    if (found === undefined) return this.fault(`the JSON ends where ${what} should follow`);
    const hint = Object.hasOwn(HINTS, found) ? ` (${HINTS[found]})` : '';
    return this.fault(`expected ${what}, not ${quoted(found)}${hint}`);
  }

  private fault(cause: string, offset = this.offset): InputError {
    return faultAt(this.text, offset, cause);
  }
}
