import { match } from 'ts-pattern';
import { criterionToData } from '../../model/criterion.js';
import { shapeToData } from '../../model/shape.js';
import type { Target } from '../../question/target.js';
import { AllValues } from '../../verifier/all-values.js';
import type { Clause } from './cdcl/clause.js';
import type { Meaning } from './cdcl/linear-theory.js';
import type { Cube, Obligation } from './obligation.js';

/** One cube's part of a certificate. Agents, items, variables and steps count from 1. */
export interface CubeProof {
  /** What the cube assumes: one of these two. */
  rankings?: number[][];
  fair?: number[];
  variables: object[];
  steps: object[];
}

/** The name that certificates have for a claim's obligation. */
export function certifiedClaim({ claim }: Target): string {
  return { any: 'always-fair', acyclic: 'always-acyclic', unblocked: 'always-unblocked' }[claim.ending ?? 'any'];
}

/** The verifier's own reading of the obligation, for checking cubes one at a time. */
export function verifierFor(target: Target, { ranked }: Obligation): AllValues {
  return new AllValues({ ...subjectOf(target), proof: { ranked } }, target.claim.ending ?? 'any');
}

export function subjectOf({ shape, criterion }: Target): { shape: object; fairness: object } {
  return { shape: shapeToData(shape), fairness: criterionToData(criterion) };
}

export function rankingsOf(cube: Cube): number[][] {
  return cube.map((ranking) => ranking.map((item) => item + 1));
}

/** The clauses that the empty one rests on, each after its own premises. */
function neededClauses(refutation: Clause): Map<Clause, number> {
  const numbers = new Map<Clause, number>();
  const pending = [refutation];
  while (pending.length > 0) {
    const clause = pending[pending.length - 1];
    const height = pending.length;
    if (!numbers.has(clause) && clause.reason.by === 'propagation') {
      for (const premise of clause.reason.from) if (!numbers.has(premise)) pending.push(premise);
    }
    if (pending.length > height) continue;
    pending.pop();
    if (!numbers.has(clause)) numbers.set(clause, numbers.size + 1);
  }
  return numbers;
}

export function writeCubeProof({ dropsLast }: Obligation, refutation: Clause, meanings: readonly Meaning[]): CubeProof {
  const exact = (value: bigint): number | string => (value > -1e9 && value < 1e9 ? Number(value) : String(value));
  const variables: object[] = [];
  const renamed = new Map<number, number>();
  const name = (literal: number): number => {
    const meaning = meanings[literal >> 1];
    if (!renamed.has(literal >> 1)) {
      const entry =
        'all' in meaning
          ? { all: meaning.all.map(name) }
          : { agent: meaning.agent + 1, form: [...meaning.coefficients.map(exact), ...(dropsLast ? [0] : [])] };
      renamed.set(literal >> 1, variables.push(entry));
    }
    return (renamed.get(literal >> 1) as number) * (literal & 1 ? -1 : 1);
  };
  const numbers = neededClauses(refutation);
  const steps = [...numbers.keys()].map(({ literals, reason }) => ({
    by: reason.by,
    clause: literals.map(name),
    ...match(reason)
      .with({ by: 'propagation' }, ({ from }) => ({ from: from.map((premise) => numbers.get(premise)) }))
      .with({ by: 'farkas' }, ({ terms }) => ({
        clause: terms.map(({ literal }) => name(literal ^ 1)),
        multipliers: terms.map(({ multiplier }) => exact(multiplier)),
      }))
      .with({ by: 'allocation' }, ({ witness: { owners, taker = 0 } }) => ({
        owners: [...owners, ...(dropsLast ? [taker] : [])].map((owner) => owner + 1),
      }))
      .otherwise(() => ({})),
  }));
  return { variables, steps };
}
