// Checkpoints of revisions 1 and 2 count their own units and keep proofs in their own forms. This gives them those
// units, and has today's driver decide what is left. Nothing here may change.

import { criterionToData } from '../../language/criterion.js';
import { windowRounds } from '../../model/instance.js';
import { isRecord } from '../../model/instance-data.js';
import { ONE } from '../../model/rational.js';
import { shapeToData } from '../../model/shape.js';
import { isRestricted } from '../../question/restrictions.js';
import type { Target } from '../../question/target.js';
import type { Ending } from '../../solve/engine.js';
import { permutations, range } from '../../support/lists.js';
import { RankedCases } from '../../verifier/frozen/ranked-cases.js';
import { SplitCases } from '../../verifier/frozen/split-cases.js';
import { Unknowns } from '../../verifier/frozen/unknowns.js';
import { type Branch, byFavourites, type Case, countedFromOne, type Path } from './cases.js';
import { batchesOf } from './groups.js';
import { type Method, type Plan, planOf, plansFor } from './plans.js';
import { Proof } from './proof.js';
import { coreForm, type ProofForm, statedClaim } from './statement.js';
import { ProofUnits, type Units } from './units.js';

const NAME = 'released';

type Rule = { notion: string; alpha: string; eachBatch: boolean };

/** Revision 2 `splits` its cases. */
export function releasedUnits(target: Target, method: Method & { splits?: boolean }): Units {
  const { claim, criterion, restrictions, shape } = target;
  const data = criterionToData(criterion);
  const byZ3 = method.engine === 'z3';
  const hadOwnProver = !claim.given && shape.kind !== 'mixed' && !shape.weights && !restrictions.classes;
  if (!('notion' in data) || !hadOwnProver || !method.shortcuts || (!byZ3 && isRestricted(restrictions)))
    return fromDefinitions(target, method);
  const { notion, alpha, eachBatch } = data;
  return ofEf1Family(target, { notion, alpha, eachBatch }, { ...method, splits: method.splits && !byZ3 });
}

/** One case for all values, or one for each premise. These forms are still the core's. */
function fromDefinitions(target: Target, method: Method): Units {
  const groups = method.shortcuts ? batchesOf(target) : [];
  const withPremise = new Proof(target, planOf(target, 'stated', groups, { premise: true }), method);
  const whole = new Proof(target, planOf(target, 'stated', groups), method, undefined, { cases: [{}] });
  const proofs = target.claim.given ? [withPremise] : target.claim.ending === 'any' ? [whole] : [whole, withPremise];
  const nameOf = (premise: boolean): string => (premise ? withPremise : whole).plan.name;
  return reading(
    new ProofUnits(target, method, proofs, { annealings: 0, races: false }),
    (part) => (isRecord(part) ? { plan: nameOf('owners' in part), ...part } : part),
    (payload) => ({ plan: nameOf(payload.withPremise === true), ...payload }),
  );
}

function ofEf1Family(target: Target, rule: Rule, method: Method & { splits?: boolean }): Units {
  const { claim, shape, restrictions } = target;
  const { maxValue, values, itemTypes, identicalBatches } = restrictions;
  const sizes = windowRounds(shape).map(({ start, end }) => end - start);
  const ends = sizes.map((_, round) => sizes.slice(0, round + 1).reduce((sum, size) => sum + size));
  const isPlain = rule.notion === 'ef1' && rule.alpha === '1' && claim.ending === 'any';
  const kept =
    isPlain && sizes.length > 1 && sizes.at(-1) === 1 && !itemTypes && !identicalBatches ? ends.slice(0, -1) : ends;
  const length = kept[kept.length - 1];
  const distinct = ['ef1', 'efx', 'efx0'].includes(rule.notion)
    ? (kept.findLast((end) => end <= shape.agents) ?? 0)
    : 0;
  const acrossRounds = shape.delta.equals(1) || [maxValue, values, itemTypes].every((each) => each === undefined);
  const swappable = identicalBatches ? 1 : Math.max(ends[0], acrossRounds ? distinct : 0);
  const isShort = length < shape.agents + 2;
  const mostRanked = isShort || shape.agents > 6 ? 1 : shape.agents === 4 && distinct === 4 && length > 6 ? 4 : 3;
  const first = method.splits ? swappable : Math.min(swappable, mostRanked);
  const ranked = { items: countedFromOne(range(first)), agents: shape.agents, agentsAlike: true };
  const paths = method.splits ? (isShort ? [[]] : byFavourites(ranked)) : byRankings(first, shape.agents);
  const groups = [first, ...ends.filter((end) => end > first)].map((end, place, all) =>
    range(end).slice(all[place - 1]),
  );
  // These forms have the values discounted, and in window order.
  const posed: Target = {
    ...target,
    shape: { ...shape, model: 'cumulative', delta: ONE, batches: sizes },
    restrictions: {},
  };
  const plan = planOf(posed, 'general-position', groups, { name: NAME });
  const form = frozenForm(target, rule, plan, method.splits === true);
  const cases = paths.map((path) => ({ path }));
  const later = plansFor(target, method).map((each) => new Proof(target, each, method));
  const proof = new Proof(target, plan, method, method.splits ? undefined : Number.POSITIVE_INFINITY, { cases, form });
  const annealings = method.engine === 'z3' || length < shape.agents + 4 ? 0 : method.splits ? 1 : 6;
  const units = reading(
    new ProofUnits(target, method, [proof, ...later], { annealings, races: false }),
    (part) => (Array.isArray(part) ? { plan: NAME, path: part.map(readBranch) } : part),
    (payload) => ('proof' in payload ? { plan: NAME, cases: [payload.proof] } : payload),
  );
  return {
    ...units,
    gather(payloads) {
      const whole = payloads.filter(isRecord).find((each) => 'ifFair' in each);
      if (!whole) return units.gather(payloads);
      return {
        heading: { ...form.heading, claim: statedClaim(target, true), proof: {}, key: 'cubes' },
        cases: [whole.ifFair].flat(),
      };
    },
  };
}

function reading(
  units: ProofUnits,
  readPart: (part: unknown) => unknown,
  readPayload: (payload: Record<string, unknown>) => unknown,
): Required<Units> {
  return {
    count: units.count,
    cases: units.cases,
    run: (index, budget, part) => units.run(index, budget, readPart(part)),
    checkCover: () => units.checkCover(),
    gather: (payloads) => units.gather(payloads.filter(isRecord).map(readPayload)),
  };
}

/** One path from each class of the agents' rankings of the first items, under swapping agents and swapping those items. */
function byRankings(items: number, agents: number): Path[] {
  const rankings = permutations(range(items));
  const numbers = new Map(rankings.map((ranking, number) => [ranking.join(), number]));
  const renamed = rankings.map((names) =>
    rankings.map((each) => numbers.get(each.map((item) => names[item]).join()) as number),
  );
  let profiles: number[][] = [[0]];
  for (let agent = 1; agent < agents; agent++)
    profiles = profiles.flatMap((profile) =>
      range(rankings.length)
        .slice(profile[agent - 1])
        .map((next) => [...profile, next]),
    );
  const seen = new Set<string>();
  return profiles.flatMap((profile) => {
    if (seen.has(profile.join())) return [];
    for (const image of renamed) seen.add(`${profile.map((number) => image[number]).sort((a, b) => a - b)}`);
    return [
      profile
        .slice(1)
        .flatMap((number, place) => rankings[number].map((item) => ({ agent: place + 2, next: item + 1 }))),
    ];
  });
}

const negated = (coefficient: number | string): number | string =>
  typeof coefficient === 'number' ? 0 - coefficient : String(-BigInt(coefficient));

/** There a branch gave the form that is positive. */
const readBranch = (branch: unknown): unknown =>
  isRecord(branch) && 'form' in branch ? { ...branch, holds: true } : branch;
const writeBranch = (branch: Branch): object =>
  'next' in branch ? branch : { agent: branch.agent, form: branch.holds ? branch.form : branch.form.map(negated) };

function frozenForm(target: Target, rule: Rule, plan: Plan, splits: boolean): ProofForm {
  const { shape, criterion, claim } = target;
  const first = plan.groups[0].length;
  const unknowns = (): Unknowns => new Unknowns({ shape: shapeToData(shape), fairness: rule }, claim.ending as Ending);
  const verifier = (): SplitCases | RankedCases => new (splits ? SplitCases : RankedCases)(unknowns(), first);
  const rankingOf = (path: Path, agent: number): number[] =>
    agent === 1
      ? countedFromOne(range(first))
      : path.flatMap((each) => ('next' in each && each.agent === agent ? each.next : []));
  const outline = ({ path = [] }: Case): object =>
    splits
      ? { path: path.map(writeBranch) }
      : { rankings: range(shape.agents).map((agent) => rankingOf(path, agent + 1)) };
  return {
    heading: {
      claim: statedClaim(target, false),
      fairness: criterion,
      shape: shapeToData(shape),
      proof: splits ? { sorted: first } : { ranked: first },
      key: splits ? 'cases' : 'cubes',
    },
    write: (given, { variables, steps }) => ({
      ...outline(given),
      variables,
      steps: steps.map((step) => ({ ...step, calm: undefined })).map((step) => JSON.parse(JSON.stringify(step))),
    }),
    checkCase: (written) => verifier().checkCase(written, 'our own proof of a case'),
    checkSplit: (given, parts) => coreForm(plan.posed, plan).checkSplit(given, parts),
    checkCover: (cases) => verifier().checkCover(cases.map(outline)),
  };
}
