// Each command against the plain way of getting the same answer.
import { failuresOf } from '../dist/constraints/failure.js';
import { failsTerm, valuesScript, weakly } from '../dist/constraints/values.js';
import { solve } from '../dist/src/index.js';
import { allCandidates, inequalityOf, obligationOf } from '../dist/src/prove/reals/obligation.js';
import { orderIn } from '../dist/src/prove/reals/ranked-cases.js';
import { parseTarget } from '../dist/src/question/target.js';
import { Budget } from '../dist/src/support/budget.js';
import { withZ3 } from '../dist/src/z3/session.js';
import { uniform } from './instances.mjs';
import { duration, envyproof, figure, file, median, repeat, run, table, timed } from './measure.mjs';

/** Undoes the choice of simplex core that src/z3/child.ts makes. */
const DEFAULTS = '(set-option :smt.arith.solver 6)';

/** One query: positive values, the first three goods to distinct agents and in order, one clause an allocation. */
async function directQuery(goods, satisfiable, settings = '') {
  const target = parseTarget({ claim: 'fair-exists', agents: 3, batches: `1x${goods}` });
  const obligation = { ...obligationOf(target, false), distinct: 3 };
  const unknowns = { agents: 3, weights: Array(goods).fill(1n), positive: true };
  const clauses = allCandidates(obligation).map(
    (candidate) => `(assert ${failsTerm(unknowns, failuresOf(obligation.shape, candidate))})`,
  );
  const ordered = orderIn(obligation, [[0, 1, 2]]).map((order) => inequalityOf(obligation, order));
  const script = settings + valuesScript(unknowns) + weakly(unknowns, ordered) + clauses.join('\n');
  const { seconds, value } = await withZ3(new Budget(), (z3) => timed(() => z3.check(`${script}(check-sat)`)));
  if (value !== satisfiable) throw new Error(`Z3 disagrees on ${goods} goods`);
  return seconds;
}

export default async function baselines() {
  const print = table('Against the plain way', 'task', 'envyproof', 'baseline', 'its time', 'ratio');
  const row = (task, ours, baseline, theirs) =>
    print(task, duration(ours), baseline, duration(theirs), figure(theirs / ours));
  const whole = (times, args) => median(repeat(times, (index) => envyproof(args(index)).seconds));
  const shape = (batches) => ['--claim', 'fair-exists', '--agents', 3, '--batches', batches];

  const fifty = (index) => file('fifty.json', uniform(3, 50, { seed: index + 1 }));
  row(
    '`solve`, random 3 × 50, median of 15',
    whole(15, (index) => ['solve', fifty(index)]),
    '`--engine z3`',
    whole(15, (index) => ['solve', fifty(index), '--engine', 'z3']),
  );
  row(
    '`search` 3 × 8 with shrinking, median of seeds 1 to 20',
    whole(20, (index) => ['search', ...shape('1x8'), '--seed', index + 1]),
    'one Z3 query',
    await directQuery(8, true),
  );
  const seven = whole(5, () => ['prove', ...shape('1x7'), '--jobs', 1]);
  row('`prove` 3 × 7, one thread, median of 5', seven, 'one Z3 query', await directQuery(7, false));
  // This one comes last, because Z3 keeps a setting for later queries.
  row('the same', seven, "one Z3 query, on Z3's default settings", await directQuery(7, false, DEFAULTS));

  const grid = envyproof(['exhaust', ...shape('1x6'), '--values', '0..3', '--jobs', 1, '--json']);
  const sample = repeat(20_000, (seed) => uniform(3, 6, { least: 0, most: 3, seed }));
  const { seconds } = await timed(async () => {
    for (const instance of sample) await solve(instance);
  });
  const instances = Number(JSON.parse(grid.stdout).instances);
  row(
    `\`exhaust\` 3 × 6 over 0..3 (${figure(instances / 1e9)} billion instances), one thread`,
    grid.seconds,
    '`solve` on each, from a sample of 20,000',
    (seconds / sample.length) * instances,
  );

  const [instance, allocation] = [file('small.json', uniform(2, 2)), file('owners.json', { a1: ['g1'], a2: ['g2'] })];
  const script = file('empty.js', '');
  const pairs = repeat(41, () => [
    envyproof(['check', instance, allocation]).seconds,
    run(process.execPath, [script]).seconds,
  ]);
  const [check, bare] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  console.log(
    `\nStart-up: \`check\` takes ${duration(check)}, which is ${figure(check / bare)} times a bare \`node\` (${duration(bare)}).`,
  );
}
