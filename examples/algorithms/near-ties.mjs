// Round robin with a fault planted in it: values within one part in a million count as equal, as they might in code
// that is wary of rounding errors. Random instances almost never show it.
//
// envyproof search --module near-ties.mjs --agents 3 --batches 6 --seed 1  # yes
// envyproof exhaust --module near-ties.mjs --agents 2 --batches 3 --values 0..4  # yes
// envyproof prove --module near-ties.mjs --agents 2 --batches 3  # no

export default function roundRobin({ agents, items, value }) {
  const bundles = agents.map(() => []);
  const left = new Set(items);
  for (let turn = 0; left.size > 0; turn++) {
    const agent = turn % agents.length;
    const clearlyBetter = (item, other) => value(agent, item).gt(value(agent, other).times('1.000001'));
    const best = [...left].reduce((sofar, item) => (clearlyBetter(item, sofar) ? item : sofar));
    left.delete(best);
    bundles[agent].push(best);
  }
  return bundles;
}
