import { finalEnvyGraph, findCycle } from '../../model/envy-graph.js';
import { cutOff, smallestMember } from '../../model/family.js';
import { windowRounds } from '../../model/instance.js';
import { formatRational } from '../../model/rational.js';
import type { Part } from '../../paper/theorem.js';
import { firstWindows } from '../../solve/explain.js';
import { describeInstance, valueTable } from './instance.js';
import { cycleInWords, survivorLines } from './solve.js';
import { type Terminal, table, wrap } from './terminal.js';

export const PROVENANCE =
  'The paper ("Indivisible Goods Allocation in Future-Looking Multi-Round Settings", by Deschler, Rusak, Shapira and ' +
  'Zhang) prints no values. All values below are ours, found by search, and every verdict is computed now.';

export function partTitle({ kind, instance }: Part): string {
  const rounds = instance.batches.length;
  if (kind === 'construction') return `${rounds} batches force an envy cycle (the paper's Theorem 6)`;
  if (kind === 'blocked') return `One more good in front, and nothing is fair (${rounds} rounds)`;
  const agents = kind === 'family' ? `every n ≥ ${smallestMember(instance)}` : `${instance.agents.length} agents`;
  return `Theorem 1 for ${agents}, with ${rounds} rounds and δ = ${formatRational(instance.delta)}`;
}

/** The rounds, in window order, after which nothing is left. */
const roundsUsed = ({ counted }: Part): number =>
  Math.max(...counted.map(({ survivors }) => survivors.indexOf(0n) + 1));

function constructionLines(terminal: Terminal, { instance, owners = [], counted }: Part): string[] {
  const cycle = (findCycle(finalEnvyGraph(instance, owners)) ?? []).map((agent) => instance.agents[agent]);
  return [
    ...wrap(
      terminal,
      `${describeInstance(instance)}. Stars mark one fair allocation; in it envy runs ${cycleInWords(cycle)}.`,
    ),
    ...valueTable(terminal, instance, { owners }),
    ...survivorLines(terminal, instance, counted[0].survivors),
  ];
}

function blockedLines(terminal: Terminal, { instance, counted }: Part): string[] {
  const values = instance.values.map((row) => formatRational(row[0])).join(', ');
  return [
    ...wrap(
      terminal,
      `A new round 1 brings one good, worth ${values} to the agents: to each as much as its best other good. Whoever takes it is envied already, and removing one good does not end that envy.`,
    ),
    ...survivorLines(terminal, instance, counted[0].survivors),
  ];
}

function fillerNote(part: Part): string {
  const extra = part.instance.batches.length - roundsUsed(part);
  return extra === 0
    ? ''
    : ` The table shows the last ${roundsUsed(part)} rounds. Each earlier one brings one good worth 1 to all, and only adds conditions.`;
}

function familyLines(terminal: Terminal, part: Part): string[] {
  const { instance, counted } = part;
  const used = roundsUsed(part);
  const [first] = windowRounds(instance);
  const x = instance.items[first.end - 1];
  const [named, fixed, last] = [instance.agents.length - 1, first.end - first.start - 1, cutOff(instance, used)];
  const core = firstWindows(instance, used);
  const rounds = windowRounds(instance).slice(0, used);
  return [
    ...wrap(terminal, `The last round holds ${fixed} goods and n − ${fixed} copies of ${x}.${fillerNote(part)}`),
    ...valueTable(
      terminal,
      { ...core, agents: core.agents.with(named, 'each other agent') },
      { roundsBefore: instance.batches.length - used },
    ),
    'Allocations that are fair from each round to the end:',
    ...table(terminal, [
      ['round', ...rounds.map(({ number }) => String(number))],
      ...counted.map((member) => [
        `n = ${member.instance.agents.length}`,
        ...member.survivors.slice(0, used).map(String),
      ]),
    ]),
    ...wrap(
      terminal,
      `These cover every n. The last round has n goods, all positive to all, so each agent gets exactly one. At most ` +
        `${last - named} agents ever hold anything but one ${x}. So for n > ${last} one of the identical agents holds just one ${x}, and ` +
        'removing both would leave a fair allocation for n − 1. The verifier checks these side conditions too.',
    ),
  ];
}

function memberLines(terminal: Terminal, part: Part): string[] {
  const { instance, counted } = part;
  const core = firstWindows(instance, roundsUsed(part));
  const shown = Math.min(core.agents.length, 3);
  const alike =
    core.agents.length > shown
      ? ` Agents ${core.agents[shown - 1]} to ${core.agents.at(-1)} have the same values.`
      : '';
  return [
    ...wrap(terminal, `${describeInstance(instance)}.${alike}${fillerNote(part)}`),
    ...valueTable(
      terminal,
      { ...core, agents: core.agents.slice(0, shown), values: core.values.slice(0, shown) },
      { roundsBefore: instance.batches.length - core.batches.length },
    ),
    ...survivorLines(terminal, instance, counted[0].survivors.slice(0, roundsUsed(part))),
  ];
}

export function partLines(terminal: Terminal, part: Part, number: number): string[] {
  const body = { construction: constructionLines, blocked: blockedLines, family: familyLines, member: memberLines }[
    part.kind
  ];
  return [
    '',
    `${number}. ${partTitle(part)}`,
    '',
    ...body(terminal, part),
    ...wrap(terminal, `Certified: ${part.certificate.statement}`, 0, 2),
  ];
}

export function confirmationLine({ kind, instance, forZ3 }: Part): string {
  if (forZ3.length === 0) return 'Z3 is not asked at this size; the certificate stands on its own.';
  const sizes = kind === 'family' ? ` for n = ${forZ3.map(({ agents }) => agents.length).join(' and ')}` : '';
  const rounds = forZ3[0].batches.length;
  return `Z3 confirms it${sizes}${rounds < instance.batches.length ? `, from the last ${rounds} rounds alone` : ''}.`;
}
