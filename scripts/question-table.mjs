// The manual's table of which command takes which part of a question. Each cell is what the command's declaration says
// to a sample of that part. It needs the build. Run as a program, it rewrites the table in the page that has its mark.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadCommands } from '../dist/src/cli/load-commands.js';
import { settle } from '../dist/src/options/check.js';
import { InputError } from '../dist/src/support/errors.js';
import { table } from './markdown.mjs';

const MARK = '<!-- `npm run schemas` writes this table. -->';

const PARTS = {
  '`--batches`': { batches: '2' },
  '`--items`': { items: '2', batches: undefined },
  '`--rounds all`': { rounds: 'all', batches: undefined },
  '`--model`, `--delta`': { model: 'future', delta: '1/2' },
  '`--delta all`': { delta: 'all' },
  '`--kind`, `--weights`': { kind: 'chores', weights: '1,2' },
  '`--data`': { data: {} },
  '`--valuations`': { valuations: 'monotone' },
  '`--values`, `--max-value`': { values: '1,2', maxValue: '2' },
  '`--assume`': { assume: ['identical'] },
  '`--require`, `--define`': { require: ['efx'], define: [] },
  '`numbers`, as in `fpo`': { require: ['fpo'] },
  '`@expected`': { require: ['ef@expected'] },
  '`--partial`': { partial: true },
  '`--feasible`': { feasible: ['ef1'] },
  '`--adjustments`': { adjustments: '1' },
  '`--claim`': { claim: 'fair-exists' },
  '`--program`': { program: 'mine' },
  '`--module`': { module: 'mine.mjs' },
  '`--best-alpha`': { bestAlpha: true },
  '`--list`': { list: true },
  '`--min-subsidy`': { minSubsidy: true },
  '`--certificate`': { certificate: 'a.json' },
  '`--proof`': { proof: 'a.tex' },
};

/** A value for each option that some command cannot do without. */
const REQUIRED = { agents: '2', batches: '2', values: '1,2', rounds: '2' };

function takes(declaration, part) {
  const { options } = declaration;
  const isFlag = (key) => options[key] && !options[key].flag && !options[key].hidden;
  if (!Object.keys(part).every((key) => part[key] === undefined || isFlag(key))) return false;
  const required = Object.entries(REQUIRED).filter(([key]) => options[key]?.requiredUnless);
  try {
    settle(declaration, { ...Object.fromEntries(required), ...part }, 'command line', () => {});
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export async function questionTable() {
  const commands = (await loadCommands()).filter(([, { declaration }]) => declaration.options.require);
  const rows = Object.entries(PARTS).map(([label, part]) => [
    label,
    ...commands.map(([, { declaration }]) => (takes(declaration, part) ? 'yes' : '')),
  ]);
  return table(
    ['part', ...commands.map(([name]) => `\`${name}\``)],
    rows.filter((row) => row.includes('yes')),
  );
}

/** The page that holds the table: as it is, and as it should be. */
export async function pageWithTable() {
  const folder = new URL('../docs/', import.meta.url);
  const paths = readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? [new URL(name, folder)] : []));
  const path = paths.find((each) => readFileSync(each, 'utf8').includes(MARK));
  if (!path) throw new Error(`No page of the manual has the line ${MARK}`);
  const text = readFileSync(path, 'utf8');
  const [before, after] = text.split(MARK);
  return { path, text, current: `${before}${MARK}\n\n${await questionTable()}\n${after.replace(/^\n+(\|.*\n)*/, '')}` };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { path, current } = await pageWithTable();
  writeFileSync(path, current);
}
