import { type Candidate, failuresOf } from '../../../constraints/failure.js';
import { anyOf } from '../../../constraints/smt.js';
import { failsTerm, type Unknowns, valueNames, valuesScript, weakly } from '../../../constraints/values.js';
import { windowRounds } from '../../model/instance.js';
import { commonDenominator } from '../../model/rational.js';
import { bindsUserValues } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { Undecided } from '../../support/errors.js';
import { permutations, range } from '../../support/lists.js';
import { withZ3, type Z3Session } from '../../z3/session.js';
import {
  allCandidates,
  countCandidates,
  goodCandidate,
  inequalityOf,
  lengthOf,
  type Obligation,
  obligationOf,
} from './obligation.js';
import { orderIn, type Rankings, rankedIn } from './ranked-cases.js';

/** The most candidates that are ever written out at once. */
const MOST_LISTED = 60_000;
/** Up to here one query is quicker than a dialogue. */
const FEW_CANDIDATES = 2000;

/** Whole values in window order. They are the user's if the restrictions bind those, else already discounted. */
export type Point = bigint[][];

function unknownsOf({ shape, restrictions }: Target, obligation: Obligation, takePositive: boolean): Unknowns {
  const { maxValue, values, positive, agentTypes, itemTypes, identicalBatches } = restrictions;
  const { n: p, d: q } = shape.delta;
  const rounds = windowRounds(shape);
  const weights = rounds.flatMap(({ number, start, end }) => {
    const weight = bindsUserValues(restrictions) ? p ** BigInt(number - 1) * q ** BigInt(rounds.length - number) : 1n;
    return range(end - start).map(() => weight);
  });
  const common = commonDenominator(values ?? []);
  return {
    agents: shape.agents,
    weights: weights.slice(0, lengthOf(obligation)),
    positive: positive || (values ? values.every(({ n }) => n > 0n) : takePositive && maxValue === undefined),
    maxValue: maxValue === undefined ? undefined : BigInt(maxValue),
    values: values?.map(({ n, d }) => (n * common) / d),
    agentTypes,
    itemTypes,
    period: identicalBatches ? shape.batches[0] : undefined,
  };
}

function excluding(unknowns: Unknowns, { shape }: Obligation, candidate: Candidate): string {
  return `(assert ${failsTerm(unknowns, failuresOf(shape, candidate))})\n`;
}

async function eachCandidate(
  obligation: Obligation,
  budget: Budget,
  write: (candidate: Candidate) => string,
): Promise<string[]> {
  if (countCandidates(obligation) > MOST_LISTED)
    throw new Undecided('this shape has too many allocations to write out for Z3');
  const written: string[] = [];
  for (const candidate of allCandidates(obligation)) {
    written.push(write(candidate));
    await budget.pause();
  }
  return written;
}

/** Z3 proposes values, the native engine answers with a candidate that is good on them, and that is excluded. */
async function dialogue(
  z3: Z3Session,
  unknowns: Unknowns,
  obligation: Obligation,
  budget: Budget,
): Promise<Point | undefined> {
  const names = valueNames(unknowns);
  for (let addition = ''; await z3.check(`${addition}(check-sat)`); ) {
    const model = await z3.values(names.flat());
    const common = commonDenominator(model);
    const point = names.map((row, agent) =>
      model.slice(agent * row.length, (agent + 1) * row.length).map(({ n, d }) => (n * common) / d),
    );
    const weighted = point.map((row) => row.map((value, position) => value * unknowns.weights[position]));
    const candidate = await budget.run(goodCandidate(obligation, weighted));
    // A candidate outside the obligation's own would break the symmetry that the cases rest on.
    if (!candidate || new Set(candidate.owners.slice(0, obligation.distinct)).size < obligation.distinct) return point;
    addition = excluding(unknowns, obligation, candidate);
  }
  return undefined;
}

/**
 * Values in the case on which every candidate may be bad, or undefined if there are none.
 *
 * Where values can be 0, the first items need not go to distinct agents, and their order matters. The candidates that
 * do give them so still refute most cases. A case that they leave open is tried in each order, with all allocations.
 */
export async function suspectInCase(
  target: Target,
  obligation: Obligation,
  given: Rankings,
  budget: Budget,
): Promise<Point | undefined> {
  const unknowns = unknownsOf(target, obligation, obligation.rule.notion.allows.positiveValues);
  const eager = countCandidates(obligation) <= (unknowns.positive ? FEW_CANDIDATES : MOST_LISTED / 3);
  const excluded = eager
    ? await eachCandidate(obligation, budget, (candidate) => excluding(unknowns, obligation, candidate))
    : [];
  const tryRankings = (rankings: Rankings, answering: Obligation): Promise<Point | undefined> =>
    withZ3(budget, async (z3) => {
      const assumed = orderIn(obligation, rankings).map((order) => inequalityOf(obligation, order));
      await z3.send(valuesScript(unknowns) + weakly(unknowns, assumed) + excluded.join(''));
      return dialogue(z3, unknowns, answering, budget);
    });
  const suspect = await tryRankings(given, obligation);
  if (!suspect || unknowns.positive || obligation.distinct === 0) return suspect;
  for (const names of permutations(range(rankedIn(obligation)))) {
    const point = await tryRankings(
      given.map((ranking) => ranking.map((item) => names[item])),
      { ...obligation, distinct: 0 },
    );
    if (point) return point;
  }
  return undefined;
}

/** The target's own question, with no shortcut at all: its answer is a counterexample, or there is none. */
export async function counterexampleByZ3(target: Target, budget: Budget): Promise<Point | undefined> {
  const obligation = obligationOf(target, false);
  const unknowns = unknownsOf(target, obligation, false);
  const someGood = async (part: Obligation): Promise<string> =>
    `(assert ${anyOf(await eachCandidate(part, budget, (candidate) => `(not ${failsTerm(unknowns, failuresOf(part.shape, candidate))})`))})\n`;
  const { shape, ending } = obligation;
  let script = valuesScript(unknowns) + (ending === 'any' ? '' : await someGood({ ...obligation, ending: 'any' }));
  for (let rounds = 1; target.tight && rounds < shape.ends.length; rounds++) {
    script += await someGood({ ...obligation, shape: { ...shape, ends: shape.ends.slice(0, rounds) } });
  }
  return withZ3(budget, async (z3) => {
    await z3.send(script);
    return dialogue(z3, unknowns, obligation, budget);
  });
}
