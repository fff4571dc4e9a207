import { checkClassesCover } from './allocation-classes.js';
import { checkPathsCover, type PathStep, readPath, splitRule } from './case-tree.js';
import { type Condition, join } from './conditions.js';
import { conjunctsOf, Failures } from './conjuncts.js';
import { describeEnding, type Ending, envyAmong } from './endings.js';
import { Expander } from './expand.js';
import { type Check, counted, type Fields, fields, list, need, whole, word } from './input.js';
import { checkRefutation, type InputRule } from './linear.js';
import type { Space } from './meanings.js';
import { readMoves } from './moves.js';
import { NormalForms } from './normal-form.js';
import { describeClasses, describeRequirements, type Fairness } from './requirements.js';
import { describeRestrictions, type Restrictions, readRestrictions, restrictedValues } from './restrictions.js';
import { readsOneAgent, readsOnlyOwnValue, type Shares } from './shares.js';
import { Suppositions, spaceOf } from './suppositions.js';
import { Symmetry } from './symmetry.js';
import { type Cases, placeOfCase, proofOf, provedByCases, type Reader } from './theorem.js';

/** With a premise, each case supposes that one allocation meets it, and the cases cover all allocations. */
const CLAIMS: Record<string, { ending?: Ending; premise?: 'requirements' | 'given'; adjusts?: true }> = {
  'always-fair': { ending: 'any' },
  'always-fair-schedule': { ending: 'any', adjusts: true },
  'always-acyclic': { ending: 'acyclic' },
  'always-unblocked': { ending: 'unblocked' },
  'acyclic-if-fair': { ending: 'acyclic', premise: 'requirements' },
  'unblocked-if-fair': { ending: 'unblocked', premise: 'requirements' },
  'implication-holds': { premise: 'given' },
};

/**
 * What the unknowns are: the values of the statement, with its restrictions; any values, already discounted; or
 * such values moved a little, so that they are positive and lie on none of the hyperplanes that the proof speaks of.
 */
const UNKNOWNS = ['stated', 'discounted', 'general-position'] as const;

const PROOF_KEYS = ['adjustments', 'blocks', 'unknowns', 'groups', 'shares', 'ordered', 'cases'];

/** Cases share the numbers of conditions, until there are this many. */
const MOST_KEPT = 200_000;

/** A claim about all values of a shape. Each case supposes values on which the claim fails, and refutes that. */
export class AllValues implements Cases {
  readonly key = 'cases';
  readonly statement: string;
  private readonly shape: Expander;
  private readonly restrictions: Restrictions;
  private readonly claim: (typeof CLAIMS)[string];
  private readonly unknowns: (typeof UNKNOWNS)[number];
  private readonly adjustments: number;
  private readonly symmetry: Symmetry;
  private readonly shares: Shares;
  private readonly space: Space;
  private kept?: { forms: NormalForms; requirements: Failures; given: Failures; domain?: number };

  constructor(
    certificate: Fields,
    private readonly fairness: Fairness,
  ) {
    const proof = proofOf(certificate, PROOF_KEYS, 'shape');
    const { restrictions, ...shape } = fields(certificate.shape, 'shape');
    this.restrictions = readRestrictions(restrictions);
    this.claim = CLAIMS[certificate.claim as string];
    this.adjustments = whole(proof.adjustments ?? 0, 'proof.adjustments', 0, this.claim.adjusts ? undefined : 0);
    this.unknowns = word(proof.unknowns ?? 'stated', 'proof.unknowns', UNKNOWNS);
    this.shape = new Expander(shape, this.restrictions.identicalBatches, this.unknowns !== 'stated');
    const { ending, premise } = this.claim;
    const mixed = this.shape.calendar.kind === 'mixed';
    const generalPosition = this.unknowns === 'general-position';
    need(fairness.given.length > 0 === (premise === 'given'), 'fairness.given', 'it belongs to an implication');
    need(!this.claim.adjusts || !fairness.partial, 'fairness.partial', 'a schedule gives out every item');
    need(ending !== 'unblocked' || !mixed, 'claim', 'it is for goods or for chores');
    need(!generalPosition || !(mixed || premise), 'proof.unknowns', 'the values of this claim cannot be moved');
    need(
      proof.blocks === 1 || proof.blocks === this.shape.agents,
      'proof.blocks',
      'there is one, or one for each agent',
    );
    need(generalPosition || proof.shares === undefined, 'proof.shares', 'they need values in general position');
    this.shares = this.readShares(proof.shares);
    this.space = spaceOf(this.shape, proof.blocks, generalPosition);
    const supposed = this.unknowns === 'stated' ? fairness : { ...fairness, assumed: [] };
    this.symmetry = new Symmetry(this.shape, supposed, proof.groups, proof.ordered !== undefined);
    if (proof.ordered !== undefined) this.checkOrdered(proof.ordered);
    need(!premise || !this.symmetry.hasCuts, 'proof.groups', 'a window tells these items apart');
    this.statement = this.inWords();
  }

  /** With one more than there are agents, the last holds what is unallocated. */
  private get holders(): number {
    return this.shape.agents + Number(this.fairness.partial);
  }

  private readShares(given: unknown = []): Shares {
    const { shape, fairness } = this;
    const entries = list(given, 'proof.shares').map((number) => {
      const requirement = fairness.requirements[whole(number, 'proof.shares', 1, fairness.requirements.length) - 1];
      const [{ term, variables }, another] = conjunctsOf(requirement.definition.formula);
      const hasShare = !another && variables.length === 1 && readsOnlyOwnValue(term, variables[0]);
      need(hasShare, 'proof.shares', "the formula reads more of an allocation than each agent's own value");
      return [requirement, shape.windows(requirement.scope).map(() => shape.addItem())] as const;
    });
    return new Map(entries);
  }

  /**
   * All agents may be taken to rank the items alike. Given an allocation for the sorted values, let the owners of the
   * best, second best, ... items pick in that order. Each then has as many items, and values them no worse.
   */
  private checkOrdered(given: unknown): void {
    const { shape } = this;
    const step = 'proof.ordered';
    const isAll = (items: readonly number[] = []): boolean => items.length === shape.items;
    need(given === true, step, 'it is true, or left out');
    need(this.claim === CLAIMS['always-fair'], step, 'it is only for the claim that a fair allocation exists');
    need(
      this.unknowns === 'general-position' && !shape.valuations,
      step,
      'it needs additive values in general position',
    );
    need(isAll(this.symmetry.groups[0]), step, 'it needs all items in one group');
    for (const requirement of this.fairness.requirements) {
      const [{ term, variables }] = conjunctsOf(requirement.definition.formula);
      need(this.shares.has(requirement), step, 'it needs a share for each requirement');
      need(shape.windows(requirement.scope).every(isAll), step, 'it needs all items in each window');
      need(readsOneAgent(term, variables[0]), step, "an agent's share depends on another agent's values");
    }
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
    if (this.claim.adjusts)
      return `${which}, some schedule with at most ${counted(this.adjustments, 'adjustment')} is ${fair}.`;
    const ending = describeEnding(this.claim.ending, this.shape.calendar.kind === 'goods');
    return this.claim.premise
      ? `${which}, if some allocation is ${fair}, then some allocation is so${ending}.`
      : `${which}, some allocation is ${fair}${ending}.`;
  }

  /** What the case supposes, apart from what all do. A premise uses up the symmetry, so its paths rank nothing. */
  readCase(given: unknown, place: string): { owners?: number[]; path: PathStep[] } {
    const { premise } = this.claim;
    const data = fields(given, place, ['path', 'variables', 'steps', ...(premise ? ['owners'] : [])]);
    const ranked = premise ? { ...this.symmetry.ranked, items: [] } : this.symmetry.ranked;
    return {
      owners: premise && this.readOwners(data.owners, place),
      path: readPath(data.path, this.space, ranked, place),
    };
  }

  *checkCover(cases: unknown[]): Check {
    need(cases.length > 0, 'proof.cases', 'there is none');
    const premises = new Map<string, { owners: number[]; paths: PathStep[][] }>();
    for (const [index, given] of cases.entries()) {
      const { owners = [], path } = this.readCase(given, placeOfCase(this, index));
      if (!premises.get(`${owners}`)?.paths.push(path)) premises.set(`${owners}`, { owners, paths: [path] });
    }
    for (const { paths } of premises.values()) yield* checkPathsCover(paths, this.symmetry.ranked);
    if (!this.claim.premise) return;
    const allocations = [...premises.values()].map(({ owners }) => owners);
    checkClassesCover(this.shape, this.symmetry.groups, allocations, this.holders, 'proof.cases');
  }

  /** Checks that the parts leave out nothing of the case that they replace. */
  checkSplit(replaced: unknown, parts: unknown[]): Check {
    const above = this.readCase(replaced, 'a split');
    const paths = parts.map((given) => {
      const { owners, path } = this.readCase(given, 'a split');
      need(`${owners}` === `${above.owners}`, 'a split', 'a part belongs to another case');
      return path;
    });
    return checkPathsCover(paths, this.symmetry.ranked, above.path);
  }

  *checkCase(given: unknown, place: string): Check {
    const { shape, space, symmetry, claim, adjustments } = this;
    const { owners, path } = this.readCase(given, place);
    const kept = this.keep();
    const { forms } = kept;
    const suppositions = new Suppositions(shape, space, forms);
    kept.domain ??= yield* forms.numberOf(yield* this.inDomain());
    const rules: Record<string, InputRule> = {
      unit: suppositions.fixed(1),
      split: splitRule(path),
      domain: suppositions.fixed(kept.domain),
    };
    if (claim.premise && owners) {
      rules.premise = suppositions.fixed(-(yield* kept[claim.premise].of(() => owners, place)));
      if (!claim.ending) rules.failure = suppositions.fixed(yield* kept.requirements.of(() => owners, place));
    } else rules.order = suppositions.fixed(yield* forms.numberOf(symmetry.orderOn(path)));
    const { ending } = claim;
    const readOwners = this.readOwners.bind(this);
    if (ending) {
      // As no allocation is good, the step's is unfair, or one of the pairs that would make sure of its ending envies.
      rules.allocation = suppositions.varying(['owners', 'calm', 'moves'], function* (entry, step) {
        const owners = readOwners(entry.owners, step);
        const ownersAt = readMoves(entry.moves ?? [], owners, adjustments, shape, step);
        yield* symmetry.checkPassesCuts(owners, step, entry.moves as number[][] | undefined);
        const envy = yield* forms.supposed(yield* envyAmong(entry.calm, ending, shape, owners, step), step);
        return forms.any([yield* kept.requirements.of(ownersAt, step), envy]);
      });
    }
    yield* checkRefutation(given as Fields, space, rules, place);
  }

  private keep(): NonNullable<AllValues['kept']> {
    if (this.kept && this.kept.forms.size < MOST_KEPT) return this.kept;
    const forms = new NormalForms(this.unknowns === 'general-position');
    const requirements = new Failures(this.shape, this.fairness.requirements, forms, this.shares);
    this.kept = { forms, requirements, given: new Failures(this.shape, this.fairness.given, forms) };
    return this.kept;
  }

  private readOwners(given: unknown, step: string): number[] {
    return list(given, step, this.shape.items).map((owner) => whole(owner, step, 1, this.holders) - 1);
  }

  private *inDomain(): Check<Condition> {
    if (this.unknowns !== 'stated') return yield* restrictedValues(this.shape, readRestrictions());
    const parts = [yield* restrictedValues(this.shape, this.restrictions)];
    for (const definition of this.fairness.assumed) parts.push(yield* this.shape.expandClass(definition));
    return join('and', parts);
  }
}

const read: Reader = (certificate, fairness) => {
  need(fairness, 'proof', 'version 1 has no proof of this form');
  const theorem = new AllValues(certificate, fairness);
  return provedByCases(theorem.statement, certificate, theorem);
};

export const ALL_VALUES: Record<string, Reader> = Object.fromEntries(Object.keys(CLAIMS).map((claim) => [claim, read]));
