import type { Ending } from '../frozen/unknowns.js';
import { checkClassesCover } from './allocation-classes.js';
import { type Condition, join, not, type Quantity } from './conditions.js';
import { Expander } from './expand.js';
import { type Check, type Fields, fields, list, need, upTo, whole } from './input.js';
import { checkRefutation, type InputRule } from './linear.js';
import type { Space } from './meanings.js';
import { describeClasses, describeRequirements, type Fairness, type Requirement } from './requirements.js';
import { describeRestrictions, type Restrictions, readRestrictions, restrictedValues } from './restrictions.js';
import { type Branch, checkPathsCover, readPath, splitRule } from './sign-splits.js';
import { Suppositions, spaceOf } from './suppositions.js';
import { type Cases, placeOfCase, proofOf, provedByCases, type Reader } from './theorem.js';

/** With a premise, each case supposes that one allocation meets it, and the cases cover all allocations. */
const CLAIMS: Record<string, { ending?: Ending; premise?: 'requirements' | 'given' }> = {
  'always-fair': { ending: 'any' },
  'always-acyclic': { ending: 'acyclic' },
  'always-unblocked': { ending: 'unblocked' },
  'acyclic-if-fair': { ending: 'acyclic', premise: 'requirements' },
  'unblocked-if-fair': { ending: 'unblocked', premise: 'requirements' },
  'implication-holds': { premise: 'given' },
};

/**
 * A claim about all values of a shape, for any definitions. Each case supposes values on which the claim fails, and
 * refutes that. The values may tie and be 0, so nothing is asked of the formulas but that they be linear.
 */
export class AnyDefinition implements Cases {
  readonly key = 'cases';
  readonly statement: string;
  private readonly shape: Expander;
  private readonly restrictions: Restrictions;
  private readonly claim: (typeof CLAIMS)[string];
  private readonly blocks: number;
  private readonly space: Space;
  private domain?: Condition;

  constructor(
    certificate: Fields,
    private readonly fairness: Fairness,
  ) {
    const { restrictions, ...shape } = fields(certificate.shape, 'shape');
    this.restrictions = readRestrictions(restrictions);
    this.shape = new Expander(shape, this.restrictions.identicalBatches);
    this.claim = CLAIMS[certificate.claim as string];
    const { agents, calendar } = this.shape;
    const proof = proofOf(certificate, ['blocks', 'cases'], 'shape');
    need(proof.blocks === 1 || proof.blocks === agents, 'proof.blocks', 'there is one, or one for each agent');
    this.blocks = proof.blocks;
    this.space = spaceOf(this.shape, this.blocks);
    need(
      fairness.given.length > 0 === (this.claim.premise === 'given'),
      'fairness.given',
      'it belongs to an implication',
    );
    need(this.claim.ending !== 'unblocked' || calendar.kind !== 'mixed', 'claim', 'it is for goods or for chores');
    this.statement = this.inWords();
  }

  private inWords(): string {
    const { requirements, given, assumed } = this.fairness;
    const limits = describeRestrictions(this.restrictions);
    const which = [
      this.shape.forAll,
      ...(limits.length > 0 ? [`with ${limits.join(' and ')}`] : []),
      ...(assumed.length > 0 ? [`in ${describeClasses(assumed)}`] : []),
    ].join(', ');
    const fair = describeRequirements(requirements);
    if (!this.claim.ending) return `${which}, every allocation that is ${describeRequirements(given)} is ${fair}.`;
    const free = this.shape.calendar.kind === 'goods' ? 'is unenvied' : 'envies nobody';
    const ending = {
      any: '',
      acyclic: ' and ends with no envy cycle',
      unblocked: ` and ends with an agent who ${free}`,
    }[this.claim.ending];
    return this.claim.premise
      ? `${which}, if some allocation is ${fair}, then some allocation is so${ending}.`
      : `${which}, some allocation is ${fair}${ending}.`;
  }

  /** What the case supposes, apart from what all do. */
  readCase(given: unknown, place: string): { owners?: number[]; path: Branch[] } {
    const { premise } = this.claim;
    const data = fields(given, place, ['path', 'variables', 'steps', ...(premise ? ['owners'] : [])]);
    return { owners: premise && this.readOwners(data.owners, place), path: readPath(data.path, this.space, place) };
  }

  *checkCover(cases: unknown[]): Check {
    need(cases.length > 0, 'proof.cases', 'there is none');
    const premises = new Map<string, { owners: number[]; paths: Branch[][] }>();
    for (const [index, given] of cases.entries()) {
      const { owners = [], path } = this.readCase(given, placeOfCase(this, index));
      if (!premises.get(`${owners}`)?.paths.push(path)) premises.set(`${owners}`, { owners, paths: [path] });
    }
    for (const { paths } of premises.values()) yield* checkPathsCover(paths);
    if (this.claim.premise)
      checkClassesCover(
        this.shape,
        [...premises.values()].map(({ owners }) => owners),
        'proof.cases',
      );
  }

  /** Checks that the parts leave out nothing of the case that they replace. */
  *checkSplit(replaced: unknown, parts: unknown[]): Check {
    const above = this.readCase(replaced, 'a split');
    const depth = above.path.length;
    const startOf = ({ owners, path }: typeof above): string => JSON.stringify([owners, path.slice(0, depth)]);
    const below = parts.map((given) => this.readCase(given, 'a split'));
    for (const part of below) need(startOf(part) === startOf(above), 'a split', 'a part belongs to another case');
    yield* checkPathsCover(
      below.map(({ path }) => path),
      depth,
    );
  }

  *checkCase(given: unknown, place: string): Check {
    const { shape, fairness, claim } = this;
    const { owners, path } = this.readCase(given, place);
    const suppositions = new Suppositions(shape, this.blocks);
    const rules: Record<string, InputRule> = {
      unit: suppositions.fixed(1),
      split: splitRule(path),
      domain: suppositions.fixed(yield* suppositions.forms.numberOf(yield* this.inDomain())),
    };
    const suppose = function* (by: string, condition: Condition): Check {
      rules[by] = suppositions.fixed(yield* suppositions.forms.numberOf(condition));
    };
    if (claim.premise && owners) {
      yield* suppose('premise', yield* this.meets(fairness[claim.premise], owners));
      if (!claim.ending) yield* suppose('failure', not(yield* this.meets(fairness.requirements, owners)));
    } else yield* suppose('order', this.batchesInOrder());
    if (claim.ending)
      rules.allocation = suppositions.varying(['owners', 'calm'], (entry, step) => this.isBad(entry, step));
    yield* checkRefutation(given as Fields, this.space, rules, place);
  }

  private readOwners(given: unknown, step: string): number[] {
    return list(given, step, this.shape.items).map((owner) => whole(owner, step, 1, this.shape.agents) - 1);
  }

  private *inDomain(): Check<Condition> {
    if (this.domain !== undefined) return this.domain;
    const parts = [yield* restrictedValues(this.shape, this.restrictions)];
    for (const definition of this.fairness.assumed) parts.push(yield* this.shape.expandClass(definition));
    this.domain = join('and', parts);
    return this.domain;
  }

  /** Renaming a batch's items (with identical batches, those of all batches alike) changes nothing, so agent 1 may like them in order. */
  private batchesInOrder(): Condition {
    const { shape } = this;
    const later = upTo(shape.items).filter((item) => shape.roundOf[item] === shape.roundOf[item - 1]);
    return join(
      'and',
      later.map((item) => not(shape.exceeds(shape.undiscounted(0, item), shape.undiscounted(0, item - 1)))),
    );
  }

  private *meets(requirements: Requirement[], owners: number[]): Check<Condition> {
    const parts: Condition[] = [];
    for (const { definition, factor, scope } of requirements) {
      for (const window of this.shape.windows(scope))
        parts.push(yield* this.shape.expand(definition, factor, window, owners));
    }
    return join('and', parts);
  }

  /** The step lists pairs who, if they do not envy, make sure of the ending. As no allocation is good, it is unfair or one of them envies. */
  private *isBad(entry: Fields, step: string): Check<Condition> {
    const { shape } = this;
    const owners = this.readOwners(entry.owners, step);
    const agents = upTo(shape.agents);
    const calm = agents.map((agent) => new Set([agent]));
    for (const pair of list(entry.calm ?? [], step)) {
      const [i, j] = list(pair, step, 2).map((agent) => whole(agent, step, 1, shape.agents) - 1);
      calm[i].add(j);
    }
    const chores = shape.calendar.kind === 'chores';
    let left = agents;
    for (const _ of agents) left = left.filter((i) => left.some((j) => !calm[i].has(j)));
    need(this.claim.ending !== 'acyclic' || left.length === 0, step, 'the allocation may end in an envy cycle');
    const free = agents.some((a) => agents.every((b) => (chores ? calm[a].has(b) : calm[b].has(a))));
    need(this.claim.ending !== 'unblocked' || free, step, 'every agent may be blocked');
    const ways = [not(yield* this.meets(this.fairness.requirements, owners))];
    for (const i of agents) {
      const worth = (holder: number): Quantity =>
        shape.worthOf(
          i,
          upTo(shape.items).filter((item) => owners[item] === holder),
        );
      for (const j of calm[i])
        ways.push(chores ? shape.exceeds(worth(i), worth(j)) : shape.exceeds(worth(j), worth(i)));
      yield;
    }
    return join('or', ways);
  }
}

const read: Reader = (certificate, fairness) => {
  need(fairness, 'proof', 'version 1 has no proof of this form');
  const theorem = new AnyDefinition(certificate, fairness);
  return provedByCases(theorem.statement, certificate, theorem);
};

export const ANY_DEFINITION: Record<string, Reader> = Object.fromEntries(
  Object.keys(CLAIMS).map((claim) => [claim, read]),
);
