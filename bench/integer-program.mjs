// An instance as an integer program in the LP format.
import { symmetryClauses } from './symmetry.mjs';

// x gives an item to an agent. For each pair and round, y picks the item to remove; it may be fractional, since
// with whole x the best choice is the best item.
export function integerProgram(problem, { symmetry }) {
  const { kind, values, ends } = problem;
  const agents = [...values.keys()];
  const x = (item, agent) => `x${item}_${agent}`;
  const rows = values[0].map((_, item) => `${agents.map((agent) => x(item, agent)).join(' + ')} = 1`);
  for (const end of ends) {
    const items = [...values[0].keys()].slice(0, end);
    for (const [i, j] of agents.flatMap((a) => agents.filter((b) => b !== a).map((b) => [a, b]))) {
      const [light, heavy] = kind === 'goods' ? [i, j] : [j, i];
      const y = (item) => `y${end}_${i}_${j}_${item}`;
      rows.push(
        `${items.map((item) => `${values[i][item]} ${x(item, light)} - ${values[i][item]} ${x(item, heavy)} + ${values[i][item]} ${y(item)}`).join(' + ')} >= 0`,
        `${items.map(y).join(' + ')} <= 1`,
        ...items.map((item) => `${y(item)} - ${x(item, heavy)} <= 0`),
      );
    }
  }
  for (const { choice, needs } of symmetry ? symmetryClauses(problem) : []) {
    rows.push(`${[choice, ...needs].map((each) => x(...each)).join(' - ')} <= 0`);
  }
  const binaries = values[0].flatMap((_, item) => agents.map((agent) => x(item, agent)));
  return `Minimize\n obj: 0 ${binaries[0]}\nSubject To\n ${rows.join('\n ')}\nBinary\n ${binaries.join('\n ')}\nEnd\n`;
}
