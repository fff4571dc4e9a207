import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { packageFile } from '../../dist/src/support/paths.js';
import { ROWS } from './list.mjs';
import { withRows } from './page.mjs';
import { rebuild } from './rebuild.mjs';

function writePage() {
  const path = packageFile('docs/bounds.md');
  writeFileSync(path, withRows(readFileSync(path, 'utf8'), ROWS));
}

function printCommands(rows) {
  for (const { name, checks } of rows) {
    console.log(`# ${name}`);
    for (const { command, verdict } of checks) console.log(`envyproof ${command}  # ${verdict}`);
  }
}

/** Prints a Markdown table as it goes, and returns the faults. */
function rebuildRows(rows, out, jobs) {
  console.log('| row | certificates | result | seconds |\n| --- | --- | --- | --- |');
  return rows.flatMap((row) => {
    const started = performance.now();
    const onCheck = (_check, number) =>
      process.stderr.isTTY && process.stderr.write(`${row.name}: ${number} of ${row.checks.length}\u001b[K\r`);
    const faults = rebuild(row, out, { jobs, onCheck });
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.log(`| ${row.name} | ${row.checks.length} | ${faults.length > 0 ? 'FAILED' : 'verified'} | ${seconds} |`);
    for (const fault of faults) console.error(fault);
    return faults;
  });
}

const program = new Command('npm run bounds --')
  .description('Rebuilds and verifies the certified rows of docs/bounds.md.')
  .addArgument(new Argument('[row...]', 'only these rows').choices(ROWS.map(({ name }) => name)))
  .option('--quick', 'leave out the slow rows')
  .option('--out <folder>', 'keep the certificates')
  .option('--jobs <n>', 'how many threads a proof may use; one for each core by default')
  .addOption(
    new Option('--commands', 'only print the commands, each with its answer').conflicts(['out', 'jobs', 'writePage']),
  )
  .addOption(new Option('--write-page', 'only write the rows into the page').conflicts(['quick', 'out', 'jobs']))
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const [names, options] = [program.args, program.opts()];
if (names.length > 0 && (options.quick || options.writePage)) {
  program.error('error: names of rows go with neither --quick nor --write-page');
}

const rows = ROWS.filter(({ name, slow }) => (names.length > 0 ? names.includes(name) : !(slow && options.quick)));
if (options.writePage) writePage();
else if (options.commands) printCommands(rows);
else {
  const out = options.out ?? mkdtempSync(join(tmpdir(), 'envyproof-bounds-'));
  const faults = rebuildRows(rows, out, options.jobs);
  if (options.out === undefined) rmSync(out, { recursive: true });
  if (faults.length === 0) console.log(`\nVerified: ${rows.length} of the ${ROWS.length} rows.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
