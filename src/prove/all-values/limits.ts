import { partsOf } from '../../question/bundle-unknowns.js';
import { domainOf, withoutMaxValue } from '../../question/domain.js';
import { OpenShape } from '../../question/open-shape.js';
import type { Target } from '../../question/target.js';
import { InputError, Undecided } from '../../support/errors.js';
import { range, sum } from '../../support/lists.js';
import type { Method } from './plans.js';

/** Past this, one pivot or one clause would take too long to pause in. */
const MOST_ITEMS = 64;

/** Each agent has one unknown for each bundle of so many items. */
const MOST_BUNDLED = 10;

const isWithinReach = ({ shape }: Target): boolean => Math.max(sum(shape.batches), shape.agents) <= MOST_ITEMS;

export function needWithinReach(target: Target): void {
  if (!isWithinReach(target))
    throw new Undecided(`proofs over all values reach at most ${MOST_ITEMS} items and agents`);
}

/** Refuses, before any work is done, what is too large to expand. */
export function checkExpandable(target: Target, { engine, shortcuts }: Omit<Method, 'keepProofs'>): void {
  const { claim, criterion, restrictions, shape } = target;
  if (claim.algorithm || !isWithinReach(target)) return;
  if (shape.valuations && partsOf(shape).some(({ start, end }) => end - start > MOST_BUNDLED)) {
    const where = shape.model === 'future' ? 'in a batch' : 'in the cumulative model';
    throw new InputError(`unknown bundle values are for at most ${MOST_BUNDLED} items ${where}`);
  }
  const open = new OpenShape(shape, restrictions.identicalBatches);
  domainOf(open, engine === 'z3' || !shortcuts ? withoutMaxValue(restrictions) : restrictions);
  const inTurn = range(open.items).map((item) => item % shape.agents);
  for (const each of claim.given ? [claim.given, criterion] : [criterion]) open.meets(each, () => inTurn);
}
