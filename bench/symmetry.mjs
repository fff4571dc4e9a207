// Symmetry breaking for the peers. Both kinds of clause hold of the least allocation, in the order of the owners' list,
// among those that differ only by renaming equal agents and equal items of one batch. So they can be used together.

const upTo = (length) => Array.from({ length }, (_, index) => index);

/** Clauses that say: the `choice` of an item and its agent is made only together with one of `needs`. */
export function symmetryClauses({ values, ends }) {
  const [agents, items] = [upTo(values.length), upTo(values[0].length)];
  const ofAgents = agents.flatMap((agent) => {
    const twin = agents.findLast((other) => other < agent && `${values[other]}` === `${values[agent]}`);
    if (twin === undefined) return [];
    return items.map((item) => ({ choice: [item, agent], needs: upTo(item).map((earlier) => [earlier, twin]) }));
  });
  const ofItems = items.flatMap((item) => {
    const start = ends.findLast((end) => end <= item) ?? 0;
    const twin = items.slice(start, item).findLast((other) => values.every((row) => row[other] === row[item]));
    if (twin === undefined) return [];
    return agents.map((agent) => ({ choice: [item, agent], needs: upTo(agent + 1).map((owner) => [twin, owner]) }));
  });
  return [...ofAgents, ...ofItems];
}
