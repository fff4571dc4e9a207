import { type Command, Option } from 'commander';
import { CLAIM_NAMES } from '../question/claims/table.js';

export function addClaimFlag(program: Command): void {
  program.addOption(
    new Option('--claim <name>', 'what is claimed of every instance').choices(CLAIM_NAMES).makeOptionMandatory(),
  );
}

/** What a counterexample must look like, and what is done with it. */
export function addCounterexampleFlags(program: Command, defaultSeed: string): void {
  program
    .option('--max-value <k>', 'whole values up to this')
    .option('--values <list>', 'only these values, such as 0,1,2 or 1..5')
    .option('--positive', 'no value is 0')
    .option('--agent-types <k>', 'at most this many different agents')
    .option('--item-types <k>', 'at most this many different items')
    .option('--identical-batches', 'every round brings the same batch')
    .option('--tight', 'no shorter horizon is a counterexample already')
    .option('--minimize', 'have Z3 look for the least maximum value')
    .option('--seed <n>', `the same seed gives the same result; ${defaultSeed}`)
    .option('--out <file>', 'save the counterexample as an instance file');
}
