import { criterionToData } from '../../language/criterion.js';
import { shapeToData } from '../../model/shape.js';
import type { Target } from '../../question/target.js';
import { AllValues } from '../../verifier/all-values.js';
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
