import type { Criterion } from '../language/criterion.js';
import { alphaOf, requireRemovalRule, withFactor } from '../language/criterion.js';
import { allocationToData, type Owners } from '../model/allocation.js';
import { type Instance, instanceToData } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import { reduce } from '../model/reduction.js';
import type { Answer } from '../solve/answer.js';
import { justAbove } from '../solve/best-alpha.js';
import type { CycleFinding } from '../solve/decide.js';
import type { Budget } from '../support/budget.js';
import { allCases, refutingCases } from './cases.js';
import { type Certificate, seal } from './certificate.js';

/** Writes certificates about one instance. Each is verified before it is returned. */
export class Certifier {
  constructor(
    private readonly instance: Instance,
    private readonly criterion: Criterion,
    private readonly budget: Budget,
  ) {}

  private seal(
    claim: string,
    owners: Owners | undefined,
    rest: object = {},
    criterion = this.criterion,
  ): Promise<Certificate> {
    const proof = { ...(owners && { allocation: allocationToData(this.instance, owners) }), ...rest };
    return seal(claim, criterion, { instance: instanceToData(this.instance) }, proof, this.budget);
  }

  private async withAllCases(claim: string, owners: Owners | undefined, rest: object = {}): Promise<Certificate> {
    return this.seal(claim, owners, {
      ...rest,
      cases: await this.budget.run(allCases(this.instance, requireRemovalRule(this.criterion, this.instance.kind))),
    });
  }

  async noneFair(): Promise<Certificate> {
    return this.seal('no-fair-allocation', undefined, {
      cases: await this.budget.run(
        refutingCases(this.instance, requireRemovalRule(this.criterion, this.instance.kind)),
      ),
    });
  }

  /** `owners` is fair, and every fair allocation ends blocked. */
  alwaysBlocked(owners: Owners): Promise<Certificate> {
    return this.withAllCases(this.instance.kind === 'goods' ? 'everyone-envied' : 'everyone-envious', owners);
  }

  cycles({ forced, owners }: CycleFinding): Promise<Certificate> {
    if (!owners) return this.noneFair();
    return forced ? this.withAllCases('cycle-forced', owners) : this.seal('cycle-avoided', owners);
  }

  /** Certifies whatever `solve` was asked. */
  async answer({
    owners,
    alpha,
    welfare,
    pareto,
  }: Pick<Answer, 'owners' | 'alpha' | 'welfare' | 'pareto'>): Promise<Certificate> {
    if (pareto)
      return owners ? this.seal('fair-and-efficient', owners) : this.withAllCases('no-fair-and-efficient', undefined);
    if (!owners) return this.noneFair();
    if (welfare)
      return this.withAllCases('best-welfare', owners, {
        welfare: welfare.measure,
        fair: welfare.fair,
        overall: welfare.overall,
      });
    const criterion = withFactor(this.criterion, alpha ?? alphaOf(this.criterion));
    if (!alpha || alpha.equals(ONE)) return this.seal('fair-allocation', owners, {}, criterion);
    const above = {
      ...requireRemovalRule(criterion, this.instance.kind),
      alpha: justAbove(alpha, reduce(this.instance)),
    };
    return this.seal(
      'best-alpha',
      owners,
      { cases: await this.budget.run(refutingCases(this.instance, above)) },
      criterion,
    );
  }
}
