import { type Criterion, criterionToData, libraryRuleOf } from '../../language/criterion.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational, ONE } from '../../model/rational.js';
import { parseTarget } from '../../question/target.js';
import { findFair } from '../../solve/decide.js';
import type { Budget } from '../../support/budget.js';
import { orUnknown, type Unknown } from '../../support/verdict.js';
import { requireStateRules, type StateRule } from './comparisons.js';
import { Exploration, type Invariant } from './explore.js';
import { interleave, type Method } from './interleave.js';
import { type ItemTypes, instanceOf, sequenceOf } from './item-types.js';
import { shrinkSequence } from './shrink.js';
import { type Precision, StateSpace } from './state-space.js';

/** Types in window order, whose instance has no fair allocation. */
type Counterexample = readonly number[];
type Finding = Invariant | Counterexample;
type Attempt = AsyncGenerator<number, Finding, void>;

/** Most questions are settled within this much work, before a second method has started. */
const FIRST_ALONE = 3e6;
/** After a counterexample is found, the search for a shortest one goes on for this much work. */
const WORK_FOR_SHORTEST = 2e7;
const WORK_OF_AN_EVALUATION = 1000;
/** The annealer's horizons, in rounds more than there are agents. Wide ranges of values fail early, and discounts late. */
const EXTRA_ROUNDS = { plain: [5, 7, 5, 6, 5, 11], discounted: [11, 7, 15, 23] };
/** With more types an invariant is seldom within reach, and a counterexample is the likelier answer. */
const MANY_TYPES = 100;

/** Does every sequence of these items, of any length, have a fair allocation? */
export class AllRounds {
  private readonly rules: StateRule[];
  private breadthFirst?: Exploration;
  private survivedBefore = 0;

  constructor(
    private readonly types: ItemTypes,
    private readonly criterion: Criterion,
    private readonly budget: Budget,
  ) {
    this.rules = requireStateRules(criterion, types);
  }

  /** Every sequence of at most this many items is known to have a fair allocation. */
  get holdsUpTo(): number {
    return Math.max(this.survivedBefore, this.breadthFirst?.survivesUpTo ?? 0);
  }

  async decide(): Promise<Finding | Unknown> {
    const { types, criterion, budget } = this;
    const discounted = !types.delta.equals(ONE);
    const shortest = this.explore('shortest-first', (level) => ({ floor: 32 << level, grid: 256 * 16 ** level }));
    const methods: Method<Finding>[] = [
      { work: this.explore('hardest-first', (level) => ({ floor: 3 + level * level, grid: 2 ** level })), share: 1 },
      { work: shortest, share: 1 / 10, after: FIRST_ALONE },
    ];
    if (types.values && libraryRuleOf(criterion, types.kind)) {
      const share = discounted || types.columns.length > MANY_TYPES ? 1 : 1 / 20;
      const work = this.anneal(EXTRA_ROUNDS[discounted ? 'discounted' : 'plain']);
      methods.push({ work, share, after: 3 * FIRST_ALONE, auxiliary: true });
    }
    const found = await orUnknown(() => interleave(methods, budget));
    if (!Array.isArray(found)) return found;
    const shrink = (sequence: Counterexample): Promise<Counterexample> =>
      shrinkSequence(types, sequence, (smaller) => this.fails(smaller));
    let best = await shrink(found);
    await orUnknown(async () => {
      for (let work = 0; work < WORK_FOR_SHORTEST && this.holdsUpTo + 1 < best.length; ) {
        await budget.pause();
        const step = await shortest.next();
        if (step.done && Array.isArray(step.value)) best = await shrink(step.value);
        work = step.done ? WORK_FOR_SHORTEST : work + step.value;
      }
    });
    return best;
  }

  private async fails(sequence: Counterexample): Promise<boolean> {
    return (await findFair(instanceOf(this.types, sequence), this.criterion, this.budget)) === undefined;
  }

  /** A sequence that defeats only the floor or the grid is no answer, so they are refined and the search starts again. */
  private async *explore(
    order: 'hardest-first' | 'shortest-first',
    precisionAt: (level: number) => Precision,
  ): Attempt {
    for (let level = 0; ; level++) {
      const { floor, grid } = precisionAt(level);
      const space = new StateSpace(this.types, this.rules, { floor, grid: this.types.delta.equals(ONE) ? 1 : grid });
      const exploration = new Exploration(space, order);
      if (order === 'shortest-first') [this.survivedBefore, this.breadthFirst] = [this.holdsUpTo, exploration];
      const run = exploration.run();
      let step = run.next();
      for (; !step.done; step = run.next()) {
        if (order === 'hardest-first') this.report(exploration);
        yield step.value;
      }
      if (!Array.isArray(step.value) || (await this.fails(step.value))) return step.value;
    }
  }

  private report({ kept, waiting }: Exploration): void {
    const message = `${kept.length} positions kept, ${waiting} to look at; it holds up to ${this.holdsUpTo} rounds`;
    this.budget.report({ message });
  }

  private async *anneal(extraRounds: readonly number[]): Attempt {
    const { annealUnit } = await import('../../search/anneal/units.js');
    const { agents, model, delta, kind, values } = this.types;
    const question = {
      ...criterionToData(this.criterion),
      model,
      kind,
      delta: formatRational(delta),
      values: values?.map(formatRational),
    };
    for (let unit = 0; ; unit++) {
      const batches = `1x${agents.length + extraRounds[unit % extraRounds.length]}`;
      const target = parseTarget({ ...question, claim: 'fair-exists', agents: agents.length, batches });
      const { work, counterexample } = await annealUnit(target, 0, unit, this.budget);
      const sequence = counterexample && sequenceOf(this.types, instanceFromData(counterexample));
      if (sequence && (await this.fails(sequence))) return sequence;
      yield Number(work) * WORK_OF_AN_EVALUATION;
    }
  }
}
