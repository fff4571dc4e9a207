import { ensure } from '../support/errors.js';
import { range } from '../support/lists.js';
import { NO_CLAUSE } from './clauses.js';
import { IntList, withRoom } from './growing.js';
import { holdsByParts, type Meaning, type ValueTheory } from './meaning.js';
import { Solver } from './solver.js';
import { UNEXPLAINED } from './trail.js';

const NONE = -1;

/**
 * For inequalities that each say that one unknown is larger than another, with no ties. It keeps the order that the trail
 * gives closed under transitivity, and assigns what follows. A chain is a Farkas lemma whose multipliers are all 1.
 */
export class OrderTheory implements ValueTheory {
  readonly solver = new Solver(this, { decisionsByActivity: Number.POSITIVE_INFINITY });
  readonly meanings: Meaning[] = [];
  /** How many words hold one bit for each unknown of a block. */
  private readonly words: number;
  /** By unknown, as bits: those of its block that are known to be larger, and those that some variable compares it with. */
  private readonly larger: Int32Array;
  private readonly compared: Int32Array;
  /** By unknown and the place of another in its block: the literal that says that the other is larger. */
  private readonly literalOf: Int32Array;
  /** By literal: the unknown that it makes the smaller, or `NONE`. The larger is that of its denial. */
  private readonly smallerIn = new IntList();
  /** By variable: its latest literal, and its place in the trail if it was assigned here. */
  private readonly latest = new IntList();
  private placeOf = new Int32Array(64);
  /** The variables below this have been compared with the order of level 0. */
  private settled = 0;
  /** The trail's literals below this height have been taken in. */
  private taken = 0;
  /** For each literal that added to the order: its place in the trail, its unknown's link before it, and `changes` then. */
  private readonly links = new IntList();
  private readonly lastLink: Int32Array;
  /** Pairs: a word of `larger`, and what it held. */
  private readonly changes = new IntList();
  /** By unknown: the literal by which the latest search for a chain came to it, and that search's number. */
  private readonly cameBy: Int32Array;
  private readonly seenIn: Int32Array;
  private searches = 0;
  private readonly queues = [new IntList(), new IntList()];
  private readonly literals = new IntList();
  private readonly multipliers = new IntList();

  constructor(
    private readonly blocks: number,
    private readonly size: number,
  ) {
    const unknowns = blocks * size;
    this.words = Math.ceil(size / 32);
    this.larger = new Int32Array(unknowns * this.words);
    this.compared = new Int32Array(unknowns * this.words);
    this.literalOf = new Int32Array(unknowns * size);
    this.lastLink = new Int32Array(unknowns).fill(NONE);
    this.cameBy = new Int32Array(unknowns);
    this.seenIn = new Int32Array(unknowns);
    this.solver.trail.explain = (literal) => this.chainFor(literal, this.placeOf[literal >> 1]);
  }

  declare(meaning: Meaning): number {
    const variable = this.solver.addVariable('all' in meaning);
    this.meanings.push(meaning);
    this.latest.push(2 * variable);
    this.placeOf = withRoom(this.placeOf, variable + 1);
    if ('all' in meaning) {
      this.smallerIn.push(NONE);
      this.smallerIn.push(NONE);
      return variable;
    }
    const { block, form } = meaning;
    const places = [form.findIndex((entry) => entry < 0), form.findIndex((entry) => entry > 0)];
    const isDifference = Number(form[places[0]]) === -1 && Number(form[places[1]]) === 1;
    ensure(isDifference && form.filter(Boolean).length === 2, 'an inequality compares two unknowns');
    for (const [denied, place] of places.entries()) {
      const [low, high] = [block * this.size + place, places[1 - denied]];
      this.smallerIn.push(low);
      this.literalOf[low * this.size + high] = 2 * variable + denied;
      this.compared[low * this.words + (high >> 5)] |= 1 << high;
    }
    return variable;
  }

  propagate(): number {
    const { trail } = this.solver;
    for (; this.taken < trail.height; this.taken++) {
      const literal = trail.literals[this.taken];
      this.latest.items[literal >> 1] = literal;
      if (this.smallerIn.items[literal] === NONE || this.follows(literal)) continue;
      if (this.follows(literal ^ 1)) return this.chainFor(literal ^ 1, this.taken);
      this.link(literal);
    }
    for (; trail.level === 0 && this.settled < trail.variables; this.settled++) {
      for (const literal of [2 * this.settled, 2 * this.settled + 1])
        if (this.smallerIn.items[literal] !== NONE && this.follows(literal)) this.imply(literal);
    }
    return NO_CLAUSE;
  }

  backtrack(): void {
    const { links, changes, larger } = this;
    const { height, literals } = this.solver.trail;
    if (this.taken > height) this.taken = height;
    let kept = changes.length;
    for (; links.length > 0 && links.items[links.length - 3] >= height; links.length -= 3) {
      this.lastLink[this.smallerIn.items[literals[links.items[links.length - 3]]]] = links.items[links.length - 2];
      kept = links.items[links.length - 1];
    }
    for (; changes.length > kept; changes.length -= 2)
      larger[changes.items[changes.length - 2]] = changes.items[changes.length - 1];
  }

  /** There is no point until all variables are assigned, so each keeps the value that it had last. */
  holds(literal: number): boolean {
    const meaning = this.meanings[literal >> 1];
    return 'all' in meaning ? holdsByParts(this, literal, meaning.all) : this.latest.items[literal >> 1] === literal;
  }

  /** The ranks, from 1, in one order that agrees with all that is known. */
  points(): bigint[][] {
    const { size } = this;
    return range(this.blocks).map((block) => {
      const counts = range(size).map(
        (low) => range(size).filter((high) => this.isLarger(block * size + low, high)).length,
      );
      const ranks = new Array<bigint>(size);
      const ascending = range(size).sort((left, right) => counts[right] - counts[left]);
      for (const [rank, place] of ascending.entries()) ranks[place] = BigInt(rank + 1);
      return ranks;
    });
  }

  private isLarger(low: number, place: number): boolean {
    return (this.larger[low * this.words + (place >> 5)] & (1 << place)) !== 0;
  }

  private follows(literal: number): boolean {
    return this.isLarger(this.smallerIn.items[literal], this.smallerIn.items[literal ^ 1] % this.size);
  }

  private imply(literal: number): void {
    const { trail } = this.solver;
    if (trail.values[literal] !== 0) return;
    this.placeOf[literal >> 1] = trail.height;
    trail.assign(literal, UNEXPLAINED);
  }

  /** Puts all that is at least the literal's larger unknown above all that is at most its smaller one. */
  private link(literal: number): void {
    const { size, words, larger, changes, links } = this;
    const low = this.smallerIn.items[literal];
    const high = this.smallerIn.items[literal ^ 1];
    const first = low - (low % size);
    links.push(this.taken);
    links.push(this.lastLink[low]);
    links.push(changes.length);
    this.lastLink[low] = links.length - 3;
    for (let below = first; below < first + size; below++) {
      if ((below !== low && !this.isLarger(below, low - first)) || this.isLarger(below, high - first)) continue;
      for (let word = 0; word < words; word++) {
        const at = below * words + word;
        const itself = word === (high - first) >> 5 ? 1 << (high - first) : 0;
        const added = (larger[high * words + word] | itself) & ~larger[at];
        if (added === 0) continue;
        changes.push(at);
        changes.push(larger[at]);
        larger[at] |= added;
        for (let bits = added & this.compared[at]; bits !== 0; bits &= bits - 1)
          this.imply(this.literalOf[below * size + 32 * word + 31 - Math.clz32(bits & -bits)]);
      }
    }
  }

  /** A lemma that gives the literal from the trail below this height, with as few literals above level 0 as can be. */
  private chainFor(literal: number, height: number): number {
    const { cameBy, seenIn, literals, multipliers } = this;
    const { trail } = this.solver;
    const [smallerIn, links] = [this.smallerIn.items, this.links.items];
    const [start, goal] = [smallerIn[literal], smallerIn[literal ^ 1]];
    const search = ++this.searches;
    let [queue, later] = this.queues;
    queue.length = later.length = 0;
    // The queues hold literals, each of which leads to its larger unknown.
    queue.push(literal ^ 1);
    for (let next = 0; seenIn[goal] !== search; next++) {
      if (next === queue.length) {
        ensure(later.length > 0, 'what follows from the order has a chain');
        [queue, later, next] = [later, queue, 0];
        later.length = 0;
      }
      const unknown = smallerIn[queue.items[next] ^ 1];
      if (seenIn[unknown] === search) continue;
      seenIn[unknown] = search;
      cameBy[unknown] = queue.items[next];
      for (let link = this.lastLink[unknown]; link !== NONE; link = links[link + 1]) {
        if (links[link] >= height) continue;
        const step = trail.literals[links[link]];
        const reached = smallerIn[step ^ 1];
        if (seenIn[reached] === search || (reached !== goal && !this.isLarger(reached, goal % this.size))) continue;
        (trail.levels[step >> 1] === 0 ? queue : later).push(step);
      }
    }
    literals.length = multipliers.length = 0;
    literals.push(literal);
    for (let unknown = goal; unknown !== start; unknown = smallerIn[cameBy[unknown]])
      literals.push(cameBy[unknown] ^ 1);
    while (multipliers.length < literals.length) multipliers.push(1);
    return this.solver.lemma(literals, multipliers);
  }
}
