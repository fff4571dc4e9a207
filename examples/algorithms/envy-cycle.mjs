// Envy-cycle elimination (Lipton, Markakis, Mossel and Saberi, 2004): each good goes to an agent whom nobody envies.
// While everybody is envied, the envy graph has a cycle, and each agent on it takes the bundle that it envies.
//
// envyproof prove --module envy-cycle.mjs --agents 3 --batches 4  # yes
// envyproof prove --module envy-cycle.mjs --agents 3 --batches 4 --require efx  # no

export default function envyCycleElimination({ agents, items, kind, value }) {
  if (kind !== 'goods') return null;
  const bundles = agents.map(() => []);
  const envierOf = (j) => agents.find((i) => value(i, bundles[j]).gt(value(i, bundles[i])));
  const unenvied = () => agents.find((j) => envierOf(j) === undefined);

  function eliminateCycle() {
    const walk = [0];
    while (!walk.includes(envierOf(walk.at(-1)))) walk.push(envierOf(walk.at(-1)));
    const cycle = walk.slice(walk.indexOf(envierOf(walk.at(-1))));
    const held = [...bundles];
    for (const [place, agent] of cycle.entries()) bundles[agent] = held[cycle.at(place - 1)];
  }

  for (const good of items) {
    while (unenvied() === undefined) eliminateCycle();
    bundles[unenvied()].push(good);
  }
  return bundles;
}
