import { expect, test } from 'vitest';
import { read } from './support.js';

const inLatex = (cell) => `\\begin{tabular}{cc} & $g_1$ \\\\ $v_1$ & $${cell}$ \\end{tabular}`;
const inCsv = (cell) => `agent,x\nAnn,${cell}`;

test.each([
  [inLatex('1-\\varepsilon'), ['ε=1/100'], '99/100'],
  [inLatex('2\\epsilon'), ['eps=0.01'], '1/50'],
  [inLatex('1+\\varepsilon/2'), ['\\epsilon=1e-2'], '201/200'],
  [inLatex('\\frac{1-\\eps}{3}'), ['epsilon=1/4'], '1/4'],
  [inLatex('\\frac{1}{2}\\epsilon'), ['ε=1/4'], '1/8'],
  [inLatex('\\frac{1}{2\\epsilon}'), ['ε=1/4'], 2],
  [inLatex('\\frac12 - \\epsilon^2'), ['ε=1/4'], '7/16'],
  [inLatex('2^{k+1}'), ['k=3'], 16],
  [inLatex('(n-1)(1+k\\eta)'), ['n=3', 'k=2', 'eta=1/4'], 3],
  [inLatex('1 - \\epsilon_1 - 2 \\cdot \\epsilon_2'), ['ε1=1/4', 'eps_2=1/8'], '1/2'],
  [inLatex('\\boxed{M}'), ['M=1000'], 1000],
  [inCsv('1 - eps'), ['ε=1/4'], '3/4'],
  [inCsv('-ε^2+1'), ['ε=1/4'], '15/16'],
  [inCsv('big'), ['big=7'], 7],
  ['[[1 - 2*eps]]', ['eps=1/4'], '1/2'],
  ['[[M, 1], [M, 2]]', ['M=5'], 5],
  ['ε,1\n1,ε', ['ε=1/4'], '1/4'],
  ['{"values": [["1-ε"]]}', ['ε=1/4'], '3/4'],
])('%j with %j starts with %s', async (text, set, value) => {
  expect((await read(text, { set })).values[0][0]).toBe(value);
  await expect(read(text)).rejects.toThrow(text.includes('big') ? '"big" is not a number' : '--set');
});

test.each([
  [inCsv('1-ε'), ['ε=1/4', 'δ=1'], 'gives δ a number, but no value holds'],
  [inCsv('1-ε'), ['ε=1/4', 'eps=1'], 'twice'],
  [inCsv('1-ε'), ['ε'], 'NAME=NUMBER'],
  [inCsv('1-ε'), ['ε=small'], '"small" is not a number'],
  [inCsv('1-ε'), ['ε=2'], 'negative'],
  [inCsv('1/2ε'), ['ε=1/4'], 'brackets'],
  [inCsv('1/ε'), ['ε=0'], 'divides by zero'],
  [inCsv('2^ε'), ['ε=1/2'], 'whole number'],
  [inCsv('9^9^9^k'), ['k=9'], 'limit'],
  [inCsv('1+ε)'), ['ε=1'], 'cannot be read at ")"'],
  [inLatex('1\\frac12+\\epsilon'), ['ε=1'], 'cannot be read'],
  [inLatex('\\sqrt{\\epsilon}'), ['ε=1'], 'is not a number'],
])('%j with %j is refused', async (text, set, message) => {
  await expect(read(text, { set })).rejects.toThrow(message);
});
