import { asksForLottery } from '../language/expected.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import type { AnyInstanceData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { statedFairness } from '../prove/all-values/statement.js';
import type { Target } from '../question/target.js';
import type { SearchResult } from '../search/search.js';
import { bestAlpha } from '../solve/best-alpha.js';
import { findFair } from '../solve/decide.js';
import { scheduleWithin } from '../solve/schedules/adjustments.js';
import type { Budget } from '../support/budget.js';
import { ensure, InputError } from '../support/errors.js';
import type { Certificate } from './certificate.js';
import { certifyFamily } from './family.js';
import { Certifier } from './one-instance.js';

export const isCertifiable = ({ algorithm }: Target['claim']): boolean => algorithm === undefined;

export function checkCertifiable({ claim }: Target): void {
  if (!isCertifiable(claim))
    throw new InputError("certificates are for claims about fair allocations; allocate shows an algorithm's failure");
}

/** Certifies a counterexample to a claim about fair allocations. */
export async function certifyCounterexample(
  target: Target,
  found: Pick<SearchResult, 'pattern' | 'alpha'> & { instance?: AnyInstanceData },
  budget: Budget,
): Promise<Certificate> {
  if (found.pattern) return certifyFamily(instanceFromData(found.pattern), budget);
  const { claim, criterion } = target;
  const instance = anyInstanceFromData(found.instance);
  const certifier = new Certifier(instance, statedFairness(target), budget);
  if (asksForLottery(criterion)) return certifier.lottery();
  const unfair = await claim.counterAllocation?.(instance, criterion, budget);
  if (unfair) return certifier.implicationFails(unfair);
  if (found.alpha !== undefined) return certifier.answer(await bestAlpha(instance, criterion, budget));
  if (claim.ending === 'any') return certifier.noneFair();
  const most = claim.adjustments;
  if (most !== undefined) {
    const found = await scheduleWithin(instance, criterion, most, budget);
    ensure(!found.schedule, 'the counterexample has no fair schedule');
    return certifier.answer({ adjusting: { found, most } });
  }
  const owners = await findFair(instance, criterion, budget);
  ensure(owners, 'the counterexample has a fair allocation');
  return claim.ending === 'unblocked' ? certifier.alwaysBlocked(owners) : certifier.cycles({ forced: true, owners });
}
