import type { Task } from '../support/budget.js';

/** No Coq file is written for this certificate. The message says why, and continues "There is no Coq file, because". */
export class NoCoqProof extends Error {}

export type Ending = 'Cycle' | 'CycleAllEnvied' | 'CycleAllEnvious';

/** A tactic script, and the files of `coq/proof/` whose lemmas it uses, in order. */
export interface Proof {
  uses: string[];
  script: string;
  /** They throw `NoCoqProof` if Coq would take too long. */
  rehearsals?: Task<void>[];
}

/** The rounds that a refutation needs: `count` of them, after the first `skip` to count. */
export interface Span {
  skip: number;
  count: number;
}

export const COMPUTE = 'vm_compute. reflexivity.';

/** A way to say what "fair" means, and to prove each kind of step about the instance `given`. */
export interface Method {
  /** The notions and `fair`. They stand before the instance. */
  definitions: string[];
  /** What `fair` takes besides the instance and the allocation. It stands after the instance. */
  parameter: { name: string; definition: string };
  /** That the allocation is fair. */
  isFair(owners: readonly number[]): Proof;
  /** That none is. */
  noneIsFair(span: Span): Proof;
  /** That none is with a factor `better` that is above alpha by the hypothesis `above`. */
  noneIsFairer(span: Span): Proof;
  /** That each fair allocation has this ending. */
  allEnd(ending: Ending): Proof;
}
