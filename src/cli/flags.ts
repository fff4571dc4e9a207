import { type Command, Option } from 'commander';
import { KINDS, MODELS } from '../model/instance.js';
import { NOTIONS } from '../model/notions/table.js';

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function addSettingFlags(program: Command): void {
  program
    .addOption(choice('--model <name>', 'which rounds count; future unless the file says otherwise', MODELS))
    .option('--delta <number>', 'the discount factor δ of the future model, such as 9/10')
    .addOption(choice('--kind <name>', 'whether values are benefits or costs', KINDS));
}

/** For commands that range over all instances of a shape. */
export function addShapeFlags(program: Command, batchesRequired = true): void {
  const batches = new Option('--batches <shape>', 'batch sizes in calendar order: 3,1x5 is a 3, then five of 1');
  program
    .requiredOption('--agents <n>', 'the number of agents')
    .addOption(batches.makeOptionMandatory(batchesRequired));
  addSettingFlags(program);
}

export function addCriterionFlags(program: Command): void {
  const names = NOTIONS.map(({ name }) => name);
  program
    .addOption(choice('--notion <name>', 'what fair means; ef1 by default', names))
    .option('--alpha <p/q>', 'fair up to this factor')
    .option('--each-batch', 'each batch must also be EF1 on its own');
}

export function addEngineFlag(program: Command, engines: readonly string[]): void {
  program.addOption(choice('--engine <name>', 'what decides the question', engines).default(engines[0]));
}

export function addReportFlag(program: Command): void {
  program.option('--report <file.html>', 'save an offline page with tables and figures');
}
