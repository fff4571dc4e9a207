import type { Target } from '../../question/target.js';
import type { Refutation } from '../../smt/linear-solver.js';
import type { Budget } from '../../support/budget.js';
import { allocationsFor, CaseSearch, searchByZ3, type Unrefuted } from './case-search.js';
import type { Case } from './cases.js';
import type { GoodAllocations } from './good-allocations.js';
import { asStated, firstCases, type Method, type Plan } from './plans.js';
import { coreForm, type ProofForm } from './statement.js';

/** The verifier has accepted a proof or a split. An instance has the user's shape, and may be no counterexample. */
export type CaseOutcome = Unrefuted | { proof: object } | { parts: Case[] } | { restsOnZ3: true };

/** About a second. A case that takes longer is split. */
const WORK_OF_A_CASE = 6_000_000;
/** A split by signs loses more than one by rankings. */
const LONGER_BEFORE_SIGNS = 8;
/** A subcase must find its sums anew. */
const LONGER_WITH_SUMS = 4;
/** Cases share their conditions, until there are this many. */
const MOST_CONDITIONS = 500_000;

/** The cases of one plan, and their decision. */
export class Proof {
  private knownCases?: Case[];
  private knownForm?: ProofForm;
  private allocations?: GoodAllocations;

  constructor(
    private readonly target: Target,
    readonly plan: Plan,
    private readonly method: Method,
    readonly mostWork = WORK_OF_A_CASE,
    given: { cases?: Case[]; form?: ProofForm } = {},
  ) {
    this.knownCases = given.cases;
    this.knownForm = given.form;
  }

  get cases(): Case[] {
    this.knownCases ??= firstCases(this.plan, this.method);
    return this.knownCases;
  }

  get form(): ProofForm {
    this.knownForm ??= coreForm(this.target, this.plan);
    return this.knownForm;
  }

  get isByZ3(): boolean {
    return this.method.engine === 'z3' || !this.method.shortcuts;
  }

  async decide(given: Case, budget: Budget): Promise<CaseOutcome> {
    if (this.isByZ3) {
      const unrefuted = await searchByZ3(this.plan, given, this.sharedAllocations(), budget);
      return unrefuted ? this.concluded(given, unrefuted, budget) : { restsOnZ3: true };
    }
    const search = this.start(given, budget);
    for (;;) {
      const outcome = await this.advance(search, given, Number.POSITIVE_INFINITY, budget);
      if (outcome) return outcome;
    }
  }

  start(given: Case, budget: Budget): CaseSearch {
    return new CaseSearch(this.plan, given, this.sharedAllocations(), budget);
  }

  /** Goes on with a case for at most this much work. Undefined if it is still open then, and not ripe for a split. */
  async advance(search: CaseSearch, given: Case, work: number, budget: Budget): Promise<CaseOutcome | undefined> {
    const byRankings = search.techniques.summed ? LONGER_WITH_SUMS : 1;
    const ripe = this.mostWork * (search.canSplitByRankings ? byRankings : LONGER_BEFORE_SIGNS);
    const found = await search.runUntil(Math.min(search.work + work, Math.max(ripe, search.work + ripe / 10)));
    if (found) return this.concluded(given, found, budget);
    const parts = search.work >= ripe ? search.parts() : [];
    if (parts.length < 2) return undefined;
    await budget.run(this.form.checkSplit(given, parts));
    return { parts };
  }

  private async concluded(given: Case, found: Unrefuted | Refutation, budget: Budget): Promise<CaseOutcome> {
    if ('instance' in found) return { instance: asStated(this.target, this.plan, found.instance) };
    const proof = this.form.write(given, found);
    await budget.run(this.form.checkCase(proof));
    return { proof };
  }

  private sharedAllocations(): GoodAllocations {
    if (!this.allocations || this.allocations.open.conditions.nodes.length > MOST_CONDITIONS)
      this.allocations = allocationsFor(this.plan);
    return this.allocations;
  }
}
