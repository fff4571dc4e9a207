// A proof about a user's module is sound only if its answer depends on nothing but the outcomes of its comparisons.
// Whatever else we can notice is refused here.

import type { Numbers } from '../../algorithms/own/amount.js';
import { knownNumbers } from '../../algorithms/own/input.js';
import type { AllocationAlgorithm } from '../../algorithms/own/interface.js';
import { LIMITS } from '../../algorithms/own/limits.js';
import { ModuleAlgorithm } from '../../algorithms/own/module.js';
import {
  DEPEND_ON_THE_INSTANCE,
  describeIdentity,
  differentAnswers,
  type OwnAlgorithm,
} from '../../algorithms/own/own-algorithm.js';
import { placeInModule } from '../../algorithms/own/place.js';
import { RandomnessWatch } from '../../algorithms/own/randomness.js';
import { TRUE } from '../../language/conditions.js';
import type { OpenShape } from '../../question/open-shape.js';
import type { Budget } from '../../support/budget.js';
import { AlgorithmError, ensure } from '../../support/errors.js';
import { Comparisons, combined, type Form, scaled } from './forms.js';
import { variablesInReach } from './kept-state.js';
import type { Path, PathFinder, Point } from './path.js';

const USE_METHODS = 'Use plus, minus, times (by a constant), lt, le, eq, ge, gt and compare; or use search or exhaust.';
const PATHS_A_REVIEW = 200;

const textOf = ({ outcomes, output }: Path): string => `${outcomes} ${JSON.stringify(output)}`;

export async function modulePaths(own: OwnAlgorithm, open: OpenShape, budget: Budget): Promise<PathFinder> {
  // One that this command line did not name, or that cannot be loaded, says so here.
  await own.allocate([], budget);
  ensure(own instanceof ModuleAlgorithm, 'a proof is about a module, not a program');
  return new ModulePaths(own, open, budget);
}

class ModulePaths implements PathFinder {
  readonly domain = TRUE;
  private readonly followed: { point: Point; text: string }[] = [];

  constructor(
    private readonly module: ModuleAlgorithm,
    private readonly open: OpenShape,
    private readonly budget: Budget,
  ) {}

  async follow(point: Point): Promise<Path> {
    await this.budget.pause();
    const algorithm = await this.module.load();
    const instance = this.open.instanceAt(point);
    const runTwice = (): Path =>
      this.watched(point, () => {
        const path = this.onUnknowns(algorithm, point);
        const output = this.module.call(algorithm, instance, knownNumbers(instance));
        return JSON.stringify(output) === JSON.stringify(path.output) ? path : this.strayed(point);
      });
    const path = this.followed.length === 0 ? this.keepingNoState(algorithm, runTwice) : runTwice();
    if (this.followed.length < LIMITS.reviewedPaths) this.followed.push({ point, text: textOf(path) });
    return path;
  }

  strayed(point: Point): never {
    throw differentAnswers(this.module.identity, this.open.instanceAt(point));
  }

  /** Follows the paths once more, now that the module has seen them all. */
  async review(): Promise<void> {
    const algorithm = await this.module.load();
    while (this.followed.length > 0) {
      await this.budget.pause();
      this.keepingNoState(algorithm, () => {
        for (const { point, text } of this.followed.splice(-PATHS_A_REVIEW)) {
          if (textOf(this.watched(point, () => this.onUnknowns(algorithm, point))) !== text) this.strayed(point);
        }
      });
    }
  }

  private onUnknowns(algorithm: AllocationAlgorithm, point: Point): Path {
    const comparisons = new Comparisons(this.open, point);
    let refusal: AlgorithmError | undefined;
    const numbers: Numbers<Form> = {
      value: (agent, item) => comparisons.value(agent, item),
      constant: (number) => comparisons.constant(number),
      plus: (left, right) => combined(left, 1n, right),
      scaled,
      less: (left, right) => comparisons.less(left, right),
      known: ({ terms, constant, below }) => (terms.some(Boolean) ? undefined : { above: constant, below }),
      refuse: (deed) => {
        refusal ??= this.cannotFollow(`${deed}${placeInModule(new Error())}`, USE_METHODS);
        throw refusal;
      },
    };
    // The module may have caught the refusal, and gone on.
    try {
      const output = this.module.call(algorithm, this.open.instanceAt(point), numbers);
      if (refusal) throw refusal;
      return { outcomes: [...comparisons.outcomes], output };
    } catch (error) {
      throw refusal ?? error;
    }
  }

  /** Runs calls of the module within their time, and refuses randomness ahead of any fault that it may have caused. */
  private watched<T>(point: Point, calls: () => T): T {
    let watch: RandomnessWatch | undefined;
    const refuseRandomness = (): void => {
      const used = watch?.stop() ?? this.module.randomness;
      if (used) throw this.cannotFollow(`uses ${used}`, DEPEND_ON_THE_INSTANCE);
    };
    try {
      return this.module.inTime(
        () => this.open.instanceAt(point),
        () => {
          watch = new RandomnessWatch('a call');
          return calls();
        },
      );
    } finally {
      refuseRandomness();
    }
  }

  private keepingNoState<T>(algorithm: AllocationAlgorithm, calls: () => T): T {
    const before = variablesInReach(algorithm);
    const refuseChanges = (): void => {
      const changed = variablesInReach(algorithm).find(({ content }, place) => content !== before[place]?.content);
      if (changed) throw this.cannotFollow(`keeps state between calls, in ${changed.name}`, DEPEND_ON_THE_INSTANCE);
    };
    try {
      return calls();
    } finally {
      refuseChanges();
    }
  }

  private cannotFollow(deed: string, advice: string): AlgorithmError {
    const name = describeIdentity(this.module.identity);
    return new AlgorithmError(`prove cannot follow ${name} on unknown values: it ${deed}.\n${advice}`);
  }
}
