// Each command against the plain way of getting the same answer.
import { solve } from '../dist/src/index.js';
import { Budget } from '../dist/src/support/budget.js';
import { withZ3 } from '../dist/src/z3/session.js';
import { uniform } from './instances.mjs';
import { duration, envyproof, figure, file, median, repeat, run, table, timed } from './measure.mjs';

/** Undoes the choice of simplex core that src/z3/child.ts makes. */
const DEFAULTS = '(set-option :smt.arith.solver 6)';

/** One query: positive values, the first three goods to distinct agents and in order, one clause an allocation. */
async function directQuery(goods, satisfiable, settings = '') {
  const [agents, items] = [repeat(3, Number), repeat(goods, Number)];
  const worth = (agent, bundle) => `(+ 0 0 ${bundle.map((item) => `v${agent}_${item}`).join(' ')})`;
  const without = (bundle, item) => bundle.filter((each) => each !== item);
  const envies = (agent, own, other) =>
    `(and ${other.map((item) => `(< ${worth(agent, own)} ${worth(agent, without(other, item))})`).join(' ')})`;
  const clauses = repeat(3 ** goods, (number) => items.map((item) => Math.floor(number / 3 ** item) % 3))
    .filter((owners) => new Set(owners.slice(0, 3)).size === 3)
    .map((owners) => {
      const ways = items.flatMap((last) => {
        const bundles = agents.map((agent) => items.filter((item) => item <= last && owners[item] === agent));
        const grown = bundles[owners[last]];
        const others = grown.length > 1 ? without(agents, owners[last]) : [];
        return others.map((agent) => envies(agent, bundles[agent], grown));
      });
      return `(assert (or ${ways.join(' ')}))`;
    });
  const values = agents.flatMap((agent) => items.map((item) => `v${agent}_${item}`));
  const declared = values.map((value) => `(declare-const ${value} Real) (assert (> ${value} 0))`);
  const script = [settings, '(set-logic QF_LRA)', ...declared, '(assert (>= v0_0 v0_1 v0_2))', ...clauses].join('\n');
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
