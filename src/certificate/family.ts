import { PLAIN_EF1 } from '../language/criterion.js';
import { cutOff, memberOf, smallestMember } from '../model/family.js';
import { type Instance, instanceToData } from '../model/instance.js';
import { EF1_RULE } from '../model/removal-rule.js';
import type { Budget } from '../support/budget.js';
import { type Cases, refutingCases } from './cases.js';
import { type Certificate, seal } from './certificate.js';

/**
 * Certifies that no member of the family has a fair allocation, by refuting each up to the cut-off.
 * All are known to fail within their first `rounds` rounds in window order.
 */
export async function certifyFamily(
  pattern: Instance,
  budget: Budget,
  rounds = pattern.batches.length,
): Promise<Certificate> {
  const from = smallestMember(pattern);
  const members: Cases[] = [];
  for (let agents = from; agents <= cutOff(pattern, rounds); agents++) {
    members.push(await budget.run(refutingCases(memberOf(pattern, agents), EF1_RULE)));
  }
  return seal('family', PLAIN_EF1, { instance: instanceToData(pattern) }, { from, members }, budget);
}
