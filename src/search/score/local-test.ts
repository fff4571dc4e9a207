// Most notions ask the same of every agent, or of every pair of agents, and look at no other bundle or values.
// Then a new item changes only the answers about its receiver, and a move only those of the agent whose values it changes.

import { type Bindings, inside, slotOf } from '../../language/sorts.js';
import { childrenOf, type Expression, mentions } from '../../language/tree.js';
import { type MaskedAllocation, mix } from './masked-allocation.js';
import type { QuickFormula, Test } from './quick-formula.js';

/** Answers are remembered by a hash of their question, of this many bits. */
const HASH_BITS = 14;

/** A formula without its leading `all i, j in agents`, and the one or two agents that this binds, if it does. */
export function underAgents(body: Expression, bindings: Bindings = []): { body: Expression; bindings: Bindings } {
  const ofAgents = body.op === 'all' && body.range.op === 'agents' && bindings.length < 2;
  return ofAgents ? underAgents(body.body, inside(body, bindings)) : { body, bindings };
}

/** The highest slot of an agent whose bundle, or whose values, the expression looks at. */
function lastAgentIn(expression: Expression, bindings: Bindings, op: 'bundle' | 'v'): number {
  const within = (child: Expression): Bindings =>
    'range' in expression && child === expression.body ? inside(expression, bindings) : bindings;
  const own = expression.op === op ? slotOf((expression.args[0] as { name: string }).name, bindings) : 0;
  return Math.max(own, ...childrenOf(expression).map((child) => lastAgentIn(child, within(child), op)));
}

/** Tests the formula, an agent or a pair at a time wherever it has that form. */
export function localTest(formula: Expression, quick: QuickFormula, allocation: MaskedAllocation): Test {
  if (formula.op === 'and') {
    const [left, right] = formula.args.map((part) => localTest(part, quick, allocation));
    return () => left() && right();
  }
  const { body, bindings } = underAgents(formula);
  const [lastHolder, lastViewer] = [lastAgentIn(body, bindings, 'bundle'), lastAgentIn(body, bindings, 'v')];
  if (Math.max(lastHolder, lastViewer) >= bindings.length) return quick.test(formula);

  const { agents, bundles, versions } = allocation;
  const [test, slots] = [quick.test(body, bindings), quick.slots];
  const seesAllItems = mentions(body, 'items') || mentions(body, 'allocations');
  /** Each is a question's whole hash, with the answer for its last bit. A rare clash only misleads the steering. */
  const answers = new Int32Array(2 ** HASH_BITS);
  const answer = (agent: number, other: number, question: number): number => {
    slots[0] = agent;
    slots[1] = other;
    const bit = test() ? 1 : 0;
    answers[question >>> (32 - HASH_BITS)] = allocation.exhausted() ? 0 : (question & ~1) | bit;
    return bit;
  };
  /** `about` is a hash of all that matters of the other agent. */
  const holds = (agent: number, other: number, about: number): boolean => {
    const question = (versions[agent] + Math.imul(bundles[agent] & allocation.items, 0x9e3779b1) + about) | 0;
    const known = answers[question >>> (32 - HASH_BITS)];
    return ((known ^ question) >>> 1 === 0 ? known & 1 : answer(agent, other, question)) === 1;
  };
  const others = bindings.length === 2 ? agents : 1;
  return () => {
    const { items } = allocation;
    const added = seesAllItems ? 0 : allocation.addedItems;
    const scope = seesAllItems ? mix(items, 1) : 0;
    allocation.steps += agents * others;
    // Pairs fail most often where the other agent has just received an item, so those come first.
    for (let pass = 0; pass < 2; pass++) {
      for (let other = 0; other < others; other++) {
        const theirs = lastHolder === 1 ? bundles[other] & items : 0;
        const received = added === 0 || (theirs & added) !== 0;
        if (received !== (pass === 0)) continue;
        const about =
          (Math.imul(theirs, 0x85ebca6b) +
            Math.imul(other + 1, 0x27d4eb2f) +
            scope +
            (lastViewer === 1 ? mix(versions[other], 1) : 0)) |
          0;
        for (let agent = 0; agent < agents; agent++) {
          if ((received || (bundles[agent] & added) !== 0) && !holds(agent, other, about)) return false;
        }
      }
    }
    return true;
  };
}
