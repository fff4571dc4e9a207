// A rival to double round robin, for goods. Each good goes to the first agent who can take it and leave the round EF1.
// If nobody can, all the goods that count are dealt afresh by round robin.
//
// envyproof allocate eight-goods --module redeal.mjs  # yes
// envyproof exhaust --module redeal.mjs --agents 2 --batches 1x3 --values 0..2  # yes
// envyproof exhaust --module redeal.mjs --agents 2 --batches 1x4 --values 0..3 --adjustments 0  # no

export default function redeal({ agents, batches, model, discountedValue: value }) {
  const isEf1 = (bundles) =>
    agents.every((i) =>
      bundles.every(
        (other) => other.length === 0 || other.some((g) => value(i, bundles[i]).ge(value(i, other).minus(value(i, g)))),
      ),
    );
  const roundRobin = (goods) => {
    const bundles = agents.map(() => []);
    for (let turn = 0; goods.length > 0; turn++) {
      const i = turn % agents.length;
      const best = goods.reduce((g, h) => (value(i, h).gt(value(i, g)) ? h : g));
      bundles[i].push(...goods.splice(goods.indexOf(best), 1));
    }
    return bundles;
  };

  // In the future model the goods that count grow in number from the last round back.
  const inOrder = (rounds) => (model === 'future' ? rounds.toReversed() : rounds);
  let bundles = agents.map(() => []);
  const allocations = inOrder(batches).map((batch) => {
    for (const good of batch) {
      const choices = agents.map((i) => bundles.with(i, [...bundles[i], good]));
      bundles = choices.find(isEf1) ?? roundRobin([...bundles.flat(), good]);
    }
    return bundles;
  });
  return { schedule: inOrder(allocations) };
}
