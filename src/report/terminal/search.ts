import { describeCriterion } from '../../language/criterion.js';
import type { Concept } from '../../language/definitions.js';
import { anyInstanceFromData } from '../../model/bundle-data.js';
import { smallestMember } from '../../model/family.js';
import { type AnyInstanceData, windowRounds } from '../../model/instance.js';
import { instanceFromData } from '../../model/instance-data.js';
import { formatRational } from '../../model/rational.js';
import type { FailingOutput, Target } from '../../question/target.js';
import type { SearchResult } from '../../search/search.js';
import type { ShrinkResult } from '../../search/shrink/request.js';
import { counted, safe } from '../../support/words.js';
import { classesSentence } from './bundle-values.js';
import { failingLines } from './every-delta.js';
import { bundleLines, describeInstance, describeShape, valueTable } from './instance.js';
import { recordedLines } from './recorded.js';
import { scheduleLines } from './schedule.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

/** `"a fair allocation exists" (fair: EF1 at every round)`. */
export function describeClaim({ claim, criterion }: Pick<Target, 'claim' | 'criterion'>): string {
  return `"${claim.statement}" (fair: ${describeCriterion(criterion)})`;
}

/** `the class same-order (all agents rank the items alike)`. */
export function describeClasses(classes: readonly Concept[]): string {
  const each = classes.map(({ name, title }) => `${name} (${safe(title)})`);
  return `the ${classes.length > 1 ? 'classes' : 'class'} ${each.join(' and ')}`;
}

export function counterAllocationLines(
  terminal: Terminal,
  { allocation, unallocated, adjustments, schedule }: FailingOutput,
  claim: string,
): string[] {
  if (schedule && adjustments)
    return [`The algorithm makes ${counted(adjustments, 'adjustment')}:`, ...scheduleLines(terminal, schedule)];
  const heading =
    claim === 'implies' ? 'This allocation meets what is given, and is not fair:' : 'The algorithm gives:';
  return allocation ? [heading, ...bundleLines(terminal, allocation, unallocated)] : [];
}

export function describeRestrictions({ restrictions, tight }: Pick<Target, 'restrictions' | 'tight'>): string {
  const { maxValue, values, positive, agentTypes, itemTypes, identicalBatches, classes } = restrictions;
  const listed =
    values && values.length > 12
      ? [...values.slice(0, 3).map(formatRational), '...', formatRational(values[values.length - 1])]
      : values?.map(formatRational);
  const parts = [
    listed ? `values among ${listed.join(', ')}` : maxValue !== undefined && `whole values up to ${maxValue}`,
    classes && `values in ${describeClasses(classes)}`,
    positive && 'no value 0',
    agentTypes !== undefined && `at most ${counted(agentTypes, 'type')} of agent`,
    itemTypes !== undefined && `at most ${counted(itemTypes, 'type')} of item`,
    identicalBatches && 'identical batches',
    tight && 'all of its rounds needed',
  ].filter(Boolean);
  return parts.length > 0 ? `, with ${parts.join('; ')}` : '';
}

export function searchHeading(terminal: Terminal, target: Target, seed: number, everyDelta = false): string[] {
  const where = target.family
    ? `every n ≥ ${target.shape.agents} agents, ${target.shape.batches.length} rounds`
    : describeShape(target.shape, everyDelta);
  return wrap(
    terminal,
    `Searching ${where}, for a counterexample to ${describeClaim(target)}${describeRestrictions(target)}. Seed ${seed}.`,
  );
}

export function searchSentence({ verdict, reason, basis, alpha, pattern, evaluations }: SearchResult): string {
  if (verdict === 'unknown') {
    const tried =
      evaluations === undefined
        ? ''
        : ` ${evaluations} instances were tried, and that none was a counterexample proves nothing.`;
    return `${reason}.${tried}`;
  }
  if (verdict === 'no') {
    const none = 'this shape has no counterexample, under any restrictions given.';
    return basis === 'recorded' ? `as recorded from Z3, ${none}` : `${none} This rests on Z3 alone.`;
  }
  if (pattern)
    return `this family fails for every n ≥ ${smallestMember(instanceFromData(pattern))}, confirmed exactly up to the cut-off.`;
  return `this is a counterexample, confirmed exactly.${alpha === undefined ? '' : ` Its best factor is ${alpha}, the lowest found.`}`;
}

/** Notes on how small the values are known to be. */
function sizeLines(
  terminal: Terminal,
  { shrunk, minimal, maxValue }: Pick<SearchResult, 'shrunk' | 'minimal' | 'maxValue'>,
): string[] {
  return [
    ...(shrunk === false ? ['Shrinking was cut short, so smaller values may do.'] : []),
    ...(minimal === true
      ? [
          `The maximum value ${maxValue} is the least for this shape with whole (or the listed) values, under any restrictions given. That rests on Z3 alone.`,
        ]
      : []),
    ...(minimal === false
      ? [`The maximum value ${maxValue} is the least found; it is not proved to be the least.`]
      : []),
  ].flatMap((sentence) => wrap(terminal, sentence));
}

export function searchLines(terminal: Terminal, result: SearchResult): string[] {
  const lines = [verdictLine(terminal, result.verdict, searchSentence(result)), ...recordedLines(terminal, result)];
  if (result.verdict !== 'yes' || !result.instance) return lines;
  const instance = anyInstanceFromData(result.pattern ?? result.instance);
  const [first] = windowRounds(instance);
  const legend = result.pattern
    ? `Repeat ${instance.agents.at(-1)} until there are n agents, and ${instance.items[first.end - 1]} until round ${first.number} has n goods.`
    : `${describeInstance(instance)}.${instance.bundleValues ? ` ${classesSentence(instance)}` : ''}`;
  return [
    ...lines,
    ...wrap(terminal, legend),
    ...valueTable(terminal, instance),
    ...counterAllocationLines(terminal, result, result.claim),
    ...sizeLines(terminal, result),
    ...(result.failsFor
      ? [
          'It fails for these δ, and for no others. That set has no certificate.',
          ...failingLines(terminal, result.failsFor),
        ]
      : []),
    `Replay: ${result.replay}`,
  ];
}

export function shrinkLines(
  terminal: Terminal,
  result: ShrinkResult<AnyInstanceData>,
  adjustments?: number | string,
): string[] {
  const claim =
    adjustments === undefined
      ? result.claim
      : `${result.claim} with at most ${counted(String(adjustments), 'adjustment')}`;
  if (!result.instance)
    return [verdictLine(terminal, 'no', `it is no counterexample to ${claim}, so there is nothing to shrink.`)];
  const instance = anyInstanceFromData(result.instance);
  return [
    verdictLine(terminal, 'yes', `it is a counterexample to ${claim}, and so is this one (seed ${result.seed}).`),
    ...wrap(terminal, `${describeInstance(instance)}.${instance.bundleValues ? ` ${classesSentence(instance)}` : ''}`),
    ...valueTable(terminal, instance),
    ...counterAllocationLines(terminal, result, result.claim),
    ...sizeLines(terminal, result),
    ...(result.proofCases ? [`Its written proof has ${counted(result.proofCases, 'case')}, the fewest found.`] : []),
  ];
}
