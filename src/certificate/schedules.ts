import { type Criterion, libraryRuleOf } from '../language/criterion.js';
import { type InstanceOutline, windowRounds } from '../model/instance.js';
import { countAdjustments, scheduleToData } from '../model/schedule.js';
import type { Adjustments } from '../solve/schedules/adjustments.js';
import { neededBy } from '../solve/schedules/stretches.js';

/** The claim and the proof for what is known of an instance's adjustments. Without `most`, the fewest were asked for. */
export function scheduleProof(
  instance: InstanceOutline,
  criterion: Criterion,
  { schedule, stretches, hopelessRound }: Adjustments,
  most: number | undefined,
): { claim: string; proof: object; needsCases?: boolean } {
  const rounds = windowRounds(instance);
  const needing = (needs: number): object => {
    // The verifier can leave out earlier rounds only under the library's own notions.
    const suffice = neededBy(stretches) >= needs && libraryRuleOf(criterion, instance.kind);
    const shown = suffice ? stretches : [{ first: 0, last: rounds.length - 1, needs }];
    return {
      stretches: shown.map(({ first, last, needs }) => ({
        from: rounds[first].number,
        to: rounds[last].number,
        needs,
      })),
    };
  };
  if (hopelessRound !== undefined) return { claim: 'never-fair', proof: { round: rounds[hopelessRound].number } };
  if (!schedule) return { claim: 'no-fair-schedule', proof: { adjustments: most, ...needing(Number(most) + 1) } };
  const adjustments = most ?? countAdjustments(instance, schedule);
  const proof = { adjustments, schedule: scheduleToData(instance, schedule) };
  if (most !== undefined) return { claim: 'fair-schedule', proof };
  const claim = 'fewest-adjustments';
  return adjustments === 1
    ? { claim, proof, needsCases: true }
    : { claim, proof: { ...proof, ...needing(adjustments) } };
}
