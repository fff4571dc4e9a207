import { type Command, Option } from 'commander';
import { CLAIM_NAMES } from '../question/claims/table.js';
import { collected } from './flags.js';

export function addClaimFlag(program: Command): void {
  program.addOption(new Option('--claim <name>', 'what is claimed of every instance').choices(CLAIM_NAMES));
  program.option(
    '--given <notion>',
    'for the claim implies: what the allocations are known to meet; repeatable',
    collected<string>,
  );
}

export function addAssumeFlag(program: Command): void {
  program.option(
    '--assume <class>',
    'only instances of this class; repeatable (see: envyproof notions)',
    collected<string>,
  );
}

/** Which instances of the shape count. */
export function addRestrictionFlags(program: Command): void {
  addAssumeFlag(program);
  program
    .option('--max-value <k>', 'only whole values up to this')
    .option('--values <list>', 'only these values, such as 0,1,2 or 1..5')
    .option('--positive', 'no value is 0')
    .option('--agent-types <k>', 'at most this many types of agent (rows of values)')
    .option('--item-types <k>', 'at most this many types of item (columns of values)')
    .option('--identical-batches', 'every round brings the same batch');
}

/** What a counterexample must look like, and what is done with it. */
export function addCounterexampleFlags(program: Command, defaultSeed: string): void {
  addRestrictionFlags(program);
  program
    .option('--tight', 'the counterexample must need all its rounds: the claim holds on each smaller window')
    .option('--minimize', 'have Z3 look for the least maximum value')
    .option('--seed <n>', `the same seed gives the same result; ${defaultSeed}`)
    .option('--out <file>', 'save the counterexample as an instance file');
}
