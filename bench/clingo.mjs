// An instance as an answer-set program: a choice rule, and a sum for each pair and round.
import { symmetryClauses } from './symmetry.mjs';

/** clingo's numbers have 32 bits, and a sum past them would wrap round in silence. */
const LARGEST_SUM = 2n ** 31n;

// The best item of the heavy bundle is the sum of the steps between the values up to its own. That is quicker than
// letting the solver choose an item to set aside.
const rules = (heavy, light) => `
1 { x(G,A) : agent(A) } 1 :- item(G).
held(I,J,T,V) :- x(G,${heavy}), v(I,G,V), end(T), G <= T, agent(J), I != J.
step(I,J,T,V) :- held(I,J,T,V).
step(I,J,T,W) :- step(I,J,T,V), below(I,T,V,W), W > 0.
:- agent(I), agent(J), I != J, end(T),
   #sum { V,G,h : x(G,${heavy}), v(I,G,V), G <= T; -V,G,l : x(G,${light}), v(I,G,V), G <= T;
          W-V,V,s : step(I,J,T,V), below(I,T,V,W) } > 0.
`;

/** Undefined if the values are too large for clingo. */
export function clingoProgram(problem, { symmetry }) {
  const { kind, values, ends } = problem;
  if (values.some((row) => 3n * row.reduce((sum, value) => sum + value) >= LARGEST_SUM)) return undefined;
  const lines = [
    `agent(1..${values.length}). item(1..${values[0].length}).`,
    ...ends.map((end) => `end(${end}).`),
    ...values.flatMap((row, agent) => row.map((value, item) => `v(${agent + 1},${item + 1},${value}).`)),
    rules(...(kind === 'goods' ? ['J', 'I'] : ['I', 'J'])),
  ];
  for (const [agent, row] of values.entries()) {
    for (const end of ends) {
      const levels = [...new Set([0n, ...row.slice(0, end)])].sort((left, right) => Number(left - right));
      lines.push(
        levels
          .slice(1)
          .map((level, place) => `below(${agent + 1},${end},${level},${levels[place]}).`)
          .join(' '),
      );
    }
  }
  for (const { choice, needs } of symmetry ? symmetryClauses(problem) : []) {
    const atom = ([item, agent]) => `x(${item + 1},${agent + 1})`;
    lines.push(`:- ${[atom(choice), ...needs.map((each) => `not ${atom(each)}`)].join(', ')}.`);
  }
  return `${lines.join('\n')}\n#show.\n`;
}
