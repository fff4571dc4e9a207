// What a notion says, in the terms that the fast methods take, whatever its name and wording. A structure is accepted
// only if both directions are deduced: the formula holds wherever the structure does, and fails wherever that fails.

import type { Kind } from '../../model/instance.js';
import { rational } from '../../model/rational.js';
import { EFX, ef1, OTHER_REMOVALS, REMOVAL_NOTIONS, type Removal } from '../../model/removal-rule.js';
import { range } from '../../support/lists.js';
import { type Definition, type Expression, mentions, operandsOf } from '../tree.js';
import { ALPHA, constant, denied, type Form, type Inequality, less, N, scaled, sum, UNIT } from './linear-form.js';
import { isParetoOptimality } from './pareto.js';
import { countAtLeast, Deduction, type Holder, heldBy, type Piece, type Situation, worthOf } from './situation.js';

export interface Structure {
  /** At every factor, it is this comparison after some items are set aside. */
  removal?: Removal;
  /** It is the maximin share of all items in n parts, or of each pair's bundles in 2. */
  maximin?: 'all' | 'pairs';
  pareto?: boolean;
  /** It asks for more than this, or as much. With `onlyAtOne`, that is known only for the factor 1. */
  implied?: { removal: Removal; onlyAtOne: boolean };
}

const known = new WeakMap<Definition, Structure>();

/** `kind` is the one that the definition is for. */
export function structureOf(definition: Definition, kind: Kind): Structure {
  const structure = known.get(definition) ?? readStructure(definition.formula, kind);
  known.set(definition, structure);
  return structure;
}

function readStructure(formula: Expression, kind: Kind): Structure {
  if (mentions(formula, 'numbers')) return {};
  if (isParetoOptimality(formula, kind)) return { pareto: true };
  if (kind === 'mixed') return {};
  const reader = new Reader(formula, kind);
  const implied: Removal[] = [];
  for (const removal of [...REMOVAL_NOTIONS, ...OTHER_REMOVALS]) {
    const condition = reader.removal(removal);
    if (!reader.implies(condition)) continue;
    if (reader.followsFrom(condition)) return { removal };
    implied.push(removal);
  }
  const share = reader.maximin('all');
  if (reader.implies(share) && reader.followsFrom(share)) return { maximin: 'all' };
  const pairs = reader.maximin('pairs');
  if (reader.implies(pairs)) {
    // Moving the item that is to blame for a failure of EFX gives a split whose two parts are both better.
    return { ...(reader.followsFrom(pairs) && { maximin: 'pairs' }), implied: { removal: EFX, onlyAtOne: true } };
  }
  // With one item set aside, the bundles can be matched item by item in the agent's favour.
  if (reader.implies(reader.dominance())) return { implied: { removal: ef1, onlyAtOne: true } };
  const [strongest] = implied.toSorted((left, right) => leniencyOf(left) - leniencyOf(right));
  return strongest ? { implied: { removal: strongest, onlyAtOne: false } } : {};
}

const leniencyOf = ({ against, removes, count }: Removal): number =>
  (against === 'share' ? 100 : 0) + 10 * count + ['smallest', 'smallest-positive', 'largest'].indexOf(removes);

/** A condition on each agent, or on each pair of agents, by the situations that cover where it holds and where it fails. */
interface Condition {
  ofPairs: boolean;
  holding: Situation[];
  failing: Situation[];
}

const ONE_AGENT: Situation = { items: [], open: ['own', 'rest'], agents: ['own'] };
const TWO_AGENTS: Situation = { items: [], open: ['own', 'other', 'rest'], agents: ['own', 'other'] };

const itemsOf = (holder: Holder, worths: Piece['worth'][]): Piece[] =>
  worths.map((worth, place) => ({ name: `item ${place}`, holder, worth }));

/** All cases of the holder's first `most` items: how many there are, and which of them are worth 0. */
function byFirstItems(base: Situation, holder: Holder, most: number): Situation[] {
  return range(most + 1).flatMap((size) =>
    range(2 ** size).map((zeros) => ({
      ...base,
      items: itemsOf(
        holder,
        range(size).map((place) => ((zeros >> place) & 1 ? 'zero' : 'positive')),
      ),
      open: size < most ? base.open.filter((each) => each !== holder) : base.open,
    })),
  );
}

function setsOfUpTo(most: number, [first, ...others]: readonly Piece[]): Piece[][] {
  if (most === 0 || !first) return [[]];
  return [...setsOfUpTo(most - 1, others).map((set) => [first, ...set]), ...setsOfUpTo(most, others)];
}

/** The quantifiers over agents that can be moved to the front as "for all". */
function leadingAgents(formula: Expression, truth: boolean): Expression[] {
  if ('range' in formula) {
    if ((formula.op === 'all') !== truth) return [];
    return [...(formula.range.op === 'agents' ? [formula] : []), ...leadingAgents(formula.body, truth)];
  }
  return operandsOf(formula, truth)?.flatMap(([part, wanted]) => leadingAgents(part, wanted)) ?? [];
}

class Reader {
  /** A formula with no factor is only ever asked at the factor 1. */
  private readonly alpha: Form;

  constructor(
    private readonly formula: Expression,
    private readonly kind: 'goods' | 'chores',
  ) {
    this.alpha = mentions(formula, 'alpha') ? ALPHA : UNIT;
  }

  implies({ failing }: Pick<Condition, 'failing'>): boolean {
    return failing.every((situation) => new Deduction().shows(this.formula, false, situation));
  }

  followsFrom({ ofPairs, holding }: Condition): boolean {
    const leading = leadingAgents(this.formula, true);
    if (leading.length !== (ofPairs ? 2 : 1)) return false;
    const holdsIn = (situations: Situation[], ...agents: Holder[]): boolean => {
      const chosen = new Map(leading.map((binder, place) => [binder, agents[place]]));
      return situations.every((situation) => new Deduction().shows(this.formula, true, { ...situation, chosen }));
    };
    if (!ofPairs) return holdsIn(holding, 'own');
    // An agent that is set against itself must pass whatever it holds.
    const alone = byFirstItems(ONE_AGENT, 'own', 2);
    return (holdsIn(holding, 'own', 'other') || holdsIn(holding, 'other', 'own')) && holdsIn(alone, 'own', 'own');
  }

  /** That `own` is good enough against `rival`. */
  private isEnough(own: Form, rival: Form): Inequality {
    const [has, needs] = this.kind === 'goods' ? [own, rival] : [rival, own];
    return { form: less(has, scaled(this.alpha, needs)), strict: false };
  }

  removal({ against, removes, count }: Removal): Condition {
    const ofPairs = against === 'each-agent';
    const base = ofPairs ? TWO_AGENTS : ONE_AGENT;
    const source: Holder = this.kind === 'chores' ? 'own' : ofPairs ? 'other' : 'rest';
    const passesWith = (aside: readonly Piece[], situation: Situation): Inequality => {
      const [own, relief] = [worthOf(heldBy(situation, ['own'])), worthOf(aside)];
      const rival = worthOf(heldBy(situation, ofPairs ? ['other'] : ['own', 'rest']));
      const ownAfter = source === 'own' ? less(own, relief) : source === 'rest' ? sum(own, relief) : own;
      return this.isEnough(ofPairs ? ownAfter : scaled(N, ownAfter), source === 'other' ? less(rival, relief) : rival);
    };
    const inSource = ({ items }: Situation): Piece[] => items.filter(({ holder }) => holder === source);
    // Where the condition fails, the source has more items than are set aside.
    const failingWith = (worth: Piece['worth'], asides: (situation: Situation) => Piece[][]): Situation[] => [
      {
        ...base,
        items: itemsOf(source, [worth, ...range(count).map(() => 'any' as const)]),
        facts: (situation) => asides(situation).map((aside) => denied(passesWith(aside, situation))),
      },
    ];
    if (removes === 'largest' || count === 0) {
      const holding = byFirstItems(base, source, count).map((start) => ({
        ...start,
        facts: (situation: Situation) => [passesWith(start.items, situation)],
      }));
      return { ofPairs, holding, failing: failingWith('any', (situation) => setsOfUpTo(count, inSource(situation))) };
    }
    const counts = ({ worth }: Piece): boolean => removes === 'smallest' || worth === 'positive';
    const facts = (situation: Situation): Inequality[] =>
      inSource(situation)
        .filter(counts)
        .map((item) => passesWith([item], situation));
    const failing = failingWith(removes === 'smallest' ? 'any' : 'positive', ({ items }) => [[items[0]]]);
    return { ofPairs, holding: [{ ...base, facts }], failing };
  }

  maximin(of: 'all' | 'pairs'): Condition {
    const ofPairs = of === 'pairs';
    const situationWhere = (inEvery: boolean): Situation => ({
      ...(ofPairs ? TWO_AGENTS : ONE_AGENT),
      splits: {
        holders: ['own', ofPairs ? 'other' : 'rest'],
        parts: ofPairs ? constant(rational(2)) : N,
        inEvery,
        fact: (part, situation) => {
          const enough = this.isEnough(worthOf(heldBy(situation, ['own'])), part);
          return inEvery ? enough : denied(enough);
        },
      },
    });
    return { ofPairs, holding: [situationWhere(true)], failing: [situationWhere(false)] };
  }

  /** EF1 by stochastic dominance. It fails at an item of the bundle that has two more items of that worth or above. */
  dominance(): Pick<Condition, 'failing'> {
    const [larger, smaller]: Holder[] = this.kind === 'goods' ? ['other', 'own'] : ['own', 'other'];
    const facts = (situation: Situation): Inequality[] => {
      const [more, fewer] = [larger, smaller].map((holder) =>
        countAtLeast(heldBy(situation, [holder]), situation.items[0]),
      );
      return [{ form: less(more, sum(fewer, UNIT)), strict: true }];
    };
    return { failing: [{ ...TWO_AGENTS, items: itemsOf(larger, ['any']), facts }] };
  }
}
