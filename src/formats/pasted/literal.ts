import { INSTANCE_KEYS, isRecord } from '../../model/instance-data.js';
import type { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { range } from '../../support/lists.js';
import { quoted } from '../../support/words.js';
import { orderedRecord } from '../json.js';
import { faultAt } from '../position.js';
import { LEFT_OUT } from '../table/table.js';

/**
 * Lists, dicts and matrices as Python, numpy and MATLAB write them, as the data that `parseJson` would give, and the
 * name of the variable if there is just one. Nothing is evaluated.
 */
export function parseLiteral(text: string, hasSymbols: boolean): { data: unknown; name?: string } {
  return new Parser(text, hasSymbols).document();
}

const SKIPPED =
  /(?:\s+|[#%].*|(?<=^|\n)(?:>>>?|(?:In |Out)\[\d+\]:|(?:import|from) .*|(?:print|disp)\(.*)|<class '\w+'>,)*/y;
const R_RANGE = /(\d{1,4}):(\d{1,4})(?=[,)])/y;
const ASSIGNMENT = /\.?([\p{L}_][\p{L}\w.]*)\s*(?:=|<-|:(?=\s*[[({]))/uy;
const WORD = String.raw`[^\s,;:()[\]{}'"=#]+`;
/** A number, or a formula such as `1 - eps`. In `1 -2`, the sign starts the next entry. */
const ATOM = new RegExp(
  String.raw`${WORD}(?:(?:[ \t]+[-+*/^]+[ \t]+|(?<=[-+*/^])[ \t]+|[ \t]+(?=[*/^]))${WORD})*`,
  'y',
);
const STRING = /'((?:[^'\\\n]|\\.)*)'|"((?:[^"\\\n]|\\.)*)"|[‘“]([^’”\n]*)[’”]/y;
const CONTINUATION = /\.\.\.[ \t]*[\r\n]/y;
const CONSTANTS = new Map<string, unknown>([
  ['None', null],
  ['null', null],
  ['NULL', null],
  ['True', true],
  ['true', true],
  ['False', false],
  ['false', false],
]);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
/** Calls that only give their argument a type. */
const CASTS =
  /^(array|asarray|[mM]atrix|tensor|list|tuple|set|frozenset|dict|defaultdict|Counter|OrderedDict|Decimal|str_|u?(int|float)\d*|Instance|dput|DataFrame)$/;
const CLOSERS: Record<string, string> = { '[': ']', '(': ')', '{': '}' };

class Parser {
  private offset = 0;
  private openCollections = 0;

  constructor(
    private readonly text: string,
    private readonly hasSymbols: boolean,
  ) {}

  /** One value, several that are the rows, or assignments that are the keys. */
  document(): { data: unknown; name?: string } {
    const { unnamed, named } = this.arguments(undefined, 0);
    if (named.size === 0) return { data: unnamed.length === 1 ? unnamed[0] : unnamed };
    const [[name, data]] = named;
    if (named.size === 1) return { data, name };
    // Beside variables such as `agents` and `weights`, the one other holds the values, whatever it is called.
    const others = [...named.keys()].filter((key) => !INSTANCE_KEYS.includes(key));
    const isMatrix = (value: unknown): boolean => Array.isArray(value) && Array.isArray(value[0]);
    if (
      others.length > 1 &&
      !named.has('values') &&
      !named.has('valuations') &&
      !named.has('data') &&
      others.some((key) => isMatrix(named.get(key)))
    ) {
      const cure = 'Keep the values, and beside them only variables such as weights, batches, agents and items';
      throw this.fault(`the text sets ${others.map(quoted).join(', ')}. ${cure}`, 0);
    }
    if (others.length !== 1 || named.has('values') || /^(costs?|[cC])$/.test(others[0]))
      return { data: orderedRecord(named) };
    return {
      data: orderedRecord(new Map([...named].map(([key, value]) => [key === others[0] ? 'valuations' : key, value]))),
    };
  }

  private arguments(closer: string | undefined, depth: number): { unnamed: unknown[]; named: Map<string, unknown> } {
    const [unnamed, named] = [[] as unknown[], new Map<string, unknown>()];
    while (this.peek() !== closer) {
      const start = this.offset;
      const name = this.match(ASSIGNMENT)?.[1];
      if (name !== undefined && named.has(name)) throw this.fault(`${quoted(name)} is set twice`, start);
      const followsOthers =
        name === undefined
          ? named.size > 0 || (unnamed.length > 0 && !/[[({]/.test(this.peek() ?? ''))
          : unnamed.length > 0;
      if (!closer && followsOthers) {
        this.offset = start;
        throw this.expected('the end of the file');
      }
      const value = this.value(depth + 1);
      if (name === undefined) unnamed.push(value);
      else named.set(name, value);
      if (!this.take(',')) this.take(';');
    }
    this.offset++;
    return { unnamed, named };
  }

  private value(depth: number): unknown {
    if (depth > LIMITS.nesting) throw this.fault(`nesting goes past the limit of ${LIMITS.nesting} levels`);
    const opener = this.peek() ?? '';
    const start = this.offset;
    if (Object.hasOwn(CLOSERS, opener)) {
      this.offset++;
      this.openCollections++;
      const collection = this.collection(CLOSERS[opener], depth);
      this.openCollections--;
      return collection;
    }
    const run = this.openCollections === 0 && this.match(R_RANGE);
    if (run) {
      const [from, to] = [Number(run[1]), Number(run[2])];
      return range(Math.abs(to - from) + 1).map((step) => String(from + Math.sign(to - from) * step));
    }
    const string = this.match(STRING);
    if (string) return unescaped(string[1] ?? string[2] ?? string[3]);
    const atom = this.match(ATOM)?.[0];
    if (atom === undefined) throw this.expected('a value');
    if (atom === '...') throw this.fault(LEFT_OUT, start);
    if (this.text[this.offset] === '(') return this.call(atom, start, depth);
    if (/^0\d\d$/.test(atom) && this.text[start - 1] === ',')
      throw this.fault('a comma cannot mark thousands in a list', start);
    // R marks a whole number with an L.
    if (this.openCollections === 0 && /^-?\d+L$/.test(atom)) return atom.slice(0, -1);
    return CONSTANTS.has(atom)
      ? CONSTANTS.get(atom)
      : atom.replace(/(?<=\d)_(?=\d)/g, (mark) => (/^[\d._-]+$/.test(atom) ? '' : mark));
  }

  private collection(closer: string, depth: number): unknown {
    const rows: unknown[][] = [[]];
    let separator: string | undefined;
    while (!this.take(closer)) {
      const [row, start] = [rows[rows.length - 1], this.offset];
      const entry = this.value(depth + 1);
      if (closer === '}' && row.length === 0 && this.peek() === ':') return this.record(entry, start, depth);
      row.push(entry);
      const end = this.offset;
      const comma = this.take(',');
      // Such a letter would pass for the name of its row.
      if (row.length === 1 && /^[a-z]$/i.test(this.text.slice(start, end).trim()) && /\d/.test(this.peek() ?? '')) {
        if (!this.hasSymbols)
          throw this.fault(`${quoted(String(entry))} is not a number: give --set ${entry}=NUMBER`, start);
        row[0] = `(${entry})`;
      }
      // MATLAB ends a row with its line, unless dots continue it. numpy wraps only the lines of inner lists.
      const inMatrix = closer === ']' && typeof entry !== 'object' && this.openCollections === 1;
      const continued = inMatrix && this.peek() === '.' && this.match(CONTINUATION);
      if (this.peek() === closer) {
        if (closer === ')' && !comma && row.length === 1 && this.take(closer)) return entry;
      } else if (
        this.take(';') ||
        (inMatrix && !comma && !continued && /[\r\n]/.test(this.text.slice(end, this.offset)))
      ) {
        if (inMatrix && this.peek() === '.') this.match(CONTINUATION);
        rows.push([]);
        separator = undefined;
      } else {
        const found = comma ? ',' : ' ';
        if (
          !comma &&
          ((this.offset === end && typeof entry !== 'object') || closer !== ']' || this.peek() === undefined)
        )
          throw this.expected(`"," or "${closer}"`);
        if ((separator ?? found) !== found)
          throw this.fault('this list separates some entries by commas and others by spaces', end);
        separator = found;
      }
    }
    if (closer === '}' && rows[0].length === 0) return {};
    return rows.length === 1
      ? rows[0]
      : rows.filter((row) => row.length > 0).map((row) => (row.length === 1 && Array.isArray(row[0]) ? row[0] : row));
  }

  /** A dict whose keys are pairs, as in `{('Ann', 'rice'): 3}`, becomes a dict of dicts. */
  private record(firstKey: unknown, firstStart: number, depth: number): Record<string, unknown> {
    const byPairs = Array.isArray(firstKey);
    const rows = new Map<string, Map<string, unknown>>();
    for (let [key, start] = [firstKey, firstStart]; ; ) {
      const [outer, inner, extra] = byPairs && Array.isArray(key) ? key : [byPairs ? undefined : '', key];
      if (typeof outer !== 'string' || typeof inner !== 'string' || extra !== undefined)
        throw this.fault('the keys must all be names or numbers, or all be pairs of them', start);
      const entries = rows.get(outer) ?? new Map<string, unknown>();
      if (entries.has(inner)) throw this.fault(`duplicate key: ${quoted(String(key))} is used twice`, start);
      if (!this.take(':')) throw this.expected('":"');
      rows.set(outer, entries.set(inner, this.value(depth + 1)));
      const comma = this.take(',');
      if (this.take('}'))
        return orderedRecord(byPairs ? new Map([...rows].map(([name, row]) => [name, orderedRecord(row)])) : entries);
      if (!comma) throw this.expected('"," or "}"');
      start = this.offset;
      key = this.value(depth + 1);
    }
  }

  private call(callee: string, start: number, depth: number): unknown {
    const name = callee.replace(/^-?([a-z]+\.)*/, '');
    const isFraction = /^(Fraction|Rational|F)$/.test(name);
    if (
      !isFraction &&
      name !== 'structure' &&
      (callee.startsWith('-') || !(CASTS.test(name) || name === 'c' || name === 'rbind'))
    ) {
      throw this.fault(`${quoted(`${callee}(...)`)} would have to be calculated: write out the numbers`, start);
    }
    this.offset++;
    const { unnamed, named } = this.arguments(')', depth);
    for (const key of ['dtype', 'device']) named.delete(key);
    if (isFraction && named.size === 0) return (callee.startsWith('-') ? '-' : '') + unnamed.join('/');
    if (name === 'DataFrame' && unnamed.length + Number(named.has('data')) === 1) {
      return orderedRecord(new Map([['data', unnamed[0]], ['columns', null], ...named]));
    }
    if (name === 'structure' || (name === 'matrix' && named.size + unnamed.length > 1))
      return this.filledMatrix(unnamed, named, start);
    if ((name === 'c' || name === 'rbind' || (name === 'list' && unnamed.length > 1)) && named.size === 0)
      return unnamed;
    if (unnamed.length === 0) return named.size === 0 ? [] : orderedRecord(named);
    if (unnamed.length === 1 && named.size === 0 && (name !== 'OrderedDict' || isRecord(unnamed[0]))) return unnamed[0];
    throw this.fault(`the arguments of ${quoted(name)} cannot be read: paste what it prints`, start);
  }

  /** R's `matrix(c(...), nrow = 2)`, and what `dput` prints for it. It fills columns first unless `byrow` is set. */
  private filledMatrix([entries, ...others]: unknown[], named: Map<string, unknown>, start: number): unknown {
    const {
      dim,
      dimnames,
      nrow,
      ncol,
      byrow = 'F',
      ...unknown
    } = Object.fromEntries([...named].map(([key, value]) => [key.toLowerCase(), value]));
    const [givenHeight = nrow, givenWidth = ncol, extra] = Array.isArray(dim) ? dim : others;
    const count = Array.isArray(entries) ? entries.length : 0;
    const height = Number(givenHeight ?? count / Number(givenWidth));
    const width = Number(givenWidth ?? count / height);
    const understood =
      extra === undefined && /^(T|TRUE|F|FALSE)$/.test(String(byrow)) && Object.keys(unknown).length === 0;
    const fits = [height, width].every((size) => Number.isInteger(size) && size > 0) && height * width === count;
    if (!Array.isArray(entries) || !understood || !fits)
      throw this.fault('this is not a plain matrix of R: paste it as R prints it, or save it with write.csv', start);
    const data = range(height).map((row) =>
      range(width).map(
        (column) => entries[String(byrow).startsWith('T') ? row * width + column : column * height + row],
      ),
    );
    return Array.isArray(dimnames) ? { data, index: dimnames[0], columns: dimnames[1] ?? null } : data;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  /** The next character that is not white space, a comment or a prompt. */
  private peek(): string | undefined {
    this.match(SKIPPED);
    return this.text[this.offset];
  }

  private take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.offset++;
    return true;
  }

  private expected(what: string): InputError {
    const found = /^(\w+|\.\w+|.)/su.exec(this.text.slice(this.offset, this.offset + 20))?.[0];
    if (found === undefined) return this.fault(`the text ends where ${what} should follow`);
    const transposes = found === '.T' || (found === "'" && this.text[this.offset - 1] === ']');
    return this.fault(
      `expected ${what}, not ${quoted(found)}${transposes ? ' (to transpose, use --layout item-rows)' : ''}`,
    );
  }

  private fault(cause: string, offset = this.offset): InputError {
    return faultAt(this.text, offset, cause);
  }
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x([\da-f]{2})|u([\da-f]{4})|(.))/gi, (_, byte, code, mark) =>
    mark === undefined ? String.fromCharCode(Number.parseInt(byte ?? code, 16)) : (ESCAPES[mark] ?? mark),
  );
}
