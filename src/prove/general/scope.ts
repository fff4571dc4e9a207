// Which questions are proved from their definitions, and which of those are too large.

import { libraryRuleOf } from '../../language/criterion.js';
import { domainOf } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { InputError } from '../../support/errors.js';
import { range } from '../../support/lists.js';
import { isWithinReach, type Method } from '../reals/units.js';
import { withoutMaxValue } from './decide-case.js';

/** Whether the target is proved from its definitions, since the EF1 family's own prover does not cover it. */
export function needsDefinitions(
  { claim, criterion, restrictions, shape }: Target,
  { engine, shortcuts }: Method,
): boolean {
  if (claim.given) return true;
  if (!claim.ending) return false;
  const rule = libraryRuleOf(criterion, shape.kind);
  if (!rule || shape.weights || restrictions.classes) return true;
  if (engine === 'z3' || !shortcuts) return false;
  return !rule.notion.allows.positiveValues || Object.values(restrictions).some((each) => each !== undefined);
}

/** Refuses, before any work is done, what is too large to expand. */
export function checkExpandable(target: Target, { engine, shortcuts }: Method): void {
  const { claim, criterion, restrictions, shape } = target;
  if (target.tight)
    throw new InputError('with --engine z3 or --minimize, --tight is for the EF1 family at every round');
  if (!isWithinReach(target)) return;
  const open = new OpenShape(shape, restrictions.identicalBatches);
  domainOf(open, (engine === 'z3' || !shortcuts ? withoutMaxValue(target) : target).restrictions);
  const inTurn = range(open.items).map((item) => item % shape.agents);
  for (const each of claim.given ? [claim.given, criterion] : [criterion]) open.meets(each, () => inTurn);
}
