import { checkPathsCover, type PathStep, type Ranked, rankingOf, readPath } from '../core/case-tree.js';
import { type Check, type Fields, fields, list, need, upTo, whole } from '../core/input.js';
import { checkRefutation, type InputRule } from '../core/linear.js';
import { type Inequality, implies, integer, type Space } from '../core/meanings.js';
import { type Cases, placeOfCase } from '../core/theorem.js';
import type { Unknowns } from './unknowns.js';

/**
 * Cases that are the leaves of a tree of splits, which ranks the first `sorted` items. A branch with a `form` says
 * that it is positive, and in general position the other branch of its split has the opposite form.
 */
export class SplitCases implements Cases {
  readonly key = 'cases';
  private readonly ranked: Ranked;
  private readonly space: Space;

  constructor(
    private readonly shape: Unknowns,
    sorted: unknown,
  ) {
    const items = upTo(whole(sorted, 'proof.sorted', 1, shape.items));
    shape.needInterchangeable(items.length, 'proof.sorted');
    this.ranked = { items, agents: shape.agents, agentsAlike: true };
    this.space = { sizes: shape.sizes, ties: false };
  }

  *checkCover(cases: unknown[]): Check {
    const paths = cases.map((given, index) => this.readCase(given, placeOfCase(this, index)).path);
    yield* checkPathsCover(paths, this.ranked);
  }

  *checkCase(given: unknown, place: string): Check {
    const { path, positive } = this.readCase(given, place);
    const split: InputRule = {
      keys: [],
      check(_, clause, meanings, step) {
        const follows = clause.length === 1 && positive.some((each) => implies(each, meanings.sideOf(clause[0], step)));
        return void need(follows, step, 'the path does not assume this');
      },
    };
    const order = this.shape.orderRule(this.ranked.items.length, (agent) => rankingOf(this.ranked, path, agent));
    yield* checkRefutation(given as Fields, this.space, { order, split, allocation: this.shape.allocationRule }, place);
  }

  private readCase(given: unknown, place: string): { path: PathStep[]; positive: Inequality[] } {
    const positive: Inequality[] = [];
    const branches = list(fields(given, place, ['path', 'variables', 'steps']).path, place).map((entry) => {
      const branch = fields(entry, place, ['agent', 'next', 'form']);
      if (branch.next !== undefined) return branch;
      const form = list(branch.form, place).map((each) => integer(each, place));
      const lead = form.find(Boolean);
      need(lead, place, 'the form is 0');
      positive.push({ agent: whole(branch.agent, place, 1) - 1, form });
      return { agent: branch.agent, form: form.map((each) => `${lead > 0 ? each : -each}`), holds: lead > 0 };
    });
    return { path: readPath(branches, this.space, this.ranked, place), positive };
  }
}
