import { alphaOf, libraryRuleOf, withFactor } from '../language/criterion.js';
import { fairnessToData, type Stated, statedFor } from '../language/stated.js';
import { traitsOf } from '../language/traits.js';
import { allocationToData, type Owners } from '../model/allocation.js';
import { type AnyInstance, instanceToData } from '../model/instance.js';
import type { Lottery } from '../model/lottery.js';
import { ONE } from '../model/rational.js';
import { reduce } from '../model/reduction.js';
import type { Answer } from '../solve/answer.js';
import { justAbove } from '../solve/best-alpha.js';
import type { CycleFinding } from '../solve/decide.js';
import { outcomeResult } from '../solve/outcomes/answer.js';
import type { Subsidized } from '../solve/outcomes/subsidy.js';
import type { Budget, Task } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';
import { readAnyInstance } from '../verifier/core/bundle-values.js';
import { type Asked, KnownValues } from '../verifier/core/known-values.js';
import { type Fairness, readFairness } from '../verifier/core/requirements.js';
import { reasonAgainst, treeCases } from './allocation-tree.js';
import { allCases, refutingCases } from './cases.js';
import { type Certificate, seal, withinLimits } from './certificate.js';
import { lotteryProof, noLotteryProof } from './lottery.js';
import { numbersFor } from './numbers.js';
import { scheduleProof } from './schedules.js';

/** What the cases are to show: how the fair allocations end, that there are none, or none with a larger factor. */
type Conclusion = 'endings' | 'none' | 'none-above';

/** Writes certificates about one instance. Each is verified before it is returned. */
export class Certifier {
  private readonly criterion: Stated;

  constructor(
    private readonly instance: AnyInstance,
    criterion: Stated,
    private readonly budget: Budget,
  ) {
    this.criterion = statedFor(instance, criterion);
  }

  /** The instance's own constraints are among the requirements. */
  private stated(): object {
    return instanceToData({ ...this.instance, feasible: undefined });
  }

  private async seal(claim: string, owners: Owners | undefined, rest: object = {}): Promise<Certificate> {
    const proof = {
      ...(owners && { allocation: allocationToData(this.instance, owners), ...(await this.numbersOf(owners)) }),
      ...rest,
    };
    return seal(claim, this.criterion, { instance: this.stated() }, proof, this.budget);
  }

  /** For an implication, the allocation meets what is given. */
  private async numbersOf(owners: Owners): Promise<object> {
    const { given = [], requirements } = this.criterion;
    const asked = [...given, ...requirements].map(({ notion }) => notion.definitionFor(this.instance.kind));
    if (!asked.some((definition) => traitsOf(definition).usesUnknowns)) return {};
    return this.written((values, fairness) =>
      numbersFor(values, given.length > 0 ? fairness.given : fairness.requirements, owners),
    );
  }

  private written(write: (values: KnownValues, fairness: Fairness) => Task<object>): Promise<object> {
    return withinLimits(() => this.budget.run(write(this.asVerifierReads()[0], this.fairnessAsRead())));
  }

  private fairnessAsRead(): Fairness {
    return readFairness(fairnessToData(this.criterion, this.instance.kind), this.instance.kind);
  }

  private async withCases(
    claim: string,
    conclusion: Conclusion,
    owners?: Owners,
    rest: object = {},
  ): Promise<Certificate> {
    return this.seal(claim, owners, {
      ...rest,
      cases: await withinLimits(() => this.budget.run(this.cases(conclusion))),
    });
  }

  private *cases(conclusion: Conclusion): Task<object> {
    const { instance } = this;
    const rule = libraryRuleOf(this.criterion, instance.kind);
    if (!rule || instance.bundleValues) return yield* treeCases(...this.asVerifierReads(conclusion === 'none-above'));
    if (conclusion === 'endings') return yield* allCases(instance, rule);
    const alpha = conclusion === 'none-above' ? justAbove(rule.alpha, reduce(instance)) : rule.alpha;
    return yield* refutingCases(instance, { ...rule, alpha });
  }

  /** Reasons are looked for with the verifier's evaluator, since they must be ones that it can follow. */
  private asVerifierReads(above = false): [KnownValues, Asked[]] {
    const { criterion } = this;
    const { requirements } = this.fairnessAsRead();
    return [
      new KnownValues(readAnyInstance(this.stated()), criterion.partial),
      requirements.map((requirement, index) => ({ ...requirement, above: above && index === 0 })),
    ];
  }

  noneFair(): Promise<Certificate> {
    return this.withCases('no-fair-allocation', 'none');
  }

  /** `owners` is fair, and every fair allocation ends blocked. */
  alwaysBlocked(owners: Owners): Promise<Certificate> {
    return this.withCases(this.instance.kind === 'chores' ? 'everyone-envious' : 'everyone-envied', 'endings', owners);
  }

  cycles({ forced, owners }: CycleFinding): Promise<Certificate> {
    if (!owners) return this.noneFair();
    return forced ? this.withCases('cycle-forced', 'endings', owners) : this.seal('cycle-avoided', owners);
  }

  /** `owners` meets the criterion's `given` requirements, and is not fair. */
  async implicationFails(owners: Owners): Promise<Certificate> {
    const reason = await withinLimits(() => this.budget.run(reasonAgainst(...this.asVerifierReads(), owners)));
    ensure(reason, 'the allocation that refutes an implication is not fair');
    return this.seal('implication-fails', owners, { reason });
  }

  /** Certifies whether a schedule with at most `most` adjustments is fair or, without that, the fewest. */
  private schedules({ found, most }: NonNullable<Answer['adjusting']>): Promise<Certificate> {
    const { claim, proof, needsCases } = scheduleProof(this.instance, this.criterion, found, most);
    return needsCases ? this.withCases(claim, 'none', undefined, proof) : this.seal(claim, undefined, proof);
  }

  /** The lottery, or that there is none. */
  async lottery(found?: Lottery): Promise<Certificate> {
    if (!found) return this.seal('no-fair-lottery', undefined, await this.written(noLotteryProof));
    return this.seal(
      'fair-lottery',
      undefined,
      await this.written((values, fairness) => lotteryProof(values, fairness, found)),
    );
  }

  /** The payments, and that none are smaller unless that takes too many cases. */
  private async subsidy(found?: Subsidized): Promise<Certificate> {
    if (!found) return this.withCases('no-subsidy', 'endings');
    const { subsidy, payments } = outcomeResult(this.instance, this.criterion, { paying: { found } });
    if (subsidy === '0') return this.seal('least-subsidy', found.owners, { subsidy, payments });
    const enough = await this.seal('subsidy-suffices', found.owners, { subsidy, payments });
    const least = await orUnknown(() =>
      this.withCases('least-subsidy', 'endings', found.owners, { subsidy, payments }),
    );
    return 'statement' in least ? least : enough;
  }

  /** Certifies whatever `solve` was asked. */
  answer({
    owners,
    alpha,
    welfare,
    pareto,
    adjusting,
    drawing,
    paying,
  }: Pick<
    Answer,
    'drawing' | 'paying' | 'adjusting' | 'owners' | 'alpha' | 'welfare' | 'pareto'
  >): Promise<Certificate> {
    if (drawing) return this.lottery(drawing.lottery);
    if (paying) return this.subsidy(paying.found);
    if (adjusting && !owners) return this.schedules(adjusting);
    if (pareto)
      return owners ? this.seal('fair-and-efficient', owners) : this.withCases('no-fair-and-efficient', 'endings');
    if (!owners) return this.noneFair();
    if (welfare) {
      const { measure, fair, overall, aboveZero } = welfare;
      return this.withCases('best-welfare', 'endings', owners, {
        welfare: measure,
        fair,
        overall,
        ...(aboveZero && { aboveZero }),
      });
    }
    const criterion = withFactor(this.criterion, alpha ?? alphaOf(this.criterion));
    const atFactor = new Certifier(this.instance, criterion, this.budget);
    return alpha?.lt(ONE)
      ? atFactor.withCases('best-alpha', 'none-above', owners)
      : atFactor.seal('fair-allocation', owners);
  }
}
