// Deduces the truth value of a formula from what is known of one agent's view of an allocation, of any size.
// It is sound and not complete: where it deduces nothing, a shortcut is merely not taken.

import { type Application, type Binder, type Expression, isComparator } from '../tree.js';
import { levelOf } from './level-set.js';
import { type Form, follows, formOf, type Inequality, less, opposite, quantity, sum, UNIT } from './linear-form.js';

/** Who holds an item: the agent whose values count, the one it is compared with, or anybody else. */
export type Holder = 'own' | 'other' | 'rest';

/** One item, or all the items of a holder that are not singled out. Its value is the quantity of its name. */
export interface Piece {
  name: string;
  holder: Holder;
  /** Only of one item. */
  worth?: 'zero' | 'positive' | 'any';
}

export interface Situation {
  /** The items that are singled out. */
  items: readonly Piece[];
  /** The holders who may have further items. */
  open: readonly Holder[];
  /** The agents that are known to exist. */
  agents: readonly Holder[];
  /** The agents that some quantifiers are fixed to. */
  chosen?: ReadonlyMap<Expression, Holder>;
  /** It is asked again whenever one more item is singled out. */
  facts?(situation: Situation): Inequality[];
  /** What is known of the splits of the items of some holders. */
  splits?: Splits;
  /** What is known of the parts that are being looked at. */
  partFacts?: readonly Inequality[];
}

/** With `inEvery`, each split into so many parts has a part with the fact. Without, there is a split of which all parts have it. */
export interface Splits {
  holders: readonly Holder[];
  parts: Form;
  inEvery: boolean;
  fact(part: Form, situation: Situation): Inequality;
}

/** A partition is one that `Situation.splits` speaks of. */
type Member = Holder | Piece | 'partition' | { part: Form };
type Variables = ReadonlyMap<string, Member>;

const piecesOf = ({ items, open }: Situation): Piece[] => [
  ...items,
  ...open.map((holder) => ({ name: holder, holder })),
];
export const worthOf = (pieces: readonly Piece[]): Form =>
  sum(...pieces.map(({ name, worth }) => (worth === 'zero' ? [] : quantity(name))));
export const heldBy = (situation: Situation, holders: readonly Holder[]): Piece[] =>
  piecesOf(situation).filter(({ holder }) => holders.includes(holder));
/** How many of the pieces' items are worth at least as much as the given item. */
export const countAtLeast = (pieces: readonly Piece[], item: Piece): Form =>
  sum(...pieces.map(({ name }) => (name === item.name ? UNIT : quantity(`${name} from ${item.name}`))));

/** Past this, the formula is taken to have no structure. */
const MOST_STEPS = 20_000;

export class Deduction {
  private steps = 0;
  private readonly facts = new Map<Situation, Inequality[]>();

  /** Whether the formula is sure to have this truth value. */
  shows(expression: Expression, truth: boolean, situation: Situation, variables: Variables = new Map()): boolean {
    if (++this.steps > MOST_STEPS) return false;
    if ('range' in expression) return this.quantifier(expression, truth, situation, variables);
    const { op, args } = expression as Application;
    if (op === 'in') return this.belongs(named<Piece>(args[0], variables), args[1], truth, situation, variables);
    if (isComparator(op)) return this.comparison(expression as Application, truth, situation, variables);
    const part = (place: number, wanted: boolean): boolean => this.shows(args[place], wanted, situation, variables);
    if (op === 'not') return part(0, !truth);
    const first = part(0, truth !== (op === 'implies'));
    return (op === 'and') === truth ? first && part(1, truth) : first || part(1, truth);
  }

  private quantifier(binder: Binder, truth: boolean, situation: Situation, variables: Variables): boolean {
    const { range, variable, body } = binder;
    const forAll = (binder.op === 'all') === truth;
    const holdsOf = (member: Member, where = situation): boolean =>
      this.shows(body, truth, where, new Map(variables).set(variable, member));
    if (range.op === 'agents') {
      const chosen = situation.chosen?.get(binder);
      return chosen ? holdsOf(chosen) : !forAll && situation.agents.some((agent) => holdsOf(agent));
    }
    if (range.op === 'partitions')
      return this.isKnownSplit(range, forAll, situation, variables) && holdsOf('partition');
    if (range.op === 'variable' && named(range, variables) === 'partition') {
      const { inEvery, fact } = situation.splits as Splits;
      const part = quantity(`part ${this.steps}`);
      const partFacts = [...(situation.partFacts ?? []), fact(part, situation)];
      return forAll !== inEvery && holdsOf({ part }, { ...situation, partFacts });
    }
    if (range.op === 'subsets' || range.op === 'allocations') return false;
    if (!forAll)
      return situation.items.some((item) => this.belongs(item, range, true, situation, variables) && holdsOf(item));
    const isCovered = (item: Piece, where: Situation): boolean =>
      this.belongs(item, range, false, where, variables) || holdsOf(item, where);
    // Facts about a part speak of the pieces as they were, so no further item can be singled out.
    if (situation.partFacts) return false;
    const further = situation.open.flatMap((holder) =>
      (['zero', 'positive'] as const).map((worth) => ({ name: `item ${situation.items.length}`, holder, worth })),
    );
    return (
      situation.items.every((item) => isCovered(item, situation)) &&
      further.every((item) => isCovered(item, { ...situation, items: [...situation.items, item] }))
    );
  }

  private isKnownSplit({ args }: Application, forAll: boolean, situation: Situation, variables: Variables): boolean {
    const { splits } = situation;
    const [pieces, parts] = [this.pieces(args[0], situation, variables), this.form(args[1], situation, variables)];
    if (!pieces || !parts || forAll !== splits?.inEvery || less(parts, splits.parts).length > 0) return false;
    const names = (some: readonly Piece[]): string => some.map(({ name }) => name).join();
    return names(pieces) === names(heldBy(situation, splits.holders));
  }

  private comparison({ op, args }: Application, truth: boolean, situation: Situation, variables: Variables): boolean {
    const [left, right] = args.map((side) => this.form(side, situation, variables));
    const equal = (op === '=') === truth;
    if (!left || !right) return (op === '=' || op === '!=') && this.areEqual(args, equal, situation, variables);
    const facts = this.factsIn(situation);
    const excess = less(left, right);
    const both = (strict: boolean): boolean[] =>
      [excess, opposite(excess)].map((form) => follows({ form, strict }, facts));
    if (op === '=' || op === '!=') return equal ? both(false).every(Boolean) : both(true).some(Boolean);
    const form = op.startsWith('>') === truth ? excess : opposite(excess);
    return follows({ form, strict: op.endsWith('=') !== truth }, facts);
  }

  private factsIn(situation: Situation): Inequality[] {
    const positive = situation.items.filter(({ worth }) => worth === 'positive');
    const facts = this.facts.get(situation) ?? [
      ...(situation.facts?.(situation) ?? []),
      ...(situation.partFacts ?? []),
      ...positive.map(({ name }) => ({ form: quantity(name), strict: true })),
    ];
    this.facts.set(situation, facts);
    return facts;
  }

  /** Whether two agents, items or sets are sure to be equal or, if not `equal`, to differ. */
  private areEqual(sides: Expression[], equal: boolean, situation: Situation, variables: Variables): boolean {
    const members = sides.map((side) => (side.op === 'variable' ? named(side, variables) : undefined));
    if (members.every((member) => typeof member === 'string' || (member && 'holder' in member))) {
      return (members[0] === members[1]) === equal;
    }
    const isIn = (piece: Piece, side: number, truth: boolean): boolean =>
      this.belongs(piece, sides[side], truth, situation, variables);
    const agree = (piece: Piece): boolean =>
      [true, false].some((truth) => isIn(piece, 0, truth) && isIn(piece, 1, truth === equal));
    return equal ? piecesOf(situation).every(agree) : situation.items.some(agree);
  }

  /** Whether all of the piece is sure to be in the set or, if not `truth`, outside it. An item stands for its set. */
  private belongs(piece: Piece, set: Expression, truth: boolean, situation: Situation, variables: Variables): boolean {
    const inPart = (part: Expression, wanted: boolean): boolean =>
      this.belongs(piece, part, wanted, situation, variables);
    if (set.op === 'items') return truth;
    if (set.op === 'bundle') return (named(set.args[0], variables) === piece.holder) === truth;
    if (set.op === 'set') return set.args.some((item) => named(item, variables) === piece) === truth;
    if (set.op === '+' || set.op === '-') {
      const [first, second] = [inPart(set.args[0], truth), inPart(set.args[1], truth === (set.op === '+'))];
      return (set.op === '+') === truth ? first || second : first && second;
    }
    if (set.op !== 'filter') return false;
    const passes = (): boolean =>
      piece.worth !== undefined && this.shows(set.body, truth, situation, new Map(variables).set(set.variable, piece));
    return truth ? inPart(set.range, true) && passes() : inPart(set.range, false) || passes();
  }

  /** The pieces that the set is made of, if that is known. */
  private pieces(set: Expression, situation: Situation, variables: Variables): Piece[] | undefined {
    const all = piecesOf(situation);
    const inside = all.filter((piece) => this.belongs(piece, set, true, situation, variables));
    const isKnown = all.every(
      (piece) => inside.includes(piece) || this.belongs(piece, set, false, situation, variables),
    );
    return isKnown ? inside : undefined;
  }

  private form(number: Expression, situation: Situation, variables: Variables): Form | undefined {
    return formOf(number, (leaf) => {
      if (leaf.op === 'size') return this.size(leaf.args[0], situation, variables);
      if (leaf.op !== 'v' || named(leaf.args[0], variables) !== 'own') return undefined;
      const member = leaf.args[1].op === 'variable' && named(leaf.args[1], variables);
      if (typeof member === 'object') return 'part' in member ? member.part : worthOf([member as Piece]);
      const pieces = this.pieces(leaf.args[1], situation, variables);
      return pieces && worthOf(pieces);
    });
  }

  private size(set: Expression, situation: Situation, variables: Variables): Form | undefined {
    const level = levelOf(set);
    if (level?.side === '>=' && named(level.viewer, variables) === 'own') {
      const [pieces, item] = [this.pieces(level.among, situation, variables), named<Piece>(level.bound, variables)];
      return pieces && item.worth && countAtLeast(pieces, item);
    }
    const pieces = this.pieces(set, situation, variables);
    return pieces && sum(...pieces.map(({ name, worth }) => (worth ? UNIT : quantity(`size of ${name}`))));
  }
}

function named<Sort extends Member = Member>(variable: Expression, variables: Variables): Sort {
  return variables.get((variable as { name: string }).name) as Sort;
}
