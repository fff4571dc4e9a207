import { type Command, Option } from 'commander';
import { readDefinitions } from '../formats/definitions.js';
import { KINDS, MODELS } from '../model/instance.js';

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function addSettingFlags(program: Command): void {
  program
    .addOption(choice('--model <name>', 'which items count at a round; future unless the file says otherwise', MODELS))
    .option('--delta <number>', 'the discount factor δ of the future model, such as 9/10')
    .addOption(choice('--kind <name>', 'whether values are benefits, costs, or of either sign', KINDS))
    .option('--weights <list>', "the agents' entitlements, such as 1,2, for notions that weigh them");
}

/** For commands that range over all instances of a shape. */
export function addShapeFlags(program: Command, batchesRequired = true): void {
  const batches = new Option(
    '--batches <sizes>',
    'batch sizes in calendar order: 3,1x5 is a batch of 3, then five of 1',
  );
  program
    .requiredOption('--agents <n>', 'the number of agents')
    .addOption(batches.makeOptionMandatory(batchesRequired));
  addSettingFlags(program);
}

export function addCriterionFlags(program: Command): void {
  program
    .option(
      '--require <notion>',
      'what fair means, as NOTION[:FACTOR][@every-round|each-batch|overall]; repeatable; ef1 by default (see: envyproof notions)',
      collected<string>,
    )
    .option('--notion <name>', 'short for a first --require at every round')
    .option('--alpha <p/q>', "the first requirement's factor")
    .option('--each-batch', 'short for a further --require ef1@each-batch');
  addDefineFlag(program);
}

export function addDefineFlag(program: Command): void {
  program.option('--define <file.fair>', 'add your own notions and classes; repeatable', (path, earlier?: object[]) =>
    collected(readDefinitions(path), earlier),
  );
}

/** The parser of a flag that may be repeated. */
export function collected<T>(value: T, earlier: readonly T[] = []): T[] {
  return [...earlier, value];
}

export function addEngineFlag(program: Command, engines: readonly string[]): void {
  program.addOption(choice('--engine <name>', 'what decides the question', engines).default(engines[0]));
}

export function addReportFlag(program: Command): void {
  program.option('--report <file.html>', 'save an offline page with tables and figures');
}
