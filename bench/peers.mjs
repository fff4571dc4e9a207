// `solve` against four general solvers: whole processes, as a user would run them, and solver time.
import { fileURLToPath } from 'node:url';
import { PLAIN_EF1 } from '../dist/src/language/criterion.js';
import { instanceFromData } from '../dist/src/model/instance-data.js';
import { reduce } from '../dist/src/model/reduction.js';
import { findNatively } from '../dist/src/solve/native/engine.js';
import { choice } from '../dist/src/solve/smt/allocation.js';
import { scriptFor } from '../dist/src/solve/smt/script.js';
import { finish } from '../dist/src/support/budget.js';
import { anyOf } from '../dist/src/z3/terms.js';
import { clingoProgram } from './clingo.mjs';
import { agreeing, entry, familyMember, lateObstruction, uniform } from './instances.mjs';
import { integerProgram } from './integer-program.mjs';
import { againstBareNode, duration, figure, file, median, repeat, run, table, timed } from './measure.mjs';
import { symmetryClauses } from './symmetry.mjs';

/** In seconds. It keeps the whole table to about four minutes. */
const LIMIT = Number(process.env.PEER_SECONDS ?? 3);
const INSTANCES = {
  'random 3 × 20': uniform(3, 20),
  'random 3 × 50': uniform(3, 50),
  'random 5 × 20': uniform(5, 20),
  'random 4 × 24, δ = 1/2': uniform(4, 24, { most: 100, model: 'future', delta: '1/2' }),
  '`eight-goods`': entry('eight-goods'),
  '`nine-chores`': entry('nine-chores'),
  '`sixteen-batches`': entry('sixteen-batches'),
  '`six-agents`': entry('six-agents'),
  'near-equal values, 5 × 20': uniform(5, 20, { least: 995 }),
  'near-equal agents, 10 × 30': agreeing(10, 30),
  'two batches of 30, 5 agents': uniform(5, 60, { size: 30, least: 900 }),
  'one batch of 40, 10 near-equal agents': agreeing(10, 40, { size: 40 }),
  '`eight-goods` after 10 easy goods': lateObstruction('eight-goods', 10),
  '`eight-goods` after 60 easy goods': lateObstruction('eight-goods', 60),
  'the family, 10 agents': familyMember(10),
  'the family with noise, 5 agents': familyMember(5, { noise: true }),
  'the family with noise, 7 agents': familyMember(7, { noise: true }),
};
const ROWS = Object.fromEntries(
  Object.entries(INSTANCES).filter(([name]) => name.includes(process.env.PEER_ROWS ?? '')),
);

function smtScript(problem, { symmetry }) {
  const clauses = (symmetry ? symmetryClauses(problem) : []).map(
    ({ choice: made, needs }) => `(assert (=> ${choice(...made)} ${anyOf(needs.map((each) => choice(...each)))}))\n`,
  );
  return `${finish(scriptFor(problem, PLAIN_EF1))}${clauses.join('')}(check-sat)\n`;
}

const smtPeer = (name) => ({
  name,
  text: smtScript,
  start: (text, limit) => run(name, [file('question.smt2', text)], limit),
  empty: '(set-logic QF_LRA)(check-sat)',
  answers: { sat: true, unsat: false },
});

const PEERS = [
  {
    name: 'clingo',
    text: clingoProgram,
    start: (text, limit) => run('clingo', [file('question.lp', text), '--verbose=0', '--quiet'], limit),
    empty: '',
    answers: { SATISFIABLE: true, UNSATISFIABLE: false },
  },
  smtPeer('z3'),
  smtPeer('cvc5'),
  {
    name: 'HiGHS',
    text: integerProgram,
    start: (text, limit) =>
      run(process.execPath, [fileURLToPath(new URL('highs.mjs', import.meta.url)), file('question.lp', text)], limit),
    answers: { Optimal: true, Infeasible: false },
  },
];

/** The peer's quickest run, with or without symmetry breaking, or a `note` on why it has none. */
function bestRun(peer, problem, fair, startUp) {
  const symmetries = symmetryClauses(problem).length > 0 ? [true, false] : [false];
  const texts = symmetries.map((symmetry) => peer.text(problem, { symmetry }));
  if (texts.includes(undefined)) return { note: 'values too large' };
  let best = { note: `> ${LIMIT} s` };
  for (const text of texts) {
    const once = () => {
      const { seconds, stdout } = peer.start(text, Math.min(LIMIT, 1.5 * (best.whole ?? LIMIT)));
      const [answer, own] = stdout.trim().split('\n').at(-1).split(' ');
      return { fair: peer.answers[answer], whole: seconds, solver: Number(own ?? Math.max(seconds - startUp, 1e-4)) };
    };
    const first = once();
    if (first.fair === undefined) continue;
    if (first.fair !== fair) return { note: 'disagrees' };
    const runs = [first, ...repeat(first.whole < 0.3 ? 4 : 0, once)].filter((each) => each.fair === fair);
    const [whole, solver] = ['whole', 'solver'].map((key) => median(runs.map((each) => each[key])));
    if (!(best.whole <= whole)) best = { whole, solver };
  }
  return best;
}

const meanOf = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

export default async function peers() {
  const startUps = PEERS.map(({ start, empty }) =>
    empty === undefined ? 0 : median(repeat(9, () => start(empty).seconds)),
  );
  const names = PEERS.map(({ name }) => name);
  const problems = Object.values(ROWS).map((data) => reduce(instanceFromData(data)));
  const search = (problem) => timed(() => finish(findNatively(problem, PLAIN_EF1)));
  // The peers are compiled ahead of time, so solver time is taken once the native engine's code is compiled too.
  for (const problem of [...problems, ...problems]) await search(problem);

  const rows = [];
  const printWhole = table(
    '`solve` against general solvers: whole processes',
    'instance',
    'fair',
    'envyproof',
    '÷ bare `node`',
    ...names,
    'best peer ÷ envyproof',
  );
  const cellsOf = (results, key, ours) => {
    const best = Math.min(LIMIT, ...results.map((result) => result[key] ?? LIMIT));
    const cells = results.map((result) => result.note ?? duration(result[key]));
    return { best, cells: [...cells, `${best === LIMIT ? '> ' : ''}${figure(best / ours)}`] };
  };
  for (const [index, [name, data]] of Object.entries(ROWS).entries()) {
    const searches = [];
    while (searches.length < 9) searches.push(await search(problems[index]));
    const fair = searches[0].value !== undefined;
    const { seconds: whole, bare } = againstBareNode(['solve', file('instance.json', data)], fair ? 0 : 1);
    const results = PEERS.map((peer, place) => bestRun(peer, problems[index], fair, startUps[place]));
    const { best, cells } = cellsOf(results, 'whole', whole);
    printWhole(name, fair ? 'yes' : 'no', duration(whole), figure(whole / bare), ...cells);
    const solver = median(searches.map(({ seconds }) => seconds));
    rows.push({ name, results, solver, ratio: best / whole, behind: whole > Math.max(best, 2 * bare) });
  }
  const summary = (ratios) =>
    `\nGeometric mean of the last column: ${figure(meanOf(ratios))}. Smallest: ${figure(Math.min(...ratios))}.`;
  console.log(summary(rows.map(({ ratio }) => ratio)));
  const behind = rows.filter((row) => row.behind).map(({ name }) => name);
  console.log(`Rows slower than both the best peer and twice a bare \`node\`: ${behind.join('; ') || 'none'}.`);

  const printSolver = table('The same in solver time', 'instance', 'native', ...names, 'best peer ÷ native');
  const ratios = rows.map(({ name, results, solver }) => {
    const { best, cells } = cellsOf(results, 'solver', solver);
    printSolver(name, duration(solver), ...cells);
    return best / solver;
  });
  console.log(summary(ratios));
}
