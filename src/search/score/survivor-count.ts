import { blocksNextItem, type EnvyGraph, findCycle } from '../../model/envy-graph.js';
import type { Kind } from '../../model/instance.js';
import type { Ending } from '../../solve/engine.js';
import { ensure } from '../../support/errors.js';
import type { Objective } from './scorer.js';

// A survivor of a round is an allocation of the items up to it that has been fair at every round so far. The scorers
// for claims about fair allocations add up survivors, those of the latest round most.

/** How much less a round's survivors weigh than the next round's. */
const FADING = 0.3;

/** The weight of one survivor of each round. Where an ending is asked for, those that have it weigh 1 more. */
function survivorWeights({ rounds, ending, growing }: Objective): number[] {
  const last = ending === 'any' || growing ? 1 : FADING;
  return Array.from({ length: rounds }, (_, round) => last * (growing ? 0.6 : FADING) ** (rounds - 1 - round));
}

/** Adds up the survivors that a walk meets, and turns them into a score. */
export class SurvivorCount {
  private readonly ending: Ending;
  private readonly weights: readonly number[];
  /** For each round, whether a survivor with the ending has been seen. */
  private readonly witnessed: boolean[];
  private total = 0;
  private limit = 0;
  private alive = false;

  /** `hasEnding` is asked about the survivor that is being added, if the objective names an ending. */
  constructor(
    readonly objective: Objective,
    private readonly hasEnding: (ending: Ending) => boolean,
  ) {
    ensure(objective.ending, 'survivors are counted for a claim about fair allocations');
    this.ending = objective.ending;
    this.weights = survivorWeights(objective);
    this.witnessed = this.weights.map(() => false);
  }

  start(limit: number): void {
    this.witnessed.fill(false);
    this.total = 0;
    this.limit = limit;
    this.alive = false;
  }

  /** False once the score is over the limit. */
  add(round: number): boolean {
    const { rounds, ending, growing, tight } = this.objective;
    const isLast = round === rounds - 1;
    this.total += this.weights[round];
    this.alive ||= isLast;
    const scored = isLast && ending !== 'any' && !growing;
    const wanted = scored || (!this.witnessed[round] && (tight || isLast));
    if (wanted && (ending === 'any' || this.hasEnding(this.ending))) {
      this.witnessed[round] = true;
      if (scored) this.total += 1;
    }
    // A counterexample scores 0 however many survive the earlier rounds, but one past the limit is rare enough to lose.
    return this.total <= this.limit;
  }

  /** For a walk that was finished. */
  score(): number {
    const { rounds, ending, growing, tight } = this.objective;
    const firstUnseen = this.witnessed.indexOf(false);
    if (tight && firstUnseen >= 0 && firstUnseen < rounds - 1) return Number.POSITIVE_INFINITY;
    if (this.witnessed[rounds - 1]) return this.total;
    return growing || (ending !== 'any' && !this.alive) ? Number.POSITIVE_INFINITY : 0;
  }
}

export function endsAs(ending: Ending, graph: EnvyGraph, kind: Kind): boolean {
  return !(ending === 'acyclic' ? findCycle(graph) : blocksNextItem(graph, kind));
}
