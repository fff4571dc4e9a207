import type { Kind } from '../../model/instance.js';
import { rational } from '../../model/rational.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import { IntegerInstance } from '../../solve/native/integer-instance.js';
import { PartialAllocation } from '../../solve/native/partial-allocation.js';
import type { Layout, Objective, Scorer } from './scorer.js';
import { endsAs, SurvivorCount } from './survivor-count.js';

const MOST_ASSIGNMENTS = 200_000;
/** One assignment takes about this many steps of work. */
const STEPS_AN_ASSIGNMENT = 8;

/** For the EF1 family in large or long shapes. It uses the native engine's pruning, which works inside a batch too. */
export class RemovalScorer implements Scorer {
  work = 0;

  constructor(
    private readonly layout: Layout,
    private readonly kind: Kind,
    private readonly rule: RemovalRule,
  ) {}

  score(values: Float64Array, objective: Objective, limit: number): number {
    const agents = this.layout.rowOf.length;
    const ends = this.layout.ends.slice(0, objective.rounds);
    const length = ends[objective.rounds - 1];
    const rows = this.layout.rowOf.map((_, agent) =>
      Array.from({ length }, (_, position) => BigInt(Math.round(values[position * agents + agent]))),
    );
    const alpha =
      objective.alpha === this.rule.alpha.valueOf()
        ? this.rule.alpha
        : rational(Math.round(objective.alpha * 1e4), 1e4);
    const rule = { ...this.rule, alpha };
    const partial = new PartialAllocation(
      new IntegerInstance({ kind: this.kind, values: rows, ends }, rule, { keepScale: true }),
      rule,
    );
    const count = new SurvivorCount(objective, (ending) => endsAs(ending, partial.envyGraph(), this.kind));
    count.start(limit);
    let assignments = length * agents;

    const visit = (position: number, round: number): boolean => {
      const closes = position + 1 === ends[round];
      for (let receiver = 0; receiver < agents; receiver++) {
        if (partial.firstTwin(receiver) !== receiver) continue;
        const fair = !partial.give(position, receiver);
        if ((fair && closes && !count.add(round)) || ++assignments > MOST_ASSIGNMENTS) return false;
        if (fair && position + 1 < length && !visit(position + 1, closes ? round + 1 : round)) return false;
        partial.takeBack(position, receiver);
      }
      return true;
    };

    const finished = visit(0, 0);
    this.work += assignments * STEPS_AN_ASSIGNMENT;
    return finished ? count.score() : Number.POSITIVE_INFINITY;
  }
}
