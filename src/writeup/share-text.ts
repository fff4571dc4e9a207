// The argument from each agent's least acceptable bundles, in words. Proofs, the terminal and reports share them.

import type { ItemSet } from '../language/item-sets.js';
import type { Kind } from '../model/instance.js';
import type { Failure } from './judge.js';
import { numbers, subscript } from './notation.js';
import type { Share, ShareArgument, ShareCase, Taking } from './shares.js';
import { IN_FULL_LEGEND, type Wording } from './wording.js';

/** How the parts of the argument are set: as mathematics, or as plain text with the user's names. */
export interface Voice {
  math(text: string): string;
  strong(text: string): string;
  /** What follows the word "agent". */
  agent(agent: number): string;
  bundle(items: ItemSet): string;
  amounts(values: bigint[]): string[];
  /** What follows "needs". */
  bound(agent: number, amount: string): string;
  /** What follows the bundle that fails. */
  failure(failure: Failure): string;
}

const goodsWords = ({ math }: Voice) => ({
  relation: '<',
  extreme: 'least',
  reduction:
    'Call a bundle acceptable to an agent if it meets that bound, and least if no good can be left out of it. Spare goods can be passed on, so without loss of generality each agent in turn takes a least acceptable bundle, and the last one takes the rest.',
  legend: `In “${math('S')} (${math('a < b')})”, the goods left after ${math('S')} are worth ${math('a')} if each counts at its highest value to an agent still waiting, while those agents need ${math('b')} together.`,
});
const choresWords = ({ math }: Voice) => ({
  relation: '>',
  extreme: 'largest',
  reduction:
    'Call a bundle acceptable to an agent if it meets that bound, and largest if no chore that is left can be added to it. Taking chores from later agents only helps them, so without loss of generality each agent in turn takes a largest acceptable bundle, and the last one takes the rest.',
  legend: `In “${math('S')} (${math('a > b')})”, the chores left after ${math('S')} cost ${math('a')} if each counts at its lowest cost to an agent still waiting, while those agents can bear ${math('b')} together.`,
});

export function shareParagraphs({ shares, cases }: ShareArgument, kind: Kind, voice: Voice): string[] {
  const words = kind === 'goods' ? goodsWords(voice) : choresWords(voice);
  const need = ({ value, failure }: Share, agent: number): string => {
    const bound = `Agent ${voice.agent(agent)} needs ${voice.bound(agent, voice.amounts([value])[0])}`;
    if (!failure) return `${bound}, which every bundle meets.`;
    return `${bound}. The best bundle that misses this, ${voice.bundle(failure.bundles[agent])}, fails ${voice.failure(failure)}. Every worse one fails too.`;
  };
  const taking = (each: Taking): string => {
    const end =
      each.next === undefined
        ? voice.math(voice.amounts([each.worth, each.needed]).join(` ${words.relation} `))
        : `case ${each.next + 1}`;
    return `${voice.bundle(each.bundle)} (${end})`;
  };
  const paragraph = ({ left, agents, takings }: ShareCase, index: number): string =>
    [
      voice.strong(`Case ${index + 1}.`),
      `Agents ${agents.map(voice.agent).join(', ')} share ${voice.bundle(left)}.`,
      takings.length === 0
        ? `No part of it is acceptable to agent ${voice.agent(agents[0])}.`
        : `The ${words.extreme} acceptable bundles of agent ${voice.agent(agents[0])} are ${takings.map(taking).join(', ')}.`,
    ].join(' ');

  return [
    ...shares.map(need),
    `${words.reduction} ${words.legend} We start in case 1.`,
    ...cases.map(paragraph),
    'Every choice leaves some agent without an acceptable bundle, so there is no such allocation.',
  ];
}

export function shareBlocks(argument: ShareArgument, wording: Wording): string[] {
  const { markup, judge } = wording;
  const { kind } = judge.subject.instance;
  return [
    `${markup.emphasized('Proof.')} Suppose that there is one. Each agent's condition below depends only on the number $v_i(A_i)$. ${IN_FULL_LEGEND}`,
    ...shareParagraphs(argument, kind, {
      math: (text) => `$${text}$`,
      strong: markup.strong,
      agent: (agent) => String(agent + 1),
      bundle: (items) => `$${wording.bundle(items)}$`,
      amounts: (values) => numbers(values.map((value) => wording.amount(value))),
      bound: (agent, amount) =>
        `$v${subscript(agent + 1)}(A${subscript(agent + 1)}) ${kind === 'goods' ? '\\ge' : '\\le'} ${amount}$`,
      failure: (failure) => wording.label(failure.test.condition) + wording.inFull(failure),
    }),
  ];
}
