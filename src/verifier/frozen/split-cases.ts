import { type Check, type Fields, fields, list, need, upTo, whole } from '../core/input.js';
import { within } from '../core/limits.js';
import { checkRefutation, type InputRule } from '../core/linear.js';
import { type Inequality, implies, integer } from '../core/meanings.js';
import { type Cases, placeOfCase } from '../core/theorem.js';
import type { Unknowns } from './unknowns.js';

/** One side of a split: the agent's best sorted item among those it has not ranked yet, or a form that is positive. */
type PathStep = { agent: number; next: number } | Inequality;

const nameOf = (branch: PathStep): string =>
  'next' in branch ? `${branch.agent} next ${branch.next}` : `${branch.agent} form ${branch.form}`;

/**
 * Cases that are the leaves of a tree of splits, each given by its `path`. Agents are interchangeable, so agent 1 may be
 * taken to be one whose favourite among the first `sorted` items is the favourite of most agents. Those items are
 * interchangeable, and so are the other items of each batch, so agent 1 may be taken to like them in descending order.
 * The other agents are interchangeable still, so their favourites may be taken in ascending order.
 */
export class SplitCases implements Cases {
  readonly key = 'cases';
  private readonly sorted: number;

  constructor(
    private readonly shape: Unknowns,
    sorted: unknown,
  ) {
    this.sorted = whole(sorted, 'proof.sorted', 1, shape.items);
    shape.needInterchangeable(this.sorted, 'proof.sorted');
  }

  readPath(given: unknown, place: string): PathStep[] {
    const entries = list(fields(given, place, ['path', 'variables', 'steps']).path, place);
    within('a path of splits', entries.length);
    const path: PathStep[] = [];
    for (const entry of entries) {
      const { form, next, ...rest } = fields(entry, place, ['agent', 'next', 'form']);
      const agent = whole(rest.agent, place, 1, this.shape.agents) - 1;
      if (next === undefined) {
        const coefficients = list(form, place, this.shape.items).map((each) => integer(each, place));
        need(coefficients.some(Boolean), place, 'the form is 0');
        path.push({ agent, form: coefficients });
      } else {
        const item = whole(next, place, 1, this.sorted) - 1;
        need(form === undefined && !this.rankingOf(path, agent).includes(item), place, 'this item cannot come next');
        path.push({ agent, next: item });
      }
    }
    return path;
  }

  checkCover(cases: unknown[]): Check {
    return this.checkSplit({ path: [] }, cases);
  }

  /** Checks that the parts leave out nothing of the case that they replace. */
  *checkSplit(replaced: unknown, parts: unknown[]): Check {
    need(parts.length > 0, 'proof.cases', 'there is none');
    const above = this.readPath(replaced, 'a split').map(nameOf);
    const paths = parts.map((given, index) => this.readPath(given, placeOfCase(this, index)));
    const isBelow = (path: PathStep[]): boolean =>
      above.every((name, depth) => depth < path.length && nameOf(path[depth]) === name);
    need(paths.every(isBelow), 'a split', 'a part belongs to another case');
    yield* this.checkBranches(paths, above.length);
  }

  *checkCase(given: unknown, place: string): Check {
    const path = this.readPath(given, place);
    const split: InputRule = {
      keys: [],
      check(_, clause, meanings, step) {
        const follows = (branch: PathStep): boolean =>
          'form' in branch && implies(branch, meanings.sideOf(clause[0], step));
        return void need(clause.length === 1 && path.some(follows), step, 'the path does not assume this');
      },
    };
    const { sizes, allocationRule: allocation } = this.shape;
    const order = this.shape.orderRule(this.sorted, (agent) => this.rankingOf(path, agent));
    yield* checkRefutation(given as Fields, { sizes, ties: false }, { order, split, allocation }, place);
  }

  /** The agent's best sorted items, from the top, as far as they are known. */
  private rankingOf(path: PathStep[], agent: number): number[] {
    if (agent === 0) return upTo(this.sorted);
    return path.flatMap((branch) => (branch.agent === agent && 'next' in branch ? branch.next : []));
  }

  /** The paths agree up to `depth`. Unless one ends there, each branch of the first one's split must be taken. */
  private *checkBranches(paths: PathStep[][], depth: number): Check {
    if (paths.some((path) => path.length === depth)) return;
    const taken = new Map<string, PathStep[][]>();
    for (const path of paths) {
      const name = nameOf(path[depth]);
      if (!taken.get(name)?.push(path)) taken.set(name, [path]);
    }
    yield;
    for (const branch of this.branchesLike(paths[0][depth], paths[0].slice(0, depth))) {
      const below = taken.get(nameOf(branch));
      need(below, 'proof.cases', `split ${depth + 1} of a path, on agent ${branch.agent + 1}, lacks a branch`);
      yield* this.checkBranches(below, depth + 1);
    }
  }

  private branchesLike(branch: PathStep, above: PathStep[]): PathStep[] {
    const { agent } = branch;
    if ('form' in branch) return [branch, { agent, form: branch.form.map((coefficient) => -coefficient) }];
    const ranking = this.rankingOf(above, agent);
    return upTo(this.sorted)
      .filter((item) => !ranking.includes(item) && (ranking.length > 0 || this.mayBeFavourite(item, agent, above)))
      .map((next) => ({ agent, next }));
  }

  private mayBeFavourite(item: number, agent: number, above: PathStep[]): boolean {
    const earlier = upTo(agent).map((other) => this.rankingOf(above, other).at(0));
    if (earlier.includes(undefined)) return true;
    if (item < (earlier.at(-1) as number)) return false;
    const times = (favourite: number): number => earlier.filter((each) => each === favourite).length;
    if (item === 0) return true;
    // This agent and all later ones would have favourites from this item on, each no more often than the first item is.
    return times(item) < times(0) && this.shape.agents - agent <= times(0) * (this.sorted - item) - times(item);
  }
}
