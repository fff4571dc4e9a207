// The native engine against four general solvers, in solver time.
import { fileURLToPath } from 'node:url';
import { PLAIN_EF1 } from '../dist/src/language/criterion.js';
import { instanceFromData } from '../dist/src/model/instance-data.js';
import { reduce } from '../dist/src/model/reduction.js';
import { nativeEngine } from '../dist/src/solve/native/engine.js';
import { standaloneScript, z3Engine } from '../dist/src/solve/z3-engine.js';
import { Budget } from '../dist/src/support/budget.js';
import { orUnknown } from '../dist/src/support/verdict.js';
import { withZ3 } from '../dist/src/z3/session.js';
import { agreeing, entry, familyMember, lateObstruction, uniform } from './instances.mjs';
import { duration, figure, file, median, repeat, run, table, timed } from './measure.mjs';

const LIMIT = 10;
const ROWS = {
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
  'obstruction behind 10 free goods': lateObstruction('eight-goods', 10),
  'obstruction behind 60 free goods': lateObstruction('eight-goods', 60),
  'the family, 10 agents': familyMember(10),
  'the family blurred, 5 agents': familyMember(5, { blur: true }),
  'the family blurred, 7 agents': familyMember(7, { blur: true }),
};

async function byEngine(engine, problem) {
  const { seconds, value } = await timed(() =>
    orUnknown(() => engine.find(problem, PLAIN_EF1, 'any', new Budget({ timeout: LIMIT }))),
  );
  return { seconds, fair: value?.verdict === 'unknown' ? undefined : value !== undefined };
}

function byProgram(program, script, startUp) {
  const { seconds, stdout } = run(program, [script], LIMIT);
  return { seconds: Math.max(seconds - startUp, 1e-4), fair: { sat: true, unsat: false }[stdout.trim()] };
}

function byHighs(data) {
  const { stdout } = run(
    process.execPath,
    [fileURLToPath(new URL('highs.mjs', import.meta.url)), file('highs.json', data), LIMIT],
    LIMIT + 3,
  );
  return stdout ? JSON.parse(stdout.trim().split('\n').at(-1)) : {};
}

export default async function peers() {
  const empty = file('empty.smt2', '(set-logic QF_LRA)(check-sat)');
  const [z3Start, cvc5Start] = ['z3', 'cvc5'].map((program) => median(repeat(9, () => run(program, [empty]).seconds)));
  const row = table(
    '`solve` against general solvers',
    'instance',
    'fair',
    'native',
    'Z3 engine',
    'z3',
    'cvc5',
    'HiGHS',
    'best peer ÷ native',
  );
  const problems = Object.values(ROWS).map((data) => reduce(instanceFromData(data)));
  // The peers are compiled ahead of time, so the native engine is timed once its code is compiled too.
  for (const problem of [...problems, ...problems]) await byEngine(nativeEngine, problem);
  const ratios = [];
  for (const [index, [name, data]] of Object.entries(ROWS).entries()) {
    const problem = problems[index];
    const runs = [];
    while (runs.length < 9) runs.push(await byEngine(nativeEngine, problem));
    const [native, { fair }] = [median(runs.map(({ seconds }) => seconds)), runs[0]];
    const script = file('question.smt2', standaloneScript(problem, PLAIN_EF1, 'any'));
    await withZ3(new Budget(), (z3) => z3.check());
    const results = [
      await byEngine(z3Engine, problem),
      byProgram('z3', script, z3Start),
      byProgram('cvc5', script, cvc5Start),
      byHighs(data),
    ];
    const best = Math.min(LIMIT, ...results.filter((result) => result.fair === fair).map(({ seconds }) => seconds));
    ratios.push(best / native);
    const cells = results.map((result) =>
      result.fair === undefined ? `> ${LIMIT} s` : result.fair === fair ? duration(result.seconds) : 'disagrees',
    );
    row(
      name,
      { true: 'yes', false: 'no' }[fair] ?? 'unknown',
      duration(native),
      ...cells,
      `${best === LIMIT ? '> ' : ''}${figure(best / native)}`,
    );
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\nGeometric mean of the last column: ${figure(mean)}. Smallest: ${figure(Math.min(...ratios))}.`);
}
