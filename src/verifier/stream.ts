import { type Check, type Fields, fields, list, need, parseJson } from './core/input.js';
import { within } from './core/limits.js';
import { type Cases, placeOfCase, type Theorem } from './core/theorem.js';
import { checkStatement, parseCertificate, readTheorem } from './verify.js';

/** A long certificate's first line holds all but the cases. Each case then has a line, and so has this. */
export const LAST_LINE = ']}}';
const OPENS_CASES = /^\{"format":.*"(?:cases|cubes)":\[$/;

/**
 * Verifies a certificate as its text arrives. If it has one case on each line, only one is in memory at a time.
 * JSON in any other layout is gathered and checked whole.
 */
export class StreamVerifier {
  /** After `end`: what must be said with the statement, wherever it is shown. */
  caveats: string[] = [];
  /** What has arrived and is not checked yet. */
  private pending = '';
  private isWhole = false;
  private head?: { certificate: Fields; theorem: Theorem; cases: Cases };
  /** The cases so far, without their refutations. */
  private readonly outlines: Fields[] = [];
  private expected: 'a case' | 'the last line' | 'nothing' = 'a case';

  *take(text: string): Check {
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0 && !this.isWhole; end = text.indexOf('\n', start)) {
      this.gather(text.slice(start, end + 1));
      start = end + 1;
      yield* this.takeLine();
    }
    this.gather(text.slice(start));
  }

  /** The certificate, once it is known to be valid. One that was read by lines has an empty list of cases. */
  *end(): Check<Fields> {
    if (!this.head) {
      const certificate = yield* parseCertificate(this.pending);
      const theorem = readTheorem(certificate);
      yield* theorem.check();
      return this.concluded(certificate, theorem);
    }
    yield* this.takeLine();
    need(this.expected === 'nothing', 'the file', 'it is cut off');
    const { certificate, theorem, cases } = this.head;
    yield* cases.checkCover(this.outlines);
    return this.concluded(certificate, theorem);
  }

  private concluded(certificate: Fields, theorem: Theorem): Fields {
    checkStatement(certificate, theorem);
    this.caveats = theorem.caveats?.() ?? [];
    return certificate;
  }

  private gather(text: string): void {
    within('one case', this.pending.length + text.length);
    this.pending += text;
  }

  private *takeLine(): Check {
    const line = this.pending.replace(/\r?\n$/, '');
    if (!this.head) return yield* this.takeFirst(line);
    this.pending = '';
    if (line === '') return;
    if (this.expected !== 'a case') {
      need(
        this.expected === 'the last line' && line === LAST_LINE,
        'the file',
        `${this.expected} is expected after the last case`,
      );
      this.expected = 'nothing';
      return;
    }
    if (!line.endsWith(',')) this.expected = 'the last line';
    const place = placeOfCase(this.head.cases, this.outlines.length);
    const given = fields(yield* parseJson(line.endsWith(',') ? line.slice(0, -1) : line), place);
    yield* this.head.cases.checkCase(given, place);
    const { variables: _variables, steps: _steps, ...outline } = given;
    this.outlines.push(outline);
  }

  private *takeFirst(line: string): Check {
    this.isWhole = true;
    if (!OPENS_CASES.test(line)) return;
    const certificate = yield* parseCertificate(line + LAST_LINE);
    const theorem = readTheorem(certificate);
    const { cases } = theorem;
    if (!cases) return;
    // The reader allows no other key with either name, so the list that the line opens is the proof's.
    list((certificate.proof as Fields)[cases.key], `proof.${cases.key}`, 0);
    this.head = { certificate, theorem, cases };
    this.isWhole = false;
    this.pending = '';
  }
}
