import { blocksNextItem, findCycle } from '../../model/envy-graph.js';
import type { Kind } from '../../model/instance.js';
import { rational } from '../../model/rational.js';
import type { RemovalRule } from '../../model/removal-rule.js';
import { IntegerInstance } from '../../solve/native/integer-instance.js';
import { PartialAllocation } from '../../solve/native/partial-allocation.js';
import type { Layout } from './scorer.js';
import { type Aim, type Scorer, survivorWeights } from './scorer.js';

const MOST_ASSIGNMENTS = 200_000;
/** One assignment on the ledger takes about this many of the tuned scorer's steps. */
const STEPS_AN_ASSIGNMENT = 8;

/** A scorer for any notion, on the native engine's ledger. */
export class RemovalScorer implements Scorer<number> {
  work = 0;

  constructor(
    private readonly layout: Layout,
    private readonly kind: Kind,
    private readonly rule: RemovalRule,
  ) {}

  score(values: Float64Array, aim: Aim, limit: number): number {
    const agents = this.layout.rowOf.length;
    const ends = this.layout.ends.slice(0, aim.rounds);
    const length = ends[aim.rounds - 1];
    const rows = this.layout.rowOf.map((_, agent) =>
      Array.from({ length }, (_, position) => BigInt(Math.round(values[position * agents + agent]))),
    );
    const alpha =
      aim.alpha === this.rule.alpha.valueOf() ? this.rule.alpha : rational(Math.round(aim.alpha * 1e4), 1e4);
    const rule = { ...this.rule, alpha };
    const ledger = new PartialAllocation(
      new IntegerInstance({ kind: this.kind, values: rows, ends }, rule, { keepScale: true }),
      rule,
    );
    const weights = survivorWeights(aim);
    const witnessed = ends.map(() => false);
    const last = aim.rounds - 1;
    const hasEnding = (): boolean =>
      aim.ending === 'any' ||
      !(aim.ending === 'acyclic' ? findCycle(ledger.envyGraph()) : blocksNextItem(ledger.envyGraph(), this.kind));
    let [total, assignments, alive] = [0, length * agents, false];

    const visit = (position: number, round: number): boolean => {
      const closes = position + 1 === ends[round];
      for (let receiver = 0; receiver < agents; receiver++) {
        if (ledger.firstTwin(receiver) !== receiver) continue;
        const fair = !ledger.give(position, receiver);
        if (fair && closes) {
          total += weights[round];
          alive ||= round === last;
          const scored = round === last && aim.ending !== 'any' && !aim.growing;
          if ((scored || (!witnessed[round] && (aim.tight || round === last))) && hasEnding()) {
            witnessed[round] = true;
            total += Number(scored);
          }
        }
        if (total > limit || ++assignments > MOST_ASSIGNMENTS) return false;
        if (fair && position + 1 < length && !visit(position + 1, closes ? round + 1 : round)) return false;
        ledger.takeBack(position, receiver);
      }
      return true;
    };

    const finished = visit(0, 0);
    this.work += assignments * STEPS_AN_ASSIGNMENT;
    if (!finished || (aim.tight && witnessed.slice(0, last).includes(false))) return Number.POSITIVE_INFINITY;
    if (witnessed[last]) return total;
    return aim.growing || (aim.ending !== 'any' && !alive) ? Number.POSITIVE_INFINITY : 0;
  }
}
