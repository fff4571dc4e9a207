// Under EF1, an agent whom nobody envies can take a last item whatever it is worth. For any formula, a failure can be
// weakened until it does not mention that item, and where little is lost so, the proof has one unknown fewer.

import { type Condition, FALSE, TRUE } from '../../language/conditions.js';
import { range } from '../../support/lists.js';
import type { Failures } from './failures.js';

/** For values in general position, where failures are made of strict inequalities. */
export class WithoutLastItem {
  private readonly unknowns: number[];
  private readonly weakened = new Map<Condition, Condition>();

  constructor(private readonly failures: Failures) {
    const { open, items } = failures;
    this.unknowns = range(open.shape.agents).map((agent) => open.unknownOf(agent, items[items.length - 1]));
  }

  /** What follows from the failure, whatever the last item is worth. */
  weaken(failure: Condition): Condition {
    let weaker = this.weakened.get(failure);
    if (weaker === undefined) {
      weaker = this.rewritten(failure, (form) => this.failures.open.conditions.positive(form));
      this.weakened.set(failure, weaker);
    }
    return weaker;
  }

  /** Whether, when the items are dealt in turn, the weaker failure is just what a very large last item would bring. */
  losesNothing(): boolean {
    const { open, items } = this.failures;
    const owners: number[] = [];
    for (const [position, item] of items.entries()) owners[item] = position % open.shape.agents;
    const failure = this.failures.of(owners);
    return this.weaken(failure) !== TRUE && this.weaken(failure) === this.rewritten(failure, () => FALSE);
  }

  /** `falling` replaces each inequality that the last item counts against, given its form without that item. */
  private rewritten(failure: Condition, falling: (form: bigint[]) => Condition): Condition {
    const { conditions } = this.failures.open;
    const rewrite = (part: Condition): Condition => {
      const node = conditions.nodes[part >> 1];
      if (part & 1 || 'all' in node || this.unknowns.some((unknown) => node.form[unknown] > 0n)) return TRUE;
      if (this.unknowns.every((unknown) => node.form[unknown] === 0n)) return part;
      return falling(node.form.map((entry, unknown) => (this.unknowns.includes(unknown) ? 0n : entry)));
    };
    return conditions.any(
      conditions.disjunctsOf(failure).map((way) => conditions.all(conditions.conjunctsOf(way).map(rewrite))),
    );
  }
}
