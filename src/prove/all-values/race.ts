// A restricted claim follows from the plain one, whose proof has more shortcuts. But the plain claim may be false, or
// far harder. So the two proofs take turns, by a measure of work that is the same on every machine.

import type { AnyInstance } from '../../model/instance.js';
import { listedValues } from '../../question/domain.js';
import type { Budget } from '../../support/budget.js';
import { sum } from '../../support/lists.js';
import type { CaseSearch } from './case-search.js';
import type { Case } from './cases.js';
import type { Proof } from './proof.js';

const WORK_OF_A_TURN = 100_000;
/** The plain proof gets this many turns for each of the other's. */
const PLAIN_TURNS = 4;
/** What it costs to say that one unknown may have one of the listed values. */
const WORK_OF_A_VALUE = 1000;
/** The plain proof is given up unless, when the turns end, it has done this share of its cases. */
const LEAST_SHARE = 0.01;

/** A proof that is being made in one thread, case after case. */
export class Attempt {
  /** The first is under way. Each has its share of the whole, as if the parts of a split took equally long. */
  readonly open: { given: Case; share: number }[];
  readonly closed: object[] = [];
  /** Values that it cannot rule out. */
  unrefuted?: AnyInstance;
  work = 0;
  private search?: CaseSearch;

  constructor(readonly proof: Proof) {
    this.open = proof.cases.map((given, _, { length }) => ({ given, share: 1 / length }));
    const { restrictions, shape } = proof.plan.posed;
    const values = listedValues(restrictions, shape.kind === 'mixed')?.length ?? 0;
    this.work = WORK_OF_A_VALUE * values * shape.agents * sum(shape.batches);
  }

  get shareDone(): number {
    return 1 - sum(this.open.map(({ share }) => share));
  }

  get hasEnded(): boolean {
    return this.unrefuted !== undefined || this.open.length === 0;
  }

  async takeTurn(budget: Budget): Promise<void> {
    const [{ given, share }] = this.open;
    const before = this.search?.work ?? 0;
    this.search ??= this.proof.start(given, budget);
    const outcome = await this.proof.advance(this.search, given, WORK_OF_A_TURN, budget);
    this.work += this.search.work - before;
    if (!outcome) return;
    this.search = undefined;
    if ('instance' in outcome) this.unrefuted = outcome.instance;
    if ('proof' in outcome) this.closed.push(outcome.proof);
    const parts = 'parts' in outcome ? outcome.parts : [];
    this.open.splice(0, 1, ...parts.map((part) => ({ given: part, share: share / parts.length })));
  }
}

/** The attempt that ends first or, after a while, the one that promises to. */
export async function race(plainProof: Proof, restrictedProof: Proof, budget: Budget): Promise<Attempt> {
  const [plain, restricted] = [new Attempt(plainProof), new Attempt(restrictedProof)];
  while (plain.work < 6 * plainProof.mostWork) {
    const next = plain.work <= PLAIN_TURNS * restricted.work ? plain : restricted;
    await next.takeTurn(budget);
    if (next.hasEnded) return next;
  }
  return plain.shareDone > Math.max(LEAST_SHARE, PLAIN_TURNS * restricted.shareDone) ? plain : restricted;
}
