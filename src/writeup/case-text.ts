// The argument by cases as a table: a line for each case, and an entry for each agent who could get the next item.

import { roundOfEachItem } from '../model/instance.js';
import { formatRational, ONE } from '../model/rational.js';
import { range } from '../support/lists.js';
import type { Case, CaseArgument, Outcome } from './cases.js';
import type { Failure } from './judge.js';
import { tuple } from './notation.js';
import { NOUNS } from './statement.js';
import type { Condition } from './subject.js';
import { ENVY_NOTIONS, IN_FULL_LEGEND, type Wording } from './wording.js';

/** With more agents, or longer entries, a line's entries are listed in one column. */
const MOST_COLUMNS = 4;

export const failuresOf = ({ cases }: CaseArgument): Failure[] =>
  cases.flatMap(({ outcomes }) => outcomes.flatMap(({ failure }) => failure ?? []));

function envyLegend(condition: Condition, wording: Wording): string {
  const { kind } = wording.judge.subject.instance;
  const { notion, factor } = condition;
  const [noun, measure] = kind === 'goods' ? ['good', 'value'] : ['chore', 'cost'];
  const isAny = notion?.startsWith('efx');
  const removed = {
    ef1: ` without the ${noun} whose removal lowers that ${measure} most`,
    ef2: ` without the two ${noun}s (or the only one) whose removal lowers that ${measure} most`,
  }[notion as string];
  const aside = isAny ? ' without $g$' : (removed ?? '');
  const times = factor.equals(ONE) ? '' : `$${formatRational(factor)}$ times `;
  const entry = `“${wording.label(condition)}$i$ envies $j$${isAny ? ' without $g$' : ''} ($a ${kind === 'goods' ? '<' : '>'} b$)”`;
  return kind === 'goods'
    ? `In ${entry}, $a$ is the value to $i$ of $A_i$, and $b$ is ${times}that of $A_j$${aside}.`
    : `In ${entry}, $a$ is ${times}the cost to $i$ of $A_i$${aside}, and $b$ is that of $A_j$.`;
}

function opening(argument: CaseArgument, wording: Wording): string[] {
  const { subject, reduction } = wording.judge;
  const { kind, model, batches, agents } = subject.instance;
  const noun = NOUNS[kind];
  const order = model === 'future' && batches.length > 1 ? ', starting from the last round' : '';
  if (subject.from === undefined) {
    return [
      `Suppose that there is one, and give out its ${noun}s one at a time${order}.`,
      `Each case below lists the agents' bundles so far, and tries every owner for the next ${noun}. We start in case 1.`,
      ...(subject.partial ? ['The last bundle of a case is what stays unallocated.'] : []),
    ];
  }
  const repeated = `$${wording.symbols[reduction.ends[0] - 1]}$`;
  const roots = argument.roots === 1 ? 'case 1' : `one of the cases 1 to ${argument.roots}`;
  return [
    `Suppose that there is one. At round ${reduction.rounds[0]} just $n$ goods count, and all are positive to everyone.`,
    'So each agent gets exactly one of them, or else an agent with none would envy one with two, even without one of those.',
    `Each case below lists the bundles of the first few agents, and each further agent, if there is any, holds just one ${repeated}.`,
    `Agents ${agents.length} to $n$ are equal, so without loss of generality we start in ${roots}.`,
    `We give out the other goods one at a time${order}: to an agent of the case or to a further one, who takes the next number.`,
    'Only agents of the case are compared, so each line holds for every $n$.',
  ];
}

function legend(argument: CaseArgument, wording: Wording): string[] {
  const { kind, batches } = wording.judge.subject.instance;
  const noun = NOUNS[kind];
  const failures = failuresOf(argument);
  const conditions = [...new Set(failures.map(({ test }) => test.condition))];
  const isRenamed = argument.cases.some(({ outcomes }) => outcomes.some((each) => !each.failure && each.renamed));
  const when = batches.length > 1 ? ` at the round of that ${noun}, unless it names another` : '';
  return [
    `An entry leads to a later case, or shows a failure${when}.`,
    ...conditions.filter(({ notion }) => ENVY_NOTIONS.includes(notion)).map((each) => envyLegend(each, wording)),
    conditions.some(({ notion }) => !ENVY_NOTIONS.includes(notion)) && IN_FULL_LEGEND,
    isRenamed &&
      `“As case $k$” is that case without loss of generality: the two differ only by exchanging equal agents or equal ${noun}s.`,
    failures.some(({ restTo }) => typeof restTo === 'number') &&
      `“Rest to $k$” first gives agent $k$ all ${noun}s of $M$ that have no owner yet. For the agents named, more for $k$ can only help to meet the definition, and more for anyone else can only harm. So the failure would remain with any other owners.`,
    failures.some(({ restTo }) => restTo === 'nobody') &&
      `“Already” means that the bundles so far fail, while more ${noun}s of $M$ in any bundle can only harm.`,
  ].filter((sentence) => sentence !== false);
}

function entry(outcome: Outcome, round: number, wording: Wording): string {
  if (!outcome.failure) return `${outcome.renamed ? 'as ' : ''}case ${outcome.next + 1}`;
  const { failure } = outcome;
  const { condition } = failure.test;
  return [
    wording.label(condition),
    failure.test.round === round ? '' : `round ${failure.test.round}: `,
    typeof failure.restTo === 'number' ? `rest to ${failure.restTo + 1}: ` : '',
    failure.restTo === 'nobody' ? 'already: ' : '',
    ENVY_NOTIONS.includes(condition.notion) ? wording.envy(failure) : wording.inFull(failure),
  ].join('');
}

export function caseBlocks(argument: CaseArgument, wording: Wording): string[] {
  const { judge, markup } = wording;
  const { instance, from, partial } = judge.subject;
  const arrivals = roundOfEachItem(instance.batches);
  const agents = instance.agents.length;
  const isNobody = (holder: number): boolean => Boolean(partial) && holder === agents;
  const holders = range(partial ? agents + 1 : agents);
  const inColumns =
    from === undefined &&
    holders.length <= MOST_COLUMNS &&
    failuresOf(argument).every(({ test }) => ENVY_NOTIONS.includes(test.condition.notion));
  const row = ({ bundles, item, outcomes }: Case, index: number): string[] => {
    const entries = outcomes.map((outcome) => entry(outcome, arrivals[judge.reduction.items[item]], wording));
    const listed = entries
      .map((text, agent) => `${markup.strong(`To ${isNobody(agent) ? 'nobody' : agent + 1}:`)} ${text}.`)
      .join(' ');
    const listedBundles = tuple(bundles.map((bundle) => wording.named(bundle)));
    return [String(index + 1), `$${listedBundles}$`, `$${wording.symbols[item]}$`, ...(inColumns ? entries : [listed])];
  };
  const longest = Math.max(...argument.cases.map(({ bundles }) => bundles.flat().length + bundles.length));
  const held = Math.min(0.27, 0.04 + 0.016 * longest);
  const receivers = inColumns
    ? holders.map((holder) => (isNobody(holder) ? 'to nobody' : `to agent ${holder + 1}`))
    : ['to each agent'];
  return [
    [markup.emphasized('Proof.'), ...opening(argument, wording), ...legend(argument, wording)].join(' '),
    markup.table({
      widths: [0.055, held, 0.055, ...receivers.map(() => (0.885 - held) / receivers.length)],
      heading: ['case', 'bundles', 'next', ...receivers],
      rows: argument.cases.map(row),
    }),
    'Every path through the table ends in a failure, so there is no such allocation.',
  ];
}
