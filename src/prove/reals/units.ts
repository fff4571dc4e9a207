import type { UnitResult } from '../../jobs/job.js';
import { requireRemovalRule } from '../../language/criterion.js';
import { type Instance, instanceToData, makeInstance, windowRounds } from '../../model/instance.js';
import { commonDenominator, ONE, rational } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { bindsUserValues } from '../../question/restrictions.js';
import { refutes, type Target } from '../../question/target.js';
import { annealUnit } from '../../search/anneal/units.js';
import type { Budget } from '../../support/budget.js';
import { ensure, Undecided } from '../../support/errors.js';
import { bigMax, sum } from '../../support/lists.js';
import { proveAlgorithm } from '../symbolic/prove-algorithm.js';
import { type CubeProof, rankingsOf, verifierFor } from './cube-proof.js';
import { decideIfFair } from './if-fair.js';
import { searchCube } from './native-cube.js';
import { cubesOf, lengthOf, obligationOf } from './obligation.js';
import { counterexampleByZ3, type Point, suspectInCube } from './z3-cube.js';

export interface Method {
  engine: 'native' | 'z3';
  shortcuts: boolean;
  /** Hand each cube's proof over, for a certificate. */
  keepProofs: boolean;
}

/** What a unit that found no counterexample hands over. Nothing means a cube that the verifier accepted. */
export type Evidence = { restsOnZ3: true } | { proof: CubeProof } | { ifFair: CubeProof[] };

export interface Units {
  count: number;
  /** The units' `work` adds up to this when none has a counterexample. */
  cubes: number;
  run(index: number, budget: Budget): Promise<UnitResult>;
}

/** Short annealing runs come first: where there is a counterexample they usually find it long before a proof fails. */
const SCOUTS = 6;
const SECOND_SCOUTS = 60;
/** Past this, one pivot or one clause would take too long to pause in. */
const MOST_ITEMS = 64;

const BY_Z3: UnitResult = { work: '1', payload: { restsOnZ3: true } satisfies Evidence };
const found = (instance: Instance): UnitResult => ({ work: '0', counterexample: instanceToData(instance) });

/** The complete decision of a target over all values, as independent units. */
export function unitsOf(target: Target, { engine, shortcuts, keepProofs }: Method): Units {
  const { claim, shape, criterion } = target;
  const items = sum(shape.batches);
  if (!claim.ending) {
    return single(async (budget) => (await proveAlgorithm(target, budget)).counterexample);
  }
  const withinReach = (): void => {
    if (items > MOST_ITEMS || shape.agents > MOST_ITEMS)
      throw new Undecided(`proofs over all values reach at most ${MOST_ITEMS} items and agents`);
  };
  const exactly = async (budget: Budget): Promise<Instance | undefined> => {
    withinReach();
    const point = await counterexampleByZ3(target, budget);
    return point && instanceAt(target, point);
  };
  if (!shortcuts || !requireRemovalRule(criterion, shape.kind).notion.allows.positiveValues) return single(exactly);

  const obligation = obligationOf(target, true);
  const cubes = cubesOf(obligation);
  const scouts = engine === 'native' && lengthOf(obligation) >= shape.agents + 4 ? SCOUTS : 0;
  const scout = async (index: number, budget: Budget): Promise<UnitResult> => ({
    ...(await annealUnit(target, 0, index, budget)),
    work: '0',
  });

  let settled: UnitResult | undefined;
  const settle = async (budget: Budget): Promise<UnitResult> => {
    for (let index = SCOUTS; scouts > 0 && index < SECOND_SCOUTS; index++) {
      const result = await scout(index, budget);
      if (result.counterexample) return result;
    }
    if (engine === 'z3' || claim.ending === 'any') return single(exactly).run(0, budget);
    const outcome = await decideIfFair(target, budget);
    if ('point' in outcome) return found(instanceAt(target, outcome.point));
    return { work: '1', ...(keepProofs && { payload: { ifFair: outcome.cubes } satisfies Evidence }) };
  };

  /** A suspect that is no counterexample shows that the obligation is too strong, and leaves the claim open. */
  const examine = async (suspect: Point, budget: Budget): Promise<UnitResult> => {
    const instance = instanceAt(target, obligation.dropsLast ? suspect.map((row) => [...row, bigMax(row)]) : suspect);
    if (await refutes(target, instance, budget)) return found(instance);
    settled ??= await settle(budget);
    return settled;
  };

  const run = async (index: number, budget: Budget): Promise<UnitResult> => {
    if (index < scouts) return scout(index, budget);
    withinReach();
    const cube = cubes[index - scouts];
    if (engine === 'z3') {
      const suspect = await suspectInCube(target, obligation, cube, budget);
      return suspect ? examine(suspect, budget) : BY_Z3;
    }
    const outcome = await budget.run(searchCube(obligation, cube));
    if ('suspect' in outcome) return examine(outcome.suspect, budget);
    const proof = { rankings: rankingsOf(cube), ...outcome };
    await budget.run(verifierFor(target, obligation).checkCube(proof, `our own proof of cube ${index - scouts + 1}`));
    return { work: '1', ...(keepProofs && { payload: { proof } satisfies Evidence }) };
  };
  return { count: scouts + cubes.length, cubes: cubes.length, run };
}

function single(decide: (budget: Budget) => Promise<Instance | undefined>): Units {
  const run = async (_index: number, budget: Budget): Promise<UnitResult> => {
    const counterexample = await decide(budget);
    return counterexample ? found(counterexample) : BY_Z3;
  };
  return { count: 1, cubes: 1, run };
}

function instanceAt({ shape, restrictions }: Target, point: Point): Instance {
  const rounds = windowRounds(shape);
  ensure(point[0].length === sum(shape.batches), 'the point has a value for every item');
  const common = commonDenominator(restrictions.values ?? []);
  const values = point.map((row) => row.map((value) => rational(value, common)));
  const cumulative = makeInstance(values, {
    ...shape,
    model: 'cumulative',
    delta: ONE,
    batches: rounds.map(({ start, end }) => end - start),
  });
  return makeInstance(
    toModel(cumulative, bindsUserValues(restrictions) ? { ...shape, delta: ONE } : shape).values,
    shape,
  );
}
