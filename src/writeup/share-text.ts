// The argument from each agent's least acceptable bundles, in words.

import { numbers, subscript } from './notation.js';
import type { Share, ShareArgument, ShareCase, Taking } from './shares.js';
import { IN_FULL_LEGEND, type Wording } from './wording.js';

const GOODS = {
  relation: '<',
  bound: '\\ge',
  extreme: 'least',
  reduction:
    'Call a bundle acceptable to an agent if it meets that bound, and least if no good can be left out of it. Spare goods can be passed on, so without loss of generality each agent in turn takes a least acceptable bundle, and the last one takes the rest.',
  legend:
    'In “$S$ ($a < b$)”, the goods left after $S$ are worth $a$ if each counts at its highest value to an agent still waiting, while those agents need $b$ together.',
};
const CHORES = {
  relation: '>',
  bound: '\\le',
  extreme: 'largest',
  reduction:
    'Call a bundle acceptable to an agent if it meets that bound, and largest if no chore that is left can be added to it. Taking chores from later agents only helps them, so without loss of generality each agent in turn takes a largest acceptable bundle, and the last one takes the rest.',
  legend:
    'In “$S$ ($a > b$)”, the chores left after $S$ cost $a$ if each counts at its lowest cost to an agent still waiting, while those agents can bear $b$ together.',
};

export function shareBlocks({ shares, cases }: ShareArgument, wording: Wording): string[] {
  const { markup, judge } = wording;
  const words = judge.subject.instance.kind === 'goods' ? GOODS : CHORES;
  const shown = (...values: bigint[]): string[] => numbers(values.map((value) => wording.amount(value)));

  const need = ({ value, failure }: Share, agent: number): string => {
    const index = subscript(agent + 1);
    const bound = `Agent ${agent + 1} needs $v${index}(A${index}) ${words.bound} ${shown(value)}$`;
    if (!failure) return `${bound}, which every bundle meets.`;
    const why = `${wording.label(failure.test.condition)}${wording.inFull(failure)}`;
    return `${bound}. The best bundle that misses this, $${wording.bundle(failure.bundles[agent])}$, fails ${why}. Every worse one fails too.`;
  };
  const taking = (each: Taking): string => {
    const end =
      each.next === undefined
        ? `$${shown(each.worth, each.needed).join(` ${words.relation} `)}$`
        : `case ${each.next + 1}`;
    return `$${wording.bundle(each.bundle)}$ (${end})`;
  };
  const paragraph = ({ left, agents, takings }: ShareCase, index: number): string =>
    [
      markup.strong(`Case ${index + 1}.`),
      `Agents ${agents.map((agent) => agent + 1).join(', ')} share $${wording.bundle(left)}$.`,
      takings.length === 0
        ? `No part of it is acceptable to agent ${agents[0] + 1}.`
        : `The ${words.extreme} acceptable bundles of agent ${agents[0] + 1} are ${takings.map(taking).join(', ')}.`,
    ].join(' ');

  return [
    `${markup.emphasized('Proof.')} Suppose that there is one. Each agent's condition below depends only on the number $v_i(A_i)$. ${IN_FULL_LEGEND}`,
    ...shares.map(need),
    `${words.reduction} ${words.legend} We start in case 1.`,
    ...cases.map(paragraph),
    'Every choice leaves some agent without an acceptable bundle, so there is no such allocation.',
  ];
}
