import { selectData } from '../../model/data.js';
import { calendarRounds, type Instance } from '../../model/instance.js';
import { ONE } from '../../model/rational.js';
import { toModel } from '../../model/reduction.js';
import { range } from '../../support/lists.js';
import type { SmallestCounterexample } from './smallest.js';

/** Without the items from `start` to `end` − 1. Rounds left empty go too, and the others keep their discounted values. */
function withoutItems(instance: Instance, start: number, end: number): Instance {
  const flat = instance.delta.equals(ONE) ? instance : toModel(instance, { model: instance.model, delta: ONE });
  const cut = <T>(list: readonly T[]): T[] => [...list.slice(0, start), ...list.slice(end)];
  const batches = calendarRounds(instance.batches)
    .map((round) => round.end - round.start - Math.max(0, Math.min(end, round.end) - Math.max(start, round.start)))
    .filter((size) => size > 0);
  const smaller = {
    ...flat,
    ...selectData(flat.data, 'item', cut(range(flat.items.length))),
    items: cut(flat.items),
    values: flat.values.map(cut),
    batches,
  };
  return flat === instance ? smaller : toModel(smaller, instance);
}

function withoutAgent(instance: Instance, agent: number): Instance {
  const { agents, values, weights } = instance;
  const cut = <T>(list: readonly T[]): T[] => list.toSpliced(agent, 1);
  return {
    ...instance,
    ...selectData(instance.data, 'agent', cut(range(agents.length))),
    agents: cut(agents),
    values: cut(values),
    weights: weights && cut(weights),
  };
}

/** Drops agents, rounds and items for as long as the claim stays refuted: long runs first, then ever shorter ones. */
export async function dropParts(best: SmallestCounterexample): Promise<void> {
  for (let before: Instance | undefined; before !== best.instance; ) {
    before = best.instance;
    for (let agent = best.instance.agents.length - 1; agent >= 0 && best.instance.agents.length > 1; agent--) {
      await best.offer(withoutAgent(best.instance, agent));
    }
    for (const { start, end } of calendarRounds(best.instance.batches).reverse()) {
      if (end - start > 1 && best.instance.batches.length > 1)
        await best.offer(withoutItems(best.instance, start, end));
    }
    for (let run = best.instance.items.length >> 1; run >= 1; run >>= 1) {
      for (let end = best.instance.items.length; end >= run && best.instance.items.length > run; end -= run) {
        await best.offer(withoutItems(best.instance, end - run, end));
      }
    }
    await dropAgentWithItem(best);
  }
}

/** An agent often leaves only together with the item that it would have held. */
async function dropAgentWithItem(best: SmallestCounterexample): Promise<void> {
  const { agents, items } = best.instance;
  if (agents.length < 3 || items.length < 2 || agents.length * items.length > 2000) return;
  for (let agent = agents.length - 1; agent >= 0; agent--) {
    for (const item of items.keys()) {
      if (await best.offer(withoutAgent(withoutItems(best.instance, item, item + 1), agent))) return;
    }
  }
}
