import type { UnitResult } from '../../jobs/job.js';
import { removalRuleOf } from '../../language/criterion.js';
import type { Owners } from '../../model/allocation.js';
import { type Instance, instanceToData } from '../../model/instance.js';
import { refutes, type Target } from '../../question/target.js';
import type { Budget } from '../../support/budget.js';
import { ensure, InputError, Undecided } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import type { Method, Units } from '../reals/units.js';
import { allocationClasses } from './allocation-classes.js';
import { type CaseOutcome, type CaseProof, decideByZ3, decideNatively } from './decide-case.js';
import { countedFromOne } from './dialogue.js';
import { domainOf } from './domain.js';
import { OpenShape } from './open-shape.js';
import { verifierFor } from './statement.js';

/** What a unit that found no counterexample hands over. Nothing means that the verifier accepted its cases. */
export type Evidence = { restsOnZ3: true } | { cases: CaseProof[] };

/** Past this, one pivot or one clause would take too long to pause in. */
const MOST_ITEMS = 64;

/** Whether the target is proved from its definitions, since the EF1 family's own prover does not cover it. */
export function needsDefinitions(
  { claim, criterion, restrictions, shape }: Target,
  { engine, shortcuts }: Method,
): boolean {
  if (claim.given) return true;
  if (!claim.ending) return false;
  const rule = removalRuleOf(criterion, shape.kind);
  if (!rule || shape.weights || restrictions.classes) return true;
  if (engine === 'z3' || !shortcuts) return false;
  return !rule.notion.allows.positiveValues || Object.values(restrictions).some((each) => each !== undefined);
}

const isWithinReach = ({ shape }: Target): boolean => Math.max(sum(shape.batches), shape.agents) <= MOST_ITEMS;

/** Refuses, before any work is done, what is too large to expand. */
export function checkExpandable(target: Target, { engine }: Method): void {
  const { claim, criterion, restrictions, shape } = target;
  if (target.tight)
    throw new InputError('with --engine z3 or --minimize, --tight is for the EF1 family at every round');
  if (!isWithinReach(target)) return;
  const open = new OpenShape(shape, restrictions.identicalBatches);
  domainOf(open, engine === 'z3' ? { ...restrictions, maxValue: undefined } : restrictions);
  const inTurn = range(open.items).map((item) => item % shape.agents);
  for (const each of claim.given ? [claim.given, criterion] : [criterion]) open.meets(each, () => inTurn);
}

/** An implication has a unit for each class of allocations. Any other claim is one unit. */
export function unitsFromDefinitions(target: Target, { engine, shortcuts, keepProofs }: Method): Units {
  const byZ3 = engine === 'z3' || !shortcuts;
  const decide = (premise: Owners | undefined, budget: Budget): Promise<CaseOutcome> => {
    if (!isWithinReach(target))
      throw new Undecided(`proofs over all values reach at most ${MOST_ITEMS} items and agents`);
    return byZ3 ? decideByZ3(target, premise, shortcuts, budget) : decideNatively(target, premise, budget);
  };
  const premises = (): Owners[] => {
    const classes = allocationClasses(target, shortcuts);
    if (!byZ3 && isWithinReach(target)) verifierFor(target, true).checkCover(classes.map(countedFromOne));
    return classes;
  };
  const closed = (outcomes: { proof?: CaseProof }[]): UnitResult => {
    const evidence: Evidence = byZ3 ? { restsOnZ3: true } : { cases: outcomes.flatMap(({ proof }) => proof ?? []) };
    return { work: '1', ...((byZ3 || keepProofs) && { payload: evidence }) };
  };
  const decideEach = async (allocations: Owners[], budget: Budget): Promise<UnitResult> => {
    const outcomes = [];
    for (const premise of allocations) {
      const outcome = await decide(premise, budget);
      if ('instance' in outcome) return confirmed(target, outcome.instance, budget);
      outcomes.push(keepProofs ? outcome : {});
    }
    return closed(outcomes);
  };
  if (target.claim.given) {
    const classes = premises();
    return {
      count: classes.length,
      cases: classes.length,
      run: (index, budget) => decideEach([classes[index]], budget),
    };
  }
  const run = async (_index: number, budget: Budget): Promise<UnitResult> => {
    const outcome = await decide(undefined, budget);
    if (!('instance' in outcome)) return closed([outcome]);
    // Values with no fair allocation at all do not refute "if a fair allocation exists, ...".
    const settles = target.claim.ending === 'any' || (await refutes(target, outcome.instance, budget));
    return settles ? confirmed(target, outcome.instance, budget) : decideEach(premises(), budget);
  };
  return { count: 1, cases: 1, run };
}

async function confirmed(target: Target, instance: Instance, budget: Budget): Promise<UnitResult> {
  ensure(await refutes(target, instance, budget), "the solver's values are a counterexample");
  return { work: '0', counterexample: instanceToData(instance) };
}
